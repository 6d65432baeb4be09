package org.kansen.model.internal;

import org.jspecify.annotations.Nullable;
import org.kansen.model.internal.expr.Expr;
import org.kansen.problem.Place;

/**
 * A parameter or an unknown. Its value may be an expression of other parameters, which it then
 * follows when they are set, swept or fitted.
 *
 * @param course what it is during a run, if it changes with time; its value is then that at t = 0
 */
public record Parameter(
    String name,
    Expr value,
    boolean estimated,
    double lower,
    double upper,
    boolean isDate,
    String description,
    Place place,
    @Nullable Expr course,
    @Nullable Distribution prior) {
  /** One that an analysis adds for its own use, and that no user sees. */
  public static Parameter hidden(Expr value) {
    return new Parameter("", value, false, 0, 0, false, "", Place.of("", 0), null, null);
  }

  /** This parameter with another definition, either held to it or still to be estimated. */
  public Parameter as(Expr definition, boolean stillEstimated) {
    return new Parameter(
        name, definition, stillEstimated, lower, upper, isDate, description, place, null, prior);
  }

  /** Whether it stands on its own, following neither time nor another parameter. */
  boolean isPlain() {
    return course == null && !value.uses(Expr.Kind.PARAMETER);
  }
}
