package org.kansen.model.internal;

import java.util.stream.IntStream;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.problem.Place;

/** A compartment. It is the sum of its stages, which are consecutive states. */
public record Compartment(
    String name, int firstState, int stages, Expr initial, String description, Place place) {
  /** The sum of its stages. */
  public Expr size() {
    return sumOf(firstState, stages);
  }

  /** The sum of consecutive states. */
  public static Expr sumOf(int firstState, int stages) {
    return Algebra.sum(
        IntStream.range(firstState, firstState + stages).mapToObj(Expr.Kind.STATE::at).toList());
  }

  /** This compartment with another initial value. */
  Compartment beginningAt(Expr value) {
    return new Compartment(name, firstState, stages, value, description, place);
  }
}
