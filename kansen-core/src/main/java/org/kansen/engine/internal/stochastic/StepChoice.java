package org.kansen.engine.internal.stochastic;

import java.util.Arrays;
import org.kansen.engine.internal.ode.SwitchTimes;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.KansenException;

/** How long a step should be, and what a length costs in accuracy. */
final class StepChoice {
  /** An error past this is worth a warning. */
  static final double TOLERABLE = 0.05;

  private static final double USUAL = 0.25;
  private static final double MOST_STEPS = 100_000;

  private StepChoice() {}

  /** The time over which the fastest Ornstein-Uhlenbeck process forgets. */
  static double memory(CheckedModel model, double[] parameters) {
    return model.environment().processes().stream()
        .filter(process -> !process.arguments().isEmpty())
        .mapToDouble(process -> 1 / Math.abs(Tape.valueOf(process.arguments().get(0), parameters)))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * The usual step, halved until it suits the model. A step lengthens a stay by half of itself;
   * that is borne up to a quarter of the stay, and past that cut to an eightieth.
   */
  static double suited(Ledger ledger, double[] parameters, double shortestStay, double until) {
    double longest =
        Math.min(
            memory(ledger.model, parameters) / 4,
            USUAL > shortestStay / 2 ? shortestStay / 40 : USUAL);
    if (SwitchTimes.drift(Transition.rates(ledger.transitions)).contains(true)) {
      longest = Math.min(longest, ledger.model.day());
    }
    double step = USUAL;
    while (step > longest && until / step < MOST_STEPS) {
      step /= 2;
    }
    return step;
  }

  /**
   * The largest share by which the infections, or a state's peak or mean, differ from those in
   * continuous time when the steps are taken without chance. It is NaN if they then fail.
   */
  static double error(Course course, MeanField truth, double until) {
    MeanField.Measures exact = truth.measures;
    MeanField.Measures stepped = new MeanField.Measures(exact.peaks.length);
    try {
      course.average(stepped, until);
    } catch (KansenException e) {
      return Double.NaN;
    }
    // Less than one individual, or a thousandth of a population in shares, does not matter.
    double least = Math.min(1, 1e-3 * Arrays.stream(exact.peaks).max().orElse(0));
    double error = gap(stepped.infections, exact.infections, least);
    for (int i = 0; i < exact.peaks.length; i++) {
      error = Math.max(error, gap(stepped.peaks[i], exact.peaks[i], least));
      error = Math.max(error, gap(stepped.areas[i] / until, exact.areas[i] / until, least));
    }
    return error;
  }

  private static double gap(double value, double exact, double least) {
    return value == exact ? 0 : Math.abs(value - exact) / Math.max(least, exact);
  }
}
