package org.kansen.engine.internal.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Chances.assertMean;
import static org.kansen.Chances.outputs;

import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.kansen.Chances;
import org.kansen.Models;
import org.kansen.analysis.Ensemble;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.math.internal.Streams;
import org.kansen.problem.Code;

class LangevinTest {
  private static final int PARTS = 32;

  private static Ensemble run(String text, double until, int runs, double step) {
    return Chances.run(text, until, ChanceOptions.of(Engine.SDE, runs).withStep(step));
  }

  /**
   * For dX = (2 - X) dt + g(X) dW from 1 to t = 2, each run's end, and then that of a fine solution
   * on the same Brownian path. The engine's increments are bridged, and Milstein's method follows.
   */
  private static double[][] beside(
      String noise, DoubleUnaryOperator size, DoubleUnaryOperator slope, double step, int runs) {
    double[] ours =
        outputs(
            run(
                "compartment X = 1; flow -> X at 2; flow X -> at X; output x = final(X); noise X by"
                    + " "
                    + noise,
                2,
                runs,
                step),
            0);
    double[] fine = new double[runs];
    Streams bridge = new Streams(99, 0, 1);
    double h = step / PARTS;
    for (int run = 0; run < runs; run++) {
      Streams own = new Streams(1, run, 1);
      double x = 1;
      for (int k = 0; k < 2 / step; k++) {
        double rest = Math.sqrt(step) * own.normal();
        for (int left = PARTS; left > 0; left--) {
          double dw = rest / left + Math.sqrt(h * (left - 1) / left) * bridge.normal();
          double g = size.applyAsDouble(x);
          x += (2 - x) * h + g * dw + g * slope.applyAsDouble(x) * (dw * dw - h) / 2;
          rest -= dw;
        }
      }
      fine[run] = x;
    }
    return new double[][] {ours, fine};
  }

  private static double strongOrder(
      String noise, DoubleUnaryOperator size, DoubleUnaryOperator slope) {
    DoubleUnaryOperator error =
        step -> {
          double[][] ends = beside(noise, size, slope, step, 1000);
          return IntStream.range(0, 1000)
              .mapToDouble(run -> Math.abs(ends[0][run] - ends[1][run]))
              .average()
              .orElseThrow();
        };
    return Math.log(error.applyAsDouble(1.0 / 32) / error.applyAsDouble(1.0 / 256)) / Math.log(8);
  }

  @Test
  void theStrongOrderIsOneForProportionalNoiseAndAHalfForOthers() {
    assertThat(strongOrder("0.5 * X", x -> 0.5 * x, x -> 0.5)).isCloseTo(1, within(0.1));
    assertThat(strongOrder("0.5 * sqrt(X)", x -> 0.5 * Math.sqrt(x), x -> 0.25 / Math.sqrt(x)))
        .isCloseTo(0.5, within(0.15));
  }

  /**
   * From the mean of 2, the variance at t = 2 is 4 s (1 - exp(2 s - 4)) / (2 - s) with s = 0.04 if
   * the noise is 0.2 X, and 0.04 (1 - exp(-4)) if it is 0.2 sqrt(X). Long steps show the error.
   */
  @Test
  @Tag("long")
  void theWeakOrderIsTwoForProportionalNoiseAndAtLeastOneForOthers() {
    Map<String, Double> variances =
        Map.of(
            "0.2 * X", 0.16 * -Math.expm1(-3.92) / 1.96, "0.2 * sqrt(X)", 0.04 * -Math.expm1(-4));
    variances.forEach(
        (noise, exact) -> {
          String text =
              "compartment X = 2; flow -> X at 2; flow X -> at X; output x = final(X); noise X by "
                  + noise;
          DoubleUnaryOperator error =
              step -> Math.abs(Chances.variance(outputs(run(text, 2, 1_000_000, step), 0)) - exact);
          assertThat(Math.log(error.applyAsDouble(1) / error.applyAsDouble(0.5)) / Math.log(2))
              .isBetween(noise.contains("sqrt") ? 0.9 : 1.7, 2.3);
        });
  }

  @Test
  void withoutNoiseTheOrderIsThree() {
    String text =
        "compartment S = 990, I = 10; infect S -> I at (1 + sin(t) / 2) * S * I / 1000; flow I ->"
            + " at I / 3; output s = final(S)";
    DoubleUnaryOperator error =
        step ->
            Math.abs(outputs(run(text, 8, 1, step), 0)[0] - Models.output(Models.run(text, 8), 0));
    assertThat(Math.log(error.applyAsDouble(0.2) / error.applyAsDouble(0.1)) / Math.log(2))
        .isCloseTo(3, within(0.2));
  }

  @Test
  void geometricBrownianMotionIsExactAndStaysPositiveAtAnyStep() {
    double[] logs =
        outputs(
            run(
                "compartment X = 5; noise X by 3 * X; noise X by 4 * X; output x = final(log(X /"
                    + " 5))",
                4,
                20_000,
                2),
            0);
    Chances.assertFits(
        Arrays.stream(logs).map(Math::ceil).toArray(),
        NormalDistribution.of(-50, 10)::cumulativeProbability);
  }

  @Test
  void noiseThatDoesNotFadeKeepsItsMeanAndSign() {
    Ensemble runs =
        run(
            "compartment X = 1; flow X -> at 0.1 * X; noise X by 0.6; output x = final(X); output"
                + " low = -peak(-X)",
            3,
            20_000,
            0.05);
    assertMean(outputs(runs, 0), Math.exp(-0.3));
    assertThat(Arrays.stream(outputs(runs, 1)).min().orElseThrow()).isGreaterThanOrEqualTo(0);
  }

  @Test
  void processesHaveTheirLawsAtAnyStep() {
    Ensemble runs =
        run(
            "compartment X; process w = wiener(); process eta = ou(rate=0.5, sd=2); output a ="
                + " final(w); output b = final(eta); output c = mean(eta)",
            3,
            100_000,
            0.1);
    assertThat(Chances.variance(outputs(runs, 0))).isCloseTo(3, withinPercentage(2));
    assertThat(Chances.variance(outputs(runs, 1))).isCloseTo(4, withinPercentage(2));
    assertThat(Chances.variance(outputs(runs, 2)))
        .isCloseTo(8 * (0.5 + Math.exp(-1.5)) / 2.25, withinPercentage(2));
  }

  @Test
  void demographicNoiseHasTheVarianceOfTheCounts() {
    String text =
        "compartment A = 6000, B = 4000; flow A -> B at 0.2 * A; flow B -> A at 0.3 * B; output a ="
            + " final(A)";
    double stay = 0.6 + 0.4 * Math.exp(-1);
    double come = 0.6 - 0.6 * Math.exp(-1);
    assertThat(
            Chances.variance(outputs(Chances.run(text, 2, Chances.options(Engine.SDE, 40_000)), 0)))
        .isCloseTo(6000 * stay * (1 - stay) + 4000 * come * (1 - come), withinPercentage(3));
    Ensemble plain = run(text, 2, 9, 0.25);
    assertThat(Chances.variance(outputs(plain, 0))).isCloseTo(0, within(1e-18));
    assertThat(Models.codes(plain.warnings())).containsExactly(Code.NOISE_LEFT_OUT);
  }
}
