package org.kansen.math.internal;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.solvers.BrentSolver;

/** Roots of functions of one number. */
public final class Roots {
  private static final int MOST_EVALUATIONS = 10_000;
  private static final double RELATIVE_ACCURACY = 1e-13;

  private Roots() {}

  /** A root between two points at which the function has opposite signs (Brent 1973). */
  public static double between(DoubleUnaryOperator function, double a, double b) {
    double accuracy = RELATIVE_ACCURACY * Math.abs(b - a) + Double.MIN_NORMAL;
    return a == b
        ? a
        : new BrentSolver(RELATIVE_ACCURACY, accuracy, 0)
            .solve(
                MOST_EVALUATIONS,
                function::applyAsDouble,
                Math.min(a, b),
                Math.max(a, b),
                a + (b - a) / 2);
  }
}
