package org.kansen.data;

import java.util.List;
import org.kansen.data.internal.TimeScale;
import org.kansen.problem.Problem;

/**
 * New cases over time, as read from files of any shape.
 *
 * @param file the names of the files
 * @param counted what was counted, as the files call it, with any values that rows were chosen by
 * @param by what tells the curves apart, or "" if the counts were not split
 * @param clock what times are measured in
 * @param curves one curve, or one for each group
 * @param gapsAllowed whether a missing count was declared unknown, so that methods may bridge it
 * @param notes how the files were understood
 * @param warnings what was left out or repaired
 */
public record Incidence(
    String file,
    String counted,
    String by,
    Series.Clock clock,
    List<Curve> curves,
    boolean gapsAllowed,
    List<String> notes,
    List<Problem> warnings) {
  /**
   * One group's counts.
   *
   * @param name the group, or "" if the counts were not split
   * @param periods its counts, in order of time
   */
  public record Curve(String name, List<Period> periods) {
    /** The sum of the known counts. */
    public double total() {
      return periods.stream().mapToDouble(Period::count).filter(Double::isFinite).sum();
    }
  }

  /**
   * The cases of one day, week or other period.
   *
   * @param time its date in the file
   * @param from its start
   * @param to its end, which is the next period's start
   * @param count all of its cases, or NaN if they are not known
   * @param imported those among them who were infected elsewhere
   */
  public record Period(double time, double from, double to, double count, double imported) {}

  /** A time as a date, or as in {@code day 12}. */
  public String describe(double time) {
    return TimeScale.describe(clock, time);
  }
}
