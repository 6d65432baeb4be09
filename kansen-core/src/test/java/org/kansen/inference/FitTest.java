package org.kansen.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.Models.data;
import static org.kansen.Models.model;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.analysis.internal.Spread;
import org.kansen.data.Series;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.problem.Code;

class FitTest {
  private static final double CUT = 1.920729410347062;
  private static final String SIR =
      "unknown beta = 0.5 in (0, 5); unknown gamma = 0.2 in (0, 5); compartment S = 5000, I = 5;"
          + " infect x: S -> I at beta * S * I / 5000; flow I -> at gamma * I; observe y ~"
          + " poisson(new(x))";

  private static Fit fit(String text, int... counts) {
    Model model = model(text);
    String rows =
        IntStream.range(0, counts.length)
            .mapToObj(i -> (i + 1) + "," + counts[i])
            .collect(Collectors.joining("\n"));
    return KANSEN.fit(model, data(model, "t,y\n" + rows), FitOptions.DEFAULT);
  }

  /** Poisson counts around a model's means. */
  private static Series simulate(Model model, long seed) {
    UniformRandomProvider random = new SplitMix64(seed);
    String blank =
        IntStream.range(0, 50)
            .mapToObj(day -> day + ",1")
            .collect(Collectors.joining("\n", "t,y\n", ""));
    return data(
        model,
        KANSEN.likelihood(model, data(model, blank)).counts().stream()
            .map(
                count ->
                    count.time()
                        + ","
                        + PoissonDistribution.of(count.expected().value())
                            .createSampler(random)
                            .sample())
            .collect(Collectors.joining("\n", "t,y\n", "")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "in (0, 100)", "in (0, inf)", "in (-inf, 50)"})
  void aPoissonMeansIntervalIsTheLikelihoodRatiosUnderEveryTransform(String bounds) {
    Estimate mean =
        fit("unknown m = 20 " + bounds + "; compartment X; observe y ~ poisson(m)", 3, 5, 2, 6)
            .unknown("m")
            .estimate();
    DoubleUnaryOperator drop = m -> 16 * Math.log(4 / m) - 4 * (4 - m);
    assertThat(mean.value()).isCloseTo(4, within(1e-3));
    assertThat(drop.applyAsDouble(mean.lower())).isCloseTo(CUT, within(2e-3));
    assertThat(drop.applyAsDouble(mean.upper())).isCloseTo(CUT, within(2e-3));
    assertThat(mean.lower()).isLessThan(mean.upper());
  }

  @Test
  void theEndsForR0AndAThresholdAreWhereARefitFallsByTheCutOff() {
    Series counts = simulate(model(SIR), 1);
    Fit fit = KANSEN.fit(model(SIR), counts, FitOptions.DEFAULT.withThresholds(List.of("gamma")));
    Model byR0 =
        model(
            SIR.replace(
                "unknown beta = 0.5 in (0, 5)", "parameter r = 2; parameter beta = r * gamma"));
    Estimate r0 = fit.r0().orElseThrow().estimate();
    for (double end : new double[] {r0.lower(), r0.upper()}) {
      assertThat(
              fit.logLikelihood()
                  - KANSEN.fit(byR0.with("r", end), counts, FitOptions.DEFAULT).logLikelihood())
          .isCloseTo(CUT, within(5e-3));
    }
    // R0 is 1 when gamma equals beta.
    Estimate threshold = fit.thresholds().get(0).inferred().estimate();
    assertThat(threshold.lower())
        .isCloseTo(fit.unknown("beta").estimate().lower(), withinPercentage(0.01));
    assertThat(threshold.upper())
        .isCloseTo(fit.unknown("beta").estimate().upper(), withinPercentage(0.01));
  }

  @Test
  @Tag("long")
  void intervalsAndBandsCoverAsOftenAsTheySayAndFalseAlarmsAreRare() {
    Model truth = model(SIR);
    int covered = 0;
    int warned = 0;
    double inBand = 0;
    for (int seed = 0; seed < 200; seed++) {
      Fit fit =
          KANSEN
              .withThreads(1)
              .fit(truth, simulate(truth, seed), FitOptions.DEFAULT.withStarts(1).withLevel(0.9));
      Estimate r0 = fit.r0().orElseThrow().estimate();
      covered += r0.lower() < 2.5 && 2.5 < r0.upper() ? 1 : 0;
      warned += fit.warnings().isEmpty() ? 0 : 1;
      inBand +=
          fit.counts().stream()
                  .filter(
                      c ->
                          c.predicted().lower() <= c.observed()
                              && c.observed() <= c.predicted().upper())
                  .count()
              / 10_000.0;
    }
    // Three standard deviations of a binomial(200, 0.9) are 13.
    assertThat(covered).isBetween(167, 193);
    assertThat(warned).isLessThan(10);
    // Counts are whole, and the fit has seen them, so the band holds a little more than its level.
    assertThat(inBand).isBetween(0.9, 0.96);
  }

  @Test
  void neitherTheThreadCountNorAPoorGuessChangesTheAnswer() {
    Series counts = simulate(model(SIR), 3);
    Fit alone = KANSEN.withThreads(1).fit(model(SIR), counts, FitOptions.DEFAULT);
    assertThat(KANSEN.withThreads(3).fit(model(SIR), counts, FitOptions.DEFAULT).unknowns())
        .isEqualTo(alone.unknowns());
    Model poor = model(SIR.replace("beta = 0.5", "beta = 0").replace("gamma = 0.2", "gamma = 4.9"));
    assertThat(KANSEN.fit(poor, counts, FitOptions.DEFAULT).logLikelihood())
        .isCloseTo(alone.logLikelihood(), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "in (0, 10); unknown b = 2 in (0, 10)",
        "; unknown b = 2",
        "in (0, 100); unknown b = 2 in (1.5, 2.5)",
        "in (0, 2); unknown b = 1 in (0, 3)"
      })
  void twoUnknownsThatOnlyAppearAsAProductAreBothNamed(String rest) {
    Fit fit =
        fit(
            "unknown a = 1 " + rest + "; compartment X; observe y ~ poisson(100 * a * b)",
            395,
            410,
            402,
            388,
            405);
    assertThat(fit.warnings().get(0).code()).isEqualTo(Code.NOT_IDENTIFIABLE);
    assertThat(fit.warnings().get(0).message())
        .containsPattern("\\ba\\b.*\\bb\\b|\\bb\\b.*\\ba\\b");
    assertThat(fit.unknowns()).noneMatch(unknown -> unknown.status() == Inferred.Status.DETERMINED);
  }

  @Test
  void anUnknownThatTwoOthersMakeUpForTogetherIsNotDeterminedEither() {
    Fit fit =
        fit(
            "unknown c = 4 in (0, 1000); unknown p = 0.1 in (0.05, 1); unknown q = 0.5 in (0.2, 1);"
                + " compartment X; observe y ~ poisson(800 * c * p * q)",
            395,
            410,
            402);
    assertThat(fit.unknowns())
        .allMatch(unknown -> unknown.status() == Inferred.Status.UNDETERMINED);
    assertThat(codes(fit.warnings())).containsExactly(Code.NOT_IDENTIFIABLE);
  }

  @Test
  void earlyGrowthAloneSetsNoUpperLimitOnR0() {
    Fit fit = fit(SIR, 2, 3, 2, 5, 4, 9, 11, 17);
    Inferred r0 = fit.r0().orElseThrow();
    assertThat(r0.status()).isEqualTo(Inferred.Status.UNDETERMINED);
    assertThat(r0.estimate().lower()).isBetween(1.0, 5.0);
    assertThat(r0.estimate().upper()).isNaN();
    assertThat(codes(fit.warnings())).contains(Code.NOT_IDENTIFIABLE);
  }

  @Test
  void anUnknownStartMayLieAfterRowsOfZeros() {
    Model model =
        model(
            "unknown d = 0 in (-5, 20); start 2020-01-01 + d; compartment X; flow x: -> X at 100;"
                + " observe y ~ poisson(new(x))");
    Fit fit =
        KANSEN.fit(
            model,
            data(
                model,
                "date,y\n2020-01-01,0\n2020-01-02,0\n2020-01-03,0\n2020-01-04,40\n2020-01-05,100"),
            FitOptions.DEFAULT);
    assertThat(fit.unknown("d").estimate().value()).isCloseTo(3.6, within(1e-3));
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void anOutputOfParametersGetsItsProfileInterval() {
    Fit fit =
        fit(
            "unknown m = 1 in (0, 50); compartment X; observe y ~ poisson(m); output wait = 1 / m",
            3,
            5,
            2,
            6);
    assertThat(fit.outputs().get(0).estimate().lower())
        .isCloseTo(1 / fit.unknown("m").estimate().upper(), withinPercentage(0.05));
  }

  @Test
  void anIntervalThatAUsersBoundCutsOffIsFlagged() {
    Fit fit = fit("unknown m = 1 in (0, 4.5); compartment X; observe y ~ poisson(m)", 3, 5, 2, 6);
    assertThat(fit.warnings().get(0).message()).contains("cut off by its upper bound, 4.5");
  }

  @Test
  void anOpenDispersionDoesNotWithholdResultsThatItCannotAffect() {
    Model model =
        model(
            SIR.replace(
                "poisson(new(x))",
                "negbin(mean=new(x), k=k); unknown k = 5 in (0, inf); output late = final(I)"));
    Fit fit = KANSEN.fit(model, simulate(model(SIR), 1), FitOptions.DEFAULT);
    assertThat(fit.unknown("k").status()).isEqualTo(Inferred.Status.UNDETERMINED);
    Estimate late = KANSEN.run(fit.model(), 150, 150).outputs().get(0).estimate();
    assertThat(Spread.isVague(late) && late.isKnown()).isTrue();
  }

  @Test
  void anUnknownThatNothingUsesSpoilsNoOther() {
    Fit fit =
        fit(
            "unknown m = 1 in (0, 50); unknown spare = 1 in (0, 2); compartment X; observe y ~"
                + " poisson(m)",
            3,
            5,
            2,
            6);
    assertThat(fit.unknown("spare").status()).isEqualTo(Inferred.Status.UNDETERMINED);
    assertThat(fit.unknown("m").status()).isEqualTo(Inferred.Status.DETERMINED);
    assertThat(codes(fit.warnings())).containsExactly(Code.NOT_IDENTIFIABLE);
  }

  @Test
  void anEstimateOnABoundIsFlaggedAndKeepsItsOtherEnd() {
    Fit fit = fit("unknown m = 1 in (0, 50); compartment X; observe y ~ poisson(m)", 0, 0, 0, 0);
    assertThat(codes(fit.warnings())).containsExactly(Code.AT_BOUND);
    assertThat(fit.unknown("m").estimate().value()).isZero();
    assertThat(fit.unknown("m").estimate().upper()).isCloseTo(CUT / 4, within(1e-3));
  }

  @Test
  void overdispersedCountsWidenTheIntervalByTheirDispersion() {
    Fit fit =
        fit(
            "unknown m = 1 in (0, inf); compartment X; observe y ~ poisson(m)",
            900,
            1100,
            950,
            1050,
            800,
            1200);
    assertThat(codes(fit.warnings())).containsExactly(Code.OVERDISPERSION);
    assertThat(fit.dispersion()).isCloseTo(21, within(1e-3));
    Estimate widened = fit.unknown("m").cautious();
    assertThat(widened.upper() - widened.lower())
        .isCloseTo(2 * 1.96 * Math.sqrt(21_000 / 6.0), withinPercentage(1));
  }

  @Test
  void countsThatOnlyRiseAreSaidToLookCumulative() {
    Fit fit = fit(SIR, 2, 5, 9, 20, 41, 70, 100, 121, 130, 133);
    assertThat(codes(fit.warnings())).contains(Code.CUMULATIVE_COUNTS);
  }

  @Test
  void aSecondSolutionIsReported() {
    Fit fit =
        fit(
            "unknown a = 1 in (-5, 5); compartment X; observe y ~ poisson(100 * a * a)",
            395,
            410,
            402);
    assertThat(codes(fit.warnings())).containsExactly(Code.SEVERAL_OPTIMA);
    assertThat(fit.unknown("a").estimate().lower()).isLessThan(-2);
    assertThat(fit.unknown("a").estimate().upper()).isGreaterThan(2);
  }

  @Test
  void anUnknownWithoutAGradientFallsBackToTheSimplex() {
    Fit fit =
        fit(
            "unknown c = 2.5 in (1, 10); compartment X; observe y ~ poisson(if(t < c, 10, 100))",
            9,
            12,
            10,
            8,
            11,
            9,
            104,
            97,
            99);
    assertThat(fit.search().optimiser()).isEqualTo(FitOptions.Optimiser.NELDER_MEAD);
    assertThat(fit.unknown("c").estimate().lower()).isCloseTo(6, within(0.1));
    assertThat(fit.unknown("c").estimate().upper()).isCloseTo(7, within(0.1));
  }

  @Test
  void aLikelihoodWithoutAMaximumIsNeverAConfidentAnswer() {
    Fit fit =
        fit(
            "unknown m = 1; unknown s = 1 in (0, inf); compartment X; observe y ~ normal(m, s)",
            4,
            4,
            4);
    assertThat(codes(fit.warnings()))
        .containsAnyOf(Code.NOT_CONVERGED, Code.AT_BOUND, Code.NOT_IDENTIFIABLE);
  }

  @Test
  void uncertaintyCarriedIntoAnExplanationMatchesTheProfile() {
    Fit fit = KANSEN.fit(model(SIR), simulate(model(SIR), 1), FitOptions.DEFAULT);
    Estimate profiled = fit.r0().orElseThrow().estimate();
    Estimate carried = KANSEN.explain(fit.model(), List.of()).r0();
    double slack = 0.03 * (profiled.upper() - profiled.lower());
    assertThat(carried.lower()).isCloseTo(profiled.lower(), within(slack));
    assertThat(carried.upper()).isCloseTo(profiled.upper(), within(slack));
    assertThat(KANSEN.explain(fit.model().with("beta", 1).with("gamma", 0.5), List.of()).r0())
        .isEqualTo(Estimate.of(2));
  }
}
