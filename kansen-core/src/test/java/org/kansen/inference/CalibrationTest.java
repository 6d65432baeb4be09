package org.kansen.inference;

import static org.kansen.Models.KANSEN;
import static org.kansen.Models.data;
import static org.kansen.Models.model;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Chances;
import org.kansen.analysis.Trajectory;
import org.kansen.data.Series;
import org.kansen.math.internal.CountSampler;
import org.kansen.math.internal.Streams;
import org.kansen.model.Model;

/**
 * Simulation-based calibration (Talts and others 2018): the truth's rank among the draws is
 * uniform.
 */
class CalibrationTest {
  private static final Model SIR =
      model(
          "unknown R ~ lognormal(meanlog=0.9, sdlog=0.25); unknown seen ~ uniform(0.1, 0.9);"
              + " compartment S = 990, I = 10;infect cases: S -> I at R * 0.4 * S * I / 1000; flow"
              + " I -> at 0.4 * I; observe y ~ poisson(seen * total(cases) / 20)");

  /** A larger number, as in -Dcalibration=2000, gives a finer test. */
  private static final int REPEATS = Integer.getInteger("calibration", 150);

  private static double[] ranks(int repeat, SamplingOptions options) {
    Streams random = new Streams(7, repeat, 1);
    double r0 = Math.exp(0.9 + 0.25 * random.normal());
    double seen = 0.1 + 0.8 * random.nextDouble();
    Model truth = SIR.with("R", r0).with("seen", seen);
    Trajectory path = KANSEN.run(truth, 15, 3).trajectory();
    String rows =
        IntStream.rangeClosed(1, 5)
            .mapToObj(
                row ->
                    3 * row
                        + ","
                        + (int)
                            CountSampler.poisson(
                                random, seen * (990 - path.at(row, 0).value()) / 20)
                        + "\n")
            .collect(Collectors.joining());
    Series data = data(SIR, "t,y\n" + rows);
    Posterior posterior =
        KANSEN
            .withThreads(1)
            .sample(SIR, data, options.withChains(1).withDraws(19).withSeed(repeat));
    double height = KANSEN.likelihood(truth, data).logLikelihood();
    return new double[] {
      below(posterior.unknown("R"), r0),
      below(posterior.unknown("seen"), seen),
      below(posterior.logLikelihood(), height)
    };
  }

  private static double below(Posterior.Marginal marginal, double truth) {
    return marginal.draws().stream().filter(draw -> draw < truth).count();
  }

  /**
   * The likelihood's rank catches a sampler that is right in each margin alone (Modrák and others
   * 2023).
   */
  @ParameterizedTest
  @CsvSource({"NUTS, 80, 95", "METROPOLIS, 500, 760"})
  @Tag("long")
  void theTruthsRankIsUniform(SamplingOptions.Sampler sampler, int warmup, int iterations) {
    SamplingOptions options =
        SamplingOptions.DEFAULT.withSampler(sampler).withWarmup(warmup).withIterations(iterations);
    List<double[]> ranks =
        IntStream.range(0, REPEATS).parallel().mapToObj(repeat -> ranks(repeat, options)).toList();
    for (int quantity : new int[] {0, 1, 2}) {
      Chances.assertFits(
          ranks.stream().mapToDouble(each -> each[quantity]).toArray(),
          rank -> Math.min(1, (rank + 1) / 20));
    }
  }
}
