package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.kansen.engine.internal.ColumnProgram;
import org.kansen.engine.internal.Loops;
import org.kansen.engine.internal.stochastic.Batch;
import org.kansen.engine.internal.stochastic.Ledger;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Observation;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Walk;

/**
 * The {@code observe} statements, for particles. A count of moves is due at its period's end, so
 * each particle carries marks: the totals at the period's start, and the states on the row's date.
 */
final class Sightings {
  /** Copies a column to a mark. */
  private record Mark(int from, int to) {}

  /**
   * A delayed count's column. Those after it hold its flow's total at the latest stops, in a ring.
   */
  private record Pipeline(int delay, int total, int column) {}

  final Ledger ledger;

  private final List<List<Pipeline>> pipelines = new ArrayList<>();
  private final int ring;

  /** The columns of a particle, marks included. */
  final int width;

  private final List<ColumnProgram> programs = new ArrayList<>();
  private final Map<Integer, List<Evidence.Datum>> due = new HashMap<>();
  private final Map<Integer, List<Mark>> before = new HashMap<>();
  private final Map<Integer, List<Mark>> after = new HashMap<>();

  Sightings(Evidence evidence) {
    List<Observation> observations = evidence.model().environment().observations();
    ledger =
        new Ledger(
            evidence.model(),
            List.of(),
            observations.stream().flatMap(o -> o.arguments().stream()).toList());
    int next = ledger.width();
    CheckedModel model = evidence.model();
    ring = model.script().delays().isEmpty() ? 0 : ringFor(evidence);
    List<List<Mark>> atStart = new ArrayList<>();
    List<List<Mark>> onDate = new ArrayList<>();
    for (Observation observation : observations) {
      List<Expr> given = ledger.place(observation.arguments());
      List<Mark> totals = new ArrayList<>();
      List<Mark> states = new ArrayList<>();
      Map<Expr, Expr> marked = new HashMap<>();
      List<Pipeline> own = new ArrayList<>();
      pipelines.add(own);
      for (Expr part : observation.coversPeriod() ? Walk.postOrder(given) : List.<Expr>of()) {
        if (part instanceof Expr.Variable moves
            && moves.kind() == Expr.Kind.NEW
            && moves.index() >= model.flows().size()) {
          int delay = moves.index() - model.flows().size();
          own.add(
              new Pipeline(delay, ledger.totalOf(model.script().delays().get(delay).flow()), next));
          marked.put(part, Algebra.apply(Op.MAX, Algebra.ZERO, Expr.Kind.STATE.at(next)));
          next += 1 + ring;
        } else if (part instanceof Expr.Variable moves && moves.kind() == Expr.Kind.NEW) {
          int total = ledger.totalOf(moves.index());
          Expr gain = Algebra.subtract(Expr.Kind.STATE.at(total), Expr.Kind.STATE.at(next));
          // Demographic noise can take a total back a little.
          marked.put(part, Algebra.apply(Op.MAX, Algebra.ZERO, gain));
          totals.add(new Mark(total, next++));
        } else if (part instanceof Expr.Variable state && state.kind() == Expr.Kind.STATE) {
          marked.put(part, Expr.Kind.STATE.at(next));
          states.add(new Mark(state.index(), next++));
        }
      }
      programs.add(
          new ColumnProgram(
              Walk.substitute(
                  List.of(given.get(0), given.get(given.size() - 1)),
                  v -> marked.getOrDefault(v, v))));
      atStart.add(totals);
      onDate.add(states);
    }
    width = next;
    for (Evidence.Datum datum : evidence.counts()) {
      int stop = observations.get(datum.column()).coversPeriod() ? datum.to() : datum.at();
      due.computeIfAbsent(stop, any -> new ArrayList<>()).add(datum);
      after
          .computeIfAbsent(datum.from(), any -> new ArrayList<>())
          .addAll(atStart.get(datum.column()));
      (datum.at() < stop ? after : before)
          .computeIfAbsent(Math.min(stop, datum.at()), any -> new ArrayList<>())
          .addAll(onDate.get(datum.column()));
    }
  }

  /** The stops whose totals a delayed count can need. */
  private static int ringFor(Evidence evidence) {
    double[] times = evidence.times();
    double remembered = Math.ceil(Lags.memory(evidence.model()) / (times[1] - times[0]));
    int longestPeriod =
        evidence.counts().stream().mapToInt(datum -> datum.to() - datum.from()).max().orElse(0);
    return 2 + (int) Math.min(times.length, remembered + longestPeriod);
  }

  /** The counts that are complete at one of the evidence's times. */
  List<Evidence.Datum> dueAt(int stop) {
    return due.getOrDefault(stop, List.of());
  }

  /** Sets the marks that the counts due at a stop need. */
  void markBefore(int stop, Batch batch) {
    for (int i = 0; ring > 0 && i < pipelines.size(); i++) {
      pipelines
          .get(i)
          .forEach(
              each ->
                  System.arraycopy(
                      batch.columns()[each.total], 0, past(batch, each, stop), 0, batch.lanes()));
    }
    mark(before.getOrDefault(stop, List.of()), batch);
  }

  private double[] past(Batch batch, Pipeline pipeline, int stop) {
    return batch.columns()[pipeline.column + 1 + Math.floorMod(stop, ring)];
  }

  /** Works out what each particle's past moves are expected to add to a delayed count. */
  void deliver(Evidence.Datum datum, double[][][] waiting, Batch batch) {
    for (Pipeline pipeline : pipelines.get(datum.column())) {
      double[] sum = batch.columns()[pipeline.column];
      Arrays.fill(sum, 0);
      for (int cell = Math.max(-1, datum.to() - ring + 1); cell < datum.to(); cell++) {
        double share = Lags.share(waiting[pipeline.delay][0], datum, cell);
        Loops.addTimes(sum, share, past(batch, pipeline, cell + 1), batch.lanes());
        Loops.addTimes(sum, cell < 0 ? 0 : -share, past(batch, pipeline, cell), batch.lanes());
      }
    }
  }

  /** Sets the marks that later counts need. */
  void markAfter(int stop, Batch batch) {
    mark(after.getOrDefault(stop, List.of()), batch);
  }

  private static void mark(List<Mark> marks, Batch batch) {
    for (Mark mark : marks) {
      System.arraycopy(batch.columns()[mark.from], 0, batch.columns()[mark.to], 0, batch.lanes());
    }
  }

  /** For one thread, the program that gives the two arguments of a column's counts. */
  ColumnProgram.Bound arguments(int column, double[] parameters, int lanes) {
    return programs.get(column).bind(parameters, lanes);
  }
}
