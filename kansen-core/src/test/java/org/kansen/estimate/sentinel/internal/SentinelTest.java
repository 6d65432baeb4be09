package org.kansen.estimate.sentinel.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.Models.model;
import static org.kansen.Models.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Counts;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.internal.ContactMatrix;
import org.kansen.estimate.sentinel.Sentinel;
import org.kansen.estimate.sentinel.SentinelOptions;
import org.kansen.math.Estimate;
import org.kansen.math.internal.CountSampler;
import org.kansen.math.internal.Matrices;
import org.kansen.math.internal.Streams;
import org.kansen.model.Model;
import org.kansen.problem.Code;

class SentinelTest {
  private static final double[] TRUE_RATES = {0.154, 0.0157, 0.0181};
  private static final Seasons THREE = new Seasons("0-19, 20-59, 60+");
  private static final int WEEKS = 26;
  private static final double[][] INFECTED = THREE.weekly(THREE.at(1.4), WEEKS);

  private static Sentinel study(String file, Sentinel.Method method) {
    return KANSEN.sentinel(
        List.of(DataFile.of(Seasons.EXAMPLE.resolve(file))),
        DataOptions.DEFAULT,
        SentinelOptions.of(
                DataFile.of(Seasons.EXAMPLE.resolve("contacts.csv")),
                DataFile.of(Seasons.EXAMPLE.resolve("population.csv")),
                1 / 0.3)
            .withMethod(method));
  }

  private static Sentinel of(int weeks, ContactMatrix.Entries reports, SentinelOptions options) {
    return KANSEN.sentinel(THREE.table(weeks, reports), DataOptions.DEFAULT, options);
  }

  private static double[] rates(Sentinel result) {
    return result.groups().stream().mapToDouble(group -> group.reporting().value()).toArray();
  }

  private static void assertRates(Sentinel result, double percent) {
    IntStream.range(0, 3)
        .forEach(
            i -> assertThat(rates(result)[i]).isCloseTo(TRUE_RATES[i], withinPercentage(percent)));
  }

  @Test
  void thePeakMethodFindsThreeRootsAndBeatsThePublishedEstimates() {
    Sentinel result = study("exact.csv", Sentinel.Method.PEAK);
    double[] published = {0.161, 0.0189, 0.0227};
    IntStream.range(0, 3)
        .forEach(
            i ->
                assertThat(rates(result)[i])
                    .isCloseTo(TRUE_RATES[i], within(published[i] - TRUE_RATES[i])));
    assertThat(rates(result)).containsExactly(new double[] {0.1553, 0.0160, 0.0177}, within(5e-5));
    assertThat(result.roots()).hasSize(3);
    assertThat(codes(result.warnings())).doesNotContain(Code.POOR_FIT);
  }

  @Test
  void theLikelihoodOfNoisyWeeksIsWithinThreePercent() {
    Sentinel result = study("weekly.csv", Sentinel.Method.LIKELIHOOD);
    assertRates(result, 3);
    assertThat(result.r0().value()).isCloseTo(1.1008, within(5e-4));
    assertThat(result.groups()).allMatch(Sentinel.Group::reproduced);
    assertThat(result.variants())
        .extracting(Sentinel.Variant::change)
        .contains(Sentinel.Change.values());
    assertThat(result.variants())
        .filteredOn(variant -> variant.change() == Sentinel.Change.MATRIX)
        .allMatch(
            variant ->
                variant.logLikelihoodGain() < 0
                    && Math.abs(variant.parts().get(2).ratio() - 1) > 0.01);
  }

  @Test
  void theGradientIsThatOfTheHeight() {
    Season season =
        new Inputs(
                THREE.table(WEEKS, (i, week) -> 40 + 0.01 * INFECTED[i][week]),
                DataOptions.DEFAULT,
                Seasons.OPTIONS
                    .withBackground(true)
                    .withImmune(Counts.file("i", "age,x / *,0.2"))
                    .withSerosurvey(Counts.file("s", "age,positive,tested / 0-19,30,100")))
            .season;
    CurveLikelihood likelihood = new CurveLikelihood(season, 1.4);
    double[] position = {0.3, -13, -14, -12, -4, -5, -4.5, 1, 2, 1.5, 3, -0.2};
    double[] gradient = likelihood.at(position).gradient();
    for (int k = 0; k < position.length; k++) {
      double[] unit = new double[position.length];
      unit[k] = 1;
      assertThat(
              (likelihood.at(Matrices.plus(position, 1e-6, unit)).height()
                      - likelihood.at(Matrices.plus(position, -1e-6, unit)).height())
                  / 2e-6)
          .isCloseTo(gradient[k], withinPercentage(1e-2));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.15, 1.5, 2.5})
  void curvesFromTheGeneralEngineGiveBackTheirRatesAndR0(double r0) {
    int weeks = (int) (7 + 8 / (r0 - 1));
    double[][] infected = THREE.weekly(THREE.at(r0), weeks);
    Sentinel result = of(weeks, (i, week) -> TRUE_RATES[i] * infected[i][week], Seasons.OPTIONS);
    assertRates(result, 0.1);
    assertThat(result.r0().value()).isCloseTo(r0, withinPercentage(0.05));
  }

  @Test
  void susceptibilityAndImmunityAreTakenAsTheModelLanguageTakesThem() {
    Model model = THREE.at(1.6).with("s[0-19]", 1.3).with("s[60+]", 0.6);
    double[][] infected =
        THREE.weekly(model.with("immune[60+]", 0.4).with("immune[20-59]", 0.2), WEEKS);
    SentinelOptions options =
        Seasons.OPTIONS
            .withSusceptibility(Counts.file("s", "年齢,s / 60歳以上,0.6 / 20歳未満,1.3 / 20～59歳,1"))
            .withImmune(Counts.file("i", "age,share / 0-19,0 / 20-59,0.2 / 60+,0.4"));
    Sentinel result = of(WEEKS, (i, week) -> TRUE_RATES[i] * infected[i][week], options);
    assertRates(result, 0.1);
    assertThat(result.r0().value())
        .isCloseTo(KANSEN.explain(model, List.of()).r0().value(), withinPercentage(0.05));
  }

  @Test
  void aSerosurveyFindsImmunityThatTheCurvesCannotShow() {
    double[][] infected = THREE.weekly(THREE.at(2).with("immune", 0.3), WEEKS);
    ContactMatrix.Entries reports = (i, week) -> TRUE_RATES[i] * infected[i][week];
    Sentinel blind = of(WEEKS, reports, Seasons.OPTIONS);
    assertThat(rates(blind)[0]).isCloseTo(0.7 * TRUE_RATES[0], withinPercentage(0.1));
    long positive =
        Math.round(2000 * Arrays.stream(infected[1]).sum() / blind.groups().get(1).population());
    Sentinel anchored =
        of(
            WEEKS,
            reports,
            Seasons.OPTIONS.withSerosurvey(
                Counts.file("s", "age,tested,positive / 20-59,2000," + positive)));
    assertRates(anchored, 0.3);
    assertThat(anchored.susceptible().value()).isCloseTo(0.7, within(0.002));
    assertThat(anchored.r0().upper() / anchored.r0().value())
        .as("the survey's own error")
        .isCloseTo(Math.exp(1.96 * Math.sqrt(1.0 / positive - 1 / 2000.0)), within(0.01));
  }

  @Test
  void aBackgroundAndAStepInClinicsAreDividedOut() {
    StringBuilder text = new StringBuilder("week,age,reports,clinics\n");
    for (int cell = 0; cell < 3 * WEEKS; cell++) {
      int clinics = cell / 3 < 12 ? 600 : 1000;
      text.append(
          cell / 3
              + ","
              + THREE.labels.get(cell % 3)
              + ","
              + Math.round(
                  clinics / 1000.0 * (5000 + TRUE_RATES[cell % 3] * INFECTED[cell % 3][cell / 3]))
              + ","
              + clinics
              + "\n");
    }
    assertRates(
        KANSEN.sentinel(
            List.of(Counts.file("r.csv", text.toString())),
            DataOptions.DEFAULT.withCount("reports"),
            Seasons.OPTIONS.withPer("clinics").withBackground(true)),
        0.1);
  }

  @Test
  void aGroupThatPeaksAtAnotherTimeOrASecondWaveIsAPoorFit() {
    Sentinel late =
        of(
            WEEKS,
            (i, week) -> 0.01 * INFECTED[i][i == 2 ? Math.max(0, week - 3) : week],
            Seasons.OPTIONS);
    assertThat(late.warnings().get(0).toString()).contains("poor-fit", "'60+'", "too early");
    assertThat(
            codes(
                of(
                        WEEKS + 8,
                        (i, week) ->
                            0.01
                                * (INFECTED[i][Math.min(week, WEEKS - 1)]
                                    + INFECTED[i][Math.max(0, week - 8)]),
                        Seasons.OPTIONS)
                    .warnings()))
        .contains(Code.POOR_FIT);
  }

  @Test
  void aWaveThatHasNotTurnedHasNoEstimate() {
    Sentinel result = of(11, (i, week) -> 0.01 * INFECTED[i][week], Seasons.OPTIONS);
    assertThat(result.infections().isKnown()).isFalse();
    assertThat(codes(result.warnings())).contains(Code.NOT_ESTIMABLE);
    assertThat(
            of(11, (i, week) -> (week == 10 ? 0.001 : 0.01) * INFECTED[i][week], Seasons.OPTIONS)
                .infections()
                .isKnown())
        .as("with its last week incomplete")
        .isFalse();
  }

  @Test
  void aHolidayIsNamed() {
    assertThat(
            of(WEEKS, (i, week) -> (week == 16 ? 0.002 : 0.01) * INFECTED[i][week], Seasons.OPTIONS)
                .warnings()
                .toString())
        .contains("week 16 are less than half");
  }

  @Test
  void oneColumnOfClinicsServesAWideTable() {
    String rows =
        IntStream.range(0, WEEKS)
            .mapToObj(
                week ->
                    week
                        + ","
                        + IntStream.range(0, 3)
                            .mapToObj(
                                i ->
                                    ""
                                        + Math.round(
                                            (1 + week % 2)
                                                / 2.0
                                                * TRUE_RATES[i]
                                                * INFECTED[i][week]))
                            .collect(Collectors.joining(","))
                        + ","
                        + 50 * (1 + week % 2))
            .collect(Collectors.joining(" / "));
    assertRates(
        KANSEN.sentinel(
            List.of(Counts.file("r.csv", "week,0-19,20-59,60+,clinics / " + rows)),
            DataOptions.DEFAULT,
            Seasons.OPTIONS.withPer("clinics")),
        0.1);
  }

  @Test
  void moreReportsThanTheShapeAllowsHoldARateAtOneAndSaySo() {
    Sentinel result =
        of(WEEKS, (i, week) -> (i == 2 ? 1.6 : 0.1) * INFECTED[i][week], Seasons.OPTIONS);
    assertThat(rates(result)[2]).isEqualTo(1);
    assertThat(codes(result.warnings())).contains(Code.AT_BOUND);
  }

  @Test
  void aRootWithARateAboveOneIsListedButIsNoEstimate() {
    DataFile few = Counts.file("n.csv", "age,population / 0-19,179752 / 20-59,508322 / 60+,311926");
    Sentinel result =
        KANSEN.sentinel(
            List.of(DataFile.of(Seasons.EXAMPLE.resolve("exact.csv"))),
            DataOptions.DEFAULT,
            SentinelOptions.of(DataFile.of(Seasons.EXAMPLE.resolve("contacts.csv")), few, 1 / 0.3)
                .withMethod(Sentinel.Method.PEAK));
    assertThat(result.roots().get(0).reporting().get(0)).isCloseTo(1.553, within(1e-3));
    assertThat(result.groups()).noneMatch(group -> group.reporting().isKnown());
  }

  @Test
  @Tag("long")
  void noInputGivesARateAboveOneOrMoreInfectionsThanPeople() {
    int known = 0;
    for (int trial = 0; trial < 40; trial++) {
      Streams random = new Streams(7, trial, 1);
      double[] heights = random.doubles(3, -1, 14).map(Math::exp).toArray();
      double[] peaks = random.doubles(3, 8, trial % 2 == 0 ? 8.3 : 16).toArray();
      double width = random.nextDouble(1, 6);
      double k = Math.exp(random.nextDouble(0, 16));
      Sentinel result =
          of(
              20,
              (i, week) ->
                  CountSampler.negativeBinomial(
                      random, heights[i] * Math.exp(-Math.pow((week - peaks[i]) / width, 2)), k),
              Seasons.OPTIONS.withMethod(Sentinel.Method.values()[trial % 3 / 2]));
      known += result.infections().isKnown() ? 1 : 0;
      for (Sentinel.Group group : result.groups()) {
        for (Estimate share :
            List.of(
                group.reporting(),
                new Estimate(
                    group.infections().value() / group.population(),
                    group.infections().lower() / group.population(),
                    group.infections().upper() / group.population()))) {
          assertThat(
                  DoubleStream.of(share.lower(), share.value(), share.upper())
                      .filter(x -> !Double.isNaN(x))
                      .boxed()
                      .toList())
              .isSorted()
              .allMatch(x -> x >= 0 && x <= 1);
        }
      }
      assertThat(result.variants())
          .flatExtracting(Sentinel.Variant::parts)
          .allMatch(part -> part.reporting() <= 1 && part.infections() >= 0);
    }
    assertThat(known).isPositive();
  }

  @Test
  void labelsThatDifferFromThePopulationsAreListed() {
    assertThat(
            problem(
                    () ->
                        KANSEN.sentinel(
                            List.of(
                                Counts.file("r.csv", "week,0-17,18-59,60+ / 1,1,2,3 / 2,3,4,5")),
                            DataOptions.DEFAULT,
                            Seasons.OPTIONS))
                .message())
        .contains("lacks '0-17' and '18-59'");
  }
}
