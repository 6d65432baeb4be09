package org.kansen.engine.internal.ode;

/** Records the leading components of a solution at given times, and the whole vector at its end. */
public final class Samples implements Observer {
  private final double[] times;
  private final int width;
  private final int lead;
  private final double[] values;
  private final double until;
  private double[] last = new double[0];
  private int next;

  /**
   * Takes ascending times, of which none is after the run's end.
   *
   * @param lead how many places to leave free before the values, which saves the caller a copy
   */
  public Samples(double[] times, int width, double until, int lead) {
    this.times = times;
    this.width = width;
    this.until = until;
    this.lead = lead;
    values = new double[lead + times.length * width];
  }

  @Override
  public void see(Step step, Field field) {
    for (; next + 1 < times.length && times[next + 1] < step.to && step.from < step.to; next += 2) {
      step.atBoth(times[next], times[next + 1], values, lead + next * width, width);
    }
    for (; next < times.length && times[next] <= step.to; next++) {
      step.at(step.from == step.to ? step.to : times[next], values, lead + next * width, width);
    }
    if (step.to >= until) {
      last = step.end.clone();
    }
  }

  /** The recorded values, one time after another. */
  public double[] values() {
    return values;
  }

  /** The vector at the run's end. */
  public double[] last() {
    return last;
  }
}
