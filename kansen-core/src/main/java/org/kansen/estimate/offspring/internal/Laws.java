package org.kansen.estimate.offspring.internal;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.kansen.math.internal.Roots;
import org.kansen.math.internal.Summits;

/** The likelihoods of some counts of secondary cases. */
record Laws(Map<Integer, Double> counts) {
  /**
   * A dispersion, or a power, is searched for within this factor of 1, and taken to have no limit
   * there.
   */
  static final double FAR = Math.log(1e6);

  /** A maximum. */
  record Top(double at, double height) {}

  static Top top(DoubleUnaryOperator function, double from, double to) {
    double at = Summits.between(function, from, to);
    return new Top(at, function.applyAsDouble(at));
  }

  double cases() {
    return sum(any -> 1);
  }

  double mean() {
    return sum(infected -> infected) / cases();
  }

  double sum(DoubleUnaryOperator each) {
    double sum = 0;
    for (Map.Entry<Integer, Double> row : counts.entrySet()) {
      sum += row.getValue() * each.applyAsDouble(row.getKey());
    }
    return sum;
  }

  /** With an infinite k it is the Poisson's. The beta function keeps its digits at a large one. */
  double negativeBinomial(double mean, double k) {
    return sum(
        x ->
            Double.isInfinite(k)
                ? (x == 0 ? 0 : x * Math.log(mean)) - mean - LogGamma.value(x + 1)
                : (x == 0 ? 0 : -Math.log(x) - LogBeta.value(x, k) - x * Math.log1p(k / mean))
                    - k * Math.log1p(mean / k));
  }

  /** The likeliest log of k at a mean. */
  Top dispersion(double mean) {
    return top(log -> negativeBinomial(mean, Math.exp(log)), -FAR, FAR);
  }

  static double atLeast(double count, double mean, double k) {
    return count == 0
        ? 1
        : Double.isInfinite(k)
            ? RegularizedGamma.P.value(count, mean)
            : RegularizedBeta.value(mean / (mean + k), count, k);
  }

  /**
   * The log of a Lomax tail. Unlike a pure power law it has a scale, so it has as many parameters
   * as the negative binomial, and allows zeros.
   */
  static double logTail(double count, double scale, double power) {
    return -power * Math.log1p(count / scale);
  }

  double powerLaw(double scale, double power) {
    return sum(
        x ->
            logTail(x, scale, power) + Math.log(-Math.expm1(-power * Math.log1p(1 / (x + scale)))));
  }

  /** The likeliest log of its scale at a power. */
  Top scale(double power) {
    return top(
        log -> powerLaw(Math.exp(log), power), Math.log(power) - 2 * FAR, Math.log(power) + FAR);
  }

  /**
   * The share of cases behind 80% of spread, counting down from those who infect most (Endo and
   * others 2020).
   */
  static double spreaders(double mean, double k) {
    // Weighted by its count, a negative binomial is 1 more than another of dispersion k + 1.
    DoubleUnaryOperator spread =
        count -> atLeast(count - 1, Double.isInfinite(k) ? mean : mean * (k + 1) / k, k + 1);
    double next =
        Math.floor(
            Roots.least(count -> spread.applyAsDouble(Math.floor(count)) < 0.8, 1, 1e13, 0.25));
    return atLeast(next, mean, k) + (0.8 - spread.applyAsDouble(next)) * mean / (next - 1);
  }

  /** The same in the counts themselves. */
  double spreaders() {
    double rest = 0.8 * sum(infected -> infected);
    double cases = 0;
    for (Map.Entry<Integer, Double> row :
        new TreeMap<>(counts).tailMap(1, true).descendingMap().entrySet()) {
      double taken = Math.min(row.getValue(), rest / row.getKey());
      cases += taken;
      rest -= taken * row.getKey();
    }
    return cases / cases();
  }
}
