package org.kansen.math;

/**
 * A number with its interval. NaN stands for whatever cannot be estimated, or has no interval.
 *
 * @param value the best estimate
 * @param lower the interval's lower end
 * @param upper the interval's upper end
 */
public record Estimate(double value, double lower, double upper) {
  /** A number with no interval. */
  public static Estimate of(double value) {
    return new Estimate(value, Double.NaN, Double.NaN);
  }

  /** This estimate in other units, given a positive factor. */
  public Estimate times(double factor) {
    return new Estimate(factor * value, factor * lower, factor * upper);
  }

  /** Whether a number lies within the interval. */
  public boolean holds(double number) {
    return lower <= number && number <= upper;
  }

  /** Whether there is a best estimate. */
  public boolean isKnown() {
    return !Double.isNaN(value);
  }

  /** Whether either end of the interval is known. */
  public boolean hasInterval() {
    return !Double.isNaN(lower) || !Double.isNaN(upper);
  }
}
