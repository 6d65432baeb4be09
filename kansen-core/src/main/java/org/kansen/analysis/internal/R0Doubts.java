package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.InitialState;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Derivatives;
import org.kansen.model.internal.expr.Expr;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Says why a model has no R0, or why its R0 may mislead. */
public final class R0Doubts {
  /** Measles, at 12 to 18, is about as high as direct transmission goes. */
  private static final double ABSURD = 50;

  /** A change in R0 of less than this share is not worth a warning. */
  private static final double SLIGHT = 0.05;

  private R0Doubts() {}

  /** The doubts at the given values. If there is no R0, the only one says why. */
  public static List<Problem> of(
      CheckedModel model, @Nullable NextGeneration matrix, double[] values) {
    Flow infection = model.flows().stream().filter(Flow::infects).findFirst().orElse(null);
    if (infection == null) {
      return noR0(
          "no flow makes new infections",
          "write 'infect' in place of 'flow' on each line that does");
    } else if (matrix == null) {
      String limit = Words.count(NextGeneration.MOST_INFECTED, "infected state");
      return noR0("the model has more than " + limit, "use fewer compartments or stages");
    }
    NextGeneration.Invasion invasion = matrix.at(values);
    double r0 = invasion.r0();
    if (r0 == Double.POSITIVE_INFINITY) {
      return noR0(
          "some of the infected stay infectious for ever",
          "add a flow by which they recover or die");
    } else if (Double.isNaN(r0) || !invasion.isLinear()) {
      return noR0(
          "while infection is rare, some rate is negative, undefined or not in proportion to the"
              + " infected",
          "check that each rate is a total, as gamma * I is, that no parameter has the wrong sign,"
              + " and that nothing divides by zero");
    }
    List<Problem> doubts = new ArrayList<>();
    if (invasion.state.kind() == DiseaseFree.Kind.UNSETTLED) {
      doubts.add(
          new Problem(
              Code.DISEASE_FREE_STATE,
              "without infection the population keeps changing, or only drains, so R0 is for its"
                  + " initial state",
              "set the initial values to the moment that matters"));
    } else {
      depleted(model, matrix, values, invasion).ifPresent(doubts::add);
    }
    varying(model, matrix, r0).ifPresent(doubts::add);
    if (r0 > ABSURD) {
      doubts.add(absurd(model, r0, invasion.state.values(), infection));
    }
    return List.copyOf(doubts);
  }

  /** Whether some doubts mean that there is no R0 at all. */
  public static boolean ruleOut(List<Problem> doubts) {
    return doubts.stream().anyMatch(doubt -> doubt.code() == Code.NO_R0);
  }

  private static List<Problem> noR0(String cause, String remedy) {
    return List.of(new Problem(Code.NO_R0, "there is no R0, because " + cause, remedy));
  }

  /** Taking away many initial cases leaves a smaller population than the user may have meant. */
  private static Optional<Problem> depleted(
      CheckedModel model,
      NextGeneration matrix,
      double[] values,
      NextGeneration.Invasion invasion) {
    double[] healthy = invasion.state.values();
    double[] initial = InitialState.of(model, values);
    int[] origins = Infected.origins(model);
    double[] restored = healthy.clone();
    double removed = 0;
    for (int state : matrix.linearisation.states()) {
      if (origins[state] != Flow.OUTSIDE) {
        restored[origins[state]] += initial[state];
        removed += initial[state];
      }
    }
    // Births that refill the population make up for them.
    boolean closed =
        invasion.state.kind() == DiseaseFree.Kind.INITIAL
            || model.transitions().stream().noneMatch(each -> each.from() == Flow.OUTSIDE);
    if (removed == 0 || !closed) {
      return Optional.empty();
    }
    double whole =
        matrix.at(values, new DiseaseFree.State(restored, DiseaseFree.Kind.INITIAL)).r0();
    return Math.abs(whole / invasion.r0() - 1) > SLIGHT
        ? Optional.of(
            new Problem(
                Code.DISEASE_FREE_STATE,
                "R0 leaves out the "
                    + Words.number(removed)
                    + " who begin infected; with them uninfected it would be "
                    + Words.number(whole),
                "for the whole population's R0, begin with few infected"))
        : Optional.empty();
  }

  /** A step down after a growing start is the usual story. Other changes make R0 a poor guide. */
  private static Optional<Problem> varying(CheckedModel model, NextGeneration matrix, double r0) {
    int[] infected = matrix.linearisation.states();
    for (Transition transition : model.transitions()) {
      boolean matters =
          Arrays.binarySearch(infected, transition.from()) >= 0
              || Arrays.binarySearch(infected, transition.to()) >= 0;
      if (matters
          && transition.rate().uses(Expr.Kind.TIME)
          && (r0 <= 1 || drifts(transition.rate()))) {
        Flow flow = model.flows().get(transition.flow());
        return Optional.of(
            new Problem(
                Code.RATES_VARY,
                "the rate of '" + flow.label() + "' changes with time, and R0 is for t = 0 only",
                "see R over time, which 'run' and 'fit' draw",
                flow.place()));
      }
    }
    return Optional.empty();
  }

  private static boolean drifts(Expr rate) {
    return !Derivatives.partial(List.of(rate), Algebra.TIME).get(0).is(0);
  }

  private static Problem absurd(CheckedModel model, double r0, double[] state, Flow infection) {
    double population = Arrays.stream(state).sum();
    String remedy =
        population > ABSURD / 5 && r0 / population < ABSURD
            ? "is a division by the population missing, as in beta * S * I / N? With it R0 would be"
                + " about "
                + Words.number(r0 / population, 3)
            : "check that every rate is per "
                + Words.spelling(model.unit())
                + ", and that no duration stands where a rate should";
    return new Problem(
        Code.ABSURD_R0,
        "R0 is " + Words.number(r0) + ", far above that of measles (12 to 18)",
        remedy,
        infection.place());
  }
}
