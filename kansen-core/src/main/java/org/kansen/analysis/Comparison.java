package org.kansen.analysis;

import java.util.List;
import java.util.Map;
import org.kansen.math.Estimate;
import org.kansen.problem.Problem;

/**
 * A model's scenarios beside its baseline, each on the same parameter draws and random numbers.
 *
 * @param scenarios the baseline, and then each scenario
 * @param times the times of the curves
 * @param draws the number of parameter draws; 1 if the parameters are certain
 * @param runs the runs of each scenario, over all draws
 * @param step with chance, the length of a step; else NaN
 * @param warnings what a user should know
 */
public record Comparison(
    List<Scenario> scenarios,
    List<Double> times,
    int draws,
    int runs,
    double step,
    List<Problem> warnings) {
  /**
   * One scenario.
   *
   * @param name its name
   * @param results each output, and last the infections
   * @param curves the infected, and what any output takes the peak of, by the names of their
   *     compartments
   */
  public record Scenario(String name, List<Result> results, Map<String, List<Estimate>> curves) {}

  /**
   * One result.
   *
   * @param outcome its value. With chance that is a mean, and with a posterior a median.
   * @param difference the same for its difference from the baseline's, pair by pair
   * @param shareBelow the share of pairs in which it is below the baseline's
   */
  public record Result(Outcome outcome, Estimate difference, double shareBelow) {}
}
