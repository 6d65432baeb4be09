package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.internal.ode.Needs;
import org.kansen.engine.internal.ode.Samples;
import org.kansen.engine.internal.ode.Solver;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/**
 * Finds the state that infection invades: the initial state with the infected compartments emptied,
 * left to settle if births or waning lead it to an equilibrium.
 */
final class DiseaseFree {
  /** Long enough, in any unit, for the slowest demography to come to rest. */
  private static final double FOREVER = 2e7;

  private static final double ACCURACY = 1e-9;
  private static final double AT_REST = 1e-7;
  private static final double EMPTIED = 1e-6;

  /** How a disease-free state came about. */
  enum Kind {
    /** The initial state was at rest. */
    INITIAL,
    /** It moved to an equilibrium. */
    SETTLED,
    /** It moves without coming to rest, or only drains, so the initial state stands. */
    UNSETTLED,
    /** A rate is negative or undefined on the way. */
    INVALID
  }

  /** A disease-free state, with a value for each of the model's states. */
  record State(double[] values, Kind kind) {}

  private final CheckedModel healthy;
  private final BitSet infected;
  private final BitSet relevant;
  private final BitSet drainable;
  private final Tape initial;
  private final Tape drift;
  private final Tape flows;
  private @Nullable Solver solver;

  /**
   * Prepares for a model whose rates are held at t = 0.
   *
   * @param relevant the states that R0 depends on
   */
  DiseaseFree(CheckedModel frozen, BitSet infected, BitSet relevant) {
    this.infected = infected;
    this.relevant = relevant;
    List<Expr> rates = Infected.without(infected, Transition.rates(frozen.transitions()));
    List<Transition> remaining = new ArrayList<>();
    drainable = Infected.susceptible(frozen);
    for (int i = 0; i < rates.size(); i++) {
      Transition transition = frozen.transitions().get(i);
      if (!rates.get(i).is(0) && !transition.infects(frozen) && !touches(transition)) {
        remaining.add(transition.at(rates.get(i)));
        if (transition.from() == Flow.OUTSIDE) {
          drainable.clear(transition.to());
        }
      }
    }
    healthy = frozen.withTransitions(remaining);
    initial = new Tape(frozen.initialStates());
    drift = new Tape(netFlows());
    flows = new Tape(Transition.rates(remaining));
  }

  private boolean touches(Transition transition) {
    return (transition.from() != Flow.OUTSIDE && infected.get(transition.from()))
        || (transition.to() != Flow.OUTSIDE && infected.get(transition.to()));
  }

  /** Each state's net flow in the absence of infection. */
  List<Expr> netFlows() {
    return Transition.netFlows(healthy.transitions(), healthy.stateCount());
  }

  /** The state at given parameters. R0 at a state tells waning from a drain. */
  State at(double[] parameters, ToDoubleFunction<double[]> r0) {
    double[] start = emptied(initial.evaluate(parameters, parameters));
    boolean moves = false;
    for (double slope : drift.evaluate(parameters, start)) {
      moves |= slope != 0;
    }
    if (!moves || relevant.isEmpty()) {
      return new State(start, Kind.INITIAL);
    }
    double[] end;
    try {
      end = equilibrium(parameters, sum(start));
    } catch (KansenException e) {
      // A population that grows without limit ends here too, and it has no equilibrium.
      return new State(
          start, e.problems().get(0).code() == Code.INVALID_RATE ? Kind.INVALID : Kind.UNSETTLED);
    }
    if (end == null
        || (sum(end) < EMPTIED * sum(start)
            && turnover(parameters, end) < EMPTIED * turnover(parameters, start))) {
      return new State(start, Kind.UNSETTLED);
    }
    if (distance(start, end) <= AT_REST * sum(end)) {
      return new State(start, Kind.INITIAL);
    }
    // A campaign that in the end vaccinates everyone says nothing of an outbreak that begins now.
    boolean drained = drainable.stream().anyMatch(i -> end[i] < EMPTIED * start[i]);
    return drained && !(r0.applyAsDouble(end) >= r0.applyAsDouble(start))
        ? new State(start, Kind.UNSETTLED)
        : new State(end, Kind.SETTLED);
  }

  private double turnover(double[] parameters, double[] state) {
    return Arrays.stream(flows.evaluate(parameters, state)).sum();
  }

  private double @Nullable [] equilibrium(double[] parameters, double population) {
    int states = healthy.stateCount();
    double[] halfway = {FOREVER / 2};
    Samples samples =
        solver()
            .solve(parameters, FOREVER, ACCURACY, any -> new Samples(halfway, states, FOREVER, 0))
            .observer();
    double[] end = emptied(Arrays.copyOf(samples.last(), states));
    double scale = Math.max(sum(end), EMPTIED * population);
    for (int i = 0; i < states; i++) {
      end[i] = end[i] < ACCURACY * ACCURACY * scale ? 0 : end[i];
    }
    return distance(samples.values(), end) <= AT_REST * scale ? end : null;
  }

  private synchronized Solver solver() {
    if (solver == null) {
      solver = new Solver(healthy, Needs.states());
    }
    return solver;
  }

  private double[] emptied(double[] state) {
    for (int i = infected.nextSetBit(0); i >= 0; i = infected.nextSetBit(i + 1)) {
      state[i] = 0;
    }
    return state;
  }

  private double sum(double[] state) {
    return distance(state, new double[state.length]);
  }

  private double distance(double[] a, double[] b) {
    return relevant.stream().mapToDouble(i -> Math.abs(a[i] - b[i])).sum();
  }
}
