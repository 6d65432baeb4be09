package org.kansen.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.EXAMPLES;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.Models.data;
import static org.kansen.Models.model;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.LogUniformDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kansen.Chances;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.problem.Code;

/**
 * Posteriors against quadrature and closed forms. Tolerances come from each one's effective sample
 * size.
 */
class SamplingTest {
  private static final Model SCHOOL = KANSEN.model(EXAMPLES.resolve("boarding-school/school.epi"));
  private static final Series IN_BED =
      KANSEN.data(SCHOOL, EXAMPLES.resolve("boarding-school/in_bed.csv"), DataOptions.DEFAULT);

  /** The true share below each reported quantile is right to within four standard errors. */
  static void assertAgrees(Posterior.Marginal marginal, DoubleUnaryOperator cumulative) {
    Estimate found = marginal.estimate();
    assertThat(marginal.rHat()).isLessThan(1.02);
    assertThat(Math.min(marginal.bulkSize(), marginal.tailSize())).isGreaterThan(400);
    assertThat(cumulative.applyAsDouble(found.value()))
        .as(marginal.name())
        .isCloseTo(0.5, within(2 / Math.sqrt(marginal.bulkSize() / 1.5)));
    double tail = 4 * Math.sqrt(0.025 * 0.975 / marginal.tailSize());
    assertThat(cumulative.applyAsDouble(found.lower()))
        .as(marginal.name())
        .isCloseTo(0.025, within(tail));
    assertThat(cumulative.applyAsDouble(found.upper()))
        .as(marginal.name())
        .isCloseTo(0.975, within(tail));
  }

  /** The distribution of a quantity over a grid of equal cells with these log-densities. */
  static DoubleUnaryOperator tabled(double[] values, double[] logs) {
    double top = Arrays.stream(logs).max().orElseThrow();
    double total = Arrays.stream(logs).map(log -> Math.exp(log - top)).sum();
    return end ->
        IntStream.range(0, values.length)
                .filter(i -> values[i] <= end)
                .mapToDouble(i -> Math.exp(logs[i] - top))
                .sum()
            / total;
  }

  /**
   * The school's log-likelihood by the classical Runge-Kutta method, sharing no code with Kansen.
   */
  private static double school(double beta, double gamma, double[] counts) {
    double s = 762;
    double i = 1;
    double log = 0;
    for (double count : counts) {
      for (int step = 0; step < 10; step++) {
        double fall = 0;
        double rise = 0;
        double infections = 0;
        double change = 0;
        for (int stage = 0; stage < 4; stage++) {
          double ahead = stage == 0 ? 0 : stage == 3 ? 0.1 : 0.05;
          double ill = i + ahead * change;
          infections = beta * (s - ahead * infections) * ill;
          change = infections - gamma * ill;
          fall += infections * (stage % 3 == 0 ? 1 : 2);
          rise += change * (stage % 3 == 0 ? 1 : 2);
        }
        s -= fall / 60;
        i += rise / 60;
      }
      log += count * Math.log(i) - i;
    }
    return log;
  }

  @ParameterizedTest
  @EnumSource
  void theSchoolsPosteriorAgreesWithQuadrature(SamplingOptions.Sampler sampler) {
    double[] counts =
        IN_BED.columns().get("in_bed").stream().mapToDouble(Series.Count::value).toArray();
    // A Fibonacci lattice, so that every point has its own value of each unknown.
    int points = 46_368;
    double[] beta =
        IntStream.range(0, points).mapToDouble(i -> 0.0020 + 0.0004 * i / points).toArray();
    double[] gamma =
        IntStream.range(0, points)
            .mapToDouble(i -> 0.40 + 0.16 * (i * 28_657L % points) / points)
            .toArray();
    double[] logs =
        IntStream.range(0, points).mapToDouble(i -> school(beta[i], gamma[i], counts)).toArray();
    Posterior posterior =
        KANSEN.sample(SCHOOL, IN_BED, SamplingOptions.DEFAULT.withSampler(sampler).withDraws(5000));
    assertAgrees(posterior.unknown("beta"), tabled(beta, logs));
    assertAgrees(posterior.unknown("gamma"), tabled(gamma, logs));
    assertAgrees(
        posterior.r0().orElseThrow(),
        tabled(
            IntStream.range(0, points)
                .mapToDouble(i -> 763 * beta[i] / gamma[i])
                .map(r0 -> r0 * 762 / 763)
                .toArray(),
            logs));
    assertThat(posterior.chains().divergences()).isZero();
    assertThat(codes(posterior.warnings())).containsExactly(Code.OVERDISPERSION);
  }

  static Stream<Arguments> priors() {
    return Stream.of(
        Arguments.of("in (2, 9)", UniformContinuousDistribution.of(2, 9)),
        Arguments.of("~ normal(3, 2)", NormalDistribution.of(3, 2)),
        Arguments.of("in (2, 4) ~ normal(0, 2)", TruncatedNormalDistribution.of(0, 2, 2, 4)),
        Arguments.of("~ lognormal(meanlog=1, sdlog=0.7)", LogNormalDistribution.of(1, 0.7)),
        Arguments.of("~ gamma(shape=0.7, rate=2)", GammaDistribution.of(0.7, 0.5)),
        Arguments.of("~ exponential(mean=4)", ExponentialDistribution.of(4)),
        Arguments.of("~ weibull(shape=2, scale=4)", WeibullDistribution.of(2, 4)),
        Arguments.of("~ beta(2, 5)", BetaDistribution.of(2, 5)),
        Arguments.of("~ loguniform(0.1, 100)", LogUniformDistribution.of(0.1, 100)));
  }

  @ParameterizedTest
  @MethodSource("priors")
  void whereTheDataAreSilentThePosteriorIsThePrior(String prior, ContinuousDistribution expected) {
    Model model =
        model("unknown a " + prior + "; compartment X = 3; observe y ~ poisson(X + 0 * a)");
    Posterior.Marginal found =
        KANSEN.sample(model, data(model, "t,y\n1,3\n2,4"), SamplingOptions.DEFAULT).unknown("a");
    assertAgrees(found, expected::cumulativeProbability);
    Chances.assertMean(
        found.prior().stream().mapToDouble(expected::cumulativeProbability).toArray(), 0.5);
  }

  @Test
  void aPriorOnAnotherUnknownPoolsThem() {
    Model model =
        model(
            "unknown m = 0 ~ normal(0, 1); unknown a = 0 ~ normal(m, 1); compartment X; observe y ~"
                + " normal(a, 1)");
    Posterior posterior =
        KANSEN.sample(model, data(model, "t,y\n1,2\n2,4"), SamplingOptions.DEFAULT);
    assertAgrees(
        posterior.unknown("a"), NormalDistribution.of(2.4, Math.sqrt(0.4))::cumulativeProbability);
    assertAgrees(
        posterior.unknown("m"), NormalDistribution.of(1.2, Math.sqrt(0.6))::cumulativeProbability);
  }

  @Test
  void aWalkTiesEachKnotToTheOneBefore() {
    Model model =
        model(
            "unknown b = 5 in (0, 1000) changes at 10 ~ walk(sdlog=0.3); compartment X; flow x: ->"
                + " X at b; observe y ~ poisson(new(x)); output step = log(b_2 / b_1)");
    Posterior posterior =
        KANSEN.sample(model, data(model, "day,y\n1,8\n2,12\n3,10"), SamplingOptions.DEFAULT);
    assertAgrees(posterior.outputs().get(0), NormalDistribution.of(0, 0.3)::cumulativeProbability);
    assertAgrees(
        posterior.unknown("b_1"), GammaDistribution.of(31, 1 / 3.0)::cumulativeProbability);
  }

  @Test
  void aJumpInTheLikelihoodIsSampledWithoutGradients() {
    Model model =
        model("unknown day = 2.5 in (0, 6); compartment X; observe y ~ poisson(if(t < day, 4, 8))");
    Posterior posterior =
        KANSEN.sample(model, data(model, "t,y\n1,3\n2,5\n3,6\n4,9\n5,7"), SamplingOptions.DEFAULT);
    assertThat(posterior.chains().sampler()).isEqualTo(SamplingOptions.Sampler.METROPOLIS);
    int[] counts = {3, 5, 6, 9, 7};
    double[] days = IntStream.range(0, 6000).mapToDouble(i -> (i + 0.5) / 1000).toArray();
    assertAgrees(
        posterior.unknown("day"),
        tabled(
            days,
            Arrays.stream(days)
                .map(
                    day ->
                        IntStream.range(0, 5)
                            .mapToDouble(
                                i ->
                                    PoissonDistribution.of(i + 1 < day ? 4 : 8)
                                        .logProbability(counts[i]))
                            .sum())
                .toArray()));
  }

  /** Deaths among 20, of whom the living are seen with chance p. */
  private static double forward(double rate, double p, int[] seen) {
    double[] chances = new double[21];
    chances[20] = 1;
    double[][] ways = new double[21][21];
    for (int n = 0; n <= 20; n++) {
      for (int k = 0; k <= n; k++) {
        ways[n][k] = k == 0 ? 1 : ways[n - 1][k - 1] + ways[n - 1][k];
      }
    }
    for (int count : seen) {
      double[] next = new double[21];
      for (int x = count; x <= 20; x++) {
        for (int left = count; left <= x; left++) {
          next[left] +=
              chances[x]
                  * ways[x][left]
                  * Math.exp(-rate * left)
                  * Math.pow(-Math.expm1(-rate), x - left)
                  * ways[left][count]
                  * Math.pow(p, count)
                  * Math.pow(1 - p, left - count);
        }
      }
      chances = next;
    }
    return Math.log(Arrays.stream(chances).sum());
  }

  @ParameterizedTest
  @EnumSource(names = {"BINOMIAL", "EXACT"})
  @Tag("long")
  void particleChainsAgreeWithTheForwardAlgorithm(Engine engine) {
    Model model =
        model(
            "unknown rate = 0.2 in (0, 1); unknown p = 0.7 in (0.3, 1); compartment X = 20; flow X"
                + " -> at rate * X; observe y ~ binomial(X, p)");
    int[] seen = {15, 9, 9, 8, 3, 4};
    int points = 4181;
    double[] rate = IntStream.range(0, points).mapToDouble(i -> (i + 0.5) / points).toArray();
    double[] p =
        IntStream.range(0, points)
            .mapToDouble(i -> 0.3 + 0.7 * (i * 2584L % points + 0.5) / points)
            .toArray();
    double[] logs =
        IntStream.range(0, points).mapToDouble(i -> forward(rate[i], p[i], seen)).toArray();
    Posterior posterior =
        KANSEN.sample(
            model,
            data(model, "t,y\n1,15\n2,9\n3,9\n4,8\n5,3\n6,4"),
            SamplingOptions.DEFAULT
                .withChance(ChanceOptions.of(engine, 1).withStep(1))
                .withIterations(5000));
    assertAgrees(posterior.unknown("rate"), tabled(rate, logs));
    assertAgrees(posterior.unknown("p"), tabled(p, logs));
    assertThat(posterior.chains().noise()).isBetween(0.01, 1.3);
  }

  @Test
  void chainsThatDisagreeAreTheFirstWarning() {
    Model mirrored =
        model("unknown a = 2 in (-5, 5); compartment X; observe y ~ normal(a^2, 0.05)");
    Posterior posterior =
        KANSEN.sample(mirrored, data(mirrored, "t,y\n1,9\n2,9.1"), SamplingOptions.DEFAULT);
    assertThat(posterior.unknown("a").rHat()).isGreaterThan(1.5);
    assertThat(posterior.warnings().get(0).code()).isEqualTo(Code.NOT_CONVERGED);
    assertThat(
            codes(
                KANSEN
                    .sample(
                        SCHOOL, IN_BED, SamplingOptions.DEFAULT.withIterations(10).withWarmup(5))
                    .warnings()))
        .startsWith(Code.NOT_CONVERGED);
  }

  @Test
  void aFunnelDiverges() {
    Model funnel =
        model(
            "unknown v = 0 ~ normal(0, 3); unknown a = 0 ~ normal(0, exp(v)); compartment X;"
                + " observe y ~ poisson(3 + 0 * a)");
    assertThat(
            codes(
                KANSEN
                    .sample(
                        funnel,
                        data(funnel, "t,y\n1,3\n2,4"),
                        SamplingOptions.DEFAULT.withIterations(400))
                    .warnings()))
        .contains(Code.DIVERGENCES);
  }

  @Test
  void theSeedAloneDecidesAndASavedPosteriorKeepsItsDraws() {
    SamplingOptions options = SamplingOptions.DEFAULT.withIterations(200).withWarmup(100);
    Posterior one = KANSEN.withThreads(1).sample(SCHOOL, IN_BED, options);
    assertThat(KANSEN.withThreads(3).sample(SCHOOL, IN_BED, options).unknowns())
        .isEqualTo(one.unknowns());
    assertThat(KANSEN.sample(SCHOOL, IN_BED, options.withSeed(2)).unknowns())
        .isNotEqualTo(one.unknowns());
    assertThat(KANSEN.run(KANSEN.using(SCHOOL, "fit.json", KANSEN.save(one)), 20, 20).outputs())
        .isEqualTo(KANSEN.run(one.model(), 20, 20).outputs());
  }

  @Test
  void aPosteriorSaysWhatWasAssumedOfTheStartAndOfTheSolution() {
    Model sliding =
        model(
            "unknown rho = 0.5 in (0, 1); compartment X = 1; flow -> X at if(X < 10, 9, 0); flow X"
                + " -> at 0.2 * X; observe y ~ poisson(rho * X)");
    Series dated = data(sliding, "date,y\n2020-01-01,1\n2020-01-03,4\n2020-01-04,6");
    SamplingOptions options =
        SamplingOptions.DEFAULT.withChains(1).withWarmup(10).withIterations(10);
    assertThat(codes(KANSEN.sample(sliding, dated, options).warnings()))
        .containsOnlyOnce(Code.ASSUMED_START, Code.ENDLESS_SWITCHING);
  }
}
