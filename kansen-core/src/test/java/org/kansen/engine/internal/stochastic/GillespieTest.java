package org.kansen.engine.internal.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Chances.assertFits;
import static org.kansen.Chances.outputs;
import static org.kansen.Models.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Chances;
import org.kansen.Models;
import org.kansen.analysis.Ensemble;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.engine.internal.EventProgram;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.InitialState;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

class GillespieTest {
  private static Ensemble run(String text, double until, int runs) {
    return Chances.run(text, until, ChanceOptions.of(Engine.EXACT, runs));
  }

  /** The SIR's final size, by following the chances of its jumps from state to state. */
  private static double[] finalSizes(int susceptible, double beta) {
    double[][] reached = new double[susceptible + 1][susceptible + 3];
    reached[susceptible][1] = 1;
    double[] sizes = new double[susceptible + 1];
    for (int s = susceptible; s >= 0; s--) {
      double infection = beta * s / (beta * s + 1);
      for (int i = susceptible + 1; i > 0; i--) {
        reached[s][i - 1] += reached[s][i] * (1 - infection);
        if (s > 0) {
          reached[s - 1][i + 1] += reached[s][i] * infection;
        }
      }
      sizes[susceptible - s] = reached[s][0];
    }
    return sizes;
  }

  /** The same outbreak by the loop, by the general way, and by thinning on a clock that wobbles. */
  @ParameterizedTest
  @CsvSource({"1, 0", "1, 100", "(1.1 + sin(3 * t)), 0"})
  void finalSizesHaveTheExactDistribution(String speed, int idleFlows) {
    String idle =
        IntStream.range(0, idleFlows)
            .mapToObj(i -> "compartment X" + i + "; flow X" + i + " -> at X" + i + ";")
            .collect(Collectors.joining());
    String text =
        idle
            + "compartment S = 24, I = 1, R; infect S -> I at 0.08 * S * I * "
            + speed
            + "; flow I -> R at I * "
            + speed
            + "; output size = final(24 - S)";
    assertFits(outputs(run(text, 80, 30_000), 0), finalSizes(24, 0.08));
  }

  @Test
  void aDriftingRateGivesItsExactLaw() {
    String deaths =
        "compartment X = 200; flow X -> at 0.05 * t * (1 + cos(2 * t)) * X; output x = final(X)";
    double exposure = 0.05 * (12.5 + 2.5 * Math.sin(10) + (Math.cos(10) - 1) / 4);
    assertFits(outputs(run(deaths, 5, 10_000), 0), Chances.binomial(200, Math.exp(-exposure)));
    // The rate is nearly zero at the start, and the bump is a ten-thousandth of the run.
    String bump =
        "compartment X; flow -> X at 300 * exp(-((t - 61.7) / 0.01)^2); output x = final(X)";
    assertFits(outputs(run(bump, 100, 5000), 0), Chances.poisson(3 * Math.sqrt(Math.PI)));
  }

  @Test
  void aConditionOnTimeAndStateTogetherIsExact() {
    // The one individual may leave from t = 2 on.
    String text = "compartment X = 1; flow X -> at if(t > 2 * X, 1, 0) * X; output x = final(X)";
    assertFits(outputs(run(text, 3, 10_000), 0), Chances.binomial(1, Math.exp(-1)));
  }

  @Test
  void theLoopMakesTheSameEventsAsTheGeneralWay() {
    CheckedModel model =
        model(
            "compartment S = 300, E, I = 5, R, V; infect cases: S -> E at if(t < 9, 0.9, 0.4) * S *"
                + " I / (S + E + I + R);flow E -> I after erlang(stages=2, mean=3); flow I -> R at"
                + " I / 4; flow S -> V at 9; flow -> S at 1;output top = peak(I); output level ="
                + " mean(I); output n = final(total(cases))");
    Ledger ledger = new Ledger(model, model.summaries(), List.of());
    List<Batch> batches = new ArrayList<>();
    for (boolean mayLoop : new boolean[] {true, false}) {
      Batch batch = Batch.of(5, 0, 20, ledger.width());
      new WholeCounts(model).round(InitialState.of(model, model.values()), batch);
      new Clock(Double.POSITIVE_INFINITY, new double[] {9}, false)
          .walk(batch, 0, 60, new Gillespie(ledger, mayLoop).stepper(model.values(), 20, false));
      batches.add(batch);
    }
    for (int column = 0; column < ledger.width(); column++) {
      assertThat(batches.get(0).columns()[column])
          .containsExactly(batches.get(1).columns()[column], within(1e-8));
    }
    assertThat(Chances.mean(batches.get(0).columns()[ledger.infections()])).isGreaterThan(20);
  }

  @Test
  void anEventReachesOnlyTheRatesThatItChanges() {
    String everyone =
        IntStream.range(0, 200)
            .mapToObj(i -> "S" + i + " + I" + i)
            .collect(Collectors.joining(" + "));
    CheckedModel model =
        model(
            "let N = "
                + everyone
                + ";"
                + IntStream.range(0, 200)
                    .mapToObj(
                        i ->
                            "compartment S# = 9, I# = 1; flow S# -> I# at S# * I# / N;"
                                .replace("#", "" + i))
                    .collect(Collectors.joining()));
    List<Expr> rates = Transition.rates(model.transitions());
    EventProgram program =
        new EventProgram(
            rates,
            400,
            List.of(
                new EventProgram.Event(Map.of(14, -1.0, 15, 1.0)),
                new EventProgram.Event(Map.of(14, 1.0))),
            List.of());
    double[] values = program.bind(model.values());
    System.arraycopy(InitialState.of(model, model.values()), 0, values, 0, 400);
    program.refresh(0, values);
    assertThat(program.apply(0, 0, values)).containsExactly(7);
    assertThat(program.apply(1, 0, values)).hasSize(200);
    assertThat(IntStream.range(0, 200).mapToDouble(i -> program.root(i, values)).toArray())
        .isEqualTo(new Tape(rates).evaluate(model.values(), values));
  }

  @Test
  void aPopulationThatDiesOutIsNoDivisionByZero() {
    String text =
        "compartment S = 3, I = 3; infect S -> I at S * I / (S + I); flow I -> at I; flow S -> at"
            + " S; output n = final(S + I)";
    assertThat(outputs(run(text, 100, 50), 0)).containsOnly(0);
    assertThat(outputs(Chances.run(text, 100, ChanceOptions.of(Engine.BINOMIAL, 50)), 0))
        .containsOnly(0);
  }

  @Test
  void aRateThatDividesByAnEmptyCompartmentAndIsCappedHasACeiling() {
    String text =
        "compartment I, X; flow -> X at (2 + sin(t)) * min(1, 20 / I); flow -> I at 0.1; output x ="
            + " final(X)";
    assertFits(outputs(run(text, 10, 2000), 0), Chances.poisson(21 - Math.cos(10)));
  }

  @Test
  void anIntegralThatDriftsIsOfSecondOrder() {
    assertThat(outputs(run("compartment X = 1; output m = mean(X * exp(-t))", 5, 1), 0)[0])
        .isCloseTo(-Math.expm1(-5) / 5, withinPercentage(0.3));
  }

  @Test
  void aRunawayIsStoppedWithARemedy() {
    Problem problem = Models.problem(() -> run("compartment X = 1; flow -> X at X", 100, 1));
    assertThat(problem.code()).isEqualTo(Code.LIMIT_EXCEEDED);
    assertThat(problem.remedy()).contains("binomial");
  }

  @Test
  void aFewPeopleWhoGoRoundTooFastAreRefusedAtOnce() {
    String text =
        "compartment A = 10, B, C; flow A -> B at A; flow B -> C at 1e7 * B; flow C -> B at 1e7 *"
            + " C";
    Problem problem =
        Models.problem(
            () -> Models.KANSEN.run(Models.model(text), 365, 1, ChanceOptions.of(Engine.EXACT, 1)));
    assertThat(problem.message()).contains("a run would have about");
  }
}
