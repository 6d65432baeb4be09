package org.kansen.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kansen.Counts.read;
import static org.kansen.Counts.rows;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.problem;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.WeekFields;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/** One table, saved in many ways, reads the same or is refused with its cause. */
class SpellingTest {
  private static final List<String> EXPECTED = List.of("2020-04-12=5", "2020-04-13=1200");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Cases by day / Updated,2020-05-01 /  / date,cases / 2020-04-12,5 / 2020-04-13,1200 /  /"
            + " Source: a ministry, 2020 / Provisional",
        "Population,763 / date,cases / 2020-04-12,5 / 2020-04-13,1200 / Total,1205",
        ",Osaka / date,cases / 2020-04-12,5 / 2020-04-13,1200",
        "# date,cases / 2020-04-12,5 / 2020-04-13,1200",
        "2020-04-12,5 / 2020-04-13,1200",
        "date,cases / 2020-04-12,5 / date,cases / 2020-04-13,1200",
        "date   cases / 2020-04-12   5 / 2020-04-13 1200",
        "Cases, by day / date\tcases / 12/4/2020\t5 / 13/4/2020\t1,200",
        "date\tcases / 12.04.20\t5 / 13.04.20\t1.200",
        "date|cases / 4/12/20|5 / 4/13/20|1 200",
        "日付，件数 / 令和２年４月１２日（日），５人 / R2.4.13，１２００人",
        "date,cases / 12-Apr-20,5 / \"Monday, April 13th, 2020\",1200",
        "date,cases / 2020-04-12T00:00:00Z,5 / 4/13/2020 11:59 PM,1200",
        "region,X4.12.20,X4.13.20* / A,2,200 / B,3,1000 / 小計,5,1200 / 合　計,5,1200",
        "date,cases / 2020-04-12,5 / 2020-04-13,1200 / Mean,602.5 / 2020年計,1205",
        "report date,cases / 43933,5 / 43934.5,1200",
        "year,month,day,cases / 2020,4,12,5 / 2020,4,13,1200",
        "date,cases / 2020-W15-7,5 / 2020-W16-1,1200",
        "date,north,south,Total / 2020-04-12,2,3,5 / 2020-04-13,200,1000,1200",
        "date,area,n / 2020-04-12,A,5 / 2020-04-12,合計,5 / 2020-04-13,合計,1200 / 2020-04-13,A,1200",
        "region,2020-04-12,2020-04-13,Total / A,2,200,202 / B,3,1000,1003 / Total,5,1200,1205"
      })
  void everySpellingGivesTheSameCounts(String lines) {
    Incidence data = read(lines);
    assertThat(rows(data, 0)).isEqualTo(EXPECTED);
    assertThat(data.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, 大阪府",
    "UTF-16, 大阪府",
    "UTF-16LE, 大阪府",
    "windows-31j, 髙①ｵｵｻｶ",
    "EUC-JP, 大阪府",
    "windows-1252, São Tomé Guiné Conceição"
  })
  void theEncodingIsFoundFromALateRow(String charset, String place) throws IOException {
    String text =
        "date,place,cases\r\n"
            + "2020-04-12,other,1\r\n".repeat(5000)
            + "2020-04-12,"
            + place
            + ",5\r\n2020-04-13,"
            + place
            + ",1200";
    Incidence data =
        KANSEN.read(
            List.of(DataFile.of("a.csv", text.getBytes(charset))),
            DataOptions.DEFAULT.withFilter("place", place));
    assertThat(rows(data, 0)).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @CsvSource({
    "2020-W53, ISO, 2020-12-28",
    "2021年第1週, ISO, 2021-01-04",
    "2021-W01, MMWR, 2021-01-03",
    "2020-W53-7, ISO, 2021-01-03",
    "平成元年1月8日, ISO, 1989-01-08",
    "43922, ISO, 2020-04-01",
    "Feb 2020, ISO, 2020-02-01"
  })
  void datesAreThoseOfTheCalendar(String written, DataOptions.Weeks weeks, String date) {
    assertThat(
            rows(read("date,cases / " + written + ",1", DataOptions.DEFAULT.withWeeks(weeks)), 0))
        .containsExactly(date + "=1");
  }

  @Property(seed = "1", tries = 200)
  void weeksAgreeWithJavasCalendar(@ForAll @IntRange(min = -20000, max = 30000) int day) {
    LocalDate date = LocalDate.ofEpochDay(day);
    for (DataOptions.Weeks weeks : DataOptions.Weeks.values()) {
      WeekFields fields =
          WeekFields.of(weeks == DataOptions.Weeks.ISO ? DayOfWeek.MONDAY : DayOfWeek.SUNDAY, 4);
      String lines =
          "year,week,cases / "
              + date.get(fields.weekBasedYear())
              + ","
              + date.get(fields.weekOfWeekBasedYear())
              + ",1";
      assertThat(rows(read(lines, DataOptions.DEFAULT.withWeeks(weeks)), 0))
          .containsExactly(date.with(fields.dayOfWeek(), 1) + "=1");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
                  year,week,cases / 2020,53,5 | --weeks iso
                  week,cases / 2021-W52,5 / 2021-W53,5 | no such ISO week
                  date,cases / 01/02/03,5 | --date-order ymd
                  date,cases / 2020-01-02,5 / 03/01/2020,5 | --date-order
                  date,cases / 2020-01-01,3 / ########,5 | '########'
              day,cases / 1,1 / 2,1 / 3,4 / 900000,3 | mistyped time
          date,cases / 1585094400,3 | neither a date
              epiweek,cases / 2021-W01,3 | --weeks mmwr
              date,cases,tests / 2020-01-01,<5,100 | --count
              date,cases,deaths,total / 2020-01-01,5,1,6 | --count
              date,area,cases / 2020-01-01,A,30 (1) / 2020-01-01,B,20 (0) | not a number
              date,sex,room / 2020-01-01,F,12 / 2020-01-02,M,14 | --line-list
              date,cases / 4月1日,5 | with its year
                  date,cases / 2020-01-01,5 / 2020-01-02,1.000 | --decimal
                  date;cases / 2020-01-01;5,000 / 2020-01-02;7,000 | --decimal
                  date,cases,deaths / 2020-01-01,5,1 | --count
                  date,weight / 2020-01-01,50 / 2020-01-01,60 | --line-list
                  what,2020-01-01,2020-01-02 / cases,1,2 / deaths,0,1 | --where 'what=cases'
                  date,cases / 2020-01-01,5 / a note / 2020-01-02,6 | 'a note'
                  date,note / 2020-01-01,"open / 2020-01-01,x | quotation mark
                  date,note / 2020-01-01,"open / 2020-01-01,x / 2020-01-02,"y | quotation mark
                  <!DOCTYPE html> / <p>Not found | web page
          """)
  void twoReadingsOrNoneAreRefusedWithTheRemedy(String lines, String words) {
    assertThat(problem(() -> read(lines)).toString()).contains(words);
  }

  private static DataFile workbook(String... sheets) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      for (String name : sheets) {
        Worksheet sheet = book.newWorksheet(name);
        sheet.value(0, 1, "A title");
        sheet.value(2, 1, "発症日");
        sheet.value(2, 2, "cases");
        for (int row = 0; row < 2; row++) {
          sheet.value(3 + row, 1, LocalDate.of(2020, 4, 12 + row));
          sheet.style(3 + row, 1).format("m\"月\"d\"日\"").set();
          sheet.value(3 + row, 2, row == 0 ? 5 : 1200);
        }
      }
    }
    return DataFile.of("book", bytes.toByteArray());
  }

  @Test
  void aWorkbookIsReadAndItsSheetMustBeClear() throws IOException {
    assertThat(rows(KANSEN.read(List.of(workbook("a")), DataOptions.DEFAULT), 0))
        .isEqualTo(EXPECTED);
    List<DataFile> two = List.of(workbook("a", "b"));
    assertThat(problem(() -> KANSEN.read(two, DataOptions.DEFAULT)).remedy()).contains("--sheet");
    assertThat(rows(KANSEN.read(two, DataOptions.DEFAULT.withSheet("b")), 0)).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @CsvSource({"40, LIMIT_EXCEEDED", "1, UNREADABLE_FILE"})
  void aZipBombOrAPlainArchiveIsRefused(int mebibytes, Code code) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
      zip.write(new byte[mebibytes << 20]);
    }
    assertThat(
            problem(
                    () ->
                        KANSEN.read(
                            List.of(DataFile.of("a.xlsx", bytes.toByteArray())),
                            DataOptions.DEFAULT))
                .code())
        .isEqualTo(code);
  }

  @Property(seed = "2", tries = 600)
  void aDamagedTableIsReadOrRefusedButNeverCrashes(@ForAll long seed) {
    Random random = new Random(seed);
    String[] cells = {
      "",
      "date",
      "cases",
      "week",
      "year",
      "Total",
      "1",
      "2",
      "-",
      "NA",
      "1,5",
      "2020-01-01",
      "2020-01-02",
      "1/2/20",
      "2020-W01",
      "#",
      "\"",
      "報告",
      "総数",
      "2019年04週(01月21日)",
      "id",
      "2020-01"
    };
    int width = 1 + random.nextInt(4);
    String lines =
        Stream.generate(
                () ->
                    Stream.generate(() -> cells[random.nextInt(cells.length)])
                        .limit(width)
                        .collect(Collectors.joining(",")))
            .limit(random.nextInt(6))
            .collect(Collectors.joining(" / "));
    try {
      assertThat(read(lines).curves()).isNotEmpty();
    } catch (KansenException e) {
      assertThat(e.problems().get(0).code().blamesInput()).isTrue();
    }
  }
}
