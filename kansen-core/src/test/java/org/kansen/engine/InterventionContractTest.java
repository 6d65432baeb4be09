package org.kansen.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.model;
import static org.kansen.Models.output;
import static org.kansen.engine.EngineContractTest.assertNear;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kansen.Chances;
import org.kansen.Models;
import org.kansen.engine.EngineContractTest.Way;
import org.kansen.model.Model;

/** Every engine honours events, scenarios and parameters that change over time. */
class InterventionContractTest {
  private static final String DECAY =
      "parameter g = 0.1; compartment X = 4000; flow X -> at g * X; output x = final(X);";

  private static double[] outputs(Way way, Model model, double until) {
    if (way == Way.DETERMINISTIC) {
      double value = output(KANSEN.run(model, until, until), 0);
      return new double[] {value, value};
    }
    return Chances.outputs(KANSEN.run(model, until, until, way.options(400)), 0);
  }

  @ParameterizedTest
  @EnumSource
  void aMoveActsAtItsTimeEvenBetweenSteps(Way way) {
    assertNear(
        way.results(DECAY + "event at 2.007, 3: move 1000 to X", 5)[0],
        4000 * Math.exp(-0.5) + 1000 * Math.exp(-0.2993) + 1000 * Math.exp(-0.2),
        1e-6);
  }

  @ParameterizedTest
  @EnumSource
  void repeatedDosesStopWhenNobodyIsLeftAndInfectNobody(Way way) {
    String text =
        "compartment S = 2500, V, I; infect S -> I at 0 * S * I; event every 1: move 1000 from S to"
            + " V;output s = final(S); output v = final(V); output early = mean(V)";
    double[][] results = way.results(text, 4.5);
    assertThat(results[0]).containsOnly(0);
    assertThat(results[1]).containsOnly(2500);
    assertNear(results[2], (1000 + 2000 + 2500 * 1.5) / 4.5, 0.01);
    assertThat(results[3]).containsOnly(0);
    Map<String, Double> unmet =
        way == Way.DETERMINISTIC
            ? Models.run(text, 4.5).unmet()
            : Chances.run(text, 4.5, way.options(9)).unmet();
    assertThat(unmet).containsOnly(Map.entry("event_3", 1500.0));
  }

  @ParameterizedTest
  @EnumSource
  void aRepeatKeepsToItsWindow(Way way) {
    assertThat(
            way.results(
                    "compartment X; event every 2 from 1 until 6: move 1 to X; output x = final(X)",
                    20)[0])
        .containsOnly(3);
  }

  @ParameterizedTest
  @EnumSource
  void aPeriodThatComesToZeroOrLessIsRefused(Way way) {
    for (int period : new int[] {0, -1}) {
      String text = "compartment X; event every p from 2: move 1 to X; parameter p = " + period;
      assertThat(Models.problem(() -> way.results(text, 5)).message())
          .contains("between this event's repeats");
    }
  }

  @ParameterizedTest
  @EnumSource
  void actionsSeeTheStateBeforeAnyOfThem(Way way) {
    double[][] results =
        way.results(
            "compartment A = 10, B = 4; event at 1: move A from A to B, move B from B to A; output"
                + " a = final(A); output b = final(B)",
            2);
    assertThat(results[0]).containsOnly(4);
    assertThat(results[1]).containsOnly(10);
  }

  @ParameterizedTest
  @EnumSource
  void aConditionSetsAParameterOnce(Way way) {
    assertNear(
        way.results(DECAY + "event when X < 3000: set g = 3 * g", 6)[0],
        3000 * Math.exp(-0.3 * (6 - 10 * Math.log(4 / 3.0))),
        way == Way.DETERMINISTIC ? 1e-6 : 0.004);
  }

  @ParameterizedTest
  @EnumSource
  void wheneverActsAtEachCrossing(Way way) {
    String text =
        "compartment X = 1000, Count; flow -> X at 1000; output n = final(Count); event when X >="
            + " 2000: move 1000 from X, move 1 to Count";
    assertThat(way.results(text, 3.5)[0]).containsOnly(1);
    assertThat(way.results(text.replace("when", "whenever"), 3.5)[0]).containsOnly(3);
  }

  @ParameterizedTest
  @EnumSource
  void aScenarioHoldsWithinItsWindow(Way way) {
    Model model = model(DECAY + "scenario faster: g = 2 * g from 1.003 until 3");
    assertNear(outputs(way, model, 5), 4000 * Math.exp(-0.5), 1e-6);
    assertNear(outputs(way, model.under("faster"), 5), 4000 * Math.exp(-0.6997), 1e-6);
  }

  @ParameterizedTest
  @EnumSource
  void aDatedSeriesIsAParameter(Way way) {
    String text =
        "start 2021-03-01; parameter doses from \"doses.csv\"; compartment V = 1000; flow -> V at"
            + " doses; output v = final(V)";
    String rows = "date,doses / 2021-03-01,100 / 2021-03-02,300 / 2021-03-03,200";
    assertNear(outputs(way, model(text, "doses.csv", rows), 3), 1600, 1e-7);
    assertNear(
        outputs(way, model(text.replace(".csv\"", ".csv\" linear"), "doses.csv", rows), 2),
        1450,
        1e-4);
  }

  @ParameterizedTest
  @EnumSource
  void anUnknownChangesAtItsKnots(Way way) {
    Model model =
        model(DECAY.replace("parameter g = 0.1", "unknown g = 0.1 in (0, 1) changes at 1, 3"))
            .with("g_2", 0.3)
            .with("g_3", 0.05);
    assertNear(outputs(way, model, 5), 4000 * Math.exp(-0.8), 1e-6);
  }

  @Test
  void aDiscreteModelActsAtTheEndOfItsStep() {
    String text =
        "step 1; parameter p = 0.1; compartment X = 4000; flow X -> draw binomial(X, p); event at"
            + " 2: set p = 0.5; event when X < 1000: move 1000 to X; output x = final(X)";
    assertThat(output(Models.run(text, 5), 0))
        .isCloseTo((4000 * 0.81 / 4 + 1000) / 2, within(1e-9));
    Chances.assertMean(
        Chances.outputs(Chances.run(text, 5, ChanceOptions.of(Engine.BINOMIAL, 400)), 0), 905);
  }

  @ParameterizedTest
  @EnumSource
  void anEventOverAGroupActsInEachStratum(Way way) {
    double[][] results =
        way.results(
            "group age = young, old; compartment S[a in age] = 100, V[a in age]; event at 1: move"
                + " S[a] / 2 from S[a] to V[a]; event at 2: move 20 from S[old] to V[old]; output y"
                + " = final(V[young]); output o = final(V[old])",
            3);
    assertThat(results[0]).containsOnly(50);
    assertThat(results[1]).containsOnly(70);
  }
}
