package org.kansen.engine.internal;

/** A stretch of generated code. */
abstract class Kernel {
  /**
   * Computes some of a program's results.
   *
   * @param slots the values that are fixed during a step, and space to pass values between kernels
   */
  abstract void run(double time, double[] states, double[] slots, double[] results);
}
