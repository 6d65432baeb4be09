package org.kansen.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kansen.Counts.file;
import static org.kansen.Counts.read;
import static org.kansen.Counts.rows;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.Models.problem;
import static org.kansen.data.DataOptions.DEFAULT;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Models;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

/** The layouts are those of real downloads. The numbers are made up. */
class ShapeTest {
  private static final String JHU =
      "Province/State,Country/Region,Lat,Long,1/22/20,1/23/20,1/24/20 /"
          + " North,Atlantis,1.5,2.5,1,3,6 / South,Atlantis,1.5,2.5,0,10,10 / ,\"Korea,"
          + " South\",3,4,2,2,5";

  private static List<String> names(Incidence data) {
    return data.curves().stream().map(Incidence.Curve::name).toList();
  }

  @Test
  void provincesWithAColumnForEachDateAreAddedUp() {
    DataOptions totals = DEFAULT.withCumulative(true);
    assertThat(rows(read(JHU, totals.withFilter("Country/Region", "Atlantis")), 0))
        .containsExactly("2020-01-22=1", "2020-01-23=12", "2020-01-24=3");
    Incidence split = read(JHU, totals.withBy("Country/Region").withFrom("2020-01-24"));
    assertThat(names(split)).containsExactly("Atlantis", "Korea, South");
    assertThat(rows(split, 1)).containsExactly("2020-01-24=3");
  }

  @Test
  void eachPlacesColumnIsAGroupAndTheirTotalIsNot() {
    assertThat(names(read("Date,ALL,Kita,Minami / 2020/1/16,3,1,2", DEFAULT.withBy("prefecture"))))
        .containsExactly("Kita", "Minami");
    String lines = "date,Cases_A,Cases_B,Deaths_A,Deaths_B / 2020-01-01,5,6,1,2";
    assertThat(problem(() -> read(lines, DEFAULT.withBy("land"))).remedy()).contains("--count");
    Incidence deaths = read(lines, DEFAULT.withBy("land").withCount("deaths"));
    assertThat(names(deaths)).containsExactly("A", "B");
    assertThat(rows(deaths, 1)).containsExactly("2020-01-01=2");
  }

  @Test
  void aHeadingOfTwoRowsSpansItsMergedCells() {
    String lines = "date,Kita,,Minami, / ,cases,deaths,cases,deaths / 2020-01-01,5,1,7,2";
    assertThat(rows(read(lines, DEFAULT.withCount("Minami deaths")), 0))
        .containsExactly("2020-01-01=2");
    assertThat(problem(() -> read(lines, DEFAULT.withCount("cases"))).message())
        .contains("'Kita cases' and 'Minami cases'");
  }

  @Test
  void totalsInTwoDirectionsAreNotCountedTwice() {
    String lines =
        "day,area,age,n / 1,A,young,1 / 1,A,old,2 / 1,A,All,3 / 1,B,young,4 / 1,B,All,4 /"
            + " 1,Total,young,5 / 1,Total,old,2";
    assertThat(rows(read(lines, DEFAULT.withSum(true)), 0)).containsExactly("day 1=7");
    assertThat(read(lines, DEFAULT.withBy("area")).curves())
        .extracting(Incidence.Curve::total)
        .containsExactly(3.0, 4.0);
  }

  @Test
  void aLineListHasZerosWhereItHasNoRowsAndNamesItsUndatedCases() {
    String lines =
        "No,コード,公表_年月日,区,年代,渡航 / 1,130001,2020-01-24,A,40代,あり / 2,130001,2020-01-26,B,30代,なし /"
            + " 3,130001,2020-01-26,A,30代, / 4,130001,,A,20代,なし / ※ 速報値";
    Incidence data = read(lines, DEFAULT.withImported("渡航"));
    assertThat(rows(data, 0)).containsExactly("2020-01-24=1", "2020-01-25=0", "2020-01-26=2");
    assertThat(data.curves().get(0).periods())
        .extracting(Incidence.Period::imported)
        .containsExactly(1.0, 0.0, 0.0);
    assertThat(data.warnings())
        .singleElement()
        .extracting(Problem::message)
        .asString()
        .startsWith("1 of 4 rows");
    assertThat(rows(read(lines, DEFAULT.withBy("区")), 1))
        .containsExactly("2020-01-24=0", "2020-01-25=0", "2020-01-26=1");
    assertThat(rows(read(lines, DEFAULT.withFrom("2020-01-25")), 0))
        .containsExactly("2020-01-25=0", "2020-01-26=2");
  }

  @Test
  void aModelIsFittedToALineListToo() {
    Series series =
        KANSEN.data(
            Models.model("compartment I; flow x: -> I at 1; observe cases ~ poisson(new(x))"),
            List.of(file("a", "onset / 2020-01-01 / 2020-01-03 / 2020-01-03")),
            DEFAULT);
    assertThat(series.columns().get("cases"))
        .extracting(Series.Count::value)
        .containsExactly(1.0, 0.0, 2.0);
  }

  private static DataFile idwr(String week, int north) throws IOException {
    String text =
        "報告数・定点当り報告数、疾病・都道府県別,,,,\r\n"
            + week
            + ",2019年01月30日作成,,,\r\n,インフルエンザ,,ＲＳウイルス感染症,\r\n,報告,定当,報告,定当\r\n総数,"
            + north
            + ",1.25,7,0.5\r\n北海道,"
            + north
            + ",2.5,7,1.0\r\n青森県,-,-,-,-\r\n,,,,\r\n";
    return DataFile.of(week, text.getBytes("windows-31j"));
  }

  @Test
  void weeklyIdwrFilesJoinAndTheirDashIsZero() throws IOException {
    List<DataFile> files =
        List.of(idwr("2019年02週(01月07日～01月13日)", 30), idwr("2019年01週(12月31日～01月06日)", 20));
    assertThat(problem(() -> KANSEN.read(files, DEFAULT)).remedy()).contains("--count インフルエンザ");
    assertThat(rows(KANSEN.read(files, DEFAULT.withCount("influenza")), 0))
        .containsExactly("2018-12-31=20", "2019-01-07=30");
    Incidence split = KANSEN.read(files, DEFAULT.withCount("ＲＳウイルス感染症").withBy("都道府県"));
    assertThat(names(split)).containsExactly("北海道", "青森県");
    assertThat(rows(split, 1)).containsExactly("2018-12-31=0", "2019-01-07=0");
    assertThat(rows(KANSEN.read(files, DEFAULT.withCount("インフルエンザ 定当")), 0))
        .contains("2018-12-31=1.25");
  }

  @Test
  void anIdwrTableOfTheYearSoFarHasABlockForEachDisease() {
    String block = ",総数,総数,01週,01週,02週,02週 / ,報告,定当,報告,定当,報告,定当 / ";
    String lines =
        "報告数 / 2023年02週(01月09日～01月15日),作成 / インフルエンザ / "
            + block
            + "総数,3,1,1,1,2,1 / 水痘 / "
            + block
            + "総数,9,1,4,1,5,1";
    assertThat(rows(read(lines, DEFAULT.withCount("水痘")), 0))
        .containsExactly("2023-01-02=4", "2023-01-09=5");
  }

  @Test
  void aDateInTwoFilesIsNamedWithBoth() {
    List<DataFile> files = List.of(file("a.csv", JHU), file("b.csv", JHU));
    assertThat(problem(() -> KANSEN.read(files, DEFAULT)).toString())
        .contains("b.csv", "line 2 of a.csv");
  }

  @Test
  void rowsThatAGroupWouldLoseAreNamed() {
    assertThat(
            problem(
                    () ->
                        read("g,day,n / A,1,3 / ,2,8 / B,1,1 / ,2,2", DEFAULT.withFilter("g", "A")))
                .message())
        .contains("merged");
    assertThat(
            read("g,day,n / A,1,3 / B,1,1 / A,2,8", DEFAULT.withSum(true))
                .warnings()
                .get(0)
                .message())
        .contains("fewer for day 2");
  }

  @Test
  void aRepairKeepsTheLastTotal() {
    Incidence data = read("day,cases / 1,10 / 2,15 / 3,14 / 4,20", DEFAULT.withCumulative(true));
    assertThat(rows(data, 0)).containsExactly("day 1=10", "day 2=4", "day 3=0", "day 4=6");
    assertThat(codes(data.warnings())).containsExactly(Code.REVISED_COUNTS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
              day,cases / 1,1 / 2,4 / 3,4 / 4,9 / 5,12 | CUMULATIVE_COUNTS
              day,cumulative cases / 1,10 / 2,15 / 3,14 | CUMULATIVE_COUNTS
          id,onset,sex / P1,,M / P2,2020-03-01,F / P3,2020-03-01,M | MISSING_VALUES
          region,2020-03-01,2020-03-02 / A,1,2 / B,3,4 / Atlantis,4,6 | DOUBTFUL_DATA
          week ending,cases / 2020-03-07,3 / 2020-03-14,1 | DOUBTFUL_DATA
          day,cases / 1,5 / 2,NA / 3,2 | MISSING_VALUES
              onset / 2002-03-01 / 2020-03-01 / 2020-03-02 | DOUBTFUL_DATA
              day,area,n / 1,A,5 / 1,B,5 / 1,Total,7 | DOUBTFUL_DATA
          """)
  void doubtsAreNamed(String lines, Code code) {
    assertThat(codes(read(lines).warnings())).containsExactly(code);
  }

  @Test
  void weeksThatStartOnAWednesdayKeepTheirDates() {
    Incidence data = read("date,cases / 2020-01-15,34 / 2020-01-08,3 / 2020-01-01,5");
    assertThat(rows(data, 0)).containsExactly("2020-01-01=5", "2020-01-08=3", "2020-01-15=34");
    assertThat(data.notes()).anyMatch(note -> note.contains("one a week"));
  }
}
