package org.kansen.analysis;

import java.util.List;
import org.kansen.math.Estimate;

/**
 * The value of a parameter at which R0 is 1, with the other parameters held.
 *
 * @param parameter the parameter's name
 * @param value the threshold nearest its present value
 * @param stopsBelow whether spread stops below the threshold, as opposed to above it
 * @param present the parameter's present value
 * @param curve R0 over a range that holds both, for a chart
 */
public record Threshold(
    String parameter, Estimate value, boolean stopsBelow, double present, List<Point> curve) {
  /**
   * R0 at one value of the parameter.
   *
   * @param value the parameter's value
   * @param r0 R0 there
   */
  public record Point(double value, double r0) {}
}
