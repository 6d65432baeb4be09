package org.kansen.estimate.reproduction.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Roots;
import org.kansen.math.internal.Summits;

/**
 * The likelihood of one number.
 *
 * @param logLikelihood its log, less that at the top
 * @param best the number at the top
 * @param least the lowest number that is searched
 * @param most the highest
 * @param fitted the rows that were fitted
 * @param unknowns how many numbers were fitted, this one included
 */
record Likelihoods(
    DoubleUnaryOperator logLikelihood,
    double best,
    double least,
    double most,
    List<Fitted> fitted,
    int unknowns) {
  /** A row, with its count and the number that the fit expects. */
  record Fitted(int row, double count, double expected) {}

  /** No count grows or shrinks by more than e^5 in a day. */
  private static final double FASTEST = 5;

  private static final double STRONGEST_STREAK = 0.8;

  /** A rate needs at least so many cases besides those of the highest row. */
  private static final int FEWEST_OTHERS = 5;

  /** The rate of growth, by Poisson regression. A row's mean is the curve's integral over it. */
  static Optional<Likelihoods> ofGrowth(Days days, int first, int last) {
    int[] rows =
        IntStream.rangeClosed(first, last).filter(row -> !Double.isNaN(days.count(row))).toArray();
    double total = IntStream.of(rows).mapToDouble(days::count).sum();
    if (rows.length < R0Estimator.FEWEST_ROWS
        || total - IntStream.of(rows).mapToDouble(days::count).max().orElseThrow()
            < FEWEST_OTHERS) {
      return Optional.empty();
    }
    Growth growth =
        new Growth(
            IntStream.of(rows).map(row -> days.starts[row] - days.starts[first]).toArray(),
            IntStream.of(rows).map(days::length).toArray(),
            IntStream.of(rows).mapToDouble(days::count).toArray(),
            total);
    if (!(growth.score(-FASTEST) > 0 && growth.score(FASTEST) < 0)) {
      return Optional.empty();
    }
    double best = Roots.between(growth::score, -FASTEST, FASTEST);
    double[] atBest = growth.logShares(best);
    return Optional.of(
        new Likelihoods(
            rate -> growth.logRatio(rate, atBest),
            best,
            -FASTEST,
            FASTEST,
            IntStream.range(0, rows.length)
                .mapToObj(
                    i -> new Fitted(rows[i], days.count(rows[i]), total * Math.exp(atBest[i])))
                .toList(),
            2));
  }

  /**
   * How much the variance of a growth rate rises because cases cause cases. A chance case moves the
   * regression by its own time, and by those of all its descendants.
   */
  static double echo(Days days, int first, int last, double rate, Weights weights) {
    int length = days.starts[last + 1] - days.starts[first];
    double[] curve =
        IntStream.range(0, length)
            .mapToDouble(day -> Math.exp(rate * (day - (rate > 0 ? length : 0))))
            .toArray();
    double[] times = new double[length];
    for (int row = first; row <= last; row++) {
      Arrays.fill(
          times,
          days.starts[row] - days.starts[first],
          days.starts[row + 1] - days.starts[first],
          days.starts[row] + Growth.meanTime(rate, days.length(row)));
    }
    double middle =
        IntStream.range(0, length).mapToDouble(day -> curve[day] * times[day]).sum()
            / Arrays.stream(curve).sum();
    double r = 1 / weights.table.discounted(rate);
    double[] pull = new double[length];
    double alone = 0;
    double together = 0;
    for (int day = length - 1; day >= 0; day--) {
      pull[day] = times[day] - middle;
      alone += curve[day] * pull[day] * pull[day];
      for (int lag = 1; lag <= Math.min(weights.lastDay(), length - 1 - day); lag++) {
        pull[day] += r * weights.on(lag) * pull[day + lag];
      }
      together += curve[day] * pull[day] * pull[day];
    }
    return together > alone && Double.isFinite(together) ? together / alone : 1;
  }

  /** R, from the renewal equation (White and Pagano 2008). */
  static Optional<Likelihoods> ofRenewal(Renewal renewal, int first, int last) {
    double cases = renewal.cases(first, last);
    double pressure = renewal.pressure(first, last);
    if (pressure < Setting.LEAST_PRESSURE || last - first + 1 < R0Estimator.FEWEST_ROWS) {
      return Optional.empty();
    }
    double best = cases / pressure;
    List<Fitted> fitted =
        IntStream.rangeClosed(first, last)
            .filter(row -> renewal.pressure[row] > 0)
            .mapToObj(row -> new Fitted(row, renewal.cases[row], best * renewal.pressure[row]))
            .toList();
    return Optional.of(
        new Likelihoods(
            r -> (cases > 0 ? cases * Math.log(r / best) : 0) - pressure * (r - best),
            best,
            1e-9 * best,
            100 * best + 100,
            fitted,
            1));
  }

  /**
   * The profile interval within a fall of the log-likelihood. An end that is not reached is NaN.
   */
  Estimate interval(double fall) {
    // Heights are in units of the fall, which scattered counts can make vast.
    Estimate found =
        Summits.interval(x -> logLikelihood.applyAsDouble(x) / fall, best, least, most, 1);
    return best == least ? new Estimate(best, least, found.upper()) : found;
  }

  /** The counts' variance around the fit as a multiple of Poisson's, or 1 if chance explains it. */
  double dispersion() {
    return Scatter.factor(
        Arrays.stream(residuals()).map(residual -> residual * residual).sum(),
        fitted.size() - unknowns);
  }

  /** Pearson's residuals, except that one case where hardly any is due does not swamp the rest. */
  private double[] residuals() {
    return fitted.stream()
        .mapToDouble(row -> (row.count - row.expected) / Math.sqrt(Math.max(1, row.expected)))
        .toArray();
  }

  /**
   * The quasi-likelihood interval (Wedderburn 1974), if the fit is poor. Residuals that come in
   * streaks tell less than their number suggests, and widen it further.
   *
   * @param echo the least that such streaks multiply the variance by
   */
  Optional<Estimate> widened(double level, double echo) {
    double dispersion = dispersion();
    if (dispersion == 1) {
      return echo > 1 ? Optional.of(interval(echo * Summits.fall(level))) : Optional.empty();
    }
    double[] residuals = residuals();
    double lagged =
        IntStream.range(1, residuals.length).mapToDouble(i -> residuals[i] * residuals[i - 1]).sum()
            / Arrays.stream(residuals).map(residual -> residual * residual).sum();
    double streak = Math.max(0, Math.min(STRONGEST_STREAK, lagged));
    double t =
        TDistribution.of(fitted.size() - unknowns).inverseCumulativeProbability((1 + level) / 2);
    Estimate wide = interval(Math.max(echo, dispersion * (1 + streak) / (1 - streak)) * t * t / 2);
    return Optional.of(
        least >= 0 && Double.isNaN(wide.lower()) ? new Estimate(best, 0, wide.upper()) : wide);
  }
}
