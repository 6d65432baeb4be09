package org.kansen.estimate.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Chances;
import org.kansen.Models;
import org.kansen.analysis.Sweep;
import org.kansen.data.DataFile;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

class TraceTest {
  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;
  private static final int FOR_EVER = Integer.MAX_VALUE;
  private static final TraceOptions OSAKA = TraceOptions.of(3).withTracing(0.5);

  private static TraceOptions with(TraceOptions options, String rows) {
    return options.withHistory(
        DataFile.of(
            "h.csv",
            ("stage;stay;infectiousness\n" + rows.replace(" / ", "\n"))
                .getBytes(StandardCharsets.UTF_8)));
  }

  /** Each row's chance against its share of the twin's sizes. */
  private static void assertSizes(Trace trace, double[] sizes, int cap) {
    double runs = 1 / (1.0 / sizes.length + (trace.runs() > 0 ? 1.0 / trace.runs() : 0));
    List<Trace.Size> rows = trace.sizes().stream().filter(row -> row.cases() <= cap).toList();
    assertThat(rows).hasSizeGreaterThan(5);
    for (Trace.Size row : rows) {
      double share =
          (double) Arrays.stream(sizes).filter(size -> size >= row.cases()).count() / sizes.length;
      assertThat(share)
          .as("at least %s", row.cases())
          .isCloseTo(
              row.atLeast(),
              within(4 * Math.sqrt(row.atLeast() * (1 - row.atLeast()) / runs) + 3 / runs));
    }
    assertThat(trace.sizes().stream().mapToDouble(Trace.Size::chance).sum())
        .isCloseTo(1, within(1e-9));
  }

  /** In exact fractions the second row's patients are 2.539346, which 2.5394 rounds twice. */
  @ParameterizedTest
  @CsvSource({
    "0, 20.034, 8.8368, 5e-4",
    "0.32, 2.5448, 2.53935, 5e-5",
    "0.5, 2.1106, 2.1106, 5e-5",
    "1, 1.8766, 1.8766, 5e-5"
  })
  void osakaGivesItsReferences(double tracing, double infected, double patients, double digit) {
    Trace trace = KANSEN.trace(OSAKA.withTracing(tracing));
    assertThat(trace.infected().value()).isCloseTo(infected, within(digit));
    assertThat(trace.patients()).isCloseTo(patients, within(5e-5));
    assertThat(trace.noCases()).isCloseTo(0.17923, within(5e-6));
    assertThat(trace.sizes().get(0).chance()).isCloseTo(trace.noCases(), within(1e-8));
    assertThat(KANSEN.trace(OSAKA.withTracing(tracing).withDispersion(0.16)).noCases())
        .isCloseTo(0.67358, within(5e-6));
  }

  @Test
  void anUncertainR0GivesTheStudysFigureAndTheMixture() {
    Trace trace =
        KANSEN.trace(TraceOptions.of("triangular(1, 3, 5)").withTracing(0.32).withAtLeast(4));
    int three = Trace.COUNTS.indexOf(3);
    assertThat(trace.byTracing().get(0).meanReaches().get(three)).isCloseTo(0.98, within(0.005));
    assertThat(trace.byTracing().get(20).meanReaches().get(three)).isCloseTo(0.02, within(0.005));
    assertThat(trace.control().meanReaches()).isCloseTo(0.09, within(0.005));
    double[] sizes =
        new People(People.SARS, 1, 1, 5, 0.32, 9, 30, NO_LIMIT, 0)
            .sizes(20_000, random -> 1 + 2 * random.nextDouble() + 2 * random.nextDouble(), 1000);
    assertSizes(trace, sizes, 1000);
    Chances.assertMean(sizes, trace.infected().value());
  }

  @ParameterizedTest
  @CsvSource({
    "0, 9, 30, Infinity, 1, 5",
    "0.1, 9, 45, 0.16, 1, 5",
    "0.3, 3, 20, 0.5, 3, 7",
    "0.05, 1, 12, Infinity, 2, 1000",
    "0.2, 25, 1000, 1, 1, 5"
  })
  void theRecursionAndTheSizesAgreeWithSinglePeople(
      double tracing, int response, int days, double k, int cases, int departure) {
    Trace trace =
        KANSEN.trace(
            OSAKA
                .withTracing(tracing)
                .withResponseDay(response)
                .withDays(days == 1000 ? NO_LIMIT : days)
                .withDispersion(k)
                .withIndexCases(cases)
                .withDeparture(departure));
    double[] sizes =
        new People(People.SARS, 1, cases, departure, tracing, response, days, k, 0)
            .sizes(6000, any -> 3, FOR_EVER);
    assertThat(trace.runs()).isZero();
    Chances.assertMean(sizes, trace.infected().value());
    assertSizes(trace, sizes, FOR_EVER);
  }

  /** The second has so many ways that it is simulated. */
  @ParameterizedTest
  @ValueSource(ints = {3, 12})
  void anyStagesAndProfileAgreeWithSinglePeople(int longest) {
    String stay = "uniform(1, " + longest + ")";
    Trace trace =
        KANSEN.trace(
            with(
                    TraceOptions.of(2.5),
                    "a;table(0, 0.25, 0, 0.75);0 / b;"
                        + stay
                        + ";1 / c;"
                        + stay
                        + ";0 / d;3;1 4 2 / e;"
                        + stay
                        + ";0.5 / f;2;0")
                .withIndexStage("b")
                .withTracing(0.15)
                .withResponseDay(4)
                .withDispersion(0.7));
    double total = 1.5 * (1 + longest) / 2 + 7;
    ToIntFunction<UniformRandomProvider> even = random -> 1 + random.nextInt(longest);
    List<People.Stage> stages =
        List.of(
            new People.Stage(random -> random.nextDouble() < 0.25 ? 1 : 3, day -> 0),
            new People.Stage(even, day -> 1 / total),
            new People.Stage(even, day -> 0),
            new People.Stage(random -> 3, day -> new int[] {1, 4, 2}[day] / total),
            new People.Stage(even, day -> 0.5 / total),
            new People.Stage(random -> 2, day -> 0));
    double[] sizes =
        new People(stages, 1, 1, FOR_EVER, 0.15, 4, 30, 0.7, 0).sizes(15_000, any -> 2.5, FOR_EVER);
    assertThat(trace.runs() > 0).isEqualTo(longest == 12);
    Chances.assertMean(sizes, trace.infected().value());
    assertSizes(trace, sizes, FOR_EVER);
  }

  /** With Poisson offspring, a line's size has the distribution of Borel (1942). */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.98, 1, 1.05, 2})
  void outbreaksRunToTheirEndsHaveBorelsDistribution(double r0) {
    Trace trace = KANSEN.trace(with(TraceOptions.of(r0), "a;2;0 / b;3;1").withDays(NO_LIMIT));
    double rest = 1;
    int size = 1;
    for (Trace.Size row : trace.sizes().stream().filter(row -> row.cases() <= 100_000).toList()) {
      for (; size <= row.cases(); size++) {
        rest -= Math.exp(-r0 * size + (size - 1) * Math.log(r0 * size) - LogGamma.value(size + 1));
      }
      assertThat(row.atLeast()).as("at least %s", row.cases()).isCloseTo(rest, within(1e-6));
    }
    double never = trace.ending().orElseThrow().uncontrolled();
    assertThat(never).isCloseTo(1 - Math.exp(-r0 * never), within(1e-12));
    assertThat(never > 0).isEqualTo(r0 > 1);
    assertThat(trace.infected().value()).isCloseTo(r0 < 1 ? r0 / (1 - r0) : NO_LIMIT, within(1e-8));
  }

  @Test
  void manyIndexCasesGiveAPoissonCountFarFromZero() {
    Trace trace =
        KANSEN.trace(
            with(TraceOptions.of(2), "a;1;1").withIndexCases(5000).withDays(2).withAtLeast(10_100));
    PoissonDistribution exact = PoissonDistribution.of(10_000);
    assertThat(trace.control().chance()).isCloseTo(exact.survivalProbability(10_099), within(1e-5));
    assertThat(trace.infected().upper())
        .isCloseTo(exact.inverseCumulativeProbability(0.975), within(11.0));
  }

  @Test
  void theEndOfAnOutbreakAgreesWithSinglePeople() {
    Trace.Ending ending =
        KANSEN.trace(OSAKA.withTracing(0.08).withLevel(0.2)).ending().orElseThrow();
    UniformRandomProvider random = new SplitMix64(3L);
    People people = new People(People.SARS, 1, 1, 5, 0.08, 9, FOR_EVER, NO_LIMIT, 0);
    List<int[]> runs = Stream.generate(() -> people.outbreak(random, 3, 150)).limit(3000).toList();
    Chances.assertMean(
        runs.stream().mapToDouble(run -> run[0] == 150 ? 1 : 0).toArray(), ending.uncontrolled());
    assertThat(
            runs.stream()
                .mapToDouble(run -> run[0] == 150 ? NO_LIMIT : run[1])
                .sorted()
                .toArray()[1200])
        .isCloseTo(ending.lastDay().lower(), within(3.0));
    assertThat(ending.size()).isInfinite();
  }

  @Test
  void aSmallPopulationIsSimulatedAndALargeOneIsNotFelt() {
    Trace small =
        KANSEN.trace(TraceOptions.of(3).withPopulation(60).withDays(NO_LIMIT).withDispersion(0.5));
    double[] sizes =
        new People(People.SARS, 1, 1, 5, 0, 9, FOR_EVER, 0.5, 60).sizes(3000, any -> 3, FOR_EVER);
    assertSizes(small, sizes, FOR_EVER);
    Chances.assertMean(sizes, small.infected().value());
    assertThat(small.meanByRecursion()).isBetween(small.infected().value() + 10, 60.0);
    assertThat(Models.codes(small.warnings())).contains(Code.DOUBTFUL_ASSUMPTION);
    Trace large = KANSEN.trace(TraceOptions.of(3).withPopulation(126e6));
    assertThat(large.runs()).isZero();
    assertThat(large.infected().value()).isCloseTo(20.034, within(5e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 50})
  void theLeastTracingAndTheLatestDayAreJustEnough(int cases) {
    TraceOptions options = OSAKA.withAtLeast(cases).withDays(60);
    Trace.Control control = KANSEN.trace(options).control();
    ToDoubleFunction<TraceOptions> risk = own -> KANSEN.trace(own).control().chance();
    assertThat(risk.applyAsDouble(options.withTracing(control.leastTracing())))
        .isBetween(0.0499, 0.05);
    assertThat(risk.applyAsDouble(options.withResponseDay((int) control.latestResponse())))
        .isLessThanOrEqualTo(0.05);
    assertThat(risk.applyAsDouble(options.withResponseDay((int) control.latestResponse() + 1)))
        .isGreaterThan(0.05);
  }

  @Test
  void aRiskThatNothingMeetsOrThatNeedsNothingSaysSo() {
    assertThat(KANSEN.trace(OSAKA.withAtLeast(1)).control().leastTracing()).isNaN();
    Trace.Control calm = KANSEN.trace(TraceOptions.of(0)).control();
    assertThat(List.of(calm.chance(), calm.leastTracing(), calm.latestResponse()))
        .containsExactly(0.0, 0.0, NO_LIMIT);
  }

  @Test
  void aGridHasTheNumbersOfSingleRuns() {
    Trace.Grid grid =
        KANSEN.trace(
            OSAKA,
            List.of(
                Sweep.Axis.range("r0", 1, 5, 1),
                new Sweep.Axis("response-day", List.of(3.0, 9.0))));
    Trace single = KANSEN.trace(TraceOptions.of(2).withTracing(0.5).withResponseDay(3));
    assertThat(grid.rows())
        .hasSize(10)
        .element(2)
        .isEqualTo(
            new Trace.Row(
                List.of(2.0, 3.0), single.meanByRecursion(), single.patients(), single.noCases()));
  }

  @Test
  @Tag("long")
  void aResponseAfterSusceptiblesHaveRunShortControlsNothing() {
    Trace trace = KANSEN.trace(OSAKA.withResponseDay(150).withPopulation(2000).withDays(NO_LIMIT));
    assertThat(trace.ending().orElseThrow().uncontrolled())
        .isCloseTo(
            trace.sizes().stream()
                .filter(row -> row.cases() == 200)
                .findFirst()
                .orElseThrow()
                .atLeast(),
            within(0.02));
    assertThat(List.of(trace.ending().orElseThrow().lastDay().value(), trace.patients()))
        .allMatch(number -> number.isNaN());
  }

  @Test
  @Tag("long")
  void aShortageOfSusceptiblesLowersTheChanceOfReachingATenth() {
    TraceOptions options = OSAKA.withTracing(0.1).withPopulation(2000).withAtLeast(200);
    Trace whole = KANSEN.trace(options.withDays(NO_LIMIT));
    assertThat(whole.ending().orElseThrow().uncontrolled()).isEqualTo(whole.control().chance());
    assertThat(KANSEN.trace(options).ending().orElseThrow().uncontrolled())
        .isCloseTo(whole.control().chance(), within(0.015));
  }

  @Test
  @Tag("long")
  void aSkewedR0IsIntegratedWellAndAMeanFromItsFarTailIsDoubted() {
    double none = (Math.pow(1 + 9 * 4 / 6.0, -1 / 9.0) + Math.pow(1 + 9 * 3 / 6.0, -1 / 9.0)) / 2;
    assertThat(KANSEN.trace(TraceOptions.of("gamma(mean=1, sd=3)").withDays(10)).noCases())
        .isCloseTo(none, within(1e-4));
    assertThat(
            Models.codes(
                KANSEN.trace(TraceOptions.of("lognormal(mean=2, sd=2)").withDays(40)).warnings()))
        .contains(Code.UNDEFINED_OUTPUT);
  }

  @Test
  void threadsChangeNothing() {
    TraceOptions options = OSAKA.withPopulation(200);
    assertThat(KANSEN.withThreads(1).trace(options))
        .isEqualTo(KANSEN.withThreads(3).trace(options));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a;0;1 | cannot last 0 days", "a;2.5;1 | whole days", "a;uniform(5, 2);1 | shortest first",
            "a;table(0, 0.5, 0.6);1 | add up to 1.1", "a;table(0.5, 0.5);1 | at least one",
        "a;table(0, 1.5, -0.5);1 | negative", "a;geometric(p=2, min=1, max=3);1 | at most 1",
            "a;gamma(mean=-3, sd=1);1 | no stay", "a;gamma(3, 1);1 | no stay", "a;9999;1 | 365",
        "a;3;-1 | infectiousness cannot", "a;3;1 2 | can last 3", "a;3;0 | no stage is infectious",
            "a;3;1 / a;2;1 | name of its own"
      })
  void anImpossibleStageIsNamedWithItsLine(String rows, String words) {
    Problem problem = Models.problem(() -> KANSEN.trace(with(OSAKA, rows)));
    assertThat(problem.toString()).contains(words, "h.csv:");
  }
}
