package org.kansen.estimate.reproduction.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.kansen.math.internal.Quantiles;

/**
 * How much counts scatter beyond Poisson counts. An estimate that rests on n cases has a squared
 * coefficient of variation of {@code factor / n + floor}.
 */
record Scatter(double factor, double floor) {
  static final Scatter NONE = new Scatter(1, 0);

  /** Extra scatter is believed if chance would give as much less often than this. */
  private static final double RARE = 0.01;

  private static final int FEWEST_CASES = 5;
  private static final int FEWEST_BENDS = 4;

  /** The share of bends that set the floor, and the normal deviate within which they should lie. */
  private static final double TYPICAL = 0.8;

  private static final double TYPICAL_DEVIATE = Quantiles.normal((1 + TYPICAL) / 2);

  boolean isExtra() {
    return factor > 1 || floor > 0;
  }

  /** The number of Poisson cases that would tell as much as so many of these. */
  double worth(double cases) {
    return 1 / (factor / cases + floor);
  }

  /** Pearson's statistic over its degrees of freedom, if that is beyond chance, and else 1. */
  static double factor(double statistic, int freedom) {
    return freedom > 0
            && Double.isFinite(statistic)
            && statistic > freedom
            && RegularizedGamma.Q.value(freedom / 2.0, statistic / 2) < RARE
        ? statistic / freedom
        : 1;
  }

  /** A count's Pearson residual. One case where hardly any is due would swamp all others. */
  static double residual(double count, double expected) {
    return (count - expected) / Math.sqrt(Math.max(1, expected));
  }

  /**
   * The scatter of a curve, from the bends in log R over successive weeks. Weekday patterns and
   * steady trends have no bend, and the few sharp turns of a real R do not move a percentile. A
   * curve too short for that is judged by its rows within each week.
   */
  static Scatter of(Days days, Renewal renewal) {
    List<double[]> weeks = new ArrayList<>();
    double statistic = 0;
    int freedom = 0;
    for (int last = days.size() - 1, first = Cori.firstRow(days, last, 7);
        first > 0;
        last = first - 1, first = Cori.firstRow(days, last, 7)) {
      double cases = renewal.cases(first, last);
      weeks.add(new double[] {cases, Math.log(cases / renewal.pressure(first, last))});
      if (cases >= FEWEST_CASES && renewal.pressure(first, last) > 0) {
        double[] expected = renewal.expected(first, last);
        freedom--;
        for (int row = first; row <= last; row++) {
          if (renewal.pressure[row] > 0) {
            statistic += Math.pow(residual(renewal.cases[row], expected[row - first]), 2);
            freedom++;
          }
        }
      }
    }
    List<Double> floors = new ArrayList<>();
    int surprises = 0;
    for (int i = 2; i < weeks.size(); i++) {
      double[] a = weeks.get(i - 2);
      double[] b = weeks.get(i - 1);
      double[] c = weeks.get(i);
      double bend = a[1] - 2 * b[1] + c[1];
      if (Math.min(a[0], Math.min(b[0], c[0])) >= FEWEST_CASES && Double.isFinite(bend)) {
        double poisson = 1 / a[0] + 4 / b[0] + 1 / c[0];
        surprises += bend * bend > 3.84 * poisson ? 1 : 0;
        // The three weights have squares that add up to 6.
        floors.add((Math.pow(bend / TYPICAL_DEVIATE, 2) - poisson) / 6);
      }
    }
    if (floors.size() < FEWEST_BENDS) {
      return new Scatter(factor(statistic, freedom), 0);
    }
    Collections.sort(floors);
    // One turn of R makes two or three bends, so that many are no evidence.
    boolean believed =
        BinomialDistribution.of(floors.size(), 0.05).survivalProbability(surprises - 2) < RARE;
    return believed
        ? new Scatter(1, Math.max(0, floors.get((int) (TYPICAL * (floors.size() - 1)))))
        : NONE;
  }
}
