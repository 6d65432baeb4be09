package org.kansen.estimate.reproduction.internal;

/**
 * Counts under exponential growth, given their total. R0 is refitted in some fifty other windows,
 * so these loops take most of its time, and what depends only on a row's length is not repeated.
 *
 * @param starts the day on which each row begins
 * @param lengths its days
 */
@SuppressWarnings("ArrayRecordComponent") // They are only read.
record Growth(int[] starts, int[] lengths, double[] counts, double total) {
  /** The log of the share of the total that a rate gives each row. */
  double[] logShares(double rate) {
    double[] logs = new double[counts.length];
    double top = Double.NEGATIVE_INFINITY;
    double within = 0;
    for (int i = 0; i < logs.length; i++) {
      within = isLikeTheLast(i) ? within : logIntegral(rate, lengths[i]);
      logs[i] = rate * starts[i] + within;
      top = Math.max(top, logs[i]);
    }
    double sum = 0;
    for (double log : logs) {
      sum += Math.exp(log - top);
    }
    double logSum = top + Math.log(sum);
    for (int i = 0; i < logs.length; i++) {
      logs[i] -= logSum;
    }
    return logs;
  }

  /** The log-likelihood of a rate, less that of some other shares. */
  double logRatio(double rate, double[] otherLogShares) {
    double[] logs = logShares(rate);
    double sum = 0;
    for (int i = 0; i < logs.length; i++) {
      sum += counts[i] * (logs[i] - otherLogShares[i]);
    }
    return sum;
  }

  /** Its slope in the rate, which is zero where the cases' mean time is the curve's. */
  double score(double rate) {
    double[] logs = logShares(rate);
    double score = 0;
    double within = 0;
    for (int i = 0; i < logs.length; i++) {
      within = isLikeTheLast(i) ? within : meanTime(rate, lengths[i]);
      score += (counts[i] - total * Math.exp(logs[i])) * (starts[i] + within);
    }
    return score;
  }

  private boolean isLikeTheLast(int row) {
    return row > 0 && lengths[row] == lengths[row - 1];
  }

  /** The log of the curve's integral over so many days from day 0. */
  private static double logIntegral(double rate, int length) {
    double span = Math.abs(rate * length);
    return Math.max(0, rate * length)
        + Math.log(span == 0 ? length : -length * Math.expm1(-span) / span);
  }

  /** The mean time of the cases within so many days. */
  static double meanTime(double rate, int length) {
    return Math.abs(rate * length) < 1e-4
        ? length * (0.5 + rate * length / 12)
        : -length / Math.expm1(-rate * length) - 1 / rate;
  }
}
