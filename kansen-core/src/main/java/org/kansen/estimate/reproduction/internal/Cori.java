package org.kansen.estimate.reproduction.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.kansen.estimate.reproduction.Convention;
import org.kansen.estimate.reproduction.ReproductionOptions;
import org.kansen.estimate.reproduction.Rt;
import org.kansen.math.Estimate;

/** The gamma posterior of R over a sliding window (Cori et al. 2013). */
final class Cori {
  private Cori() {}

  /** The first of the fewest rows that end with one and cover so many days, or -1. */
  static int firstRow(Days days, int last, int window) {
    int first = last;
    while (first >= 0 && days.starts[last + 1] - days.starts[first] < window) {
      first--;
    }
    return first;
  }

  static List<Rt.Point> of(Days days, Renewal renewal, Scatter scatter, Setting setting) {
    ReproductionOptions options = setting.options();
    double priorShape = Math.pow(options.priorMean() / options.priorSd(), 2);
    double priorRate = priorShape / options.priorMean();
    // The data must weigh three times the prior; to match EpiEstim, only as much as it.
    double leastPressure =
        setting.isLike(Convention.EPIESTIM)
            ? Math.min(priorRate, Setting.LEAST_PRESSURE)
            : Math.max(3 * priorRate, Setting.LEAST_PRESSURE);
    double firstDay =
        setting.weights().table.mean()
            + (setting.isLike(Convention.EPIESTIM) ? 0 : days.starts[days.firstCase]);
    List<Renewal> draws = setting.drawnRenewals(days);
    List<Rt.Point> points = new ArrayList<>(days.size());
    for (int row = 0; row < days.size(); row++) {
      int last = row;
      int first = firstRow(days, last, options.window());
      if (first < 1
          || renewal.pressure(first, last) < leastPressure
          || days.starts[last + 1] <= firstDay) {
        points.add(Setting.blank(days.rows.get(row)));
        continue;
      }
      double cases = renewal.cases(first, last);
      double shape = priorShape + cases;
      double[] rates =
          draws.isEmpty()
              ? new double[] {priorRate + renewal.pressure(first, last)}
              : draws.stream()
                  .mapToDouble(draw -> priorRate + draw.pressure(first, last))
                  .toArray();
      Optional<Estimate> widened =
          scatter.isExtra()
              ? Optional.of(posterior(shape, rates, scatter.kept(shape), setting.intervals()))
              : Optional.empty();
      Rt.Flag flag =
          setting.isEarly(days, first)
              ? Rt.Flag.EARLY
              : cases < Setting.FEW_CASES ? Rt.Flag.FEW_CASES : Rt.Flag.NONE;
      points.add(
          Setting.point(days, row, posterior(shape, rates, 1, setting.intervals()), widened, flag));
    }
    return points;
  }

  /** The mean and interval, with the evidence discounted by a weight. */
  private static Estimate posterior(double shape, double[] rates, double weight, Intervals tails) {
    if (rates.length == 1) {
      return tails.gamma(shape / rates[0], shape * weight, rates[0] * weight);
    }
    return new Estimate(
        Arrays.stream(rates).map(rate -> shape / rate).average().orElseThrow(),
        tails.lower().ofMixture(shape * weight, rates) / weight,
        tails.upper().ofMixture(shape * weight, rates) / weight);
  }
}
