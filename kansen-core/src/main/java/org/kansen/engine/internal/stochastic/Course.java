package org.kansen.engine.internal.stochastic;

import java.util.Arrays;
import java.util.List;
import org.kansen.engine.Engine;
import org.kansen.model.internal.InitialState;
import org.kansen.problem.Problem;

/** A compiled model at some parameter values, with its steps chosen. It may be shared. */
public final class Course {
  private final Simulation simulation;
  private final double[] parameters;
  private final double[] initial;
  private final Clock clock;
  private final double stepError;

  /** Moves batches through time. It is for one thread. */
  public interface Mover {
    /** Moves a batch from the time at which it stands to a later one. */
    void advance(Batch batch, double from, double to);
  }

  Course(Simulation simulation, double[] parameters, Clock clock, double stepError) {
    this.simulation = simulation;
    this.parameters = parameters;
    this.clock = clock;
    this.stepError = stepError;
    initial = InitialState.of(simulation.ledger().model, parameters);
  }

  /** The length of a step, or NaN if there are none. */
  public double step() {
    return Double.isFinite(clock.step()) ? clock.step() : Double.NaN;
  }

  /** The share by which the steps' length moves the results, or NaN if that is not known. */
  public double stepError() {
    return stepError;
  }

  /** What a user should know before relying on these runs. */
  public List<Problem> warnings() {
    return new Caveats(simulation.ledger().model, simulation.options(), parameters)
        .of(initial, step(), stepError);
  }

  /** Sets a batch to the initial state. */
  public void begin(Batch batch) {
    begin(batch, initial);
  }

  /** Sets a batch to another state at t = 0. */
  public void begin(Batch batch, double[] states) {
    if (simulation.options().engine() == Engine.SDE) {
      fill(batch, states);
    } else {
      simulation.counts.round(states, batch);
    }
    new RandomProcesses(simulation.ledger(), parameters).begin(batch);
    happenings(batch.lanes(), false).at(batch, 0);
    simulation.summaries.begin(batch, parameters);
  }

  private Happenings.Watch happenings(int lanes, boolean averaged) {
    return simulation.happenings
    .new Watch(parameters, lanes, !averaged && simulation.options().engine() != Engine.SDE);
  }

  /** A stepper after each of whose steps the events that are due happen. */
  private Dynamics.Stepper stepper(int lanes, boolean averaged) {
    Dynamics.Stepper stepper = simulation.dynamics.stepper(parameters, lanes, averaged);
    if (simulation.happenings.conditions.isEmpty()) {
      return stepper;
    }
    Happenings.Watch watch = happenings(lanes, averaged);
    return (batch, from, length) -> {
      stepper.step(batch, from, length);
      if (watch.at(batch, from + length)) {
        simulation.summaries.see(batch, parameters, from + length);
      }
    };
  }

  private static void fill(Batch batch, double[] states) {
    for (int i = 0; i < states.length; i++) {
      Arrays.fill(batch.columns()[i], states[i]);
    }
  }

  /** A mover of batches of at most so many lanes. */
  public Mover mover(int lanes) {
    Dynamics.Stepper stepper = stepper(lanes, false);
    return (batch, from, to) -> clock.walk(batch, from, to, stepper);
  }

  /** Measures one run with nothing left to chance. */
  void average(MeanField.Measures measures, double until) {
    Batch run = Batch.of(0, 0, 1, simulation.ledger().width());
    fill(run, initial);
    happenings(1, true).at(run, 0);
    measures.add(run.vector(0), 0);
    Dynamics.Stepper stepper = stepper(1, true);
    clock.walk(
        run,
        0,
        until,
        (batch, from, length) -> {
          stepper.step(batch, from, length);
          measures.add(batch.vector(0), length);
        });
    measures.infections = run.columns()[simulation.ledger().infections()][0];
  }
}
