package org.kansen.model.internal;

import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** A model's state at t = 0. */
public final class InitialState {
  private InitialState() {}

  /** The checked state at the given parameter values. */
  public static double[] of(CheckedModel model, double[] parameters) {
    return checked(model, new Tape(model.initialStates()).evaluate(parameters, parameters));
  }

  /** Checks a vector that begins with the model's states, and returns it. */
  public static double[] checked(CheckedModel model, double[] vector) {
    int states = model.stateCount();
    double largest = 0;
    for (int i = 0; i < states; i++) {
      largest = Double.isFinite(vector[i]) ? Math.max(largest, vector[i]) : largest;
    }
    for (int i = 0; i < states; i++) {
      // 1 - 0.9 - 0.1 is meant to be 0.
      if (!Double.isFinite(vector[i]) || vector[i] < -1e-14 * largest) {
        Compartment compartment = model.compartmentOf(i);
        throw new KansenException(
            Code.BAD_VALUE,
            "'" + compartment.name() + "' begins at " + Words.number(vector[i]),
            "a compartment must begin at zero or more",
            compartment.place());
      }
      vector[i] = Math.max(0, vector[i]);
    }
    return vector;
  }
}
