package org.kansen.model.internal;

import java.time.LocalDate;
import org.kansen.model.TimeUnit;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;

/** The date of t = 0: an anchor, moved by an expression of parameters in the model's unit. */
public record Start(LocalDate anchor, Expr offset) {
  /** The model's time on a date. */
  public Expr timeOf(LocalDate date, TimeUnit unit) {
    double sinceAnchor = (date.toEpochDay() - anchor.toEpochDay()) / unit.days();
    return Algebra.subtract(Algebra.number(sinceAnchor), offset);
  }
}
