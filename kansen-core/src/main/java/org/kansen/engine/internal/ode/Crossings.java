package org.kansen.engine.internal.ode;

import java.util.List;
import org.kansen.engine.internal.Program;

/** Finds where, within a step, a switch that depends on the states first changes. */
final class Crossings {
  private static final int SAMPLES = 4;

  private final List<Switch> switches;
  private final int[] watched;
  private final Field field;
  private final Field.Bound gaps;
  private final double[] vector;
  private final double[][] sampled = new double[SAMPLES + 1][];

  Crossings(OdeSystem system, Program program, Field field) {
    this.switches = system.equations.switches();
    this.watched = system.untimed;
    this.field = field;
    gaps = field.bind(program);
    vector = new double[system.layout().block()];
  }

  /** The first time in the step at which a mode no longer holds, or NaN. */
  double first(Step step) {
    double spacing = (step.to - step.from) / SAMPLES;
    double changed = Double.POSITIVE_INFINITY;
    for (int k = SAMPLES; k >= 0; k--) {
      double time = k == SAMPLES ? step.to : step.from + k * spacing;
      sampled[k] = gapsAt(step, time).clone();
      changed = k > 0 && !hold(sampled[k]) ? time : changed;
    }
    // A gap may touch its limit and turn back between samples. A parabola says where to look.
    for (int k = 1; k < SAMPLES; k++) {
      for (int i = 0; i < watched.length; i++) {
        double slope = (sampled[k + 1][i] - sampled[k - 1][i]) / 2;
        double offset = -slope / (sampled[k + 1][i] - 2 * sampled[k][i] + sampled[k - 1][i]);
        double time = step.from + (k + offset) * spacing;
        if (Math.abs(offset) < 1 && time < changed && !hold(gapsAt(step, time))) {
          changed = time;
        }
      }
    }
    return changed > step.to
        ? Double.NaN
        : Timetable.narrow(time -> hold(gapsAt(step, time)), step.from, changed)[1];
  }

  private double[] gapsAt(Step step, double time) {
    step.at(time, vector, 0, vector.length);
    return gaps.at(time, vector);
  }

  private boolean hold(double[] values) {
    for (int i = 0; i < watched.length; i++) {
      if (!Modes.same(switches.get(watched[i]).modeAt(values[i]), field.modes[watched[i]])) {
        return false;
      }
    }
    return true;
  }
}
