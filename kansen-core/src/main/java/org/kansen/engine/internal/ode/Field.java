package org.kansen.engine.internal.ode;

import org.kansen.engine.internal.Program;
import org.kansen.model.internal.expr.Tape;

/** The equations at one run's parameters and its present modes. It belongs to one thread. */
public final class Field {
  final double[] parameters;
  final double[] modes;
  private final Program program;
  private double[] slots;
  private int version;

  Field(Program program, double[] parameters, double[] modes) {
    this.program = program;
    this.parameters = parameters;
    this.modes = modes;
    this.slots = program.bind(parameters, modes);
  }

  /** The vector's rate of change. */
  public void slope(double time, double[] vector, double[] into) {
    program.evaluate(time, vector, slots, into);
  }

  /** How many of the vector's leading components its rate of change may depend on. */
  int componentsRead() {
    return program.statesRead();
  }

  /** Takes up a change to the modes. */
  void rebind() {
    slots = program.bind(parameters, modes);
    version++;
  }

  double[] evaluate(Tape tape, double time, double[] vector) {
    return tape.evaluate(time, vector, parameters, modes);
  }

  /** Another program, which will follow this field's modes. */
  Bound bind(Program other) {
    return new Bound(other);
  }

  /** A program with its slots and its results. */
  final class Bound {
    private final Program other;
    private final double[] results;
    private double[] ownSlots = slots;
    private int boundAt = -1;

    private Bound(Program other) {
      this.other = other;
      this.results = new double[other.size()];
    }

    /** Whether the modes have changed since the last evaluation. */
    boolean isStale() {
      return boundAt != version;
    }

    /** The results, which the next call overwrites. */
    double[] at(double time, double[] vector) {
      if (isStale()) {
        ownSlots = other.bind(parameters, modes);
        boundAt = version;
      }
      other.evaluate(time, vector, ownSlots, results);
      return results;
    }
  }
}
