package org.kansen.engine.internal.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Chances.assertFits;
import static org.kansen.Chances.assertMean;
import static org.kansen.Chances.outputs;
import static org.kansen.Models.EXAMPLES;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.Models.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Chances;
import org.kansen.Models;
import org.kansen.analysis.Ensemble;
import org.kansen.analysis.Run;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.inference.Fit;
import org.kansen.inference.FitOptions;
import org.kansen.model.Model;
import org.kansen.problem.Code;

/** The binomial engine, and discrete-time models. */
class StepsTest {
  private static Ensemble run(String text, double until, int runs) {
    return Chances.run(text, until, ChanceOptions.of(Engine.BINOMIAL, runs));
  }

  /** The final size of a chain binomial, by carrying the chance of each state forward. */
  private static double[] finalSizes(int susceptible, double escape, double recovery) {
    int size = susceptible + 2;
    double[][] now = new double[size][size];
    now[susceptible][1] = 1;
    for (int step = 0; step < 120; step++) {
      double[][] next = new double[size][size];
      for (int s = 0; s <= susceptible; s++) {
        for (int i = 0; s + i < size; i++) {
          BinomialDistribution infections = BinomialDistribution.of(s, 1 - Math.pow(escape, i));
          BinomialDistribution recoveries = BinomialDistribution.of(i, recovery);
          for (int k = 0; k <= s; k++) {
            for (int r = 0; r <= i; r++) {
              next[s - k][i + k - r] +=
                  now[s][i] * infections.probability(k) * recoveries.probability(r);
            }
          }
        }
      }
      now = next;
    }
    double[][] end = now;
    return IntStream.rangeClosed(0, susceptible)
        .mapToDouble(k -> end[susceptible - k][0])
        .toArray();
  }

  @Test
  void finalSizesHaveTheExactDistribution() {
    String head = "compartment S = 11, I = 1, R; output size = final(11 - S);";
    assertFits(
        outputs(
            Chances.run(
                head + "infect S -> I at 0.2 * S * I; flow I -> R at I",
                60,
                ChanceOptions.of(Engine.BINOMIAL, 30_000).withStep(0.5)),
            0),
        finalSizes(11, Math.exp(-0.1), -Math.expm1(-0.5)));
    assertFits(
        outputs(
            run(
                head
                    + "step 1; infect S -> I draw binomial(S, 1 - 0.85^I); flow I -> R draw"
                    + " binomial(I, 1)",
                14,
                30_000),
            0),
        finalSizes(11, 0.85, 1));
  }

  @Test
  void theReedFrostRecursionGivesItsReference() {
    Model model = KANSEN.model(EXAMPLES.resolve("reed-frost/reed-frost.epi"));
    Run run = KANSEN.run(model, 100, 0.5);
    assertThat(
            IntStream.of(2, 3, 4, 6, 8)
                .mapToDouble(row -> run.trajectory().at(row, 1).value())
                .toArray())
        .containsExactly(new double[] {3.96, 3.96, 14.186, 35.544, 34.692}, within(5e-4));
    assertThat(Models.last(run, "S")).isCloseTo(1.797, within(5e-4));
    assertThat(Models.last(KANSEN.run(model.with("p", 0.015), 100, 1), "S"))
        .isCloseTo(39.942, within(5e-4));
  }

  /** The references are means of 200 runs, given to three decimals. */
  @ParameterizedTest
  @CsvSource({"0, 0.216, 0.004", "0.5, 0.137, 0.006", "0.7, 0.065, 0.010"})
  void malariaGivesItsReference(double p, double mean, double sd) {
    Model model = KANSEN.model(EXAMPLES.resolve("malaria-behaviour/malaria.epi")).with("p", p);
    double[] shares =
        outputs(KANSEN.run(model, 730, 730, ChanceOptions.of(Engine.BINOMIAL, 400)), 0);
    assertThat(Chances.mean(shares)).isCloseTo(mean, within(5e-4 + 3 * sd / Math.sqrt(200)));
    assertThat(Math.sqrt(Chances.variance(shares)))
        .isCloseTo(sd, within(5e-4 + 3 * sd / Math.sqrt(400)));
  }

  @Test
  @Tag("long")
  void malariaNearEliminationFinishesEveryRunWithNoNegativeCount() {
    String text = KANSEN.model(EXAMPLES.resolve("malaria-behaviour/malaria.epi")).text();
    Model model =
        KANSEN.model(
            "m.epi",
            text
                + "output lowest = -peak(-min(S, E, I, R, Ms, Me, Mi))\n"
                + "output lost = final(N + M - S - E - I - R - Ms - Me - Mi)");
    Ensemble runs =
        KANSEN.run(model.with("p", 0.9), 730, 730, ChanceOptions.of(Engine.BINOMIAL, 10_000));
    assertThat(Arrays.stream(outputs(runs, 1)).filter(lowest -> lowest >= 0).count())
        .isEqualTo(10_000);
    assertThat(outputs(runs, 2)).containsOnly(0);
    assertThat(runs.extinction().orElseThrow().byEnd().value()).isGreaterThan(0.5);
    assertThat(runs.warnings()).isEmpty();
  }

  @Test
  void chancesOfOneSourceAreOneMultinomial() {
    Ensemble runs =
        run(
            "step 1; compartment A = 6, B, C; flow A -> B draw binomial(A, 0.5); flow A -> C draw"
                + " binomial(A, 0.4);output a = final(A); output b = final(B); output c = final(C)",
            1,
            20_000);
    assertFits(outputs(runs, 0), Chances.binomial(6, 0.1));
    assertFits(outputs(runs, 1), Chances.binomial(6, 0.5));
    assertFits(outputs(runs, 2), Chances.binomial(6, 0.4));
    assertThat(runs.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "binomial(A, 0.9) | binomial(A, 0.6) | 300",
        "poisson(900) | poisson(600) | 300",
        "binomial(A, 0.9) | binomial(2 * A, 0.3) | 300"
      })
  void drawsThatExceedTheirSourceShareItInProportion(String first, String second, double unmet) {
    String text =
        "step 1; compartment A = 1000, B, C; flow b: A -> B draw "
            + first
            + "; flow A -> C draw "
            + second
            + "; output a = final(A); output b = final(B)";
    Ensemble runs = run(text, 1, 2000);
    assertThat(outputs(runs, 0)).containsOnly(0);
    assertMean(outputs(runs, 1), 600);
    assertThat(runs.unmet().get("b")).isCloseTo(unmet, within(3.0));
    Run mean = Models.run(text, 1);
    assertThat(Models.output(mean, 1)).isCloseTo(600, within(1e-9));
    assertThat(mean.unmet().get("b")).isCloseTo(unmet, within(1e-9));
    assertThat(codes(runs.warnings())).containsOnly(Code.SOURCE_EMPTY);
  }

  @Test
  void theRecursionIsTheMeanOfLinearDraws() {
    String text =
        "parameter dt = 0.1; step dt; compartment A = 50, B, C, D; flow -> A draw negbin(mean=if(t"
            + " < 0.3, 9, 1), k=2);flow A -> B at 2 * A; flow A -> at A; flow B -> C after"
            + " erlang(stages=2, mean=0.5); flow B -> draw binomial(B, 0.1);flow -> D draw"
            + " binomial(0.3 * C, 0.5); output c = final(C); output d = final(D); output a ="
            + " mean(A, from=0.5)";
    Ensemble runs = run(text, 1.05, 20_000);
    Run mean = Models.run(text, 1.05);
    for (int i = 0; i < 3; i++) {
      assertMean(outputs(runs, i), Models.output(mean, i));
    }
    assertThat(
            Models.last(
                Models.run("step 0.1; compartment X; flow -> X draw poisson(t < 0.3)", 1), "X"))
        .isCloseTo(3, within(1e-12));
  }

  @Test
  void aProbabilityAboveOneNamesItsFlowAndTime() {
    String text =
        "step 1; compartment S = 1e6, I; infect cases: S -> I draw binomial(S, if(t < 7, 0.01,"
            + " 1.2))";
    for (Runnable way : List.<Runnable>of(() -> run(text, 10, 3), () -> Models.run(text, 10))) {
      assertThat(problem(way).message())
          .startsWith("the probability of 'cases: S -> I' is above 1 (1.2) at t = 7");
    }
    assertThat(
            problem(() -> run("step 1; compartment X; flow -> X draw poisson(2 - t)", 9, 3))
                .message())
        .contains("mean of '-> X' is negative (-1) at t = 3");
    assertThat(problem(() -> run("compartment X = 1; flow -> X at 5 * X", 99, 3)).code())
        .isEqualTo(Code.LIMIT_EXCEEDED);
  }

  @Test
  void aDiscreteModelKeepsItsOwnSteps() {
    String text = "step 1; compartment X = 5; flow X -> draw binomial(X, 0.5)";
    assertThat(problem(() -> Chances.run(text, 2, ChanceOptions.of(Engine.EXACT, 1))).remedy())
        .contains("binomial");
    assertThat(
            problem(() -> Chances.run(text, 2, ChanceOptions.of(Engine.BINOMIAL, 1).withStep(0.5)))
                .code())
        .isEqualTo(Code.BAD_OPTION);
  }

  @Test
  void theErrorOfTheStepIsMeasuredAndFastRatesGetShorterSteps() {
    String daily =
        "compartment S = 1e6, I = 100, R; infect S -> I at 1.8 * S * I / 1e6; flow I -> R at 0.5 *"
            + " I; output top = peak(I)";
    String means = daily + "; output s = mean(S); output i = mean(I); output r = mean(R)";
    Ensemble usual = run(means, 40, 50);
    Run solved = Models.run(means, 40);
    double error =
        IntStream.range(0, 4)
            .mapToDouble(
                i ->
                    Math.abs(
                        usual.outputs().get(i).estimate().value() / Models.output(solved, i) - 1))
            .max()
            .orElseThrow();
    double truth = Models.output(Models.run(daily, 40), 0);
    assertThat(usual.step()).isEqualTo(0.25);
    assertThat(usual.stepError()).isCloseTo(error, withinPercentage(5));
    assertThat(codes(usual.warnings())).containsExactly(Code.COARSE_STEP);
    Ensemble yearly =
        run("unit year;" + daily.replace("1.8", "657").replace("0.5", "182.5"), 2, 50);
    assertThat(yearly.warnings()).isEmpty();
    assertThat(yearly.outputs().get(0).estimate().value()).isCloseTo(truth, withinPercentage(5));
  }

  @Test
  void stepsThatAreFarTooLongAreShortenedOrWarnedOf() {
    for (String text :
        List.of(
            "compartment A = 500, B = 500; flow A -> B at 365 / 7 * A; flow B -> A at 365 / 2 * B;"
                + " output a = mean(A)",
            "compartment S = 10000, V; flow S -> V at 50 * exp(-((t - 0.5) / 0.01)^2) * S; output v"
                + " = final(V)")) {
      Ensemble usual = run("unit year;" + text, 2, 20);
      assertThat(usual.outputs().get(0).estimate().value())
          .isCloseTo(Models.output(Models.run("unit year;" + text, 2), 0), withinPercentage(2));
      assertThat(
              codes(
                  Chances.run(
                          "unit year;" + text,
                          2,
                          ChanceOptions.of(Engine.BINOMIAL, 1).withStep(0.25))
                      .warnings()))
          .contains(Code.COARSE_STEP);
    }
    String forgetful =
        "process eta = ou(rate=52, sd=0.5); compartment X = 1000; flow X -> at exp(eta) * X / 100";
    assertThat(run(forgetful, 1, 1).step()).isLessThan(0.25 / 52);
    assertThat(
            codes(
                Chances.run(forgetful, 1, ChanceOptions.of(Engine.SDE, 1).withStep(0.25))
                    .warnings()))
        .contains(Code.COARSE_STEP);
  }

  @Test
  void aDiscreteModelIsFittedWithExactGradients() {
    Model model =
        Models.model(
            "unit generation; step 1; unknown p = 0.01 in (0, 1); compartment S = 99, C = 1; infect"
                + " cases: S -> C draw binomial(S, 1 - (1 - p)^C);flow C -> draw binomial(C, 1);"
                + " observe y ~ normal(new(cases), 0.01)");
    Fit fit =
        KANSEN.fit(
            model,
            Models.data(model, "generation,y\n0,3.96\n1,14.186\n2,35.544\n3,34.692\n"),
            FitOptions.DEFAULT);
    assertThat(fit.unknown("p").best()).isCloseTo(0.04, within(1e-6));
    assertThat(fit.search().optimiser()).isEqualTo(FitOptions.Optimiser.SCORING);
  }
}
