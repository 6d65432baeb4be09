package org.kansen.engine.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Models.last;
import static org.kansen.Models.model;
import static org.kansen.Models.output;
import static org.kansen.Models.problem;
import static org.kansen.Models.run;

import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Models;
import org.kansen.analysis.Run;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

class SolverTest {
  private static final String SIR =
      "compartment S = 9999, I = 1, R; infect S -> I at 0.5 * S * I / 10000; flow I -> R at 0.2 *"
          + " I";

  private static double[] byLibrary(
      double until, double[] start, BiFunction<Double, double[], double[]> slopes) {
    OrdinaryDifferentialEquation equation =
        new OrdinaryDifferentialEquation() {
          @Override
          public int getDimension() {
            return start.length;
          }

          @Override
          public double[] computeDerivatives(double t, double[] y) {
            return slopes.apply(t, y);
          }
        };
    return new DormandPrince853Integrator(1e-10, 1, 1e-60, 1e-13)
        .integrate(equation, new ODEState(0, start), until)
        .getPrimaryState();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1e-6, 1e-8, 1e-10})
  void theErrorFollowsTheToleranceBetweenStepsToo(double accuracy) {
    double[] times = IntStream.rangeClosed(0, 60).asDoubleStream().toArray();
    Solver solver =
        new Solver(
            model("compartment S = 999, I = 1; infect S -> I at 0.0003 * S * I"), Needs.states());
    double[] values =
        solver
            .solve(new double[0], 60, accuracy, any -> new Samples(times, 2, 60, 0))
            .observer()
            .values();
    for (int day = 0; day <= 60; day++) {
      assertThat(values[2 * day + 1])
          .isCloseTo(1000 / (1 + 999 * Math.exp(-0.3 * day)), withinPercentage(2000 * accuracy));
    }
  }

  @Test
  void theSirPeakAndFinalSizeMatchTheirClosedForms() {
    Run run =
        run(SIR + "; output a = peak(I); output b = final(S); output c = time_of_peak(I)", 1000);
    assertThat(output(run, 0))
        .isCloseTo(10000 - 4000 * (1 + Math.log(9999 / 4000.0)), withinPercentage(1e-5));
    assertThat(output(run, 1))
        .isCloseTo(9999 * Math.exp(-(10000 - output(run, 1)) / 4000), withinPercentage(1e-5));
    assertThat(last(run(SIR, output(run, 2)), "S")).isCloseTo(4000, withinPercentage(1e-4));
    assertThat(run.infections().value()).isCloseTo(9999 - output(run, 1), withinPercentage(1e-9));
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void aSecondWaveComesOnTimeAfterATroughFarBelowOnePerson() {
    String text =
        "compartment S = 0.999, I = 0.001, R; infect S -> I at 1.5 * S * I; flow I -> R at 0.5 * I;"
            + " flow R -> S at R / 1000";
    double[] expected =
        byLibrary(
            700,
            new double[] {0.999, 0.001, 0.0},
            (t, y) ->
                new double[] {
                  y[2] / 1000 - 1.5 * y[0] * y[1],
                  (1.5 * y[0] - 0.5) * y[1],
                  0.5 * y[1] - y[2] / 1000
                });
    assertThat(last(run(text, 350), "I")).isLessThan(1e-25);
    assertThat(last(run(text, 700), "I")).isCloseTo(expected[1], withinPercentage(1e-2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"infect", "flow"})
  void aTroughIsFollowedWhileAnotherInfectionPersistsAndWithoutAnyInfectLine(String keyword) {
    String text =
        "compartment S = 1e9, I = 1, J = 1000; # S -> I at if(t < 400, 0.02, 0.38) * I; flow I ->"
            + " at 0.2 * I; # S -> J at 1e-4 * J; flow J -> at 1e-4 * J";
    assertThat(last(run(text.replace("#", keyword), 800), "I"))
        .isCloseTo(1, withinPercentage(1e-3));
  }

  @Test
  void casesImportedIntoADeepTroughOfAStagedModelAreNoTrouble() {
    String text =
        "compartment S = 1e6, E, I = 1; infect S -> E at 0.05 * I + if(t > 600, 2, 0); flow E -> I"
            + " after erlang(stages=20, mean=4); flow I -> at 0.55 * I";
    Run run = run(text, 800);
    assertThat(last(run, "I")).isCloseTo(4, withinPercentage(1e-4));
    assertThat(run.steps()).isLessThan(20_000);
  }

  @Test
  void ratesAMillionTimesApartAreSolvedAsAStiffSystemInFewSteps() {
    Run stiff =
        run(
            "compartment S = 9999, E, I = 1, R; infect S -> E at 0.5 * S * I / 10000; flow E -> I"
                + " at 2e5 * E; flow I -> R at 0.2 * I",
            100);
    assertThat(stiff.stiffSteps()).isPositive();
    assertThat(stiff.steps()).isLessThan(1500);
    assertThat(last(stiff, "R")).isCloseTo(last(run(SIR, 100), "R"), withinPercentage(1e-4));
  }

  /** The values at t = 40 are those of Hairer and Wanner (1996). */
  @Test
  void robertsonsReactionsMatchThePublishedValues() {
    Run run =
        run(
            "compartment A = 1, B, C; flow A -> B at 0.04 * A; flow B -> A at 1e4 * B * C; flow B"
                + " -> C at 3e7 * B * B",
            40);
    assertThat(last(run, "A")).isCloseTo(0.7158270687, within(1e-7));
    assertThat(last(run, "B")).isCloseTo(0.9185534765e-5, within(1e-9));
    assertThat(run.steps()).isLessThan(2000);
  }

  @Test
  void theExplicitMethodReturnsWhenStiffnessEnds() {
    Run run =
        run(
            "compartment A = 1, B, C; let k = if(t < 10, 1e6, 0); flow A -> B at k * A; flow B -> A"
                + " at k * B; flow -> C at 1 + sin(5 * t)",
            300);
    assertThat(run.stiffSteps()).isBetween(1, run.steps() / 3);
    assertThat(last(run, "C")).isCloseTo(300 + (1 - Math.cos(1500)) / 5, withinPercentage(1e-3));
  }

  @Test
  void aStiffModelOfManyMixingGroupsKeepsASparseJacobian() {
    String groups =
        IntStream.range(0, 100)
            .mapToObj(
                i ->
                    "compartment S# = 9999, E#, I# = 1, R#; infect S# -> E# at 0.5 * S# * all / 1e6; flow E# -> I# at 2e5 * E#; flow I# -> R# at 0.2 * I#"
                        .replace("#", "" + i))
            .collect(Collectors.joining("; "));
    String text =
        groups
            + IntStream.range(0, 100)
                .mapToObj(i -> "I" + i)
                .collect(Collectors.joining(" + ", "; let all = ", ""));
    assertThat(new OdeSystem(model(text), Needs.states()).jacobian().entries).isLessThan(1000);
    Run run = run(text, 100);
    assertThat(run.steps()).isLessThan(1500);
    assertThat(last(run, "R99")).isCloseTo(last(run(SIR, 100), "R"), withinPercentage(1e-4));
  }

  @Test
  void sixHundredEquationsGiveWhatThreeDo() {
    StringBuilder text = new StringBuilder("let all = 0");
    IntStream.range(0, 200).forEach(i -> text.append(" + I").append(i));
    IntStream.range(0, 200)
        .forEach(
            i ->
                text.append(
                    "; compartment S# = 9999, I# = 1, R#; infect S# -> I# at 0.5 * S# * all / 2e6; flow I# -> R# at 0.2 * I#"
                        .replace("#", "" + i)));
    assertThat(last(run(text.toString(), 50), "R199"))
        .isCloseTo(last(run(SIR, 50), "R"), withinPercentage(1e-4));
    assertThat(Models.explain(text.toString()).r0().value()).isCloseTo(2.5 * 0.9999, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sqrt(10 - t) | not a number (NaN) at t = 10
          log(A - 200) | not a number (NaN) at t = 0
          1 / B | infinite at t = 0
          0.1 * (5 - t) | negative
          k * A | negative (-10) at t = 0, with A = 100 and k = -0.1
          """)
  void aBadRateIsNamedWithItsTime(String rate, String cause) {
    Problem problem =
        problem(
            () ->
                run(
                    "parameter k = -0.1; compartment A = 100, B; flow leak: A -> B at " + rate,
                    20));
    assertThat(problem.code()).isEqualTo(Code.INVALID_RATE);
    assertThat(problem.message()).contains("leak: A -> B", cause);
    assertThat(problem.place()).hasToString("test.epi:3:22");
  }

  @Test
  void aSolutionThatExplodesEndsWithItsCompartmentAndTime() {
    Problem problem = problem(() -> run("compartment X = 1; flow -> X at X * X", 2));
    assertThat(problem.code()).isEqualTo(Code.SOLVER_FAILED);
    assertThat(problem.message()).contains("t = 1,", "'X'");
  }

  @Test
  void aRateTooFastForTheShortestStepFailsAndMakesNoPeople() {
    String model =
        "compartment S = 497, I = 3, R; flow S -> I at 0.001 * t * I; flow S -> R at 1e16 * S";
    assertThat(problem(() -> run(model, 2)).code()).isEqualTo(Code.SOLVER_FAILED);
  }

  @Test
  void aNegativeInitialValueIsRefused() {
    assertThat(problem(() -> run("parameter N = 5; compartment S = N - 10", 1)).message())
        .isEqualTo("'S' begins at -5");
  }

  @Test
  void aRunCutShortSaysThatItsOutputsAreNotFinal() {
    assertThat(Models.codes(run(SIR + "; output a = peak(I); output b = final(R)", 10).warnings()))
        .containsExactly(Code.UNFINISHED_OUTBREAK, Code.UNFINISHED_OUTBREAK);
  }
}
