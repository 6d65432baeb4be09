package org.kansen.math.internal;

/** A function to be maximised, such as a log-likelihood. */
@FunctionalInterface
public interface Surface {
  /** The surface at a position. Where it is undefined, its height is minus infinity. */
  Point at(double[] position);

  /**
   * A point of a surface.
   *
   * @param position where it is
   * @param height the function's value
   * @param gradient its first derivatives
   * @param curvature a positive semidefinite stand-in for minus its second derivatives
   */
  record Point(double[] position, double height, double[] gradient, double[][] curvature) {
    /** A point where the surface is undefined. */
    public static Point undefined(double[] position) {
      int size = position.length;
      return new Point(
          position, Double.NEGATIVE_INFINITY, new double[size], new double[size][size]);
    }

    /** Whether the surface is defined here. */
    public boolean isDefined() {
      return Double.isFinite(height);
    }
  }
}
