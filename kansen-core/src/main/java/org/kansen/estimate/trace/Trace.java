package org.kansen.estimate.trace;

import java.util.List;
import java.util.Optional;
import org.kansen.analysis.Sweep;
import org.kansen.math.Estimate;
import org.kansen.problem.Problem;

/**
 * What comes of an imported infection under contact tracing. Counts leave out the index cases.
 *
 * @param setting the natural history and the index cases, as they were understood
 * @param tracedR the mean number that a case infects once tracing has begun
 * @param infected the mean number infected, with the range that holds a share of outbreaks. An end
 *     that outbreaks pass without limit is infinite
 * @param meanByRecursion that mean by the day-by-day recursion, which differs if susceptibles run
 *     short
 * @param patients the recursion's mean, less those who are free and not yet infectious; NaN if the
 *     recursion is too high
 * @param noCases the chance that nobody is infected
 * @param noCasesUntraced the same with no tracing
 * @param control the chance of too large an outbreak, and what keeps it low
 * @param ending how outbreaks end, unless the population is too small to say
 * @param course the recursion's means on each day
 * @param sizes the distribution of the number infected
 * @param byTracing the results over the whole range of tracing
 * @param runs the outbreaks that were simulated for the sizes; 0 if those are exact
 * @param warnings what a user should know
 */
public record Trace(
    Setting setting,
    double tracedR,
    Estimate infected,
    double meanByRecursion,
    double patients,
    double noCases,
    double noCasesUntraced,
    Control control,
    Optional<Ending> ending,
    List<Day> course,
    List<Size> sizes,
    List<Point> byTracing,
    int runs,
    List<Problem> warnings) {
  /** The sizes of outbreak that a {@link Point} has chances for. */
  public static final List<Integer> COUNTS = List.of(1, 2, 3, 4, 5, 7, 11, 15, 20);

  /**
   * What was assumed.
   *
   * @param stages the stages of infection, in order
   * @param indexStage the one that the index cases begin on day 1
   * @param departure their last day; infinite if they stay
   * @param r0 the mean of R0, with an interval if it is a distribution
   */
  public record Setting(List<Stage> stages, String indexStage, double departure, Estimate r0) {}

  /**
   * A stage of infection.
   *
   * @param name its name
   * @param stay the mean days in it, with the fewest and the most
   * @param transmission the share of an untraced case's infections that it makes
   */
  public record Stage(String name, Estimate stay, double transmission) {}

  /**
   * The risk of an outbreak of at least the chosen size.
   *
   * @param chance that risk
   * @param meanReaches the chance that R0 makes the mean at least that size
   * @param leastTracing the least tracing that keeps it acceptable; NaN if none does
   * @param latestResponse the latest response day that does; NaN if none does, and infinite if no
   *     response is needed
   */
  public record Control(
      double chance, double meanReaches, double leastTracing, double latestResponse) {}

  /**
   * Outbreaks followed to their ends, while nobody is short of susceptibles.
   *
   * @param uncontrolled the chance that one never ends, or reaches a tenth of the population
   * @param size their mean size, which may be infinite; NaN, like the last day, if they may reach
   *     that tenth
   * @param lastDay the median day of the last infection, which is 0 if there is none, and its range
   */
  public record Ending(double uncontrolled, double size, Estimate lastDay) {}

  /**
   * The means on one day.
   *
   * @param day the day, from 1
   * @param infected those whose infection has begun
   * @param patients those of them who are traced, or infectious, or past that
   * @param free those who are neither traced nor through all stages
   */
  public record Day(int day, double infected, double patients, double free) {}

  /**
   * A row of the distribution.
   *
   * @param cases a number infected
   * @param upTo the largest that the row covers; infinite in the last row
   * @param chance the chance of a number within the row
   * @param atLeast the chance of at least its first
   */
  public record Size(double cases, double upTo, double chance, double atLeast) {}

  /**
   * The results at one level of tracing.
   *
   * @param tracing the daily chance of being traced
   * @param infected the recursion's mean
   * @param atLeast for each of the {@link #COUNTS}, the chance of at least so many cases
   * @param meanReaches for each, the chance that R0 makes the mean at least so many
   */
  public record Point(
      double tracing, double infected, List<Double> atLeast, List<Double> meanReaches) {}

  /**
   * The results over a grid.
   *
   * @param setting what was assumed
   * @param axes what was varied
   * @param rows a row for each point; the last axis changes fastest
   * @param warnings what a user should know
   */
  public record Grid(
      Setting setting, List<Sweep.Axis> axes, List<Row> rows, List<Problem> warnings) {}

  /**
   * One point of a grid.
   *
   * @param values each axis's value
   * @param infected the recursion's mean
   * @param patients the same, less those who are free and not yet infectious
   * @param noCases the chance that nobody is infected
   */
  public record Row(List<Double> values, double infected, double patients, double noCases) {}
}
