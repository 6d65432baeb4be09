package org.kansen.estimate.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Counts.every;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.Models.problem;
import static org.kansen.estimate.reproduction.ReproductionOptions.DEFAULT;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Counts;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Incidence;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Gammas;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Words;

class EstimatorTest {
  private static final GenerationTime GAMMA = KANSEN.generationTime("gamma(mean=3, sd=1.5)");
  private static final GenerationTime NEXT_DAY = KANSEN.generationTime("table(0, 1)");

  private static double[] growing(double rate, int days) {
    return IntStream.range(0, days)
        .mapToDouble(day -> Math.rint(1e6 * Math.exp(rate * day)))
        .toArray();
  }

  private static List<Rt.Point> points(
      Incidence data, GenerationTime time, ReproductionOptions options) {
    return KANSEN.rt(data, time, options).courses().get(0).points();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          exponential(mean=4) | 1.4
          exponential(rate=1/4) | 1.4
          gamma(shape=2, rate=0.5) | 1.44
          gamma(shape=2, scale=2) | 1.44
          weibull(shape=1, scale=4) | 1.4
          normal(10, 1) | 2.7047243
          table(0, 0, 1) | 1.2214028
          """)
  void growthFollowsTheClosedForms(String spelling, double r0) {
    assertThat(
            KANSEN
                .r0(every(1, growing(0.1, 10)), KANSEN.generationTime(spelling), DEFAULT)
                .byGrowth()
                .estimate()
                .value())
        .isCloseTo(r0, withinPercentage(0.002));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gamma(mean=8, sd=3)",
        "lognormal(mean=8, sd=3)",
        "lognormal(meanlog=2.013653, sdlog=0.362735)",
        "weibull(mean=8, sd=3)",
        "ｇａｍｍａ（mean＝８，sd＝３）"
      })
  void wholeDaysKeepTheMeanAndAddSheppardsTwelfth(String spelling) {
    GenerationTime.Realised realised =
        KANSEN.rt(every(1, growing(0, 9)), KANSEN.generationTime(spelling), DEFAULT).generation();
    assertThat(realised.realisedMean()).isCloseTo(8, within(0.005));
    assertThat(realised.realisedSd()).isCloseTo(Math.sqrt(9 + 1 / 12.0), within(0.015));
  }

  @Test
  void whatIsCutFromAGenerationTimeIsSaid() {
    GenerationTime table =
        KANSEN.generationTime(
            Counts.file("w.csv", "day,probability / 0,0.2 / 1,0.5 / 2,0.3"),
            GenerationTime.Family.GAMMA);
    assertThat(KANSEN.rt(every(1, growing(0, 9)), table, DEFAULT).warnings().get(0).message())
        .contains("20%", "from 1.1 to 1.375");
    assertThat(
            KANSEN
                .rt(every(1, growing(0, 9)), KANSEN.generationTime("normal(mean=2, sd=2)"), DEFAULT)
                .warnings()
                .get(0)
                .message())
        .contains("22.7%", "from 2 to 2.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gamma(3, 1.5) | gamma(mean=3, sd=1.5)
          gama(mean=3, sd=1) | did you mean 'gamma'
          gamma(mean=-3, sd=1) | half a day
          gamma(mean=3, sd=0) | table(0, 0, 1)
          weibull(shape=0, scale=1) | half a day
          table(1) | no weight after day 0
          3 | neither a known distribution nor a file
          """)
  void aBadGenerationTimeIsRefused(String spelling, String words) {
    assertThat(problem(() -> KANSEN.generationTime(spelling)).toString()).contains(words);
  }

  @ParameterizedTest
  @CsvSource({"CORI, 0.1", "CORI, -0.05", "COHORT, 0.1", "COHORT, -0.05"})
  void weeksAndDaysGiveTheEulerLotkaValue(Rt.Method method, double rate) {
    double[] daily = growing(rate, 70);
    Rt byDay = KANSEN.rt(every(1, daily), GAMMA, DEFAULT.withMethod(method));
    List<Double> weights = byDay.generation().weights();
    double r =
        1
            / IntStream.range(0, weights.size())
                .mapToDouble(day -> weights.get(day) * Math.exp(-rate * day))
                .sum();
    assertThat(byDay.courses().get(0).points().get(68).r().value()).isCloseTo(r, within(1e-4));
    assertThat(
            points(every(7, Counts.weekly(daily)), GAMMA, DEFAULT.withMethod(method))
                .subList(3, 10))
        .allSatisfy(point -> assertThat(point.r().value()).isCloseTo(r, within(1e-4)));
  }

  @Test
  void unevenTotalsGiveTheSameRate() {
    double[] daily = growing(0.1, 40);
    String lines =
        IntStream.of(2, 5, 6, 11, 13, 20, 29, 32, 39)
            .mapToObj(day -> day + "," + Words.exact(Arrays.stream(daily, 0, day + 1).sum()))
            .collect(Collectors.joining(" / ", "day,total / ", ""));
    R0Estimates r0 =
        KANSEN.r0(Counts.read(lines, DataOptions.DEFAULT.withCumulative(true)), NEXT_DAY, DEFAULT);
    assertThat(r0.growthRate().estimate().value()).isCloseTo(0.1, within(1e-6));
    assertThat(r0.byLikelihood().estimate().value()).isCloseTo(Math.exp(0.1), within(1e-4));
  }

  @Test
  void numberedWeeksAreNotDays() {
    R0Estimates r0 =
        KANSEN.r0(Counts.read("week,cases / 1,100 / 2,200 / 3,400 / 4,800 / 5,1"), GAMMA, DEFAULT);
    assertThat(r0.growthRate().estimate().value()).isCloseTo(Math.log(2) / 7, within(1e-9));
  }

  @Test
  void theLastCohortsOfAGrowingOutbreakAreFlagged() {
    Rt rt = KANSEN.rt(every(1, growing(0.1, 40)), GAMMA, DEFAULT.withMethod(Rt.Method.COHORT));
    assertThat(rt.courses().get(0).points().subList(35, 39))
        .extracting(Rt.Point::flag)
        .containsOnly(Rt.Flag.INCOMPLETE);
    assertThat(rt.courses().get(0).latest().orElseThrow().time()).isEqualTo(33);
    assertThat(codes(rt.warnings())).contains(Code.PROVISIONAL);
  }

  @Test
  void importedCasesInfectButAreNobodysOffspring() {
    Incidence data =
        Counts.read(
            "day,cases,abroad / 1,10,10 / 2,30,20 / 3,40,10 / 4,45,5",
            DataOptions.DEFAULT.withImported("abroad"));
    assertThat(KANSEN.r0(data, NEXT_DAY, DEFAULT).byLikelihood().estimate().value())
        .isCloseTo(1, within(1e-12));
    assertThat(points(data, NEXT_DAY, DEFAULT.withWindow(2)).get(3).r().value())
        .isCloseTo((1 + 70) / (0.2 + 70), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0,0,0,0,1,2,4", "0,0,0,0,0,0,0,0,1,2,4", "0,0,0,0,0,0,0,0,0,0"})
  void thePriorIsNeverAnEstimate(String counts) {
    double[] daily = Stream.of(counts.split(",")).mapToDouble(Double::parseDouble).toArray();
    Rt rt = KANSEN.rt(every(1, daily), GAMMA, DEFAULT);
    assertThat(rt.courses().get(0).points())
        .hasSize(daily.length)
        .noneMatch(point -> point.r().isKnown());
    assertThat(codes(rt.warnings())).contains(Code.NOT_ESTIMABLE);
    assertThat(KANSEN.r0(every(1, daily), GAMMA, DEFAULT).byLikelihood().estimate().isKnown())
        .isFalse();
  }

  @Test
  void tooFewDaysAreToldHowManyAreNeeded() {
    assertThat(problem(() -> KANSEN.rt(every(1, 5, 9, 7), GAMMA, DEFAULT)).message())
        .contains("needs 8 days", "there are 3");
  }

  @Test
  void aMissingDayNeedsAChoiceAndIsThenNoZero() {
    String lines = "day,cases / 1,100 / 2,100 / 4,100 / 5,100";
    assertThat(problem(() -> KANSEN.rt(Counts.read(lines), NEXT_DAY, DEFAULT)).toString())
        .contains("day 3", "--missing zero");
    Incidence skipped =
        Counts.read(lines, DataOptions.DEFAULT.withMissing(DataOptions.Missing.SKIP));
    assertThat(points(skipped, NEXT_DAY, DEFAULT.withWindow(3)).get(4).r().value())
        .isCloseTo(201 / 200.2, within(1e-12));
  }

  @Test
  void anUncertainGenerationTimeSpansTheEstimatesOfItsExtremes() {
    // With so many cases, all doubt is the generation time's. R is 1 + r T for an exponential one.
    Incidence data = every(1, growing(0.1, 60));
    ToDoubleFunction<Double> cori =
        mean ->
            points(data, KANSEN.generationTime("gamma(mean=" + mean + ", sd=2)"), DEFAULT)
                .get(59)
                .r()
                .value();
    GenerationTime unsure = KANSEN.generationTime("gamma(mean=6, sd=2)").withErrors(0.5, 0);
    for (Estimate r :
        List.of(
            points(data, unsure, DEFAULT).get(59).r(),
            KANSEN.r0(data, unsure, DEFAULT).byGrowth().estimate(),
            points(data, unsure, DEFAULT.withMethod(Rt.Method.COHORT)).get(35).r())) {
      assertThat(r.lower()).isCloseTo(cori.applyAsDouble(6 - 0.98), withinPercentage(0.2));
      assertThat(r.upper()).isCloseTo(cori.applyAsDouble(6 + 0.98), withinPercentage(0.2));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "gamma, 4.00393, 1.72290",
    "lognormal, 4.02063, 1.85157",
    "weibull, 4.00938, 1.71567"
  })
  void pairsAgreeWithAFitByQuadratureInScipy(String family, double mean, double sd) {
    GenerationTime time =
        KANSEN.generationTime(
            DataFile.of(Path.of("src/test/resources/flu-2009/pairs.csv")),
            GenerationTime.Family.valueOf(family.toUpperCase(Locale.ROOT)));
    GenerationTime.Realised realised =
        KANSEN.rt(every(1, growing(0, 9)), time, DEFAULT).generation();
    assertThat(realised.mean().value()).isCloseTo(mean, withinPercentage(0.01));
    assertThat(realised.sd().value()).isCloseTo(sd, withinPercentage(0.01));
    // The mean of 16 has a standard error of about a quarter of the sd.
    assertThat(realised.mean().upper() - realised.mean().lower()).isBetween(0.9 * sd, 1.5 * sd);
  }

  @Test
  void aPairFarInTheTailStillCounts() {
    String lines =
        "EL,ER,SL,SR" + " / 0,1,2,3 / 0,1,3,4 / 0,1,3,4 / 0,1,4,5".repeat(50) + " / 0,1,25,26";
    GenerationTime time =
        KANSEN.generationTime(Counts.file("pairs", lines), GenerationTime.Family.GAMMA);
    // From SciPy, by quadrature of the survival function.
    assertThat(KANSEN.rt(every(1, growing(0, 9)), time, DEFAULT).generation().sd().value())
        .isCloseTo(1.01301, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {15, 21, 22, 40})
  void countsThatBeginMidOutbreakAreFlaggedAndNotTakenForNoise(int days) {
    double[] counts =
        IntStream.range(0, days)
            .mapToDouble(day -> day == 0 ? 0 : Math.rint(200 * Math.pow(0.95, day)))
            .toArray();
    List<Rt.Point> points = points(every(1, counts), GAMMA, DEFAULT);
    assertThat(points.get(8).flag()).isEqualTo(Rt.Flag.EARLY);
    assertThat(points).allMatch(point -> point.widened().isEmpty());
  }

  @Test
  void sixErraticWeeksGiveNoClearTrend() {
    assertThat(
            points(every(7, 1400, 900, 1700, 1100, 1900, 1000), GAMMA, DEFAULT)
                .get(5)
                .cautious()
                .upper())
        .isGreaterThan(1);
  }

  @Test
  void growthThatImportsDriveIsNotPutDownToLocalCases() {
    String lines =
        IntStream.range(0, 10)
            .mapToObj(day -> day + "," + (400 << day) + "," + (300 << day))
            .collect(Collectors.joining(" / ", "day,cases,abroad / ", ""));
    R0Estimates r0 =
        KANSEN.r0(
            Counts.read(lines, DataOptions.DEFAULT.withImported("abroad")), NEXT_DAY, DEFAULT);
    assertThat(r0.byGrowth().estimate().value()).isCloseTo(0.5, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"exponential(mean=6)", "lognormal(mean=6, sd=6)"})
  void aDeclineFasterThanTheTailHasNoR(String spelling) {
    assertThat(
            KANSEN
                .r0(
                    every(1, growing(-0.22, 15)),
                    KANSEN.generationTime(spelling),
                    DEFAULT.withEnd("14"))
                .byGrowth()
                .estimate()
                .isKnown())
        .isFalse();
  }

  @Test
  void someImmuneAtTheStartRaiseTheAttackRatesR0() {
    double r0 =
        KANSEN
            .r0(
                every(1, 1, 2, 1),
                GAMMA,
                DEFAULT.withPopulation(1000).withInfected(300).withSusceptible(0.6))
            .byAttackRate()
            .orElseThrow()
            .value();
    assertThat(0.6 * (1 - Math.exp(-r0 * 0.3))).isCloseTo(0.3, within(1e-12));
  }

  @Property(seed = "3", tries = 300)
  void oddCountsGiveOrderedIntervalsOrNone(@ForAll long seed) {
    Random random = new Random(seed);
    double size = Math.pow(10, random.nextInt(9));
    Incidence data =
        every(
            random.nextBoolean() ? 1 : 7,
            DoubleStream.generate(
                    () -> Math.floor(random.nextInt(3) * size * Math.pow(random.nextDouble(), 4)))
                .limit(8 + random.nextInt(50))
                .toArray());
    R0Estimates r0 = KANSEN.r0(data, GAMMA, DEFAULT);
    List<Estimate> all =
        new ArrayList<>(List.of(r0.byGrowth().cautious(), r0.byLikelihood().cautious()));
    for (Rt.Method method : Rt.Method.values()) {
      points(data, GAMMA, DEFAULT.withMethod(method))
          .forEach(point -> all.addAll(List.of(point.r(), point.cautious())));
    }
    assertThat(all)
        .noneMatch(
            r ->
                r.lower() > r.value()
                    || r.upper() < r.value()
                    || r.lower() < 0
                    || Double.isInfinite(r.value()));
  }

  @Property(seed = "4", tries = 300)
  void gammaQuantilesAgreeWithTheLibrarys(
      @ForAll @DoubleRange(min = -2, max = 7) double logShape,
      @ForAll @IntRange(min = 1, max = 1999) int tail) {
    double shape = Math.pow(10, logShape);
    double expected = GammaDistribution.of(shape, 1).inverseCumulativeProbability(tail / 2000.0);
    assertThat(new Gammas(tail / 2000.0).at(shape))
        .isCloseTo(expected, within(1e-9 * expected + 1e-290));
  }
}
