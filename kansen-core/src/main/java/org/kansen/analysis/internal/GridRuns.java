package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.kansen.engine.internal.Logbook;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.grid.GridModel;
import org.kansen.engine.internal.grid.Keeper;
import org.kansen.engine.internal.grid.Pace;
import org.kansen.engine.internal.grid.View;
import org.kansen.engine.internal.ode.Solver;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Output;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * Deterministic runs in space, with the results that a run without space has. It may be shared
 * between threads.
 */
final class GridRuns {
  final GridModel grid;
  private final CheckedModel model;
  private final Tallies tallies;
  private final Tape outputs;

  GridRuns(CheckedModel model, Tallies tallies) {
    this.model = model;
    this.tallies = tallies;
    grid = new GridModel(model, false, List.of());
    outputs = new Tape(model.outputs().stream().map(Output::value).toList());
  }

  Simulator.Result once(
      double[] parameters, double[] times, double until, Workers workers, Consumer<View> watcher) {
    Keeper keeper = grid.keeper(times);
    Pace pace =
        grid.solve(
            parameters,
            until,
            GridModel.ACCURACY,
            Optional.empty(),
            workers,
            keeper.andThen(watcher));
    Logbook log = keeper.log();
    List<Problem> warnings =
        new ArrayList<>(Objects.requireNonNull(model.space()).doubts(parameters));
    warnings.addAll(pace.warnings());
    double[] values = outputs.evaluate(until, parameters, parameters, log.summaries());
    for (int i = 0; i < values.length; i++) {
      Output output = model.outputs().get(i);
      if (!Double.isFinite(values[i])) {
        warnings.add(Outcomes.undefined(output, "comes to " + Words.number(values[i])));
        values[i] = Double.NaN;
      } else if (Walk.indices(List.of(output.value()), Expr.Kind.SUMMARY)
          .intersects(log.unfinished())) {
        warnings.add(Outcomes.unfinished(output));
      }
    }
    double[] numbers =
        Stream.of(
                values,
                new double[] {log.infections()},
                tallies.of(log.rows(), 0, model.stateCount()))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    // What the solver leaves of a flow that never ran short is not worth a warning.
    double least = 1e-6 * Arrays.stream(log.rows()).max().orElse(0);
    return new Simulator.Result(
        numbers,
        Outcomes.unmet(
            model,
            Outcomes.places(log.unmet()),
            key ->
                log.unmet().getOrDefault(key, 0.0) > least ? log.unmet().getOrDefault(key, 0.0) : 0,
            warnings),
        new Solver.Effort(pace.steps(), 0),
        warnings);
  }
}
