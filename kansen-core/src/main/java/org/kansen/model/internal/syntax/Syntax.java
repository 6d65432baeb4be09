package org.kansen.model.internal.syntax;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as it was written, before its names mean anything. */
public sealed interface Syntax {
  /** Where it was written. */
  Span span();

  /** A number. */
  record Numeral(double value, Span span) implements Syntax {}

  /** A calendar date. */
  record Day(LocalDate date, Span span) implements Syntax {}

  /** A name. */
  record Name(String text, Span span) implements Syntax {}

  /** {@code -operand}. */
  record Negation(Syntax operand, Span span) implements Syntax {}

  /** {@code (inner)}. */
  record Bracketed(Syntax inner, Span span) implements Syntax {}

  /**
   * Operands joined by operators of one precedence, such as {@code a - b + c}. It is a flat list so
   * that a long sum is not a deep tree.
   */
  record Chain(List<Syntax> operands, List<String> operators, Span span) implements Syntax {}

  /** A function, or a distribution, with its arguments. */
  record Call(Name function, List<Argument> arguments, Span span) implements Syntax {}

  /** One argument of a call, which may be named. */
  record Argument(@Nullable Name name, Syntax value) {}
}
