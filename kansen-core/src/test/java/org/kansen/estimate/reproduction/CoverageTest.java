package org.kansen.estimate.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;
import static org.kansen.estimate.reproduction.ReproductionOptions.DEFAULT;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Counts;
import org.kansen.data.Incidence;
import org.kansen.math.Estimate;

/**
 * How often 95% intervals cover a known R, in 500 outbreaks. docs/reproduction.md has the figures.
 */
class CoverageTest {
  private static final int OUTBREAKS = 500;
  private static final double R = 1.4;
  private static final GenerationTime TIME = KANSEN.generationTime("gamma(mean=3, sd=1.5)");
  private static final List<Double> WEIGHTS =
      KANSEN.rt(Counts.every(1, new double[8]), TIME, DEFAULT).generation().weights();

  private final UniformRandomProvider random = new XoRoShiRo128PlusPlus(0x9E3779B97F4A7C15L, 1);

  private double poisson(double mean) {
    return mean > 0 ? PoissonDistribution.of(mean).createSampler(random).sample() : 0;
  }

  /**
   * A branching process from 10 cases. Each day's mean is varied with a coefficient of variation.
   */
  private double[] outbreak(int days, double noise) {
    double[] cases = new double[days];
    cases[0] = 10;
    for (int day = 1; day < days; day++) {
      double pressure = 0;
      for (int lag = 1; lag <= Math.min(day, WEIGHTS.size() - 1); lag++) {
        pressure += WEIGHTS.get(lag) * cases[day - lag];
      }
      cases[day] =
          poisson(
              R
                  * pressure
                  * (noise == 0
                      ? 1
                      : GammaDistribution.of(1 / (noise * noise), noise * noise)
                          .createSampler(random)
                          .sample()));
    }
    return cases;
  }

  private static <T> List<T> outbreaks(Supplier<T> trial) {
    return Stream.generate(trial).limit(OUTBREAKS).toList();
  }

  private static <T> double coverage(List<T> results, Function<T, Estimate> estimate) {
    return 100.0
        * results.stream().map(estimate).filter(r -> r.lower() <= R && R <= r.upper()).count()
        / OUTBREAKS;
  }

  private static Rt.Point point(Incidence data, Rt.Method method, int row) {
    return KANSEN.rt(data, TIME, DEFAULT.withMethod(method)).courses().get(0).points().get(row);
  }

  private Estimate finalSize() {
    // The chain binomial of Reed and Frost, whose offspring are as good as Poisson.
    int susceptible = 5000;
    for (int ill = 10; ill > 0; susceptible -= ill) {
      ill =
          BinomialDistribution.of(susceptible, -Math.expm1(-R * ill / 5010))
              .createSampler(random)
              .sample();
    }
    return KANSEN
        .r0(Counts.every(1, 1), TIME, DEFAULT.withPopulation(5010).withInfected(5010 - susceptible))
        .byAttackRate()
        .orElseThrow();
  }

  @Test
  void r0CoversAtItsLevelExceptByPlainGrowth() {
    List<R0Estimates> fits =
        outbreaks(() -> KANSEN.r0(Counts.every(1, outbreak(28, 0)), TIME, DEFAULT));
    assertThat(coverage(fits, fit -> fit.byLikelihood().estimate())).isBetween(93.0, 97.0);
    assertThat(coverage(fits, fit -> fit.byGrowth().cautious())).isBetween(93.0, 97.0);
    assertThat(coverage(fits, fit -> fit.byGrowth().estimate())).isCloseTo(55, within(0.5));
  }

  @Test
  void noisyCountsAreCoveredOnlyByWidenedIntervals() {
    List<Rt.Point> points =
        outbreaks(() -> point(Counts.every(1, outbreak(63, 0.3)), Rt.Method.CORI, 62));
    assertThat(coverage(points, Rt.Point::r)).isCloseTo(12, within(0.5));
    assertThat(coverage(points, Rt.Point::cautious)).isCloseTo(98, within(0.5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cori", "cohort", "weekly likelihood", "attack rate"})
  void intervalsCoverAtTheirLevel(String method) {
    assertThat(covered(method)).isBetween(93.0, 97.0);
  }

  @ParameterizedTest
  @CsvSource({"sequential, 99", "weekly cori, 98", "noisy short, 89", "weekly noisy, 77"})
  void theOthersCoverAsTheManualSays(String method, double percent) {
    assertThat(covered(method)).isCloseTo(percent, within(0.5));
  }

  private double covered(String method) {
    Supplier<Incidence> daily = () -> Counts.every(1, outbreak(28, 0));
    Supplier<Incidence> weekly = () -> Counts.every(7, Counts.weekly(outbreak(42, 0)));
    return coverage(
        outbreaks(
            () ->
                switch (method) {
                  case "cori" -> point(daily.get(), Rt.Method.CORI, 27).r();
                  case "cohort" -> point(daily.get(), Rt.Method.COHORT, 20).r();
                  case "sequential" -> point(daily.get(), Rt.Method.SEQUENTIAL, 27).r();
                  case "weekly noisy" ->
                      point(Counts.every(7, Counts.weekly(outbreak(63, 0.3))), Rt.Method.CORI, 8)
                          .cautious();
                  case "weekly cori" -> point(weekly.get(), Rt.Method.CORI, 4).r();
                  case "weekly likelihood" ->
                      KANSEN.r0(weekly.get(), TIME, DEFAULT).byLikelihood().estimate();
                  case "noisy short" ->
                      point(Counts.every(1, outbreak(35, 0.3)), Rt.Method.CORI, 34).cautious();
                  default -> finalSize();
                }),
        estimate -> estimate);
  }
}
