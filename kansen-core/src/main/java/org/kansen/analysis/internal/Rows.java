package org.kansen.analysis.internal;

import java.util.stream.IntStream;
import org.kansen.engine.internal.stochastic.Batch;
import org.kansen.engine.internal.stochastic.Course;
import org.kansen.model.internal.CheckedModel;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** The times at which a run is recorded: even ones from 0, and its end. */
final class Rows {
  /** The most numbers in a trajectory. */
  private static final int MOST_CELLS = 5_000_000;

  final double[] times;

  Rows(CheckedModel model, double until, double every) {
    checkEnd(model, until);
    if (!(every > 0)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "rows cannot be " + Words.number(every) + " apart",
          "give --every a time above zero");
    }
    double rows = Math.max(1, Math.ceil(until / every - 1e-9)) + 1;
    if (rows * model.stateCount() > MOST_CELLS) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          Words.count(rows, "row")
              + " of "
              + Words.count(model.stateCount(), "state")
              + " are more than "
              + Words.count(MOST_CELLS, "number"),
          "space the rows more widely with --every");
    }
    times = new double[(int) rows];
    // Three steps of 0.1 are to make 0.3, not 0.30000000000000004.
    double scale = every == Math.rint(every) ? 1 : Math.pow(10, 14 - Math.ceil(Math.log10(until)));
    for (int i = 1; i < times.length - 1; i++) {
      times[i] = scale == 1 ? i * every : Math.rint(i * every * scale) / scale;
    }
    times[times.length - 1] = until;
  }

  private Rows(double[] times) {
    this.times = times;
  }

  /** The same moments on a clock that is so much ahead. The first stays at its start. */
  Rows shifted(double later) {
    return new Rows(
        IntStream.range(0, times.length)
            .mapToDouble(i -> i == 0 ? 0 : Math.max(1e-9, times[i] + later))
            .toArray());
  }

  static void checkEnd(CheckedModel model, double until) {
    if (!(until > 0 && until <= 1e12)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "a run cannot end at " + model.timeline().describe(until),
          "give a time after the start, which is "
              + model.timeline().describe(0)
              + ", and at most 1e12");
    }
  }

  /** The time between rows, which no step can exceed. */
  double spacing() {
    return times.length > 2
        ? Math.max(times[1], times[times.length - 2] - times[times.length - 3] - 1e-9)
        : Double.POSITIVE_INFINITY;
  }

  /** Brings a batch to a row, from the one before. */
  void reach(int row, Batch batch, Course course, Course.Mover mover) {
    if (row == 0) {
      course.begin(batch);
    } else {
      mover.advance(batch, times[row - 1], times[row]);
    }
  }

  double end() {
    return times[times.length - 1];
  }

  int size() {
    return times.length;
  }

  double time(int row) {
    return times[row];
  }
}
