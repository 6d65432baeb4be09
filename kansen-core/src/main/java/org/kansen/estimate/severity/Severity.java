package org.kansen.estimate.severity;

import java.util.List;
import java.util.Optional;
import org.kansen.data.Series;
import org.kansen.math.Estimate;
import org.kansen.problem.Problem;

/**
 * The share of cases who die.
 *
 * @param all every case together
 * @param resolved deaths over deaths and recoveries, where a list tells recovered cases from those
 *     still ill
 * @param by what the groups are, or ""
 * @param groups each group
 * @param delay the delay to death that is allowed for, or ""
 * @param course the ratio as it stood on each date of a series
 * @param clock what those dates are measured in
 * @param notes how the file was read
 * @param warnings what a user should know
 */
public record Severity(
    Fatality all,
    Optional<Estimate> resolved,
    String by,
    List<Group> groups,
    String delay,
    List<Point> course,
    Series.Clock clock,
    List<String> notes,
    List<Problem> warnings) {
  /**
   * Deaths among some cases. The ratios are NaN if there are no cases.
   *
   * @param followed the cases who would have died by now, were they to die; all of them if no delay
   *     is allowed for
   * @param naive deaths over cases
   * @param cfr deaths over outcomes, and at most 1
   */
  public record Fatality(
      double deaths, double cases, double followed, Estimate naive, Estimate cfr) {}

  /** One group. */
  public record Group(String label, Fatality fatality) {}

  /** All cases up to a date. */
  public record Point(double time, Fatality fatality) {}
}
