package org.kansen.model.internal;

import java.util.List;
import org.kansen.model.internal.expr.Expr;
import org.kansen.problem.Place;

/** An {@code observe} statement. The arguments are in the order that the family lists them. */
public record Observation(
    String column, Family family, List<Expr> arguments, String description, Place place) {
  /** Whether the column counts moves during a period, as opposed to a state on a date. */
  public boolean coversPeriod() {
    return arguments.stream().anyMatch(argument -> argument.uses(Expr.Kind.NEW));
  }
}
