package org.kansen.model;

/** What one unit of a model's time is. Rates are per this unit. */
public enum TimeUnit {
  DAY(1),
  WEEK(7),
  YEAR(365.25),
  /** A step from one generation of cases to the next. It has no length on a calendar. */
  GENERATION(Double.NaN);

  private final double days;

  TimeUnit(double days) {
    this.days = days;
  }

  /** The unit's length in days, or NaN for a generation. */
  public double days() {
    return days;
  }
}
