package org.kansen.estimate.reproduction.internal;

import org.kansen.estimate.reproduction.Convention;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** A generation time's distribution, in days. */
sealed interface Law permits Smooth, Tabled {
  /** The longest generation time that is followed. */
  int LONGEST = 3650;

  /** What an error calls one, unless it is of some other delay. */
  String GENERATION_TIME = "generation time";

  double mean();

  double sd();

  /**
   * Its mass on each day from 0, before day 0 is cut.
   *
   * @param what what an error calls it
   */
  double[] byDay(Convention convention, String what);

  /** The mean of exp(-rate × time). R is its reciprocal (Wallinga and Lipsitch 2007). */
  double discounted(double rate);

  /** The same shape with every time multiplied. */
  Law stretched(double factor);

  static KansenException tooLong(String what) {
    return new KansenException(
        Code.LIMIT_EXCEEDED,
        "the " + what + " reaches beyond " + Words.count(LONGEST, "day"),
        "check its mean and sd, which are in days");
  }
}
