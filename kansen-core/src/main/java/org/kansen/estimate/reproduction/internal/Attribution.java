package org.kansen.estimate.reproduction.internal;

import java.util.List;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.kansen.math.Estimate;

/**
 * The interval that the R package R0 gives a cohort: the doubt about who infected whom, and no
 * other. The package simulates it. It is a sum of binomial counts, so here it is worked out.
 */
final class Attribution {
  /** Above this variance the sum is as good as normal. */
  private static final double LARGE = 400;

  private static final double NEGLIGIBLE = 1e-12;

  private Attribution() {}

  /** Takes, for each later row, its cases and the chance that the cohort caused one of them. */
  static Estimate interval(List<double[]> shares, double seen, double r, Intervals tails) {
    double variance = shares.stream().mapToDouble(row -> row[0] * row[1] * (1 - row[1])).sum();
    if (variance > LARGE || shares.stream().anyMatch(row -> row[0] > Integer.MAX_VALUE)) {
      double margin = tails.deviate() * Math.sqrt(variance) / seen;
      return new Estimate(r, r - margin, r + margin);
    }
    double least = 0;
    double[] chances = {1};
    for (double[] row : shares) {
      BinomialDistribution binomial = BinomialDistribution.of((int) row[0], row[1]);
      int low = binomial.inverseCumulativeProbability(NEGLIGIBLE);
      double[] sums =
          new double[chances.length + binomial.inverseSurvivalProbability(NEGLIGIBLE) - low];
      for (int more = 0; more + chances.length <= sums.length; more++) {
        double chance = binomial.probability(low + more);
        for (int i = 0; i < chances.length; i++) {
          sums[i + more] += chances[i] * chance;
        }
      }
      least += low;
      chances = sums;
    }
    return new Estimate(
        r,
        (least + quantile(chances, tails.lower().probability())) / seen,
        (least + quantile(chances, tails.upper().probability())) / seen);
  }

  private static int quantile(double[] chances, double probability) {
    int index = 0;
    for (double sum = chances[0];
        sum < probability && index + 1 < chances.length;
        sum += chances[index]) {
      index++;
    }
    return index;
  }
}
