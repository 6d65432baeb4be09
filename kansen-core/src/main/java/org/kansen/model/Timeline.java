package org.kansen.model;

import java.time.LocalDate;
import java.util.Optional;
import org.kansen.problem.internal.Words;

/**
 * Ties a model's time to the calendar.
 *
 * @param unit the unit of time
 * @param origin t = 0 in days since 1970-01-01, or NaN if the model has no start date. An estimated
 *     start may fall within a day.
 */
public record Timeline(TimeUnit unit, double origin) {
  /** Keeps a time that rounding left just short of midnight on the day it was meant for. */
  private static final double ROUNDING = 1e-7;

  private static final double FIRST_DAY = LocalDate.of(1, 1, 1).toEpochDay();
  private static final double LAST_DAY = LocalDate.of(9999, 12, 31).toEpochDay();

  /** Whether times have dates. */
  public boolean isDated() {
    return !Double.isNaN(origin);
  }

  /** A time in days since 1970-01-01, or NaN if times have no dates. */
  public double epochDay(double time) {
    return origin + time * unit.days();
  }

  /** The day on which a time falls, if times have dates and it is within the years 1 to 9999. */
  public Optional<LocalDate> date(double time) {
    double day = Math.floor(epochDay(time) + ROUNDING);
    return day >= FIRST_DAY && day <= LAST_DAY
        ? Optional.of(LocalDate.ofEpochDay((long) day))
        : Optional.empty();
  }

  /** A time for a message, such as {@code t = 12 (2020-01-13)}. */
  public String describe(double time) {
    return "t = " + Words.number(time, 6) + date(time).map(day -> " (" + day + ")").orElse("");
  }
}
