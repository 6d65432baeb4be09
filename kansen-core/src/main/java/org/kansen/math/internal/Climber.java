package org.kansen.math.internal;

/** A way to find a local maximum. */
@FunctionalInterface
public interface Climber {
  /**
   * Climbs from a defined point, within a box.
   *
   * @param tolerance the gain in height that is not worth another step
   */
  Summit climb(Surface surface, Surface.Point start, Box box, double tolerance);

  /**
   * Where a climb ended.
   *
   * @param point the highest point found
   * @param converged whether it is a maximum
   * @param bySimplex whether the Nelder-Mead simplex found it
   */
  record Summit(Surface.Point point, boolean converged, boolean bySimplex) {}

  /** This climber, with another to go on from wherever it gets stuck. */
  default Climber orElse(Climber fallback) {
    return (surface, start, box, tolerance) -> {
      Summit first = climb(surface, start, box, tolerance);
      return first.converged ? first : fallback.climb(surface, first.point, box, tolerance);
    };
  }
}
