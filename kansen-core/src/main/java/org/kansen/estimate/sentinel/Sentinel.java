package org.kansen.estimate.sentinel;

import java.util.List;
import org.kansen.data.Incidence;
import org.kansen.math.Estimate;
import org.kansen.problem.Problem;

/**
 * What sentinel reports by age say of the infections behind them. Times are on the data's clock.
 *
 * @param method how it was estimated
 * @param level the intervals' level
 * @param data the reports
 * @param r0 R0 if nobody were immune
 * @param initialR the reproduction number with the immunity at the start
 * @param susceptible the share of the population that was not immune at the start
 * @param infections all infections during the data's period
 * @param groups each age group
 * @param roots every positive root that the peak method found, the chosen one first
 * @param variants the same estimate under other assumptions
 * @param notes how it was worked out
 * @param warnings all that should temper trust in it
 */
public record Sentinel(
    Method method,
    double level,
    Incidence data,
    Estimate r0,
    Estimate initialR,
    Estimate susceptible,
    Estimate infections,
    List<Group> groups,
    List<Root> roots,
    List<Variant> variants,
    List<String> notes,
    List<Problem> warnings) {
  /** The estimators. */
  public enum Method {
    /** The whole of each curve, with negative-binomial noise. */
    LIKELIHOOD,
    /** A parabola at each peak (Saito 2024). */
    PEAK
  }

  /**
   * One age group.
   *
   * @param label its label
   * @param population its size
   * @param reports its reports
   * @param reporting the share of its infections that are reported
   * @param infections its infections during the data's period
   * @param observed the shape of its reports
   * @param fitted the shape that the model gives them
   * @param reproduced whether the two agree
   * @param rows each count beside the model
   */
  public record Group(
      String label,
      double population,
      double reports,
      Estimate reporting,
      Estimate infections,
      Shape observed,
      Shape fitted,
      boolean reproduced,
      List<Row> rows) {}

  /**
   * A curve's shape.
   *
   * @param peak the middle of its upper half
   * @param width the days for which it is above half of its height
   * @param height its greatest reports a day
   */
  public record Shape(double peak, double width, double height) {}

  /**
   * One count.
   *
   * @param time its row's time
   * @param reports the count
   * @param expected the model's mean, with the band in which the count should lie
   * @param parabola the peak method's parabola, or NaN outside its window
   */
  public record Row(double time, double reports, Estimate expected, double parabola) {}

  /**
   * A solution of the peak method's equations. It is a candidate, and no estimate.
   *
   * @param reporting the rate that it implies for each group, which may pass 1
   * @param shares each group's share of the population that it implies
   * @param miss the largest ratio between those shares and the known ones, less 1
   */
  public record Root(List<Double> reporting, List<Double> shares, double miss) {}

  /** What a variant changes. */
  public enum Change {
    MATRIX,
    PERIOD,
    GROUPS
  }

  /**
   * The estimate under another assumption. Its numbers are NaN if it gives none.
   *
   * @param change what was changed
   * @param description how
   * @param r0 R0
   * @param infections all infections
   * @param logLikelihoodGain how much better it fits, or NaN if the two cannot be compared
   * @param parts each of its groups
   */
  public record Variant(
      Change change,
      String description,
      double r0,
      double infections,
      double logLikelihoodGain,
      List<Part> parts) {}

  /**
   * A group in a variant.
   *
   * @param label its label
   * @param reporting its reporting rate
   * @param infections its infections
   * @param ratio those infections over the main estimate's, for the same ages
   */
  public record Part(String label, double reporting, double infections, double ratio) {}
}
