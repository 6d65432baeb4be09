package org.kansen.math.internal;

import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** Quantiles for intervals and bands. */
public final class Quantiles {
  private Quantiles() {}

  /** The standard normal's. */
  public static double normal(double probability) {
    return NormalDistribution.of(0, 1).inverseCumulativeProbability(probability);
  }

  /**
   * A gamma distribution's, at a normal deviate, by the cube root of Wilson and Hilferty (1931).
   */
  public static double gamma(double mean, double variance, double deviate) {
    double spread = variance / (9 * mean * mean);
    double root = Math.max(0, 1 - spread + deviate * Math.sqrt(spread));
    return mean * root * root * root;
  }

  /**
   * That of the negative binomial count with a given mean and variance.
   *
   * @param deviate the normal quantile at the same probability
   */
  public static double count(double mean, double variance, double probability, double deviate) {
    if (!(mean > 0 && Double.isFinite(variance))) {
      return mean == 0 ? 0 : Double.NaN;
    } else if (variance < mean) {
      return Math.max(0, Math.rint(mean + deviate * Math.sqrt(variance)));
    }
    double size = Math.min(1e9, mean * mean / (variance - mean));
    double guess = Math.rint(gamma(mean, variance, deviate));
    // Here the guess is within a line's width on a chart.
    if (mean > 50 && size > 10) {
      return guess;
    }
    double p = size / (size + mean);
    double below = -1;
    double above = guess;
    while (RegularizedBeta.value(p, size, above + 1) < probability && above < 1e15) {
      below = above;
      above = 2 * above + 1;
    }
    while (above - below > Math.max(1, 1e-3 * above)) {
      double middle = Math.floor((below + above) / 2);
      boolean enough = RegularizedBeta.value(p, size, middle + 1) >= probability;
      below = enough ? below : middle;
      above = enough ? middle : above;
    }
    return above;
  }
}
