package org.kansen.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.model;

import java.time.LocalDate;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.junit.jupiter.api.Test;
import org.kansen.Chances;
import org.kansen.Counts;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.math.Estimate;
import org.kansen.math.internal.CountSampler;
import org.kansen.math.internal.Streams;
import org.kansen.model.Model;

class ForecastTest {
  private static final Model STEADY =
      model(
          "start 2020-01-01; unknown a = 5 in (0, 1000); compartment X; flow x: -> X at a; observe"
              + " y ~ poisson(new(x))");

  private static Forecast forecast(Model model, String rows, ForecastOptions options) {
    return KANSEN.forecast(
        model, List.of(Counts.file("test.csv", rows)), DataOptions.DEFAULT, options);
  }

  private static String days(int... counts) {
    return "date,y"
        + IntStream.range(0, counts.length)
            .mapToObj(day -> " / " + LocalDate.of(2020, 1, 1).plusDays(day) + "," + counts[day])
            .collect(Collectors.joining());
  }

  /**
   * Each quantile leaves its level's share on either side, to four standard errors of 1,000 draws.
   */
  private static void assertQuantiles(
      Forecast.Prediction prediction, IntToDoubleFunction cumulative) {
    for (int i = 0; i < 23; i++) {
      double level = Forecast.LEVELS.get(i);
      double margin = 4 * Math.sqrt(level * (1 - level) / 1000);
      int quantile = prediction.quantiles().get(i).intValue();
      assertThat(cumulative.applyAsDouble(quantile))
          .as("at %s", level)
          .isGreaterThan(level - margin);
      assertThat(cumulative.applyAsDouble(quantile - 1))
          .as("at %s", level)
          .isLessThan(level + margin);
    }
  }

  /**
   * A flat prior and a Poisson count predict a negative binomial, which is here 41% wider than
   * Poisson.
   */
  @Test
  void anIntervalThatTheQuantilesDoNotHoldIsRefused() {
    Forecast.Prediction even =
        new Forecast.Prediction("y", new Series.Count(0, 1, 0, 1, Double.NaN), Forecast.LEVELS);
    assertThat(even.within(0.8)).isEqualTo(new Estimate(0.5, 0.1, 0.9));
    assertThatIllegalArgumentException().isThrownBy(() -> even.within(0.85));
  }

  @Test
  void predictionsCarryBothTheUnknownAndTheNoise() {
    Forecast forecast = forecast(STEADY, days(95, 105), ForecastOptions.of(6).withEvery(2));
    assertThat(forecast.predictions())
        .map(each -> (long) each.row().from())
        .containsExactly(
            Stream.of(3, 5, 7)
                .map(day -> LocalDate.of(2020, 1, day).toEpochDay())
                .toArray(Long[]::new));
    forecast
        .predictions()
        .forEach(
            each -> assertQuantiles(each, PascalDistribution.of(201, 0.5)::cumulativeProbability));
    assertQuantiles(
        forecast(
                STEADY,
                days(95, 105),
                ForecastOptions.of(2).withEvery(2).withFitting(FitOptions.DEFAULT))
            .predictions()
            .get(0),
        PascalDistribution.of(201, 0.5)::cumulativeProbability);
  }

  /** The last count shows that 12 are left, where the rate alone would expect 22. */
  @Test
  void withChanceItGoesOnFromWhatTheCountsShow() {
    Model model =
        model(
            "start 2019-12-31; compartment X = 40; flow X -> at 0.2 * X; observe y ~ binomial(X,"
                + " 1)");
    Forecast forecast =
        forecast(
            model,
            days(29, 20, 12),
            ForecastOptions.of(2)
                .withSampling(
                    SamplingOptions.DEFAULT.withChance(ChanceOptions.of(Engine.EXACT, 1))));
    assertQuantiles(
        forecast.predictions().get(1),
        BinomialDistribution.of(12, Math.exp(-0.4))::cumulativeProbability);
  }

  @Test
  void theScoreIsThatOfBracherAndOthers() {
    List<Double> quantiles = Forecast.LEVELS.stream().map(level -> 100 * level * level).toList();
    for (double observed : new double[] {-3, 10, 25, 70, 140}) {
      double sum = Math.abs(observed - quantiles.get(11)) / 2;
      for (int k = 0; k < 11; k++) {
        double alpha = 2 * Forecast.LEVELS.get(k);
        double lower = quantiles.get(k);
        double upper = quantiles.get(22 - k);
        sum +=
            alpha
                / 2
                * (upper
                    - lower
                    + 2 / alpha * (Math.max(0, lower - observed) + Math.max(0, observed - upper)));
      }
      assertThat(
              new Forecast.Prediction("y", new Series.Count(0, 0, 0, 1, 0), quantiles)
                  .score(observed))
          .isCloseTo(sum / 11.5, within(1e-12));
    }
  }

  @Test
  void aBacktestSeesNothingAfterItsDate() {
    ForecastOptions options = ForecastOptions.of(2).withCutoffs(List.of("2020-01-04"));
    Forecast surprised = forecast(STEADY, days(9, 11, 10, 10, 80, 90, 70), options);
    assertThat(surprised.backtest()).map(Forecast.Scored::observed).containsExactly(80.0, 90.0);
    assertThat(surprised.backtest())
        .map(each -> each.prediction().quantiles())
        .isEqualTo(
            forecast(STEADY, days(9, 11, 10, 10), ForecastOptions.of(2)).predictions().stream()
                .map(Forecast.Prediction::quantiles)
                .toList());
    assertThat(surprised.backtest().get(0).baseline().within(0.5).value()).isEqualTo(10);
    assertThat(surprised.warnings()).anyMatch(each -> each.message().contains("held only 0%"));
  }

  @Test
  void aRightModelsBacktestCoversItsCounts() {
    Streams random = new Streams(3, 0, 1);
    Forecast forecast =
        forecast(
            STEADY,
            days(
                IntStream.range(0, 400)
                    .map(day -> (int) CountSampler.poisson(random, 400))
                    .toArray()),
            ForecastOptions.of(40).withFitting(FitOptions.DEFAULT).withBacktests(6));
    assertThat(forecast.backtest()).hasSize(240);
    Chances.assertMean(
        forecast.backtest().stream()
            .mapToDouble(each -> each.prediction().within(0.5).holds(each.observed()) ? 1 : 0)
            .toArray(),
        0.5);
    Chances.assertMean(
        forecast.backtest().stream()
            .mapToDouble(each -> each.prediction().within(0.9).holds(each.observed()) ? 1 : 0)
            .toArray(),
        0.9);
    assertThat(
            forecast.backtest().stream()
                .mapToDouble(
                    each ->
                        each.prediction().score(each.observed())
                            - each.baseline().score(each.observed()))
                .sum())
        .isNegative();
  }

  @Test
  void aFailedBacktestIsNotHiddenByWarningsOfItsKind() {
    Model model =
        model(
            "start 2020-01-01; compartment X; flow x: -> X at 10"
                + Stream.of("a", "b", "c", "d")
                    .map(name -> "; observe " + name + " ~ poisson(new(x))")
                    .collect(Collectors.joining()));
    String rows =
        IntStream.rangeClosed(1, 7)
            .mapToObj(day -> " / 2020-01-0" + day + (day < 5 ? ",10" : ",80").repeat(4))
            .collect(Collectors.joining("", "date,a,b,c,d", ""));
    Forecast forecast =
        forecast(model, rows, ForecastOptions.of(2).withCutoffs(List.of("2020-01-04")));
    assertThat(forecast.warnings()).anyMatch(each -> each.message().contains("held only 0%"));
  }

  @Test
  void datesThatKnowTheSameRowsAreOneBacktest() {
    ForecastOptions options =
        ForecastOptions.of(2)
            .withFitting(FitOptions.DEFAULT)
            .withCutoffs(List.of("2020-01-03", "2020-01-03"));
    assertThat(forecast(STEADY, days(9, 11, 10, 12, 8), options).backtest())
        .map(Forecast.Scored::observed)
        .containsExactly(12.0, 8.0);
  }
}
