package org.kansen.engine.internal.ode;

import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;

/**
 * A place where a rate jumps or turns a corner: a comparison, or a {@code floor}. Its value, the
 * mode, is held during a step, so that the solver only ever sees smooth equations.
 *
 * @param op {@code LESS}, {@code AT_MOST} or {@code FLOOR}
 * @param gap the difference of a comparison's sides, or what is rounded down
 * @param written the condition as it stands in the model's rates
 * @param guards the state whose emptiness it watches, or -1
 */
record Switch(Op op, Expr gap, Expr written, int guards) {
  /** The mode at a given gap. */
  double modeAt(double value) {
    return op.apply(value, 0, 0);
  }

  /** Whether its times can be found without solving for any state. */
  boolean isTimed() {
    return !gap.uses(Expr.Kind.STATE);
  }
}
