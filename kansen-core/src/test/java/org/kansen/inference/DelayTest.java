package org.kansen.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.data;
import static org.kansen.Models.model;

import java.time.LocalDate;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kansen.data.Series;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.model.Model;

class DelayTest {
  private static final String ROWS =
      "date,y\n2020-01-01,1\n2020-01-02,3\n2020-01-03,9\n2020-01-07,20\n2020-01-20,2\n";

  private static Model decaying(int size, String mean) {
    return model(
        "start 2020-01-01; compartment E = "
            + size
            + "; flow onset: E -> at 0.3 * E; observe y ~ poisson("
            + mean
            + ")");
  }

  /** The share with onset and report both by a time, by the midpoint rule. */
  private static double reportedBy(double time, DoubleUnaryOperator delay) {
    double width = time / 20_000;
    return IntStream.range(0, 20_000)
        .mapToDouble(i -> (i + 0.5) * width)
        .map(onset -> 0.3 * Math.exp(-0.3 * onset) * delay.applyAsDouble(time - onset) * width)
        .sum();
  }

  static Stream<Arguments> delays() {
    return Stream.of(
        Arguments.of("gamma(mean=5, sd=2)", GammaDistribution.of(6.25, 0.8)),
        Arguments.of("gamma(mean=2, sd=3)", GammaDistribution.of(4 / 9.0, 4.5)),
        Arguments.of("exponential(mean=4)", ExponentialDistribution.of(4)),
        Arguments.of("erlang(stages=3, mean=6)", GammaDistribution.of(3, 2)),
        Arguments.of("lognormal(meanlog=1.2, sdlog=0.6)", LogNormalDistribution.of(1.2, 0.6)),
        Arguments.of("weibull(shape=2, scale=4)", WeibullDistribution.of(2, 4)),
        Arguments.of("uniform(1, 4)", UniformContinuousDistribution.of(1, 4)),
        Arguments.of("2.3", UniformContinuousDistribution.of(2.3, 2.3 + 1e-9)));
  }

  @ParameterizedTest
  @MethodSource("delays")
  void aDelayedCountIsTheConvolution(String spelling, ContinuousDistribution delay) {
    Model model = decaying(1000, "0.01 + delayed(new(onset), " + spelling + ")");
    double[] days = {0, 1, 2, 6, 19};
    List<Fitted> counts = KANSEN.likelihood(model, data(model, ROWS)).counts();
    for (int i = 0; i < days.length; i++) {
      double expected =
          1000
              * (reportedBy(days[i] + 1, delay::cumulativeProbability)
                  - reportedBy(days[i], delay::cumulativeProbability));
      // Onsets are taken as even within each quarter of a day, which misplaces up to (0.3 / 4)^2 /
      // 8 of all.
      assertThat(counts.get(i).expected().value())
          .as("day %s", days[i])
          .isCloseTo(0.01 + expected, within(0.7));
    }
  }

  /** With a whole number of days, a delay is the same as moving the dates. */
  @ParameterizedTest
  @EnumSource(names = {"BINOMIAL", "EXACT"})
  void particlesCarryTheirOwnPast(Engine engine) {
    Model late = decaying(30, "0.1 + delayed(new(onset), 2)");
    Model prompt = decaying(30, "0.1 + new(onset)");
    ChanceOptions options = ChanceOptions.of(engine, 100_000);
    assertThat(
            KANSEN
                .likelihood(
                    late,
                    data(late, "date,y\n2020-01-03,12\n2020-01-04,2\n2020-01-05,7\n2020-01-06,1"),
                    options)
                .logLikelihood())
        .isCloseTo(
            KANSEN
                .likelihood(
                    prompt,
                    data(prompt, "date,y\n2020-01-01,12\n2020-01-02,2\n2020-01-03,7\n2020-01-04,1"),
                    options.withSeed(2))
                .logLikelihood(),
            within(0.04));
  }

  @Test
  void withoutChanceTheFilterAgreesWithTheSolver() {
    Model model = decaying(100, "0.01 + delayed(new(onset), gamma(mean=5, sd=2))");
    Series data = data(model, "date,y\n2020-01-04,5\n2020-01-05,9\n2020-01-06,13\n2020-01-20,0\n");
    assertThat(
            KANSEN
                .likelihood(model, data, ChanceOptions.of(Engine.SDE, 4).withStep(0.01))
                .logLikelihood())
        .isCloseTo(KANSEN.likelihood(model, data).logLikelihood(), within(0.03));
  }

  private static Model estimating(double guess) {
    return model(
        "start 2020-01-01; unknown m = "
            + guess
            + " in (0.1, 40); compartment E = 1000; flow onset: E -> at 0.3 * E; observe y ~"
            + " poisson(0.1 + delayed(new(onset), gamma(mean=m, sd=m / 4)))");
  }

  /** What a mean delay of 20 days gives, from a day on. */
  private static Series lateReports(int firstDay) {
    DoubleUnaryOperator delay = GammaDistribution.of(16, 1.25)::cumulativeProbability;
    double[] totals =
        IntStream.rangeClosed(0, 45).mapToDouble(day -> 1000 * reportedBy(day, delay)).toArray();
    return data(
        estimating(20),
        IntStream.range(firstDay, 45)
            .mapToObj(
                day ->
                    LocalDate.of(2020, 1, 1).plusDays(day)
                        + ","
                        + Math.round(totals[day + 1] - totals[day]))
            .collect(Collectors.joining("\n", "date,y\n", "")));
  }

  @Test
  void aShortFirstGuessDoesNotShortenTheEstimatedDelay() {
    Fit fit = KANSEN.fit(estimating(3), lateReports(15), FitOptions.DEFAULT);
    assertThat(fit.unknown("m").best()).isCloseTo(20, within(0.1));
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void aDelayFarPastItsFirstGuessIsDoubted() {
    assertThat(KANSEN.fit(estimating(0.2), lateReports(15), FitOptions.DEFAULT).warnings())
        .anyMatch(each -> each.message().contains("far longer than its first guess"));
  }

  @Test
  @Tag("long")
  void particlesRememberEnoughForADelayThatIsEstimated() {
    Series data = lateReports(0);
    SamplingOptions options =
        SamplingOptions.DEFAULT
            .withChains(1)
            .withWarmup(40)
            .withIterations(40)
            .withParticles(2)
            .withChance(ChanceOptions.of(Engine.SDE, 2).withStep(0.25));
    assertThat(KANSEN.sample(estimating(3), data, options).logLikelihood().estimate().value())
        .isCloseTo(KANSEN.likelihood(estimating(20), data).logLikelihood(), within(3.0));
  }
}
