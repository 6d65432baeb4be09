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
