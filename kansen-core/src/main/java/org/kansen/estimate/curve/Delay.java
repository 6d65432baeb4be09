package org.kansen.estimate.curve;

import java.util.List;
import org.kansen.math.Estimate;

/**
 * The distribution of the days between two events. Intervals are from the profile likelihood.
 *
 * @param from what the first event is dated by
 * @param to the same for the second
 * @param ended the people whose delay ended
 * @param waiting those who were counted as still waiting
 * @param fits the distributions that were tried, the one that is used first; or none
 * @param percentile95 the 95th percentile
 * @param histogram the delays as seen, from the middles of their dates
 */
public record Delay(
    String from,
    String to,
    double ended,
    double waiting,
    List<Candidate> fits,
    Estimate mean,
    Estimate sd,
    Estimate median,
    Estimate percentile95,
    List<Bin> histogram) {
  /** The distributions. Later releases may add to them. */
  public enum Family {
    GAMMA,
    LOGNORMAL,
    WEIBULL
  }

  /**
   * A fitted distribution.
   *
   * @param expected for each bin of the histogram, the people whom it puts there
   */
  public record Candidate(
      Family family,
      double mean,
      double sd,
      double logLikelihood,
      double aic,
      List<Double> expected) {}

  /** The people whose delay lay between so many days. */
  public record Bin(double from, double to, double people) {}
}
