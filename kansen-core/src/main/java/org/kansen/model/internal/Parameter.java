package org.kansen.model.internal;

import org.kansen.model.internal.expr.Algebra;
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
    String description,
    Place place) {
  /** This parameter at a value, either held there or still to be estimated. */
  public Parameter at(double number, boolean stillEstimated) {
    return new Parameter(
        name, Algebra.number(number), stillEstimated, lower, upper, description, place);
  }
}
