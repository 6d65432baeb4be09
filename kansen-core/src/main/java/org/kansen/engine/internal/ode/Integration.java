package org.kansen.engine.internal.ode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.internal.Workers;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Words;

/** One run of a system: it chooses each step's length, and stops at every switch. */
final class Integration {
  /** The most steps in a run. A large model gets fewer, so that no run takes minutes. */
  private static final int MOST_STEPS = 5_000_000;

  private static final double MOST_OPERATIONS = 2e10;
  private static final int MOST_SWITCHES = 200_000;

  /** How many steps may be taken at the shortest length beyond the tolerance, to pass a corner. */
  private static final int MOST_FORCED = 500;

  /** The share of the population by which such a step may err. */
  private static final double SLIGHT = 1e-6;

  private static final double SAFETY = 0.9;

  private final OdeSystem system;
  private final double until;
  private final double longest;
  private final Observer observer;
  private final Field field;
  private final Step step;
  private final Tolerance tolerance;
  private final Modes modes;
  private final MethodChoice choice;
  private final RateCheck.Watch rates;
  private final @Nullable Crossings crossings;
  private double length;
  private double lastLogError;
  private boolean rejected;
  private int attempts;
  private int switches;
  private int stiffSteps;
  private int forced;

  Integration(
      OdeSystem system,
      double[] parameters,
      double[] initial,
      double until,
      double accuracy,
      Observer observer) {
    this.system = system;
    this.until = until;
    this.observer = observer;
    step = new Step(system.layout().size());
    step.end = initial;
    field = new Field(system.slopes, parameters, new double[system.equations.switches().size()]);
    tolerance = new Tolerance(accuracy, system.layout(), system.infected, step.end);
    modes = new Modes(system, field, until);
    choice = new MethodChoice(system, field);
    rates = system.rateCheck.new Watch(field, tolerance);
    crossings =
        system.untimedGaps == null ? null : new Crossings(system, system.untimedGaps, field);
    // A system at rest would lengthen its steps until it strode over a season.
    double stride = system.model.day() * Math.max(1, Math.pow(accuracy / Solver.ACCURACY, 0.2));
    longest = system.driftsWithTime ? Math.max(stride, until / 200_000) : until;
  }

  /** Runs to the end. */
  Solver.Effort run() {
    modes.begin(step.end);
    restart();
    length = firstLength();
    double[] stop = modes.nextStop();
    while (step.from < until) {
      boolean switched = step.from < stop[0] && advance(stop[0]);
      if (switched || (step.to >= stop[0] && step.to < until)) {
        double time = step.to >= stop[0] ? Math.min(until, stop[1]) : step.to;
        standAt(time);
        modes.update(time, step.end);
        restart();
        stop = modes.nextStop();
      }
    }
    return new Solver.Effort(attempts, stiffSteps);
  }

  /** Makes a step of no length at the present state. */
  private void standAt(double time) {
    System.arraycopy(step.start, 0, step.end, 0, step.end.length);
    step.from = time;
    step.to = time;
  }

  /** Begins afresh from the step's end, where the modes are new. */
  private void restart() {
    if (++switches > MOST_SWITCHES) {
      throw tooLong(Words.number(MOST_SWITCHES) + " switches");
    }
    field.slope(step.to, step.end, step.endSlope);
    for (int i = 0; i < system.layout().block(); i++) {
      if (!Double.isFinite(step.endSlope[i])) {
        system.rateCheck.requireFinite(field, step.to, step.end);
      }
    }
    rates.restart();
    rates.check(step.to, step.end);
    observer.see(step, field);
    step.advance();
  }

  /** A length over which no state changes by more than a small share. Error control refines it. */
  private double firstLength() {
    double size = 0;
    double speed = 0;
    for (int i = 0; i < system.layout().states(); i++) {
      double allowed = tolerance.allowed(i, step.start[i]);
      size = Math.max(size, step.start[i] / allowed);
      speed = Math.max(speed, Math.abs(step.startSlope[i]) / allowed);
    }
    return size > 0 && speed > 0 ? Math.min(0.01 * size / speed, 1) : 1e-3;
  }

  /** Takes one step towards a stop, and says whether a state's switch cut it short. */
  private boolean advance(double stop) {
    double shortest = 16 * Timetable.resolution(step.from);
    Method method = choice.current();
    while (true) {
      count();
      length = Math.max(shortest, Math.min(length, longest));
      step.to = step.from + 1.01 * length >= stop ? stop : step.from + length;
      step.length = step.to - step.from;
      double[] errors = method.attempt(step);
      double error = tolerance.measure(errors, step.start, step.end);
      if (error <= 1
          || (length <= shortest
              && Double.isFinite(error)
              && isSlight(errors)
              && ++forced <= MOST_FORCED)) {
        lengthen(error, method.errorOrder());
        break;
      } else if (length <= shortest) {
        nudge(stop, shortest);
        return true;
      }
      double shrink = SAFETY * Math.pow(error, -0.5 / method.errorOrder());
      length = Math.min(length, step.length) * (shrink > 0.1 ? shrink : 0.1);
      rejected = true;
    }
    method.interpolate(step);
    stiffSteps += method instanceof Rosenbrock ? 1 : 0;
    choice.review(step, until - step.to);
    double crossing = crossings == null ? Double.NaN : crossings.first(step);
    if (Double.isNaN(crossing)) {
      rates.check(step.to, step.end);
    } else {
      step.cut(crossing);
      field.slope(step.to, step.end, step.endSlope);
    }
    observer.see(step, field);
    step.advance();
    return !Double.isNaN(crossing);
  }

  /** A corner spoils the last digits. A rate too fast for the shortest step would make people. */
  private boolean isSlight(double[] changes) {
    double change = 0;
    double population = 1;
    for (int i = 0; i < system.layout().states(); i++) {
      change += Math.abs(changes[i]);
      population += Math.abs(step.start[i]);
    }
    return change <= SLIGHT * population;
  }

  /** The proportional-integral rule of Gustafsson (1991), which keeps lengths from oscillating. */
  private void lengthen(double squaredError, int order) {
    double logError = Math.log(squaredError + 1e-20) / 2;
    double growth = SAFETY * Math.exp(0.04 * lastLogError - (1.0 / order - 0.03) * logError);
    double most = rejected ? 1 : 10;
    double next = step.length * (growth < most ? growth : most);
    // A step that a stop cut short says little about the next.
    length = step.length < 0.5 * length && growth > 1 ? Math.max(length, next) : next;
    lastLogError = logError > -9 ? logError : -9;
    rejected = false;
  }

  /**
   * No step can be taken. If that is because a held mode leads a rate out of its domain, as in
   * {@code if(x > 0, sqrt(x), 0)}, a small push crosses the switch. Otherwise the run has failed.
   */
  private void nudge(double stop, double shortest) {
    step.length = Math.min(stop - step.from, 64 * shortest);
    step.to = step.from + step.length;
    for (int i = 0; i < step.end.length; i++) {
      step.rise[i] = step.length * step.startSlope[i];
      step.end[i] = step.start[i] + step.rise[i];
    }
    Arrays.fill(step.bow, 0);
    Arrays.fill(step.skew, 0);
    Arrays.fill(step.ripple, 0);
    System.arraycopy(step.startSlope, 0, step.endSlope, 0, step.end.length);
    if (crossings == null || !isSlight(step.rise) || Double.isNaN(crossings.first(step))) {
      throw failure();
    }
    observer.see(step, field);
    step.advance();
  }

  private KansenException failure() {
    int fastest = 0;
    for (int i = 1; i < system.layout().states(); i++) {
      fastest = step.startSlope[i] > step.startSlope[fastest] ? i : fastest;
    }
    if (step.start[fastest] < 1e100) {
      system.rateCheck.requireFinite(field, step.to, step.end);
    }
    return new KansenException(
        Code.SOLVER_FAILED,
        "the solution cannot be followed past "
            + now()
            + ", where '"
            + system.model.nameOfState(fastest)
            + "' is "
            + Words.number(step.start[fastest])
            + " and changes by "
            + Words.number(step.startSlope[fastest])
            + " a "
            + Words.spelling(system.model.unit()),
        "look for a flow that grows without limit, is absurdly fast, or divides by something near"
            + " zero",
        system.model.compartmentOf(fastest).place());
  }

  private void count() {
    if ((++attempts & 1023) == 0) {
      Workers.stopIfInterrupted();
      if (attempts > MOST_STEPS || 6.0 * attempts * system.slopes.cost() > MOST_OPERATIONS) {
        throw tooLong(Words.count(attempts, "step"));
      }
    }
  }

  private KansenException tooLong(String effort) {
    return new KansenException(
        Code.LIMIT_EXCEEDED,
        "after " + effort + " the run has only reached " + now(),
        "end the run sooner, or look for a rate that swings or switches very fast",
        Place.of(system.model.source().file(), 0));
  }

  private String now() {
    return system.model.timeline(field.parameters).describe(step.from);
  }
}
