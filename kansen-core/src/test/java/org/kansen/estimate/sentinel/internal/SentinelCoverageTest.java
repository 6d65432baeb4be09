package org.kansen.estimate.sentinel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.kansen.data.DataOptions;
import org.kansen.engine.internal.Workers;
import org.kansen.math.Estimate;
import org.kansen.math.internal.CountSampler;
import org.kansen.math.internal.Streams;
import org.kansen.model.Model;

class SentinelCoverageTest {
  @Test
  @Tag("long")
  void intervalsCoverTheTrueRatesOverTwoHundredSeasonsOfTenGroups() {
    Seasons seasons = new Seasons("0-4, 5-9, 10-14, 15-19, 20-29, 30-39, 40-49, 50-59, 60-69, 70+");
    List<int[]> hits =
        Workers.ALONE
            .withThreads(2)
            .map(
                "",
                200,
                index -> {
                  Streams random = new Streams(1, index, 1);
                  double r0 = random.nextDouble(1.2, 1.7);
                  Model model = seasons.at(r0);
                  for (String label : seasons.labels) {
                    model =
                        model.with("seed[" + label + "]", 3e-6 * Math.exp(0.5 * random.normal()));
                  }
                  int weeks = (int) (7 + 6.5 / (r0 - 1));
                  double[][] infected = seasons.weekly(model, weeks);
                  double[] rates =
                      random.doubles(10, Math.log(0.002), Math.log(0.3)).map(Math::exp).toArray();
                  double k = Math.exp(random.nextDouble(Math.log(10), Math.log(500)));
                  Season season =
                      new Inputs(
                              seasons.table(
                                  weeks,
                                  (i, week) ->
                                      CountSampler.negativeBinomial(
                                          random, rates[i] * infected[i][week], k)),
                              DataOptions.DEFAULT,
                              Seasons.OPTIONS)
                          .season;
                  CurveFit fit = CurveFit.of(season);
                  Answer answer =
                      new WholeCurve(fit, 0.95, new ArrayList<>(), new ArrayList<>()).answer();
                  int[] covered = new int[13];
                  for (int i = 0; i < 10; i++) {
                    covered[i] = covers(answer.reporting().get(i), rates[i]);
                  }
                  covered[10] =
                      covers(
                          answer.total(),
                          Arrays.stream(infected).flatMapToDouble(Arrays::stream).sum());
                  covered[11] = covers(answer.r0(), r0);
                  covered[12] =
                      Shapes.judge(season, fit.expected(), index).stream()
                              .allMatch(verdict -> verdict.misses().isEmpty())
                          ? 1
                          : 0;
                  return covered;
                });
    double[] shares =
        IntStream.range(0, 13)
            .mapToDouble(i -> hits.stream().mapToInt(each -> each[i]).average().orElseThrow())
            .toArray();

    assertThat(Arrays.stream(shares).min().orElseThrow())
        .as("each rate, the total, R0, and no false alarm: %s", Arrays.toString(shares))
        .isGreaterThanOrEqualTo(0.9);
    assertThat(Arrays.stream(shares, 0, 10).average().orElseThrow()).isBetween(0.93, 0.98);
  }

  private static int covers(Estimate estimate, double truth) {
    return estimate.lower() <= truth && truth <= estimate.upper() ? 1 : 0;
  }
}
