package org.kansen.analysis.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.internal.Recipe;
import org.kansen.engine.internal.Remote;
import org.kansen.engine.internal.stochastic.Batch;
import org.kansen.engine.internal.stochastic.Course;
import org.kansen.model.internal.CheckedModel;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/**
 * Runs of a well-mixed model on a cluster. A job takes a slice of them from start to end, in the
 * batches that threads would use. Its columns are each tally at each time, and then the runs' ends.
 *
 * @param lanes the runs in a batch
 * @param size the runs in a slice, which is of whole batches
 */
record SlicedRuns(
    CheckedModel model, ChanceOptions options, double[] parameters, Rows rows, int lanes, int size)
    implements Recipe<double[][]> {

  /** The table of all runs, in slices that fit in memory and keep every core busy. */
  static Remote.Table table(
      BatchedRuns runs, ChanceOptions options, double[] parameters, Rows rows, int cores) {
    int lanes = runs.lanes(options.runs());
    int columns = rows.size() * runs.tallies.all.size() + runs.endCount;
    long busy = options.runs() / (8L * cores * lanes);
    int size = lanes * (int) Math.max(1, Math.min(busy, Remote.HELD / columns / lanes));
    return new Remote.Table(
        new SlicedRuns(runs.model, options, parameters, rows, lanes, size),
        (options.runs() + size - 1) / size,
        options.runs(),
        columns);
  }

  @Override
  public IntFunction<double[][]> prepare() {
    BatchedRuns runs = new BatchedRuns(model, options, Optional.empty());
    Course course = runs.course(parameters, rows);
    return slice -> make(runs, course, slice * size);
  }

  private double[][] make(BatchedRuns runs, Course course, int first) {
    int count = Math.min(size, options.runs() - first);
    int width = runs.tallies.all.size();
    int cells = rows.size() * width;
    requireRoom(8.0 * count * cells);
    double[][] columns = new double[cells + runs.endCount][count];
    List<double[]> ends = List.of(columns).subList(cells, columns.length);
    Course.Mover mover = course.mover(lanes);
    for (int at = 0; at < count; at += lanes) {
      Batch batch = runs.batch(options.seed(), first + at, Math.min(lanes, count - at));
      for (int row = 0; row < rows.size(); row++) {
        rows.reach(row, batch, course, mover);
        runs.tallies.copy(batch, columns, row * width, at);
      }
      runs.copyEnds(List.of(batch), parameters, rows.end(), ends, first);
    }
    return columns;
  }

  private static void requireRoom(double bytes) {
    if (bytes > Runtime.getRuntime().maxMemory() / 5.0) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "the rows of one batch of runs take "
              + Words.number(Math.ceil(bytes / 1e6))
              + " MB, which is too much for an executor",
          "space the rows more widely with --every, or raise spark.executor.memory");
    }
  }
}
