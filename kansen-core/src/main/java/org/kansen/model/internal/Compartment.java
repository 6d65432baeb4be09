package org.kansen.model.internal;

import org.kansen.model.internal.expr.Expr;
import org.kansen.problem.Place;

/** A compartment. It is the sum of its stages, which are consecutive states. */
public record Compartment(
    String name, int firstState, int stages, Expr initial, String description, Place place) {}
