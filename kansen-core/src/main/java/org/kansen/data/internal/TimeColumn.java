package org.kansen.data.internal;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Words;

/** The column that says when each row is: dates, or numbered days, weeks or years. */
final class TimeColumn {
  private static final String TIME_OF_DAY =
      "(?:[T ] ?[0-9]{1,2}:[0-9:.]+ ?(?:Z|[AP]M|[A-Z]{3}|[-+][0-9:]{2,5})?)?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile("([0-9]{4}) ?[-/.年] ?([0-9]{1,2}) ?[-/.月] ?([0-9]{1,2})日?" + TIME_OF_DAY);
  private static final Pattern PACKED =
      Pattern.compile("((?:18|19|20)[0-9]{2})([01][0-9])([0-3][0-9])");
  private static final Pattern YEAR_LAST =
      Pattern.compile("([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})" + TIME_OF_DAY);

  private static final Map<Series.Clock, List<String>> HEADINGS =
      Map.of(
          Series.Clock.DATES, List.of("date", "dates", "日付", "年月日"),
          Series.Clock.DAYS, List.of("day", "days", "日", "日数"),
          Series.Clock.WEEKS, List.of("week", "weeks", "週"),
          Series.Clock.YEARS, List.of("year", "years", "年"),
          Series.Clock.PLAIN, List.of("t", "time", "generation"));

  /** The day that a spreadsheet numbers 0. */
  private static final long SERIAL_ORIGIN = LocalDate.of(1899, 12, 30).toEpochDay();

  private final Sheet sheet;
  private final int column;
  private final Series.Clock clock;
  private final boolean dayFirst;

  TimeColumn(Sheet sheet, DataOptions options) {
    this.sheet = sheet;
    column =
        options
            .date()
            .map(name -> sheet.column(name, "give --date one of them"))
            .orElseGet(this::guess);
    String first = sheet.rows().get(0).cell(column);
    Series.Clock headed = clockOf(sheet.header().cell(column)).orElse(Series.Clock.PLAIN);
    boolean numbers = !Double.isNaN(number(first)) && !looksLikeDate(first);
    clock =
        !numbers || (headed == Series.Clock.DATES && isSerial(first))
            ? Series.Clock.DATES
            : headed == Series.Clock.DATES ? Series.Clock.DAYS : headed;
    dayFirst =
        options
            .dateOrder()
            .map(order -> order == DataOptions.DateOrder.DMY)
            .orElseGet(this::settleOrder);
  }

  private static Optional<Series.Clock> clockOf(String heading) {
    String word = heading.toLowerCase(Locale.ROOT);
    return HEADINGS.entrySet().stream()
        .filter(entry -> entry.getValue().contains(word))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private static boolean looksLikeDate(String cell) {
    return YEAR_FIRST.matcher(cell).matches()
        || YEAR_LAST.matcher(cell).matches()
        || PACKED.matcher(cell).matches();
  }

  private boolean isSerial(String cell) {
    return number(cell) >= 10_000 && number(cell) < 100_000;
  }

  private double number(String cell) {
    return Cells.number(cell, sheet.separator() == ';', false);
  }

  private int guess() {
    Sheet.Line first = sheet.rows().get(0);
    int[] found =
        IntStream.range(0, first.cells().size())
            .filter(i -> looksLikeDate(first.cell(i)) && Double.isNaN(number(first.cell(i))))
            .toArray();
    found = found.length > 0 ? found : sheet.headed(heading -> clockOf(heading).isPresent());
    if (found.length == 1) {
      return found[0];
    }
    List<String> names =
        IntStream.of(found).mapToObj(i -> Words.quote(sheet.header().cell(i))).toList();
    throw new KansenException(
        found.length == 0 ? Code.MISSING_COLUMN : Code.AMBIGUOUS_DATA,
        found.length == 0
            ? "no column holds dates, or is headed t, day or week"
            : "the time could be in any of " + Words.list(names),
        "name the column with --date",
        Place.of(sheet.file(), sheet.header().number()));
  }

  /** A number above 12 cannot be a month. */
  private boolean settleOrder() {
    Sheet.Line doubtful = null;
    for (Sheet.Line row : sheet.rows()) {
      Matcher date = YEAR_LAST.matcher(row.cell(column));
      if (date.matches()) {
        if (Math.max(part(date, 1), part(date, 2)) > 12) {
          return part(date, 1) > 12;
        }
        doubtful = doubtful == null && part(date, 1) != part(date, 2) ? row : doubtful;
      }
    }
    if (doubtful != null) {
      throw sheet.error(
          Code.AMBIGUOUS_DATA,
          doubtful,
          column,
          "no row settles whether the day or the month comes first",
          "give --date-order dmy or --date-order mdy");
    }
    return false;
  }

  private static int part(Matcher date, int group) {
    return Integer.parseInt(date.group(group));
  }

  int column() {
    return column;
  }

  Series.Clock clock() {
    return clock;
  }

  double timeOf(Sheet.Line row) {
    double time = parse(row.cell(column));
    if (Double.isNaN(time)) {
      throw sheet.error(
          Code.BAD_DATE,
          row,
          column,
          Words.quote(row.cell(column)) + " is not " + expected(),
          "correct it, or remove the row if it is a total or a note");
    }
    return time;
  }

  /** The time that an option names. */
  double limit(String option, String text) {
    double time = parse(Sheet.plain(text));
    if (Double.isNaN(time) || (clock == Series.Clock.DATES && !looksLikeDate(Sheet.plain(text)))) {
      throw new KansenException(
          Code.BAD_OPTION,
          option + " " + Words.quote(text) + " is not " + expected(),
          "write it like the times in " + sheet.file());
    }
    return time;
  }

  private String expected() {
    return clock == Series.Clock.DATES ? "a date such as 2020-01-31" : "a number";
  }

  private double parse(String cell) {
    if (clock != Series.Clock.DATES) {
      return number(cell);
    }
    try {
      Matcher date = YEAR_FIRST.matcher(cell);
      if (date.matches() || date.usePattern(PACKED).matches()) {
        return LocalDate.of(part(date, 1), part(date, 2), part(date, 3)).toEpochDay();
      } else if (date.usePattern(YEAR_LAST).matches()) {
        return LocalDate.of(
                part(date, 3), part(date, dayFirst ? 2 : 1), part(date, dayFirst ? 1 : 2))
            .toEpochDay();
      }
    } catch (DateTimeException e) {
      return Double.NaN;
    }
    return isSerial(cell) ? SERIAL_ORIGIN + Math.floor(number(cell)) : Double.NaN;
  }

  /** A time as the user would write it. */
  String describe(double time) {
    return clock == Series.Clock.DATES
        ? LocalDate.ofEpochDay((long) time).toString()
        : sheet.header().cell(column) + " " + Words.number(time, 8);
  }
}
