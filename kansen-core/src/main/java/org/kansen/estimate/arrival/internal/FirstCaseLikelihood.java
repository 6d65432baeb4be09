package org.kansen.estimate.arrival.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.kansen.math.internal.Geometric;
import org.kansen.math.internal.Roots;

/**
 * The chance of some first-case days under exponential growth. A place has none by day n with the
 * chance (1 - mu)^(I(1) + … + I(n)), and its first falls on the day when that ends (Asai 2023).
 *
 * @param hazards each place's -log(1 - mu)
 * @param days the day of its first case, or else the last that it was watched
 * @param arrived whether it had one
 */
@SuppressWarnings("ArrayRecordComponent") // They are only read.
record FirstCaseLikelihood(double[] hazards, double[] days, boolean[] arrived) {
  /** The log of the sum of exp(r j) up to n, which may be past what a double holds. */
  private static double logSum(double rate, double days) {
    return rate > 0
        ? rate * (days + 1) + Math.log(Geometric.sum(-rate, days))
        : Math.log(Geometric.sum(rate, days));
  }

  /** Minus the log of the chance that a place has had no case by a day. */
  double hazard(int place, double day, double rate, double logInitial) {
    return hazards[place] * Math.exp(logInitial + logSum(rate, day));
  }

  private double before(int place, double rate, double logInitial) {
    return hazard(place, days[place] - (arrived[place] ? 1 : 0), rate, logInitial);
  }

  private double logOnTheDay(int place, double rate, double logInitial) {
    return Math.log(hazards[place]) + logInitial + rate * days[place];
  }

  /** The log-likelihood, given the log of the number on day 0. */
  double at(double rate, double logInitial) {
    double sum = 0;
    for (int place = 0; place < days.length; place++) {
      double log = logOnTheDay(place, rate, logInitial);
      sum +=
          (!arrived[place] ? 0 : log < -30 ? log : Math.log(-Math.expm1(-Math.exp(log))))
              - before(place, rate, logInitial);
    }
    return Math.max(-1e300, sum);
  }

  /** The best log of the number on day 0. The log-likelihood is concave in it. */
  double logInitial(double rate) {
    double last = Arrays.stream(days).max().orElseThrow();
    double centre = -Math.log(Arrays.stream(hazards).sum()) - logSum(rate, last);
    double reach = 60 + Math.abs(rate) * last;
    // The slope is the arrivals' pull less the hazard before them, which is in proportion to the
    // number. The log of their ratio is nearly straight, so its root takes few steps.
    double logHazard =
        Math.log(
            IntStream.range(0, days.length)
                .mapToDouble(place -> before(place, rate, centre))
                .sum());
    double[] onTheDay =
        IntStream.range(0, days.length)
            .filter(place -> arrived[place])
            .mapToDouble(place -> logOnTheDay(place, rate, centre))
            .toArray();
    DoubleUnaryOperator excess = shift -> Math.log(pull(onTheDay, shift)) - logHazard - shift;
    return centre
        + (excess.applyAsDouble(reach) >= 0
            ? reach
            : excess.applyAsDouble(-60) <= 0 ? -60 : Roots.between(excess, -60, reach));
  }

  /** The slope of the log of the arrivals' chances on their days, as their hazards' logs rise. */
  private static double pull(double[] logHazards, double shift) {
    double sum = 0;
    for (double log : logHazards) {
      double today = Math.exp(Math.max(-30, Math.min(6, log + shift)));
      sum += today / Math.expm1(today);
    }
    return sum;
  }
}
