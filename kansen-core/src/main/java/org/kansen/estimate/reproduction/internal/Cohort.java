package org.kansen.estimate.reproduction.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kansen.estimate.reproduction.Convention;
import org.kansen.estimate.reproduction.Rt;
import org.kansen.math.Estimate;

/**
 * The mean offspring of each row's cases. Every case is shared among earlier ones in proportion to
 * the generation time (Wallinga and Teunis 2004), and offspring yet to come are allowed for
 * (Cauchemez et al. 2006).
 */
final class Cohort {
  /** The share of a cohort's offspring from which it is estimated. */
  private static final double LEAST_SEEN = 0.1;

  /**
   * What a cohort has caused so far.
   *
   * @param offspring its share of the later cases
   * @param variance that sum's variance, if those are Poisson counts
   * @param seen its cases, times the share of their offspring that could have been seen
   * @param squares the variance that there would be if R were 1
   * @param shares by later row, its cases and the cohort's share of them
   */
  private record Brood(
      double offspring, double variance, double seen, double squares, List<double[]> shares) {
    double r() {
      return offspring / seen;
    }
  }

  private Cohort() {}

  static List<Rt.Point> of(Days days, Renewal renewal, Scatter scatter, Setting setting) {
    boolean likePackage = setting.isLike(Convention.R0_PACKAGE);
    List<Renewal> draws = setting.drawnRenewals(days);
    List<Rt.Point> points = new ArrayList<>();
    for (int row = 0; row < days.size(); row++) {
      Brood brood = brood(days, renewal, setting.weights(), row);
      double seenShare = brood.seen / days.count(row);
      if (!(seenShare > (likePackage ? 0 : LEAST_SEEN))) {
        points.add(Setting.blank(days.rows.get(row)));
        continue;
      }
      int cohort = row;
      double[] others =
          IntStream.range(0, draws.size())
              .mapToDouble(i -> brood(days, draws.get(i), setting.draws().get(i), cohort).r())
              .toArray();
      // The cohort's R is a weighted mean of Poisson counts, and is worth so many plain ones.
      double exposure =
          brood.offspring > 0
              ? brood.seen * brood.offspring / brood.variance
              : brood.seen * brood.seen / brood.squares;
      double cases = brood.r() * exposure;
      double weight = scatter.kept(cases + 0.5);
      Intervals tails = setting.intervals();
      Estimate r =
          likePackage
              ? Attribution.interval(brood.shares, brood.seen, brood.r(), tails)
              : tails.gamma(brood.r(), cases + 0.5, exposure);
      Optional<Estimate> widened =
          scatter.isExtra()
              ? Optional.of(
                  tails.doubted(
                      tails.gamma(brood.r(), (cases + 0.5) * weight, exposure * weight), others))
              : Optional.empty();
      boolean waiting =
          days.starts[row + 1] + setting.weights().mostBy > days.cases.length
              && seenShare < Weights.MOST;
      Rt.Flag flag =
          waiting
              ? Rt.Flag.INCOMPLETE
              : setting.isEarly(days, row)
                  ? Rt.Flag.EARLY
                  : cases < Setting.FEW_CASES || days.count(row) <= Setting.LEAST_PRESSURE
                      ? Rt.Flag.FEW_CASES
                      : Rt.Flag.NONE;
      points.add(Setting.point(days, row, tails.doubted(r, others), widened, flag));
    }
    return points;
  }

  private static Brood brood(Days days, Renewal renewal, Weights weights, int cohort) {
    double offspring = 0;
    double variance = 0;
    double seen = 0;
    double squares = 0;
    List<double[]> shares = new ArrayList<>();
    int reach = days.starts[cohort + 1] + weights.lastDay();
    for (int row = cohort; row < days.size() && days.starts[row] < reach; row++) {
      double pressure = 0;
      for (int parent = days.starts[cohort]; parent < days.starts[cohort + 1]; parent++) {
        for (int day = Math.max(parent, days.starts[row]);
            day < Math.min(days.starts[row + 1], parent + weights.lastDay() + 1);
            day++) {
          pressure += days.cases[parent] * weights.on(day - parent);
        }
      }
      if (renewal.pressure[row] > 0) {
        double share = Math.min(1, pressure / renewal.pressure[row]);
        offspring += share * renewal.cases[row];
        variance += share * share * renewal.cases[row];
        seen += pressure;
        squares += share * pressure;
        shares.add(new double[] {renewal.cases[row], share});
      }
    }
    return new Brood(offspring, variance, seen, squares, shares);
  }
}
