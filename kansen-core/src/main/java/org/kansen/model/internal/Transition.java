package org.kansen.model.internal;

import java.util.Arrays;
import java.util.List;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;

/**
 * A move between states, which is what every engine simulates. A flow is one transition, or several
 * if its source has stages.
 *
 * @param flow the flow that it belongs to
 * @param from its source state, or {@link Flow#OUTSIDE}
 * @param to its target state, or {@link Flow#OUTSIDE}
 * @param rate how many move in a unit of time
 * @param counted whether it adds to the flow's total, as a move between stages does not
 */
public record Transition(int flow, int from, int to, Expr rate, boolean counted) {
  /** How far into a rate to look for its source as a factor. */
  private static final int FACTOR_DEPTH = 12;

  /** Whether its rate plainly falls to zero as its source empties, or it has no source. */
  public boolean stopsByItself() {
    return from == Flow.OUTSIDE
        || (vanishes(rate, Expr.Kind.STATE.at(from), FACTOR_DEPTH)
            && degree(rate, FACTOR_DEPTH) > 0);
  }

  private static boolean vanishes(Expr rate, Expr source, int depth) {
    if (rate.equals(source) || rate.is(0)) {
      return true;
    }
    if (depth == 0 || !(rate instanceof Expr.Apply apply) || apply.args().size() < 2) {
      return false;
    }
    Expr a = apply.arg(apply.args().size() - 2);
    Expr b = apply.arg(apply.args().size() - 1);
    return switch (apply.op()) {
      case MULTIPLY, MIN -> vanishes(b, source, depth - 1) || vanishes(a, source, depth - 1);
      case DIVIDE -> vanishes(a, source, depth - 1);
      case ADD, SUBTRACT, IF, MAX ->
          vanishes(a, source, depth - 1) && vanishes(b, source, depth - 1);
      default -> false;
    };
  }

  /**
   * How many more states multiply a rate than divide it. With none to spare, as in {@code doses * S
   * / (S + R)}, the flow does not slow as its source empties.
   */
  private static int degree(Expr rate, int depth) {
    if (!rate.uses(Expr.Kind.STATE)) {
      return rate.is(0) ? FACTOR_DEPTH : 0;
    }
    if (depth == 0 || !(rate instanceof Expr.Apply apply) || apply.args().size() < 2) {
      return 1;
    }
    Expr first = apply.arg(apply.args().size() - 2);
    Expr second = apply.arg(apply.args().size() - 1);
    int a = degree(first, depth - 1);
    int b = degree(second, depth - 1);
    return switch (apply.op()) {
      case MULTIPLY -> a + b;
      case DIVIDE -> a - b;
      case IF -> Math.min(a, b);
      default -> Math.max(first.is(0) ? 0 : a, second.is(0) ? 0 : b);
    };
  }

  /** Whether it makes new infections. */
  public boolean infects(CheckedModel model) {
    return model.flows().get(flow).infects();
  }

  /** This transition at another rate. */
  public Transition at(Expr newRate) {
    return new Transition(flow, from, to, newRate, counted);
  }

  /** Each state's inflow less its outflow. */
  public static List<Expr> netFlows(List<Transition> transitions, int states) {
    Expr[] net = new Expr[states];
    Arrays.fill(net, Algebra.ZERO);
    for (Transition transition : transitions) {
      if (transition.from != Flow.OUTSIDE) {
        net[transition.from] = Algebra.subtract(net[transition.from], transition.rate);
      }
      if (transition.to != Flow.OUTSIDE) {
        net[transition.to] = Algebra.add(net[transition.to], transition.rate);
      }
    }
    return List.of(net);
  }

  /** The rates of the given transitions. */
  public static List<Expr> rates(List<Transition> transitions) {
    return transitions.stream().map(Transition::rate).toList();
  }
}
