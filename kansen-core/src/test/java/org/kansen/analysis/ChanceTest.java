package org.kansen.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Chances.outputs;
import static org.kansen.Models.EXAMPLES;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.Models.explain;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Chances;
import org.kansen.Models;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.problem.Code;

/** Ensembles, early extinction, and R0 in steps and under noise. */
class ChanceTest {
  private static final String SIR =
      "compartment S = 1e6, I = 2, R; infect S -> I at 0.5 * S * I / (S + I + R); flow I -> R at"
          + " 0.2 * I;";

  @Test
  void bandsAreTheExactQuantilesEvenWhenRowsAreHeldAFewAtATime() {
    Model model =
        Models.model(
            "compartment A = 1000, B; flow A -> B after erlang(stages=2, mean=9); output a ="
                + " final(A)");
    Ensemble runs =
        KANSEN.run(model, 8, 0.25, ChanceOptions.of(Engine.BINOMIAL, 100_001).withLevel(0.9));
    double[] ends = outputs(runs, 0);
    assertThat(runs.paths().get(3).at(32, 0).value()).isEqualTo(ends[3]);
    Arrays.sort(ends);
    Estimate band = runs.mean().at(32, 0);
    assertThat(new double[] {band.value(), band.lower(), band.upper()})
        .containsExactly(new double[] {Chances.mean(ends), ends[5000], ends[95_000]}, within(1e-9));
    assertThat(runs.median().at(32, 0))
        .isEqualTo(new Estimate(ends[50_000], ends[25_000], ends[75_000]));
    assertThat(runs.outputs().get(0).estimate()).isEqualTo(band);
  }

  @Test
  void anOutputWithoutAValueInSomeRunsSaysSo() {
    Ensemble runs =
        Chances.run(
            "compartment X = 1; flow X -> at X; output r = final(1 / X)",
            1,
            ChanceOptions.of(Engine.EXACT, 100));
    assertThat(runs.outputs().get(0).estimate().value()).isEqualTo(1);
    assertThat(codes(runs.warnings())).containsExactly(Code.UNDEFINED_OUTPUT);
  }

  private static void assertExtinction(String text, Engine engine, double until, double exact) {
    Extinction found =
        Chances.run(text, until, ChanceOptions.of(engine, 4000).withLevel(0.9999))
            .extinction()
            .orElseThrow();
    assertThat(found.branching()).isCloseTo(exact, within(1e-6));
    assertThat(exact).isBetween(found.early().lower(), found.early().upper());
  }

  /** The least root of s = g(s). */
  private static double fixedPoint(DoubleUnaryOperator generating) {
    return DoubleStream.iterate(0, generating).skip(2000).findFirst().orElseThrow();
  }

  @Test
  void earlyExtinctionAgreesWithTheBranchingProcess() {
    String smaller = SIR.replace("1e6", "3000");
    assertExtinction(smaller, Engine.EXACT, 300, 0.16);
    assertExtinction(smaller.replace("0.5", "0.1"), Engine.EXACT, 900, 1);
    // With a stay of four stages, a case's offspring are negative binomial.
    assertExtinction(
        smaller.replace("at 0.2 * I", "after erlang(stages=4, mean=5)").replace("I = 2", "I = 0.5"),
        Engine.EXACT,
        300,
        0.5 + 0.5 * fixedPoint(s -> Math.pow(1 + 2.5 * (1 - s) / 4, -4)));
    assertExtinction(
        "step 1; compartment S = 1e9, I = 1; infect S -> I draw negbin(mean=2.5 * I, k=0.16 * I);"
            + " flow I -> draw binomial(I, 1)",
        Engine.BINOMIAL,
        30,
        fixedPoint(s -> Math.pow(1 + 2.5 * (1 - s) / 0.16, -0.16)));
    assertExtinction(
        "step 1; compartment S = 1e6, I = 1; infect S -> I draw binomial(S, 1 - exp(-0.6 * I /"
            + " 1e6)); flow I -> draw binomial(I, 0.3)",
        Engine.BINOMIAL,
        200,
        fixedPoint(s -> Math.exp(-0.6 * (1 - s)) * (0.3 + 0.7 * s)));
  }

  @Test
  void rossMacdonaldHasBothConventionsAndBartlettsChanceOfExtinction() {
    Model model = KANSEN.model(EXAMPLES.resolve("ross-macdonald/malaria.epi")).with("H", 1e9);
    double classical = 2 * 0.3 * 0.3 * 0.2 * 0.5 * 30 / 0.125;
    Explanation explanation = KANSEN.explain(model, List.of());
    assertThat(explanation.r0PerCycle().value()).isCloseTo(classical, within(1e-7));
    assertThat(explanation.r0().value()).isCloseTo(Math.sqrt(classical), within(1e-7));
    double toMosquitoes = 0.3 * 0.5 * 2 * 30;
    assertThat(
            KANSEN
                .run(model, 1, 1, ChanceOptions.of(Engine.BINOMIAL, 1))
                .extinction()
                .orElseThrow()
                .branching())
        .isCloseTo((1 + toMosquitoes / classical) / (1 + toMosquitoes), within(1e-7));
  }

  @Test
  void aBranchingProcessIsNotOfferedWhereItDoesNotHold() {
    ChanceOptions options = ChanceOptions.of(Engine.BINOMIAL, 200);
    assertThat(
            Chances.run(SIR + "flow -> I at 0.1", 1, options)
                .extinction()
                .orElseThrow()
                .branching())
        .isNaN();
    assertThat(
            Chances.run(SIR.replace("I = 2", "I = 5000"), 1, options)
                .extinction()
                .orElseThrow()
                .branching())
        .isNaN();
    for (String unfit :
        List.of(
            SIR + "infect S -> I at if(t > 5, 1, 0)",
            SIR + "flow I -> R at I / (0.1 + I)",
            "step 1; compartment S = 1e9, I = 5; infect S -> I draw negbin(mean=2 * I, k=0.2); flow"
                + " I -> draw binomial(I, 1)")) {
      assertThat(Chances.run(unfit, 1, options).extinction().orElseThrow().branching())
          .as(unfit)
          .isNaN();
    }
    assertThat(
            Chances.run(SIR.replace("I = 2", "I"), 1, options)
                .extinction()
                .orElseThrow()
                .early()
                .isKnown())
        .isFalse();
    assertThat(codes(Chances.run(SIR, 3, options).warnings())).contains(Code.UNFINISHED_OUTBREAK);
  }

  @Test
  void r0InStepsIsThatOfTheRecursion() {
    Explanation reedFrost =
        KANSEN.explain(KANSEN.model(EXAMPLES.resolve("reed-frost/reed-frost.epi")), List.of("p"));
    assertThat(reedFrost.r0().value()).isCloseTo(-99 * Math.log(0.96), within(1e-9));
    assertThat(reedFrost.r0OfOneCase()).isCloseTo(3.96, within(1e-9));
    assertThat(reedFrost.growthRate().value())
        .isCloseTo(Math.log(reedFrost.r0().value()), within(1e-9));
    assertThat(reedFrost.generationTime().value()).isCloseTo(1, within(1e-6));
    String text =
        "step 0.5; compartment S = 1e8, E, I = 1e-3; infect S -> E at 0.9 * S * I / 1e8; flow E ->"
            + " I draw binomial(E, 0.2); flow I -> at 0.4 * I";
    Explanation mixed = explain(text);
    assertThat(mixed.r0().value()).isCloseTo(0.45 / -Math.expm1(-0.2), within(1e-9));
    assertThat(mixed.growthRate().value())
        .isCloseTo(
            Math.log(
                    Models.last(Models.run(text, 30), "I") / Models.last(Models.run(text, 20), "I"))
                / 10,
            within(1e-5));
    assertThat(
            explain(
                    "step 1; compartment S = 1e8, I = 1; infect S -> I draw binomial(S, 1 -"
                        + " exp(-0.6 * I / 1e8)); flow I -> draw binomial(I, 0.3)")
                .r0()
                .value())
        .isCloseTo(2, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 - exp(-0.6 * I / 1e4)",
        "1 - exp(-b * I / 1e4)",
        "1 - exp(I * log(1 - b / 1e4))",
        "1 - exp(I / -1e4 * b)"
      })
  void aNegativeFactorDoesNotHideWhoInfects(String chance) {
    String text =
        "parameter b = 0.6; step 1; compartment S = 1e4, E, I = 1; flow E -> I draw binomial(E,"
            + " 0.25); flow I -> draw binomial(I, 0.2);infect S -> E draw binomial(S, "
            + chance
            + ")";
    assertThat(explain(text).r0().value()).isCloseTo(3, within(1e-3));
  }

  @Test
  void aConditionsMeanIsAChanceWithItsMonteCarloError() {
    Estimate chance =
        Chances.run(
                "compartment X = 1; flow X -> at X; output left = final(X) > 0",
                1,
                ChanceOptions.of(Engine.EXACT, 4000))
            .outputs()
            .get(0)
            .estimate();
    assertThat(Math.exp(-1)).isBetween(chance.lower(), chance.upper());
    assertThat(chance.upper() - chance.lower()).isCloseTo(0.03, within(0.001));
  }

  @Test
  void malariaIsEliminatedWhereItsCycleFallsBelowOne() {
    Model model = KANSEN.model(EXAMPLES.resolve("malaria-behaviour/malaria.epi"));
    double leaves = 1.0 / 14 + 1e-4;
    double unprotected = 5000.0 / 40_960 / 0.2 * (1.0 / 14 / leaves) / leaves * (0.1 / 0.3);
    Explanation explanation = KANSEN.explain(model, List.of("p"));
    assertThat(explanation.r0PerCycle().value()).isCloseTo(0.6 * unprotected, within(1e-4));
    assertThat(explanation.thresholds().get(0).value().value())
        .isCloseTo((1 - 1 / unprotected) / 0.8, within(1e-4));
    assertThat(explanation.warnings()).isEmpty();
    Model diluted = KANSEN.model("m.epi", model.text().replace("a * N / (S + E + I + R)", "a"));
    assertThat(KANSEN.explain(diluted, List.of()).warnings().get(0).message())
        .contains("it would be 1.305");
  }

  @Test
  void theNoiseAdjustedR0GivesItsReference() {
    Explanation.Noisy noisy =
        KANSEN
            .explain(KANSEN.model(EXAMPLES.resolve("noisy-seir/sde.epi")), List.of())
            .noisy()
            .orElseThrow();
    assertThat(noisy.r0().value()).isCloseTo(5.29101, within(5e-6));
    assertThat(noisy.formula().orElseThrow()).contains("nu + d1^2 / 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // Itô's formula gives those with noise, and the mean of exp(eta) the others.
        "0.5 | noise I by 0.4 * I | 0.22",
        "0.5 | noise I by I; noise R by sqrt(R) | -0.2",
        "0.5 * exp(eta) | process eta = ou(rate=1, sd=0.4) | 0.341644",
        "0.5 * exp(eta) | process eta = ou(rate=0.5, sd=1) | 0.624361",
        "0.5 | noise I by 0.4 * I; infect S -> I at if(t > 5, 1e-4, 0) * S | 0.22"
      })
  @Tag("long")
  void theGrowthOfARareInfectionIsItsLyapunovExponent(String beta, String noise, double exact) {
    Estimate growth = explain(SIR.replace("0.5", beta) + noise).noisy().orElseThrow().growthRate();
    assertThat(growth.value()).isCloseTo(exact, within(growth.upper() - growth.lower()));
    assertThat(growth.upper() - growth.lower()).isLessThan(0.05);
  }

  @Test
  void noiseThatIsNotProportionalHasNoIndex() {
    Explanation explanation = explain(SIR + "noise I by sqrt(I)");
    assertThat(explanation.noisy().orElseThrow().r0().isKnown()).isFalse();
    assertThat(explanation.noisy().orElseThrow().growthRate().isKnown()).isFalse();
    assertThat(codes(explanation.warnings())).containsExactly(Code.NO_R0);
  }
}
