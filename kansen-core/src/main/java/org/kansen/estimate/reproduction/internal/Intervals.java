package org.kansen.estimate.reproduction.internal;

import java.util.Arrays;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Gammas;
import org.kansen.math.internal.Quantiles;

/** The two tails of an interval at one level. */
record Intervals(Gammas lower, Gammas upper, double deviate) {
  static Intervals at(double level) {
    return new Intervals(
        new Gammas((1 - level) / 2),
        new Gammas((1 + level) / 2),
        Quantiles.normal((1 + level) / 2));
  }

  /** An estimate with the interval of a gamma distribution. */
  Estimate gamma(double value, double shape, double rate) {
    return new Estimate(value, Math.min(value, lower.at(shape) / rate), upper.at(shape) / rate);
  }

  /**
   * An estimate with more doubt. Each side grows in quadrature, on the scale of logs.
   *
   * @param others what the estimate would be under each draw of the generation time
   */
  Estimate doubted(Estimate estimate, double[] others) {
    double[] logs =
        Arrays.stream(others)
            .filter(other -> other > 0 && Double.isFinite(other))
            .map(other -> Math.log(other / estimate.value()))
            .sorted()
            .toArray();
    if (logs.length == 0 || !(estimate.value() > 0)) {
      return estimate;
    }
    int tail = (int) (logs.length * lower.probability());
    return new Estimate(
        estimate.value(),
        estimate.value()
            / Math.exp(
                Math.hypot(Math.log(estimate.lower() / estimate.value()), Math.min(0, logs[tail]))),
        estimate.value()
            * Math.exp(
                Math.hypot(
                    Math.log(estimate.upper() / estimate.value()),
                    Math.max(0, logs[logs.length - 1 - tail]))));
  }
}
