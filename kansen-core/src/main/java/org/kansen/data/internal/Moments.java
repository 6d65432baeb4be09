package org.kansen.data.internal;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Words;

/**
 * When something happened to each person: a date, and perhaps a time of day. Each stands for the
 * whole day, hour or minute that is written.
 */
public final class Moments {
  /** The minutes in a day. */
  public static final int DAY = 1440;

  /** A moment is held as its first minute times this, plus what it stands for. */
  private static final int KINDS = 4;

  private static final int PERIOD = 0;
  private static final int HOUR = 1;
  private static final int MINUTE = 2;

  private static final Pattern CLOCK =
      Pattern.compile(
          "(午前|午後)? ?(?<![0-9:+])([0-9]{1,2})(?::([0-9]{2})|時(?:([0-9]{1,2})分|(半))?|(?="
              + " ?[ap]\\.?m))(?::[0-9.]+)? ?(?:([ap])\\.?m)?");

  private final String name;
  private final TimeScale scale;
  private final Measured measured;
  private final Map<String, Integer> clocks = new HashMap<>();
  private double[] values = new double[0];

  private Moments(LineList list, @Nullable TimeColumn dates, String fixed, @Nullable Column times) {
    scale =
        dates == null
            ? new TimeScale(
                Series.Clock.DATES,
                Dates.Form.DAY,
                list.options().dateOrder().orElse(null),
                DataOptions.Weeks.ISO,
                List.of())
            : dates.scale();
    name = (dates == null ? fixed : dates.name()) + (times == null ? "" : " at " + times.quoted());
    scale.notes().forEach(list::note);
    // A program that writes every date with midnight knows no time of day.
    boolean dateOnly =
        dates != null
            && list.table.values(dates.column()).stream().allMatch(text -> within(text) <= MINUTE);
    double day = dates == null ? scale.parse(fixed) : Double.NaN;
    measured =
        list.measure(
            row -> {
              String text = dates == null ? fixed : row.cell(dates.column());
              double when = dates == null ? day : dates.timeOf(row);
              if (dates != null && Double.isNaN(when) && !Cells.isUndated(text)) {
                throw scale.unreadable(dates.cell(row));
              }
              int clock =
                  times == null || Cells.isUnknown(row.cell(times.index))
                      ? (dateOnly && within(text) == MINUTE ? PERIOD : within(text))
                      : clock(row, times);
              return scale.clock() == Series.Clock.DATES
                  ? KINDS * DAY * when + clock
                  : KINDS * Math.rint(DAY * when) + (when % 1 == 0 ? clock : MINUTE);
            });
  }

  /**
   * Asks for the moments that an option names: a column of dates or one date for all, and after a
   * plus perhaps a column of times.
   */
  public static Moments of(LineList list, String text, String option) {
    int plus = list.has(text) ? -1 : text.lastIndexOf('+');
    String date = Cells.plain(plus > 0 ? text.substring(0, plus) : text);
    Optional<Column> times =
        plus > 0 ? Optional.of(list.named(text.substring(plus + 1), option)) : Optional.empty();
    if (list.has(date) || !Dates.isDate(date)) {
      return of(list, list.named(date, option), times);
    }
    Moments fixed = new Moments(list, null, date, times.orElse(null));
    fixed.scale.limit(option, date);
    return fixed;
  }

  /** Asks for a column's. Unless a column of times is given, one with a like heading serves. */
  public static Moments of(LineList list, Column dates, Optional<Column> times) {
    if (dates.mostly(
        cell -> cell.length() < 9 && CLOCK.matcher(cell).lookingAt() && !Dates.isDate(cell))) {
      throw dates.error(
          Code.BAD_DATE,
          dates.quoted() + " holds times of day with no dates",
          "put a date or a column of dates before it, as in "
              + Words.quote("2020-01-31+" + dates.name()));
    }
    String twin = dates.name().replaceFirst("(?i)date", "time").replaceFirst("年月日$|日付$|日$", "時刻");
    Optional<Column> own =
        times.or(
            () ->
                list.columns().stream()
                    .filter(
                        column ->
                            column != dates
                                && column.name().replace("時間", "時刻").equalsIgnoreCase(twin)
                                && column.mostly(cell -> minutes(cell) >= 0))
                    .findFirst());
    list.columns().stream()
        .filter(
            column ->
                own.isPresent() && column.mostly(cell -> cell.matches("(?i)[ap]\\.?m\\.?|午[前後]")))
        .findFirst()
        .ifPresent(
            column -> {
              throw column.error(
                  Code.AMBIGUOUS_DATA,
                  column.quoted() + " holds morning and afternoon apart from the times",
                  "write the times as in 15:00 or 3:00 PM, and remove this column");
            });
    return new Moments(list, list.table.times(dates.index), "", own.orElse(null));
  }

  /** Asks for a list's own dates, which must be there. */
  public static Moments required(LineList list) {
    return of(
        list,
        column(list).orElseThrow(() -> list.lacks("dates", "name it with --date")),
        Optional.empty());
  }

  /** The column of dates that an option names, the only one, or the only one of onsets. */
  public static Optional<Column> column(LineList list) {
    Predicate<Column> dated = column -> column.holdsDates() && !Headings.isBirth(column.name());
    Predicate<Column> onset = dated.and(column -> column.isHeaded(".*(onset|発症|発病).*"));
    boolean anyDates = list.columns().stream().anyMatch(dated);
    List<Column> numbered = list.columns().stream().filter(Column::isClock).toList();
    if (list.options().date().isEmpty() && !anyDates && numbered.size() > 1) {
      return Optional.of(new Column(list.table, new TimeColumn(list.table).column()));
    }
    return list.find(
        list.options().date(),
        list.columns().stream().filter(onset).count() == 1
            ? onset
            : anyDates ? dated : numbered::contains,
        "the date",
        "--date");
  }

  /**
   * The time of day within a date's own cell. A spreadsheet's serial number has it as a fraction.
   */
  private int within(String text) {
    if (text.length() > 15
        && text.charAt(13) == ':'
        && (text.charAt(10) == 'T' || text.charAt(10) == ' ')
        && text.indexOf('M') < 0
        && text.indexOf('m') < 0) {
      return Math.max(0, clocks.computeIfAbsent(text.substring(11, 16), Moments::minutes));
    } else if (text.indexOf(':') >= 0
        || text.indexOf('時') >= 0
        || text.endsWith("m")
        || text.endsWith("M")) {
      Matcher clock = CLOCK.matcher(text.toLowerCase(Locale.ROOT));
      return clock.find() ? Math.max(0, minutes(clock)) : PERIOD;
    }
    return text.indexOf('.') == 5 && Cells.number(text) % 1 > 0
        ? ofFraction(Cells.number(text) % 1)
        : PERIOD;
  }

  private int clock(Line row, Column times) {
    // In a text file, 0.30 is more likely half past midnight than a share of a day.
    int clock =
        clocks.computeIfAbsent(
            row.cell(times.index),
            cell ->
                !times.table.rows().typed() && cell.matches("0\\.[0-5][0-9]") ? -1 : minutes(cell));
    if (clock < 0) {
      throw row.error(
          Code.BAD_DATE,
          times.index,
          Words.quote(row.cell(times.index)) + " is not a time of day",
          "write it as in 14:30, or leave the cell empty if it is not known");
    }
    return clock;
  }

  private static int ofFraction(double ofDay) {
    return KINDS * (int) Math.round(DAY * ofDay) + MINUTE;
  }

  /** A cell's time of day, or -1. A bare number is an hour, or a spreadsheet's share of a day. */
  private static int minutes(String cell) {
    double number = Cells.number(cell);
    if (cell.matches("[0-2]?[0-9][0-5][0-9]")) {
      return KINDS * (60 * ((int) number / 100) + (int) number % 100) + MINUTE;
    } else if (!Double.isNaN(number)) {
      return number > 0 && number < 1
          ? ofFraction(number)
          : number % 1 == 0 && number >= 0 && number <= 24 ? KINDS * 60 * (int) number + HOUR : -1;
    }
    Matcher clock = CLOCK.matcher(cell.toLowerCase(Locale.ROOT));
    return clock.lookingAt() ? minutes(clock) : -1;
  }

  /** In Japan the small hours may be written as 25:00 of the day before. */
  private static int minutes(Matcher clock) {
    int hour = Integer.parseInt(clock.group(2));
    String written =
        clock.group(3) != null ? clock.group(3) : clock.group(5) != null ? "30" : clock.group(4);
    int minute = written == null ? 0 : Integer.parseInt(written);
    if (hour <= 12 && (clock.group(1) != null || clock.group(6) != null)) {
      hour = hour % 12 + ("午後".equals(clock.group(1)) || "p".equals(clock.group(6)) ? 12 : 0);
    }
    return hour > 30 || minute > 59
        ? -1
        : KINDS * (60 * hour + minute) + (written == null ? HOUR : MINUTE);
  }

  /** Where they come from, for a sentence. */
  public String name() {
    return name;
  }

  /** What they are measured in. */
  public Series.Clock clock() {
    return scale.clock();
  }

  /** Whether dates name whole weeks. */
  public boolean areWeeks() {
    return scale.form() == Dates.Form.WEEK;
  }

  /** Whether dates name whole months. */
  public boolean areMonths() {
    return scale.form() == Dates.Form.MONTH;
  }

  /** How weeks are numbered. */
  public DataOptions.Weeks weeks() {
    return scale.weeks();
  }

  private double value(int row) {
    values = values.length == 0 ? measured.values() : values;
    return values[row];
  }

  /** A row's first minute, counted from 1970 or from day 0, or NaN. */
  public double from(int row) {
    return Math.floor(value(row) / KINDS);
  }

  /** The minutes that it stands for. */
  public double width(int row) {
    return width(value(row));
  }

  private double width(double value) {
    int kind = (int) (value - KINDS * Math.floor(value / KINDS));
    return kind == MINUTE
        ? 1
        : kind == HOUR
            ? 60
            : areWeeks()
                ? 7 * DAY
                : areMonths() && Double.isFinite(value)
                    ? DAY * LocalDate.ofEpochDay((long) (value / KINDS / DAY)).lengthOfMonth()
                    : DAY;
  }

  /** The first minute of what an option names, or the minute after its last. */
  public double limit(String option, String text, boolean end) {
    double value =
        KINDS * DAY * scale.limit(option, text)
            + (scale.clock() == Series.Clock.DATES ? within(Cells.plain(text)) : 0);
    return Math.floor(value / KINDS) + (end ? width(value) : 0);
  }

  /** A minute as it reads in a sentence. */
  public String describe(double minute) {
    return TimeScale.describe(scale.clock(), Math.floor(minute / DAY));
  }
}
