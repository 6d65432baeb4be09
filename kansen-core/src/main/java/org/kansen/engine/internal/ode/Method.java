package org.kansen.engine.internal.ode;

/** A way to take one step. */
sealed interface Method permits DormandPrince, Rosenbrock {
  /**
   * Works out the step's end, and the slope there, from its start and the slope there.
   *
   * @return an estimate of each component's error, which the next call overwrites
   */
  double[] attempt(Step step);

  /** Fills in the polynomial of the step just attempted. */
  void interpolate(Step step);

  /** The power of the step's length to which the error estimate is proportional. */
  int errorOrder();

  /** The last step's length times the fastest rate of decay. */
  double stiffness(Step step);
}
