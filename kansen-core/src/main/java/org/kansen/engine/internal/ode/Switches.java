package org.kansen.engine.internal.ode;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.kansen.engine.internal.Program;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Derivatives;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Walk;

/** Finds the switches in expressions, and puts a mode in the place of each. */
final class Switches {
  private final List<Switch> found = new ArrayList<>();
  private final Map<Expr, Expr> modes = new HashMap<>();

  /** Every switch so far. One that lies within another comes before it. */
  List<Switch> all() {
    return List.copyOf(found);
  }

  /** The expressions with their switches held. */
  List<Expr> hold(List<Expr> expressions) {
    return Walk.fold(
        expressions, (part, operands) -> held(part, Walk.withOperands(part, operands)));
  }

  /** The mode that says whether a state is empty. */
  Expr emptiness(int state) {
    Expr occupants = Expr.Kind.STATE.at(state);
    found.add(new Switch(Op.AT_MOST, occupants, occupants, state));
    return Expr.Kind.MODE.at(found.size() - 1);
  }

  private Expr held(Expr written, Expr part) {
    if (!(part instanceof Expr.Apply apply) || Program.isFixed(part)) {
      return part;
    }
    Expr a = apply.arg(0);
    Expr b = apply.args().size() > 1 ? apply.arg(1) : Algebra.ZERO;
    if (apply.op() == Op.LESS || apply.op() == Op.AT_MOST || apply.op() == Op.FLOOR) {
      return mode(apply.op(), a, b, written);
    }
    if (part.uses(Expr.Kind.STATE)) {
      // A corner in a state is left to error control. Holding it would let max(0, x) go negative.
      return part;
    }
    return switch (apply.op()) {
      case MIN -> Algebra.choose(mode(Op.LESS, a, b, written), a, b);
      case MAX -> Algebra.choose(mode(Op.LESS, a, b, written), b, a);
      case ABS -> Algebra.choose(mode(Op.LESS, a, b, written), Algebra.negate(a), a);
      case SUBTRACT -> {
        // A smooth pulse or ramp is centred where t - t0 is zero. A stop there cannot miss it.
        if (!Derivatives.partial(List.of(part), Algebra.TIME).get(0).uses(Expr.Kind.TIME)) {
          mode(Op.LESS, a, b, written);
        }
        yield part;
      }
      default -> part;
    };
  }

  private Expr mode(Op op, Expr a, Expr b, Expr written) {
    Expr gap = Algebra.subtract(a, b);
    Expr key = op == Op.FLOOR ? Algebra.apply(op, gap) : Algebra.apply(op, gap, Algebra.ZERO);
    return modes.computeIfAbsent(
        key,
        unseen -> {
          found.add(new Switch(op, gap, written, -1));
          return Expr.Kind.MODE.at(found.size() - 1);
        });
  }

  /** Whether a held expression asks if time equals something, which is true for no span of time. */
  static boolean asksForAnInstant(Expr held) {
    return held.uses(Expr.Kind.TIME)
        && Walk.postOrder(List.of(held)).stream()
            .anyMatch(
                part ->
                    part instanceof Expr.Apply apply
                        && apply.op() == Op.EQUAL
                        && part.uses(Expr.Kind.TIME)
                        && !part.uses(Expr.Kind.STATE));
  }
}
