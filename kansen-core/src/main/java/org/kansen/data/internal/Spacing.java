package org.kansen.data.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.problem.internal.Words;

/**
 * The period that each row of counts covers. It is read from how the rows are spaced, so that a row
 * after an absent one still covers one week, not two.
 *
 * @param length the period's length, or NaN if the rows are uneven
 * @param monthly whether periods are calendar months
 * @param day one day, in the table's own unit, or 0 if its times are not dates
 */
record Spacing(double length, boolean monthly, double day) {
  private static final double ROUNDING = 1e-6;

  /** A table with more absent rows than this is not to be filled in. */
  static final int MOST_ABSENT = 100_000;

  /** The spacing of ascending times. */
  static Spacing of(double[] times, Series.Clock clock, DataOptions options) {
    boolean dated = clock == Series.Clock.DATES;
    double day = dated ? 1 : 0;
    if (options.period().isPresent() || times.length < 2) {
      return new Spacing(options.period().orElse(1.0), false, day);
    }
    double[] gaps =
        IntStream.range(1, times.length)
            .mapToDouble(i -> times[i] - times[i - 1])
            .sorted()
            .toArray();
    double least = gaps[0];
    boolean firsts =
        dated && Arrays.stream(times).allMatch(time -> date(time).getDayOfMonth() == 1);
    boolean lasts =
        dated && Arrays.stream(times).allMatch(time -> date(time + 1).getDayOfMonth() == 1);
    if ((firsts || lasts) && least <= 31) {
      return new Spacing(least, true, day);
    }
    boolean even =
        gaps[(gaps.length - 1) / 2] <= least * (1 + ROUNDING)
            && Arrays.stream(gaps)
                .allMatch(gap -> Math.abs(gap / least - Math.rint(gap / least)) < ROUNDING);
    return new Spacing(even ? least : Double.NaN, false, day);
  }

  /** The spacing of a line list. It is a day, unless every case is dated by its week or month. */
  static Spacing ofCases(double[] times, TimeScale scale) {
    boolean dated = scale.clock() == Series.Clock.DATES;
    boolean weekly =
        dated
            && times.length > 4
            && Arrays.stream(times).allMatch(time -> (time - times[0]) % 7 == 0);
    boolean monthly = scale.form() == Dates.Form.MONTH;
    return new Spacing(monthly ? 28 : weekly ? 7 : 1, monthly, dated ? 1 : 0);
  }

  private static LocalDate date(double time) {
    return LocalDate.ofEpochDay((long) time);
  }

  boolean isEven() {
    return !Double.isNaN(length);
  }

  /** A count over the period of the row at a time. A week that ends on a date includes that day. */
  Series.Count count(int line, double time, double value, DataOptions.DatedBy datedBy) {
    if (monthly) {
      LocalDate first = date(time).withDayOfMonth(1);
      return new Series.Count(
          line, time, first.toEpochDay(), first.plusMonths(1).toEpochDay(), value);
    }
    return datedBy == DataOptions.DatedBy.START
        ? new Series.Count(line, time, time, time + length, value)
        : new Series.Count(line, time, time + day - length, time + day, value);
  }

  /** The times between the first and the last that have no row. */
  List<Double> absent(double[] times) {
    List<Double> absent = new ArrayList<>();
    for (int i = 1; i < times.length && isEven(); i++) {
      for (double time = after(times[i - 1]);
          after(time) <= times[i] + ROUNDING * length && absent.size() < MOST_ABSENT;
          time = after(time)) {
        absent.add(time);
      }
    }
    return absent;
  }

  private double after(double time) {
    if (!monthly) {
      return time + length;
    }
    int toFirst = date(time).getDayOfMonth() == 1 ? 0 : 1;
    return date(time + toFirst).plusMonths(1).toEpochDay() - toFirst;
  }

  String describe(Series.Clock clock) {
    if (!isEven() || monthly) {
      return monthly ? "one a month" : "unevenly spaced";
    }
    return switch (clock) {
      case DATES, DAYS ->
          length == 1
              ? "one a day"
              : length == 7 ? "one a week" : Words.count(length, "day") + " apart";
      case WEEKS -> length == 1 ? "one a week" : Words.count(length, "week") + " apart";
      case YEARS -> length == 1 ? "one a year" : Words.count(length, "year") + " apart";
      case PLAIN -> Words.number(length) + " apart";
    };
  }
}
