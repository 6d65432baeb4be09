package org.kansen.estimate.reproduction.internal;

import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.kansen.estimate.reproduction.Convention;
import org.kansen.math.internal.Lag;

/** A continuous distribution, by its family, mean and standard deviation. */
record Smooth(Shape shape, double mean, double sd, ContinuousDistribution law) implements Law {
  /** The families. */
  enum Shape {
    GAMMA,
    LOGNORMAL,
    WEIBULL,
    NORMAL
  }

  /** The tail beyond this share is cut, as the R package R0 cuts it. */
  private static final double KEPT = 0.9999;

  private static final int SLICES = 2000;

  static Smooth of(Shape shape, double mean, double sd) {
    return new Smooth(
        shape,
        mean,
        sd,
        switch (shape) {
          case GAMMA -> Lag.gamma(mean, sd).law();
          case LOGNORMAL -> Lag.lognormal(mean, sd).law();
          case NORMAL -> NormalDistribution.of(mean, sd);
          case WEIBULL -> Lag.weibull(mean, sd).law();
        });
  }

  double below(double days) {
    return law.cumulativeProbability(days);
  }

  Lag lag() {
    return new Lag(mean, sd, law);
  }

  @Override
  public double[] byDay(Convention convention, String what) {
    if (convention == Convention.EPIESTIM && shape == Shape.GAMMA && mean > 1.01) {
      return shiftedByOneDay(what);
    }
    double most =
        convention == Convention.R0_PACKAGE ? Math.ceil(mean + 10 * sd) : Double.POSITIVE_INFINITY;
    int last = 1;
    while (below(last + 0.5) <= KEPT && last < most) {
      if (++last > LONGEST) {
        throw Law.tooLong(what);
      }
    }
    return IntStream.rangeClosed(0, last)
        .mapToDouble(day -> below(day + 0.5) - (day == 0 ? 0 : below(day - 0.5)))
        .toArray();
  }

  /** One day plus a gamma, between days that are each known only to the day (Cori et al. 2013). */
  private double[] shiftedByOneDay(String what) {
    Lag rest = Lag.gamma(mean - 1, sd);
    double last = Math.ceil(rest.law().inverseSurvivalProbability(1e-10)) + 2;
    if (last > LONGEST) {
      throw Law.tooLong(what);
    }
    return IntStream.rangeClosed(0, (int) last)
        .mapToDouble(
            day -> Math.max(0, rest.area(day) - 2 * rest.area(day - 1) + rest.area(day - 2)))
        .toArray();
  }

  @Override
  public double discounted(double rate) {
    if (law instanceof GammaDistribution gamma) {
      double base = 1 + rate * gamma.getScale();
      return base > 0 ? Math.pow(base, -gamma.getShape()) : Double.POSITIVE_INFINITY;
    }
    // The tail is taken to lie where it is cut. In a fast decline it would decide, and has no sum.
    double end = law.inverseCumulativeProbability(KEPT);
    double tail = (1 - KEPT) * Math.exp(-rate * end);
    double sum = tail;
    double before = below(0);
    for (int i = 1; i <= SLICES; i++) {
      double after = below(end * i / SLICES);
      sum += (after - before) * Math.exp(-rate * end * (i - 0.5) / SLICES);
      before = after;
    }
    return tail < 0.05 * sum ? sum / (1 - below(0)) : Double.POSITIVE_INFINITY;
  }

  @Override
  public Law stretched(double factor) {
    return of(shape, mean * factor, sd * factor);
  }
}
