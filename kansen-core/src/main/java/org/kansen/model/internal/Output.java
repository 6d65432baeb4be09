package org.kansen.model.internal;

import org.kansen.model.internal.expr.Expr;
import org.kansen.problem.Place;

/** An {@code output} statement: an expression of parameters and summaries. */
public record Output(String name, Expr value, String description, Place place) {}
