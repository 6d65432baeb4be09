package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.internal.ColumnProgram;
import org.kansen.engine.internal.Remote;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.stochastic.Batch;
import org.kansen.engine.internal.stochastic.Course;
import org.kansen.engine.internal.stochastic.Ledger;
import org.kansen.engine.internal.stochastic.Population;
import org.kansen.engine.internal.stochastic.Simulation;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.Output;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;

/** Runs of a well-mixed model, which are small enough to be moved side by side. */
final class BatchedRuns implements Harvest.Source {
  final CheckedModel model;
  final Tallies tallies;

  /** A run ends with its outputs, its infections, its infected, and each source's unmet moves. */
  final int endCount;

  private final Ledger ledger;
  private final Simulation simulation;
  private final ColumnProgram ends;
  private final List<Integer> sources;
  private final Optional<Branching> branching;

  BatchedRuns(CheckedModel model, ChanceOptions options, Optional<Branching> branching) {
    this.model = model;
    this.branching = branching;
    tallies = new Tallies(model);
    ledger = new Ledger(model, model.environment().summaries(), List.of());
    simulation = new Simulation(ledger, options);
    List<Expr> roots =
        new ArrayList<>(ledger.place(model.outputs().stream().map(Output::value).toList()));
    roots.add(Expr.Kind.STATE.at(ledger.infections()));
    roots.add(Algebra.sum(Infected.states(model).stream().mapToObj(Expr.Kind.STATE::at).toList()));
    Map<Integer, Integer> unmet = new TreeMap<>(ledger.unmet());
    unmet.values().forEach(column -> roots.add(Expr.Kind.STATE.at(column)));
    sources = List.copyOf(unmet.keySet());
    ends = new ColumnProgram(roots);
    endCount = roots.size();
  }

  @Override
  public Harvest gather(
      double[] parameters, Rows rows, ChanceOptions options, boolean detail, Workers workers) {
    Course course = course(parameters, rows);
    Recorder recorder = new Recorder(tallies, rows, options);
    List<double[]> columns;
    if (workers.cluster().isPresent()) {
      Remote.Table table = SlicedRuns.table(this, options, parameters, rows, workers.cores());
      columns = recorder.record(table, workers.cluster().get(), workers.progress());
    } else {
      int extra = Math.max(tallies.all.size(), endCount + 1);
      Population population =
          new Population(
              simulation, course, options, Population.BATCHES, ledger.width(), extra, workers);
      recorder.record(course, population, workers);
      columns = List.of(new double[endCount][options.runs()]);
      copyEnds(population.batches(), parameters, rows.end(), columns, 0);
    }
    int results = endCount - sources.size();
    Map<Integer, Double> unmet = new TreeMap<>();
    for (int k = 0; k < sources.size(); k++) {
      unmet.put(sources.get(k), Arrays.stream(columns.get(results + k)).sum() / options.runs());
    }
    return new Harvest(
        recorder,
        List.copyOf(columns.subList(0, results)),
        unmet,
        branching
            .filter(each -> each.hasOneStart(parameters))
            .map(each -> each.takeOff(parameters))
            .orElse(Double.NaN),
        branching.map(each -> each.extinction(parameters)).orElse(Double.NaN),
        course.step(),
        course.stepError(),
        Optional.empty(),
        Optional.empty(),
        course.warnings());
  }

  Course course(double[] parameters, Rows rows) {
    return simulation.course(parameters, rows.end(), rows.spacing());
  }

  int lanes(int runs) {
    return Population.lanes(simulation, runs, Population.BATCHES, ledger.width());
  }

  Batch batch(long seed, int first, int lanes) {
    return Batch.of(seed, first, lanes, ledger.width());
  }

  /** Writes what some batches end with into columns, which begin with a given run. */
  void copyEnds(
      List<Batch> batches, double[] parameters, double until, List<double[]> columns, int first) {
    ColumnProgram.Bound bound = ends.bind(parameters, batches.get(0).lanes());
    for (Batch batch : batches) {
      bound.evaluate(until, 0, batch.columns(), batch.lanes());
      for (int i = 0; i < endCount; i++) {
        double[] values = bound.result(i);
        double[] into = columns.get(i);
        for (int lane = 0; lane < batch.lanes(); lane++) {
          into[batch.first() - first + lane] =
              Double.isFinite(values[lane]) ? values[lane] : Double.NaN;
        }
      }
    }
  }
}
