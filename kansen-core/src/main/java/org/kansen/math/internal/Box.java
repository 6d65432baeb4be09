package org.kansen.math.internal;

/** The least and the greatest value of each coordinate. */
public record Box(double[] lower, double[] upper) {
  /** The nearest position inside. */
  public double[] clamp(double[] position) {
    double[] inside = new double[position.length];
    for (int i = 0; i < inside.length; i++) {
      inside[i] = Math.max(lower[i], Math.min(upper[i], position[i]));
    }
    return inside;
  }
}
