package org.kansen.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Chances.assertMean;
import static org.kansen.Models.EXAMPLES;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.Models.data;
import static org.kansen.Models.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kansen.Chances;
import org.kansen.Models;
import org.kansen.analysis.Trajectory;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.math.internal.CountSampler;
import org.kansen.math.internal.Streams;
import org.kansen.model.Model;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

class FilterTest {
  private static final Model SCHOOL =
      model(
          "start 1978-01-21; compartment S = 762, I = 1, R; infect S -> I at 1.8 * S * I / 763;"
              + " flow I -> R at 0.48 * I;observe in_bed ~ poisson(I + 1e-6)");
  private static final Series IN_BED =
      KANSEN.data(SCHOOL, EXAMPLES.resolve("boarding-school/in_bed.csv"), DataOptions.DEFAULT);

  private static List<Likelihood> seeds(
      Model model, Series data, ChanceOptions options, int count) {
    return IntStream.range(0, count)
        .parallel()
        .mapToObj(seed -> KANSEN.withThreads(1).likelihood(model, data, options.withSeed(seed)))
        .toList();
  }

  private static void assertUnbiased(List<Likelihood> results, double exact) {
    assertMean(
        results.stream().mapToDouble(each -> Math.exp(each.logLikelihood() - exact)).toArray(), 1);
  }

  /** The sd of 200 results is itself uncertain by 5%. */
  private static void assertHonest(List<Likelihood> results) {
    double variance =
        Chances.variance(results.stream().mapToDouble(Likelihood::logLikelihood).toArray());
    double stated =
        results.stream()
            .mapToDouble(each -> Math.pow(each.filtered().orElseThrow().standardError(), 2))
            .average()
            .orElseThrow();
    assertThat(Math.sqrt(stated)).isCloseTo(Math.sqrt(variance), withinPercentage(20));
  }

  @Test
  @Tag("long")
  void theSchoolsLikelihoodIsUnbiasedAndItsErrorHonest() {
    List<Likelihood> results =
        seeds(SCHOOL, IN_BED, ChanceOptions.of(Engine.BINOMIAL, 2000).withStep(0.1), 200);
    assertUnbiased(results, -60.0033);
    assertHonest(results);
  }

  @Test
  @Tag("long")
  void theErrorStaysHonestOverALongSeries() {
    Model model =
        model("compartment X = 30; flow -> X at 3; flow X -> at X / 10; observe y ~ poisson(X)");
    Trajectory truth = KANSEN.run(model, 300, 1, ChanceOptions.of(Engine.EXACT, 1)).mean();
    Streams random = new Streams(5, 0, 1);
    String rows =
        IntStream.range(1, 300)
            .mapToObj(
                day ->
                    day + "," + (int) CountSampler.poisson(random, truth.at(day, 0).value()) + "\n")
            .collect(Collectors.joining());
    assertHonest(
        seeds(
            model,
            data(model, "day,y\n" + rows),
            ChanceOptions.of(Engine.BINOMIAL, 300).withStep(1),
            200));
  }

  /** Deaths in a day are counted with the state of its morning, and day 2 has no row. */
  @ParameterizedTest
  @EnumSource(names = {"BINOMIAL", "EXACT"})
  void countsOfMovesAgreeWithTheForwardAlgorithm(Engine engine) {
    Model model =
        model(
            "start 2020-01-01; compartment X = 20; flow deaths: X -> at 0.2 * X; observe died ~"
                + " poisson(0.5 * new(deaths) + X / 50);observe alive ~ binomial(X, 0.8)");
    Series data =
        data(model, "date,died,alive\n2020-01-01,2,17\n2020-01-02,1,NA\n2020-01-04,2,8\n");
    int[] died = {2, 1, -1, 2};
    int[] alive = {17, -1, -1, 8};
    double[] chances = new double[21];
    chances[20] = 1;
    for (int day = 0; day < 4; day++) {
      double[] next = new double[21];
      for (int x = 1; x <= 20; x++) {
        for (int deaths = 0; deaths <= x; deaths++) {
          next[x - deaths] +=
              chances[x]
                  * (alive[day] < 0 ? 1 : BinomialDistribution.of(x, 0.8).probability(alive[day]))
                  * BinomialDistribution.of(x, -Math.expm1(-0.2)).probability(deaths)
                  * (died[day] < 0
                      ? 1
                      : PoissonDistribution.of(0.5 * deaths + x / 50.0).probability(died[day]));
        }
      }
      chances = next;
    }
    double exact = Math.log(Arrays.stream(chances).sum());
    assertUnbiased(seeds(model, data, ChanceOptions.of(engine, 40), 600), exact);
    assertThat(KANSEN.likelihood(model, data, ChanceOptions.of(engine, 200_000)).logLikelihood())
        .isCloseTo(exact, within(0.015));
  }

  @Test
  void withoutChanceItIsTheDeterministicLikelihood() {
    Likelihood filtered =
        KANSEN.likelihood(SCHOOL, IN_BED, ChanceOptions.of(Engine.SDE, 10).withStep(0.01));
    assertThat(filtered.logLikelihood())
        .isCloseTo(KANSEN.likelihood(SCHOOL, IN_BED).logLikelihood(), within(1e-3));
    assertThat(filtered.filtered().orElseThrow().standardError()).isCloseTo(0, within(1e-6));
  }

  @Test
  void copiesOfAParticleDoNotShareTheirNextEvent() {
    Model model = model("compartment I = 1; flow I -> at I; observe alive ~ binomial(I, 1)");
    String rows =
        IntStream.rangeClosed(1, 15).mapToObj(day -> day + ",1\n").collect(Collectors.joining());
    assertThat(
            KANSEN
                .likelihood(
                    model,
                    data(model, "day,alive\n" + rows),
                    ChanceOptions.of(Engine.EXACT, 10_000))
                .logLikelihood())
        .isCloseTo(-15, within(0.2));
  }

  @Test
  void threadsChangeNothing() {
    ChanceOptions options = ChanceOptions.of(Engine.BINOMIAL, 5001);
    assertThat(KANSEN.withThreads(1).likelihood(SCHOOL, IN_BED, options))
        .isEqualTo(KANSEN.withThreads(3).likelihood(SCHOOL, IN_BED, options));
  }

  @Test
  void aWildCountIsNoUnderflowAndFailedParticlesAreNoAbort() {
    Model model =
        model(
            "start 2020-01-01; compartment X = 1; flow X -> at X / 2; observe y ~ poisson(100 *"
                + " X)");
    Likelihood result =
        KANSEN.likelihood(
            model,
            data(model, "date,y\n2020-01-02,2000\n2020-01-03,90\n"),
            ChanceOptions.of(Engine.EXACT, 20_000));
    PoissonDistribution count = PoissonDistribution.of(100);
    assertThat(result.logLikelihood())
        .isCloseTo(count.logProbability(2000) + count.logProbability(90) - 1, within(0.04));
  }

  @Test
  void ifEveryParticleFailsTheDateAndColumnAreNamed() {
    Model model =
        model(
            "start 2020-01-01; compartment X = 5; flow X -> at X; observe a ~ poisson(1); observe b"
                + " ~ binomial(X, 0.5)");
    Series data = data(model, "date,a,b\n2020-01-02,1,1\n2020-01-03,1,6\n");
    Problem problem =
        Models.problem(
            () -> KANSEN.likelihood(model, data, ChanceOptions.of(Engine.BINOMIAL, 100)));
    assertThat(problem.code()).isEqualTo(Code.IMPOSSIBLE_DATA);
    assertThat(problem.message()).contains("'b' on 2020-01-03");
    assertThat(problem.place().line()).isEqualTo(3);
  }

  @Test
  void aFilterThatRestsOnAFewParticlesSaysSo() {
    Model slow = KANSEN.model("slow.epi", SCHOOL.text().replace("1.8", "0.9"));
    assertThat(
            codes(
                KANSEN
                    .likelihood(slow, IN_BED, ChanceOptions.of(Engine.BINOMIAL, 2000))
                    .warnings()))
        .contains(Code.MONTE_CARLO_ERROR);
  }
}
