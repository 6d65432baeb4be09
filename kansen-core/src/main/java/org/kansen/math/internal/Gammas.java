package org.kansen.math.internal;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** Quantiles of gamma distributions, of which an estimate of Rt needs two for every day. */
public final class Gammas {
  /** From this shape on, the cube root of Wilson and Hilferty (1931) is right to ten digits. */
  private static final double LARGE = 1e6;

  private final double probability;
  private final double deviate;

  /** Prepares for one probability. */
  public Gammas(double probability) {
    this.probability = probability;
    deviate = Quantiles.normal(probability);
  }

  /** The probability. */
  public double probability() {
    return probability;
  }

  /** The quantile at a scale of 1, by Halley's method on its log. */
  public double at(double shape) {
    double x = Quantiles.gamma(shape, shape, deviate);
    if (shape > LARGE) {
      return x;
    } else if (shape < 2) {
      // Near zero the distribution function is x^shape / shape!, which is an upper bound.
      x = Math.max(x, Math.exp((Math.log(probability) + LogGamma.value(shape + 1)) / shape));
    }
    for (int i = 0; i < 100 && x > 1e-300; i++) {
      double miss =
          (RegularizedGamma.P.value(shape, x) - probability)
              / (x * RegularizedGamma.P.derivative(shape, x));
      double step = Math.max(-1, Math.min(1, miss / Math.max(0.5, 1 - miss * (shape - x) / 2)));
      x *= Math.exp(-step);
      // The error after a step is about the cube of the step, in standard deviations.
      if (Math.abs(step) * Math.sqrt(shape + 1) < 1e-4) {
        break;
      }
    }
    return x;
  }

  /** The quantile of an even mixture of gammas that share a shape. */
  public double ofMixture(double shape, double[] rates) {
    double unit = at(shape);
    double low = unit / Arrays.stream(rates).max().orElseThrow();
    double high = unit / Arrays.stream(rates).min().orElseThrow();
    return high <= low * (1 + 1e-7)
        ? low
        : Roots.between(
            x ->
                Arrays.stream(rates).map(rate -> RegularizedGamma.P.value(shape, x * rate)).sum()
                        / rates.length
                    - probability,
            low,
            high);
  }
}
