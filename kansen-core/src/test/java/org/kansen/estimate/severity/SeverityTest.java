package org.kansen.estimate.severity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Tables.assertNear;
import static org.kansen.Tables.assertWarns;
import static org.kansen.Tables.csv;
import static org.kansen.Tables.example;

import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Kansen;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

class SeverityTest {
  private static final Kansen KANSEN = Kansen.create();
  private static final SeverityOptions PLAIN = SeverityOptions.DEFAULT;
  private static final DataOptions TOTALS = DataOptions.DEFAULT.withCumulative(true);
  private static final LocalDate FIRST = LocalDate.of(2020, 1, 6);
  private static final DetectionOptions JAPAN =
      DetectionOptions.DEFAULT
          .withIfrTable(example("covid-severity/china.csv"))
          .withPopulationTable(example("covid-severity/population.csv"));

  private static Severity severity(DataFile file, SeverityOptions options) {
    return KANSEN.severity(file, DataOptions.DEFAULT, options);
  }

  private static Detection detection(
      int earlier, int confirmed, int deaths, DetectionOptions options) {
    return KANSEN.detection(
        csv(
            "date,confirmed,deaths | 2020-03-17,"
                + earlier
                + ",0 | 2020-03-31,"
                + confirmed
                + ","
                + deaths),
        TOTALS,
        options);
  }

  @Test
  void fatalityByAgeInChina() {
    Severity severity = severity(example("covid-severity/china.csv"), PLAIN);
    assertNear(severity.all().cfr(), 0.02290, 0.02153, 0.02433, 5e-6);
    assertThat(severity.groups().get(8).label()).isEqualTo("80+");
    assertThat(severity.groups().get(8).fatality().cfr().value()).isCloseTo(0.148, within(5e-4));
    assertNear(
        severity.groups().get(0).fatality().cfr(), 0, 0, 1 - Math.pow(0.025, 1 / 416.0), 1e-9);
  }

  @Test
  void moreDeathsThanOutcomesGiveAtMostOneAndAWarning() {
    Severity severity =
        severity(
            csv("date,cases,deaths | 2020-01-01,126,0 | 2020-01-02,60,60 | 2020-01-03,50,71"),
            PLAIN.withDelay("table(0, 0, 1)"));
    assertThat(List.of(severity.all().deaths(), severity.all().followed()))
        .containsExactly(131.0, 126.0);
    assertNear(severity.all().cfr(), 1, severity.all().naive().lower(), 1, 0);
    assertWarns(
        severity.warnings(), Code.DOUBTFUL_ASSUMPTION, "131 deaths, but with this delay only 126");
  }

  /**
   * Under growth at a rate r, the share of deaths that have come is the delay's Laplace transform
   * at r.
   */
  @Test
  void theCorrectionUnderSteadyGrowthIsTheClosedForm() {
    Severity.Fatality all =
        severity(
                csv(
                    "date,cases,deaths",
                    150,
                    day ->
                        FIRST.plusDays(day) + "," + Math.round(100 * Math.exp(0.1 * day)) + ",1"),
                PLAIN.withDelay("gamma(shape=4, scale=3)"))
            .all();
    assertThat(all.followed() / all.cases()).isCloseTo(Math.pow(1 + 0.1 * 3, -4), within(3e-4));
  }

  @Test
  void simulatedOutbreaksAreCoveredAndEveryFormAgrees() {
    int held = 0;
    SeverityOptions options = PLAIN.withDelay("exponential(mean=8)");
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      int[][] days = new int[42][2];
      DataFile list =
          csv(
              "onset,outcome",
              1000,
              i -> {
                double onset = 10 * Math.log1p(random.nextDouble() * Math.expm1(4.2));
                double death =
                    random.nextDouble() < 0.2 ? onset - 8 * Math.log(random.nextDouble()) : 99;
                days[(int) onset][0]++;
                days[(int) Math.min(41, death)][1] += death < 42 ? 1 : 0;
                return FIRST.plusDays((int) onset) + (death < 42 ? ",死亡" : ",入院中");
              });
      Severity.Fatality all =
          severity(
                  csv(
                      "date,cases,deaths",
                      42,
                      day -> FIRST.plusDays(day) + "," + days[day][0] + "," + days[day][1]),
                  options)
              .all();
      held += all.cfr().holds(0.2) ? 1 : 0;
      assertThat(all.naive().upper()).isLessThan(0.18);
      if (seed < 3) {
        assertNear(
            severity(list, options.withAsOf(FIRST.plusDays(41).toString())).all().cfr(),
            all.cfr().value(),
            all.cfr().lower(),
            all.cfr().upper(),
            1e-9);
        IntBinaryOperator weekly =
            (week, column) -> IntStream.range(0, 7).map(day -> days[7 * week + day][column]).sum();
        assertThat(
                severity(
                            csv(
                                "date,cases,deaths",
                                6,
                                week ->
                                    FIRST.plusWeeks(week)
                                        + ","
                                        + weekly.applyAsInt(week, 0)
                                        + ","
                                        + weekly.applyAsInt(week, 1)),
                            options)
                        .all()
                        .cfr()
                        .value()
                    / all.cfr().value())
            .isCloseTo(0.96, within(0.04));
      }
    }
    assertThat(held).isGreaterThanOrEqualTo(181);
  }

  @Test
  void aLineListKeepsUnknownsAndEmptyGroupsApart() {
    Severity severity =
        severity(
            csv(
                "id,age,outcome | 1,31,Recovered | 2,55,Dead | 3,52,alive | 4,,dead | 5,33, |"
                    + " Total,,"),
            PLAIN);
    assertThat(
            severity.groups().stream()
                .map(group -> group.label() + " " + group.fatality().cfr().value()))
        .containsExactly("30-39 0.0", "40-49 NaN", "50-59 0.5", "unknown 1.0");
    assertThat(severity.resolved().orElseThrow().value()).isEqualTo(2 / 3.0);
    assertWarns(severity.warnings(), Code.NOT_ESTIMABLE, "'40-49', with no cases");
    assertWarns(severity.warnings(), Code.MISSING_VALUES, "1 case is not known");
    assertThat(
            severity(csv("onset,date_of_death | 2020-01-01, | 2020-01-02,2020-01-09"), PLAIN)
                .all()
                .cfr()
                .value())
        .isEqualTo(0.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "age,deaths,cases | 0-9,5,4; more under 'deaths'",
        "age,deaths,cases | 0-9,0.5,40; whole number",
        "id,outcome | a,1 | b,0; does not say whether this case died",
        "id,outcome | a,dead | b,; --missing zero",
        "date,cases,deaths | 2020-01-01,1,3 | 2020-01-02,0,0; 3 deaths among 1 case"
      })
  void aMistakeIsNamed(String text, String words) {
    assertThatThrownBy(() -> severity(csv(text), PLAIN))
        .isInstanceOf(KansenException.class)
        .hasMessageContaining(words);
  }

  @Test
  void noTotalIsCountedTwiceAndNoDeathIsDroppedInSilence() {
    String parts = ",300,12 | A市,100,4 | B市,200,8";
    assertThat(severity(csv("地域,患者数,死亡者数 | 県計" + parts), PLAIN).all().cases()).isEqualTo(300);
    assertWarns(
        severity(csv("地域,患者数,死亡者数 | 東部" + parts), PLAIN).warnings(),
        Code.DOUBTFUL_DATA,
        "first row equals");
    DataFile list = csv("年齢,転帰,死亡日 | 81,入院中,2024/1/12 | 70,死亡,不明 | 75,死亡退院,2024/1/9 | 60,転院,");
    assertWarns(severity(list, PLAIN).warnings(), Code.DOUBTFUL_DATA, "1 row with a date");
    assertWarns(
        severity(list, PLAIN.withOutcome("転帰=死亡")).warnings(), Code.DOUBTFUL_DATA, "'死亡退院'");
    assertWarns(
        severity(list, PLAIN.withOutcome("死亡日")).warnings(),
        Code.MISSING_VALUES,
        "1 case is not known");
  }

  @Test
  void japansPublishedDetectionRate() {
    Detection detection = KANSEN.detection(example("covid-severity/published.csv"), TOTALS, JAPAN);
    assertThat(detection.ifr().value()).isCloseTo(0.016047, within(5e-7));
    assertThat(detection.latest().infectionsEarlier().value()).isCloseTo(3490, within(0.5));
    assertThat(detection.latest().rate().value()).isCloseTo(0.25, within(5e-3));
    assertThat(detection.latest().infections().value()).isCloseTo(7762, within(1.0));
    assertThat(detection.latest().prevalence().value()).isCloseTo(7762 / 126.476e6, within(1e-8));
    assertThat(detection.warnings()).noneMatch(warning -> warning.code() == Code.IMPLAUSIBLE);
  }

  @Test
  void withAKnownRatioTheIntervalIsThatOfTheDeaths() {
    // The exact limits of a count of 10 are 4.7954 and 18.390.
    assertNear(
        detection(100, 200, 10, DetectionOptions.DEFAULT.withIfr(0.01))
            .latest()
            .infectionsEarlier(),
        1000,
        479.54,
        1839.04,
        0.01);
  }

  @Test
  void anImplausibleRateIsWarnedOfAndAnImpossibleOneIsWithheld() {
    Detection high = detection(3140, 4000, 56, JAPAN);
    assertWarns(high.warnings(), Code.IMPLAUSIBLE, "90%");
    assertThat(high.latest().rate().upper()).isEqualTo(1);
    for (Detection impossible :
        List.of(
            detection(5000, 6000, 56, JAPAN),
            detection(
                100, 900, 50, DetectionOptions.DEFAULT.withIfr(0.01).withPopulation(20_000)))) {
      assertWarns(impossible.warnings(), Code.IMPLAUSIBLE, "impossible");
      assertThat(impossible.latest().infections().isKnown()).isFalse();
    }
    Detection none = detection(20, 40, 0, JAPAN);
    assertThat(none.latest().rate().isKnown()).isFalse();
    assertThat(none.latest().rate().lower()).isPositive();
    assertWarns(none.warnings(), Code.NOT_ESTIMABLE, "nobody has died");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "table(1) | the delay has no weight",
        "gamma(mean=3000, sd=900) | the delay reaches beyond"
      })
  void aFaultyDelayIsNotCalledAGenerationTime(String spelling, String words) {
    assertThatThrownBy(
            () -> severity(csv("day,cases,deaths | 1,9,0 | 2,9,1"), PLAIN.withDelay(spelling)))
        .hasMessageContaining(words);
  }

  @Test
  void aDeathThatIsDeniedIsNone() {
    Severity.Fatality all = severity(csv("id,転帰 | a,死亡 | b,死亡なし | c,死亡退院 | d,退院"), PLAIN).all();
    assertThat(List.of(all.deaths(), all.cases())).containsExactly(2.0, 4.0);
  }
}
