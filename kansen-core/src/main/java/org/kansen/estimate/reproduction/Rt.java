package org.kansen.estimate.reproduction;

import java.util.List;
import java.util.Optional;
import org.kansen.math.Estimate;
import org.kansen.problem.Problem;

/**
 * The reproduction number over time.
 *
 * @param method how it was estimated
 * @param level the intervals' level
 * @param generation the generation time that was used
 * @param courses a course for each of the data's curves, in their order
 * @param notes how it was worked out
 * @param warnings all that should temper trust in it
 */
public record Rt(
    Method method,
    double level,
    GenerationTime.Realised generation,
    List<Course> courses,
    List<String> notes,
    List<Problem> warnings) {
  /** The ways to estimate it. */
  public enum Method {
    /** Transmission during a sliding window (Cori et al. 2013). */
    CORI,
    /** The offspring of each date's cases (Wallinga and Teunis 2004). */
    COHORT,
    /** One R for all dates so far (Bettencourt and Ribeiro 2008). */
    SEQUENTIAL
  }

  /** What to keep in mind about one estimate. */
  public enum Flag {
    NONE,
    /** The data say too little, and there is no estimate. */
    NOT_ESTIMABLE,
    /** It rests on fewer than 12 cases. */
    FEW_CASES,
    /** Cases from before the data began may be missing among its infectors. */
    EARLY,
    /** Some offspring are yet to be seen, and were allowed for. */
    INCOMPLETE,
    /** It mixes growth with decline. */
    PAST_PEAK
  }

  /**
   * One estimate.
   *
   * @param time the date of the data's row
   * @param cases that row's count
   * @param r the estimate, with the method's own interval
   * @param widened the same, with an interval that allows for counts which scatter more than
   *     Poisson counts
   * @param flag what to keep in mind
   */
  public record Point(
      double time, double cases, Estimate r, Optional<Estimate> widened, Flag flag) {
    /** The estimate with the interval to rely on. */
    public Estimate cautious() {
      return widened.orElse(r);
    }
  }

  /**
   * One group's estimates.
   *
   * @param name the group, or ""
   * @param points one for each row of its counts
   */
  public record Course(String name, List<Point> points) {
    /** The last estimate that is not waiting for offspring. */
    public Optional<Point> latest() {
      return points.stream()
          .filter(point -> point.r.isKnown() && point.flag != Flag.INCOMPLETE)
          .reduce((earlier, later) -> later);
    }
  }
}
