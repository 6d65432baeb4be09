package org.kansen.estimate.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.kansen.Tables.assertWarns;
import static org.kansen.Tables.csv;
import static org.kansen.Tables.example;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Kansen;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;

class CurveTest {
  private static final Kansen KANSEN = Kansen.create();
  private static final CurveOptions PLAIN = CurveOptions.DEFAULT;
  private static final DataFile NEW_YEAR =
      csv(
          "onset,sex,age | 2020-12-31,男性,40代 | 2021-01-03,女,10歳未満 | 2021-01-03,F,不明 |"
              + " 2021-01-04,,100歳以上 | 2021-02-01,m,40代 | ,f,20代");

  private static CurveOptions every(int count, CurveOptions.Unit unit) {
    return PLAIN.withEvery(new CurveOptions.Step(count, unit));
  }

  private static List<Double> totals(DataFile file, DataOptions reading, CurveOptions options) {
    return KANSEN.curve(file, reading, options).course().orElseThrow().bars().stream()
        .map(EpidemicCurve.Bar::total)
        .toList();
  }

  @Test
  void barsFollowTheCalendar() {
    assertThat(totals(NEW_YEAR, DataOptions.DEFAULT, PLAIN))
        .hasSize(33)
        .startsWith(1.0, 0.0, 0.0, 2.0, 1.0);
    assertThat(totals(NEW_YEAR, DataOptions.DEFAULT, every(1, CurveOptions.Unit.WEEK)))
        .containsExactly(3.0, 1.0, 0.0, 0.0, 0.0, 1.0);
    assertThat(
            totals(
                NEW_YEAR,
                DataOptions.DEFAULT.withWeeks(DataOptions.Weeks.MMWR),
                every(1, CurveOptions.Unit.WEEK)))
        .containsExactly(1.0, 3.0, 0.0, 0.0, 0.0, 1.0);
    assertThat(totals(NEW_YEAR, DataOptions.DEFAULT, every(1, CurveOptions.Unit.MONTH)))
        .containsExactly(1.0, 3.0, 1.0);
    assertThat(
            totals(
                NEW_YEAR, DataOptions.DEFAULT.withFrom("2021-01-03").withTo("2021-01-04"), PLAIN))
        .containsExactly(2.0, 1.0);
  }

  @Test
  void groupsAndThePyramidCountTheSameCasesWithUnknownsApart() {
    EpidemicCurve curve =
        KANSEN.curve(
            NEW_YEAR, DataOptions.DEFAULT.withBy("sex"), PLAIN.withAges(List.of(0.0, 20.0, 60.0)));
    assertThat(curve.cases()).isEqualTo(5);
    assertThat(curve.course().orElseThrow().groups()).containsExactly("female", "male", "unknown");
    assertThat(curve.pyramid().stream().map(group -> group.label() + group.bySex() + group.cases()))
        .containsExactly(
            "0-19[0.0, 1.0]1.0", "20-59[2.0, 0.0]2.0", "60+[0.0, 0.0]1.0", "unknown[0.0, 1.0]1.0");
    assertWarns(curve.warnings(), Code.MISSING_VALUES, "1 of 6");
    assertThatThrownBy(
            () -> KANSEN.curve(NEW_YEAR, DataOptions.DEFAULT, PLAIN.withAges(List.of(0.0, 45.0))))
        .hasMessageContaining("both sides of the age 45");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "onset | 2020-04-01 23:10 | 2020-04-02T00:59:59Z | 2020-04-02 01:00",
        "onset | 2020/4/1 11:10 PM | 2020/4/2 12:59 AM | 2020/4/2 1:00 AM",
        "発症日時 | 令和2年4月1日 23時10分 | 2020年4月2日 0時半 | 2020年4月2日 1時",
        "発症日,発症時刻 | 2020-04-01,午後11時 | 2020-04-01,24:30 | 2020-04-01,25:00",
        "onset_date,onset_time | 2020-04-01,2310 | 2020-04-02,0.0408 | 2020-04-02,1 am",
        "onset_date | 43922.97 | 43923.03 | 43923.05"
      })
  void timesOfDayAreReadInManySpellings(String text) {
    List<EpidemicCurve.Bar> bars =
        KANSEN
            .curve(csv(text), DataOptions.DEFAULT, every(1, CurveOptions.Unit.HOUR))
            .course()
            .orElseThrow()
            .bars();
    assertThat(bars).extracting(EpidemicCurve.Bar::total).containsExactly(1.0, 1.0, 1.0);
    assertThat(bars.get(1).from()).isEqualTo(LocalDate.of(2020, 4, 2).toEpochDay());
  }

  @Test
  void aWorkbookKeepsItsTimesOfDay() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("cases");
      sheet.value(0, 0, "onset");
      for (int row = 1; row <= 3; row++) {
        sheet.value(row, 0, LocalDate.of(2020, 4, 1).atTime(22, 0).plusHours(row));
        sheet.style(row, 0).format("yyyy/m/d h:mm").set();
      }
    }
    assertThat(
            totals(
                DataFile.of("book", bytes.toByteArray()),
                DataOptions.DEFAULT,
                every(1, CurveOptions.Unit.HOUR)))
        .containsExactly(1.0, 1.0, 1.0);
  }

  @Test
  void aDateWithNoTimeIsNeverPutAtMidnight() {
    CurveOptions hourly = every(6, CurveOptions.Unit.HOUR);
    assertThatThrownBy(() -> KANSEN.curve(NEW_YEAR, DataOptions.DEFAULT, hourly))
        .hasMessageContaining("--time");
    assertThatThrownBy(
            () ->
                KANSEN.curve(
                    csv("onset | 2020-04-01 00:00:00 | 2020-04-03 00:00:00"),
                    DataOptions.DEFAULT,
                    hourly))
        .hasMessageContaining("--time");
    EpidemicCurve curve =
        KANSEN.curve(
            csv("onset | 2020-04-01 10:00 | 2020-04-01 | 2020-04-01 13:00"),
            DataOptions.DEFAULT,
            hourly);
    assertThat(curve.cases()).isEqualTo(2);
    assertWarns(curve.warnings(), Code.MISSING_VALUES, "1 case with no time");
  }

  @Test
  void aTableOfCountsIsAddedUpAndNeverSplit() {
    DataFile daily = csv("date,cases", 10, i -> LocalDate.of(2021, 1, 4 + i) + "," + (i % 3 + 1));
    assertThat(totals(daily, DataOptions.DEFAULT, every(1, CurveOptions.Unit.WEEK)))
        .containsExactly(13.0, 6.0);
    assertWarns(
        KANSEN.curve(daily, DataOptions.DEFAULT, every(1, CurveOptions.Unit.WEEK)).warnings(),
        Code.PROVISIONAL,
        "last bar");
    DataFile weekly =
        csv("date,cases", 10, i -> LocalDate.of(2021, 1, 6).plusWeeks(i) + "," + (i % 3 + 1));
    assertThat(totals(weekly, DataOptions.DEFAULT, PLAIN)).hasSize(10);
    assertThatThrownBy(
            () -> KANSEN.curve(weekly, DataOptions.DEFAULT, every(1, CurveOptions.Unit.MONTH)))
        .hasMessageContaining("cannot be split");
  }

  @Test
  void countsAreNeverTakenForPeopleNorNegativesForCases() {
    assertThat(
            totals(
                csv("発症日,男,女,計 | 2024/6/11,3,4,7 | 2024/6/12,5,6,11 | 2024/6/13,1,0,1"),
                DataOptions.DEFAULT,
                PLAIN))
        .containsExactly(7.0, 11.0, 1.0);
    assertThat(
            totals(
                csv("発症日,患者数 | 2024/6/11 6:00,3 | 2024/6/11 12:00,5"),
                DataOptions.DEFAULT,
                every(6, CurveOptions.Unit.HOUR)))
        .containsExactly(3.0, 5.0);
    assertWarns(
        KANSEN
            .curve(csv("日付,検査結果 | 2024/6/11,陽性 | 2024/6/11,陰性"), DataOptions.DEFAULT, PLAIN)
            .warnings(),
        Code.DOUBTFUL_DATA,
        "1 have '陰性'");
  }

  @Test
  void noGroupIsAPerson() {
    assertThatThrownBy(
            () ->
                KANSEN.curve(example("oswego/supper.csv"), DataOptions.DEFAULT.withBy("id"), PLAIN))
        .hasMessageContaining("holds only counts");
  }

  @Test
  void aSpoiltAgeCostsOnlyThePyramid() {
    EpidemicCurve curve =
        KANSEN.curve(csv("onset,age | 2020-04-01,31 | 2020-04-02,999"), DataOptions.DEFAULT, PLAIN);
    assertThat(curve.cases()).isEqualTo(2);
    assertThat(curve.pyramid()).isEmpty();
    assertWarns(curve.warnings(), Code.DOUBTFUL_DATA, "test.csv:3");
  }

  @ParameterizedTest
  @CsvSource({"age_last_birthday, 60-69", "age_days, 0", "age (weeks), 1", "age_months, 5"})
  void aHeadingGivesAnAgeItsUnit(String heading, String group) {
    assertThat(
            KANSEN
                .curve(
                    csv("onset," + heading + " | 2021-01-03,60 | 2021-01-04,62"),
                    DataOptions.DEFAULT,
                    PLAIN.withAge(heading))
                .pyramid())
        .extracting(EpidemicCurve.AgeGroup::label)
        .containsExactly(group);
  }

  @Test
  void anAfternoonIsKeptWhenAZoneFollowsIt() {
    assertThat(
            totals(
                csv("onset,sex | 2021-01-03 03:00 AM JST,f | 2021-01-03 03:00 PM JST,m"),
                DataOptions.DEFAULT,
                every(12, CurveOptions.Unit.HOUR)))
        .containsExactly(1.0, 1.0);
  }
}
