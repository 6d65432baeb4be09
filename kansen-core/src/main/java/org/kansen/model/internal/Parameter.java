package org.kansen.model.internal;

import org.kansen.model.internal.expr.Expr;
import org.kansen.problem.Place;

/**
 * A parameter or an unknown. Its value may be an expression of other parameters, which it then
 * follows when they are set, swept or fitted.
 */
public record Parameter(
    String name,
    Expr value,
    boolean estimated,
    double lower,
    double upper,
    boolean isDate,
    String description,
    Place place) {
  /** This parameter with another definition, either held to it or still to be estimated. */
  public Parameter as(Expr definition, boolean stillEstimated) {
    return new Parameter(
        name, definition, stillEstimated, lower, upper, isDate, description, place);
  }
}
