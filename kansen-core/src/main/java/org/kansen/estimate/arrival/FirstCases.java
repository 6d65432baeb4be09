package org.kansen.estimate.arrival;

import java.time.LocalDate;
import java.util.List;
import org.kansen.math.Estimate;
import org.kansen.problem.Problem;

/**
 * An outbreak's growth, as the first cases abroad show it.
 *
 * @param growthRate the growth per day, with its profile interval; an end that the data leave open
 *     is NaN
 * @param r0 what that makes R0
 * @param infectiousPeriod the days that R0 assumes
 * @param initial the number on day 0 of those who would be found abroad if they travelled
 * @param logLikelihood its maximum
 * @param until the last day that was watched
 * @param places those with passengers, the busiest first
 * @param profile the log-likelihood over growth rates
 * @param notes how the file was read
 * @param warnings what a user should know
 */
public record FirstCases(
    Estimate growthRate,
    Estimate r0,
    double infectiousPeriod,
    Estimate initial,
    double logLikelihood,
    LocalDate until,
    List<Destination> places,
    List<Point> profile,
    List<String> notes,
    List<Problem> warnings) {
  /**
   * A place. Its days are counted from day 0.
   *
   * @param name its name
   * @param passengers its passengers a day
   * @param observed the day of its first case, or NaN if it had none while it was watched
   * @param expected the median day at the best fit, and the range that chance gives
   * @param chance the chance of a first case by that day, or by the last if it had none
   */
  public record Destination(
      String name, double passengers, double observed, Estimate expected, double chance) {}

  /**
   * A point of the profile.
   *
   * @param growthRate a growth rate
   * @param logLikelihood the highest at that rate
   */
  public record Point(double growthRate, double logLikelihood) {}
}
