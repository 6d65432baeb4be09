package org.kansen.estimate.reproduction.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.kansen.math.internal.Roots;

/**
 * How much counts scatter beyond Poisson counts. An estimate that rests on n cases has a squared
 * coefficient of variation of {@code 1 / n + floor}.
 *
 * <p>It is measured by contrasts that a steady trend in R leaves at zero: between days, and between
 * weeks. Each is capped (Huber 1964), so that a few real turns of R are not taken for noise.
 *
 * @param floor the part that no number of cases takes away
 * @param judged whether the curve was long enough to tell
 */
record Scatter(double floor, boolean judged) {
  /** Extra scatter is believed if chance would give as much less often than this. */
  private static final double RARE = 0.01;

  /**
   * Weekly counts give few contrasts, and real ones are seldom Poisson, so less is asked of them.
   */
  private static final double UNUSUAL = 0.2;

  private static final int FEWEST_CASES = 5;

  /** A squared deviate counts for at most this much, and is then expected to be the second. */
  private static final double CAP = 4;

  private static final double EXPECTED_UNDER_CAP = 0.9205;

  /**
   * A contrast's square, its variance if counts were Poisson, and the sum of its squared weights.
   */
  private record Contrast(double square, double poisson, double weight) {}

  boolean isExtra() {
    return floor > 0;
  }

  /** The share of their evidence that so many cases keep. It never comes to less than one case. */
  double kept(double cases) {
    return Math.max(Math.min(1, 1 / cases), 1 / (1 + cases * floor));
  }

  /** Pearson's statistic over its degrees of freedom, if that is beyond chance, and else 1. */
  static double factor(double statistic, double freedom) {
    return chance(statistic, freedom) < RARE ? statistic / freedom : 1;
  }

  private static double chance(double statistic, double freedom) {
    return freedom > 0 && Double.isFinite(statistic)
        ? RegularizedGamma.Q.value(freedom / 2, Math.max(0, statistic) / 2)
        : 1;
  }

  /** The scatter of estimates that each pool so many days. */
  static Scatter of(Days days, Renewal renewal, Setting setting, double pooled) {
    List<int[]> weeks = new ArrayList<>();
    int last = days.size() - 1;
    for (int first = Cori.firstRow(days, last, 7);
        first > 0 && !setting.isEarly(days, first);
        first = Cori.firstRow(days, last, 7)) {
      weeks.add(new int[] {first, last});
      last = first - 1;
    }
    List<Contrast> bends = bends(renewal, weeks);
    List<Contrast> jumps =
        days.isDaily() ? jumps(days, renewal, setting, pooled % 7 == 0) : List.of();
    return new Scatter(
        Math.max(floor(bends, days.isDaily() ? RARE : UNUSUAL), floor(jumps, RARE) / pooled),
        !bends.isEmpty() || !jumps.isEmpty());
  }

  /** The second differences of log R over successive weeks. */
  private static List<Contrast> bends(Renewal renewal, List<int[]> weeks) {
    double[] cases = weeks.stream().mapToDouble(week -> renewal.cases(week[0], week[1])).toArray();
    double[] logs =
        weeks.stream()
            .mapToDouble(
                week ->
                    Math.log(renewal.cases(week[0], week[1]) / renewal.pressure(week[0], week[1])))
            .toArray();
    List<Contrast> bends = new ArrayList<>();
    for (int i = 2; i < cases.length; i++) {
      double bend = logs[i] - 2 * logs[i - 1] + logs[i - 2];
      if (Math.min(cases[i], Math.min(cases[i - 1], cases[i - 2])) >= FEWEST_CASES
          && Double.isFinite(bend)) {
        bends.add(new Contrast(bend * bend, 1 / cases[i] + 4 / cases[i - 1] + 1 / cases[i - 2], 6));
      }
    }
    return bends;
  }

  /**
   * The changes from day to day in the counts' relative errors. Whole weeks hide a weekday pattern,
   * so for them the change of a week before is taken off.
   */
  private static List<Contrast> jumps(
      Days days, Renewal renewal, Setting setting, boolean wholeWeeks) {
    int start = 1;
    while (start < days.size() && setting.isEarly(days, start)) {
      start++;
    }
    double[] errors = new double[days.size()];
    double[] variances = new double[days.size()];
    Arrays.fill(errors, Double.NaN);
    for (int day = start; day < days.size(); day++) {
      int last = Math.min(days.size() - 1, Math.max(day + 3, start + 6));
      int first = Math.max(start, last - 6);
      double expected =
          renewal.pressure[day] * renewal.cases(first, last) / renewal.pressure(first, last);
      errors[day] = expected >= 1 ? renewal.cases[day] / expected - 1 : Double.NaN;
      variances[day] = 1 / expected;
    }
    boolean lagged = wholeWeeks && days.size() - start >= 21;
    List<Contrast> jumps = new ArrayList<>();
    for (int day = start + (lagged ? 8 : 1); day < days.size(); day++) {
      double jump =
          errors[day] - errors[day - 1] - (lagged ? errors[day - 7] - errors[day - 8] : 0);
      if (!Double.isNaN(jump)) {
        jumps.add(
            new Contrast(
                jump * jump,
                variances[day]
                    + variances[day - 1]
                    + (lagged ? variances[day - 7] + variances[day - 8] : 0),
                lagged ? 4 : 2));
      }
    }
    return jumps;
  }

  private static double floor(List<Contrast> contrasts, double rare) {
    // Neighbours share their counts, so about two of them make one degree of freedom.
    double freedom = (contrasts.size() + 1) / 2.0;
    if (contrasts.isEmpty()
        || chance(freedom * capped(contrasts, 0, 4 * CAP), freedom) >= rare
        || capped(contrasts, 0, CAP) <= EXPECTED_UNDER_CAP) {
      return 0;
    }
    double floor =
        Roots.between(
            each -> capped(contrasts, each, CAP) - EXPECTED_UNDER_CAP,
            0,
            contrasts.stream().mapToDouble(Contrast::square).max().orElseThrow());
    // A variance from few contrasts is itself unsure, much as Student's t allows for.
    return floor * (1 + 3 / freedom);
  }

  private static double capped(List<Contrast> contrasts, double floor, double cap) {
    double sum = 0;
    for (Contrast contrast : contrasts) {
      sum += Math.min(cap, contrast.square / (contrast.poisson + contrast.weight * floor));
    }
    return sum / contrasts.size();
  }
}
