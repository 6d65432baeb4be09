package org.kansen.engine.internal.ode;

import java.util.List;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Derivatives;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Range;
import org.kansen.model.internal.expr.Tape;

/**
 * Finds when a switch that depends on time alone next changes. The search rules out whole spans by
 * interval arithmetic, so it misses no pulse, however short.
 */
final class Timetable {
  private static final int MOST_SPANS = 200_000;

  private final Switch watched;
  private final Tape gap;
  private final Tape drift;
  private final boolean straight;

  Timetable(Switch watched) {
    this.watched = watched;
    gap = new Tape(List.of(watched.gap()));
    List<Expr> slope = Derivatives.partial(List.of(watched.gap()), Algebra.TIME);
    drift = new Tape(slope);
    straight = !slope.get(0).uses(Expr.Kind.TIME);
  }

  /** Two times closer than this are the same. */
  static double resolution(double time) {
    return Math.ulp(Math.max(1, Math.abs(time)));
  }

  /**
   * The last time at which the mode still holds and the first at which it does not; or null if it
   * holds to the end.
   */
  double @Nullable [] nextChange(Field field, double mode, double from, double until) {
    if (straight) {
      if (holds(field, mode, until)) {
        return null;
      }
      double speed = field.evaluate(drift, from, field.parameters)[0];
      double level = watched.op() != Op.FLOOR ? 0 : speed > 0 ? mode + 1 : mode;
      double guess = from + (level - field.evaluate(gap, from, field.parameters)[0]) / speed;
      double early = Math.max(from, guess - 8 * resolution(guess));
      double late = guess + 8 * resolution(guess);
      if (holds(field, mode, early) && !holds(field, mode, late) && late > early) {
        return narrow(time -> holds(field, mode, time), early, late);
      }
    }
    return search(field, mode, from, until);
  }

  /** Bisects between a time when something holds and a later one when it does not. */
  static double[] narrow(DoublePredicate holds, double early, double late) {
    double[] span = {early, late};
    while (span[1] - span[0] > resolution(span[1])) {
      double middle = span[0] + (span[1] - span[0]) / 2;
      span[holds.test(middle) ? 0 : 1] = middle;
    }
    return span;
  }

  private boolean holds(Field field, double mode, double time) {
    return Modes.same(watched.modeAt(field.evaluate(gap, time, field.parameters)[0]), mode);
  }

  private double @Nullable [] search(Field field, double mode, double from, double until) {
    double early = from;
    double width = until - from;
    for (int spans = 0; early < until; spans++) {
      if (spans > MOST_SPANS || Double.isNaN(mode)) {
        // A condition that hugs its limit cannot be ruled out. Stop here, and look again.
        return sampled(field, mode, early, until);
      }
      double late = Math.min(until, early + width);
      boolean tiny = late - early <= resolution(late);
      if (tiny && !holds(field, mode, late)) {
        return new double[] {early, late};
      } else if (tiny || cannotChange(field, mode, new Range(early, late))) {
        early = late;
        width *= 2;
      } else {
        width = Math.max(resolution(early), (late - early) / 2);
      }
    }
    return null;
  }

  private boolean cannotChange(Field field, double mode, Range span) {
    Range range =
        gap.enclose(
            variable ->
                switch (variable.kind()) {
                  case TIME -> span;
                  case MODE -> Range.point(field.modes[variable.index()]);
                  default -> Range.point(field.parameters[variable.index()]);
                });
    return watched.modeAt(range.low()) == mode && watched.modeAt(range.high()) == mode;
  }

  private double @Nullable [] sampled(Field field, double mode, double from, double until) {
    double spacing = (until - from) / MOST_SPANS;
    for (int i = 1; i <= MOST_SPANS; i++) {
      if (!holds(field, mode, from + i * spacing)) {
        return narrow(
            time -> holds(field, mode, time), from + (i - 1) * spacing, from + i * spacing);
      }
    }
    return null;
  }
}
