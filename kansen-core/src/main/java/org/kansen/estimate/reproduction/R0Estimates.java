package org.kansen.estimate.reproduction;

import java.util.List;
import java.util.Optional;
import org.kansen.math.Estimate;
import org.kansen.problem.Problem;

/**
 * R0 by several methods. What cannot be estimated is NaN.
 *
 * @param level the intervals' level
 * @param generation the generation time that was used
 * @param growthRate the rate of growth, per day
 * @param byGrowth R0 from that rate
 * @param byLikelihood R0 from the renewal equation's likelihood
 * @param byAttackRate R0 from the share infected, if the population was given
 * @param window the rows that growth and likelihood were fitted to
 * @param byStart the estimates if the window began at other times
 * @param byEnd the same if it ended at other times
 * @param byGeneration the same for other mean generation times
 * @param notes how they were worked out
 * @param warnings all that should temper trust in them
 */
public record R0Estimates(
    double level,
    GenerationTime.Realised generation,
    Result growthRate,
    Result byGrowth,
    Result byLikelihood,
    Optional<Estimate> byAttackRate,
    List<Row> window,
    List<Variant> byStart,
    List<Variant> byEnd,
    List<Variant> byGeneration,
    List<String> notes,
    List<Problem> warnings) {
  /**
   * One method's result.
   *
   * @param estimate the number, with the method's own interval
   * @param widened the same, with an interval that allows for a poor fit, if the fit is poor
   */
  public record Result(Estimate estimate, Optional<Estimate> widened) {
    /** The estimate with the interval to rely on. */
    public Estimate cautious() {
      return widened.orElse(estimate);
    }
  }

  /** A row's cases, and the numbers that the two fits expect. */
  public record Row(double time, double cases, double byGrowth, double byLikelihood) {}

  /** Both estimates with one choice changed to another value, and the intervals to rely on. */
  public record Variant(double value, Estimate byGrowth, Estimate byLikelihood) {}
}
