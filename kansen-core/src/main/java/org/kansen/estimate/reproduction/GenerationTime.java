package org.kansen.estimate.reproduction;

import java.util.List;
import org.kansen.math.Estimate;

/** The distribution of the days from one infection to those that it causes. Do not implement it. */
public interface GenerationTime {
  /** The distributions that can be fitted to pairs of cases. */
  enum Family {
    GAMMA,
    LOGNORMAL,
    WEIBULL
  }

  /**
   * A generation time as a method used it.
   *
   * @param description what was given
   * @param mean the mean that was given or estimated, with an interval if it is uncertain
   * @param sd the same for its standard deviation
   * @param weights the share of infections on each whole day, from day 0
   * @param realisedMean the weights' mean
   * @param realisedSd their standard deviation
   */
  record Realised(
      String description,
      Estimate mean,
      Estimate sd,
      List<Double> weights,
      double realisedMean,
      double realisedSd) {}

  /** What it is, in words. */
  String description();

  /** A copy whose mean and standard deviation are uncertain, with these standard errors. */
  GenerationTime withErrors(double ofMean, double ofSd);
}
