package org.kansen.estimate.offspring;

import java.util.List;
import org.kansen.math.Estimate;
import org.kansen.problem.Problem;

/**
 * How many a case infects, and how unevenly. Intervals are from the profile likelihood of a
 * negative binomial.
 *
 * @param r the mean, allowing for the share that was detected
 * @param k the dispersion; infinite for a Poisson distribution, and NaN if nobody was infected
 * @param spreaders the share of cases behind 80% of spread under that fit, with the interval that
 *     k's gives
 * @param spreadersSeen the same in the counts themselves
 * @param counts each number that some case infected
 * @param fits the distributions that were tried, the best first
 * @param byDetection R and that share, were fewer secondary cases found
 * @param notes how the file was read
 * @param warnings what a user should know
 */
public record Offspring(
    double cases,
    Estimate r,
    Estimate k,
    Estimate spreaders,
    double spreadersSeen,
    List<Count> counts,
    List<Candidate> fits,
    List<Corrected> byDetection,
    List<String> notes,
    List<Problem> warnings) {
  /** The distributions. Later releases may add to them. */
  public enum Law {
    POISSON,
    NEGATIVE_BINOMIAL,
    POWER_LAW
  }

  /** The cases that infected so many others. */
  public record Count(int infected, double cases) {}

  /**
   * A fitted distribution.
   *
   * @param shape the negative binomial's k, or the power by which a power law's chances fall; else
   *     NaN
   * @param atLeast for each of the counts, its chance of so many or more
   */
  public record Candidate(
      Law law, double logLikelihood, double aic, double shape, List<Double> atLeast) {}

  /** The results if some share of secondary cases was detected. */
  public record Corrected(double detected, Estimate r, double spreaders) {}
}
