package org.kansen.analysis.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.kansen.analysis.Trajectory;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Progress;
import org.kansen.engine.internal.Remote;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.stochastic.Course;
import org.kansen.engine.internal.stochastic.Population;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Sample;
import org.kansen.problem.internal.Words;

/**
 * Moves a population from row to row, and keeps exact quantiles and a few whole paths. A few rows
 * of every run are held at a time, so memory does not grow with runs times rows.
 */
final class Recorder {
  private static final int MOST_PATHS = 20;

  /** The numbers held at a time, unless one row takes more. */
  private static final int HELD = 1 << 21;

  private static final Estimate NO_BAND = Estimate.of(Double.NaN);

  /** What is kept of one tally at one time: its value in the first runs, and its bands. */
  private record Cell(double[] first, Estimate mean, Estimate median) {}

  /** Sums up so many cells. A column after those is kept whole. */
  private record Bands(int cells, int paths, double level) implements Remote.Digest<Cell> {
    @Override
    public Cell of(int column, double[] values) {
      double[] first = Arrays.copyOf(values, column < cells ? paths : values.length);
      if (column >= cells || values.length == 1) {
        return new Cell(first, NO_BAND, NO_BAND);
      }
      Sample sample = new Sample(values);
      return new Cell(
          first, sample.around(sample.mean(), level), sample.around(sample.quantile(0.5), 0.5));
    }
  }

  private final Rows rows;
  private final Tallies tallies;
  private final int width;
  private final Estimate[] means;
  private final Estimate[] medians;
  private final double[][] paths;
  private final int runs;
  private final Bands bands;

  Recorder(Tallies tallies, Rows rows, ChanceOptions options) {
    this.tallies = tallies;
    this.rows = rows;
    runs = options.runs();
    width = tallies.all.size();
    int cells = rows.size() * width;
    means = new Estimate[runs == 1 ? 0 : cells];
    medians = new Estimate[means.length];
    paths = new double[Math.max(1, Math.min(Math.min(runs, MOST_PATHS), HELD / cells))][cells];
    bands = new Bands(cells, paths.length, options.level());
  }

  /** Begins the runs, and takes them to the last row. */
  void record(Course course, Population population, Workers workers) {
    int atOnce = (int) Math.min(rows.size(), Math.max(1, HELD / ((runs + 2L) * width)));
    double[][] held = new double[atOnce * width][runs];
    for (int first = 0; first < rows.size(); first += atOnce) {
      int from = first;
      int to = Math.min(rows.size(), first + atOnce);
      population.forEach(
          "runs up to t = " + Words.number(rows.time(to - 1)),
          (batch, mover) -> {
            for (int row = from; row < to; row++) {
              rows.reach(row, batch, course, mover);
              tallies.copy(batch, held, (row - from) * width, batch.first());
            }
          });
      int cells = (to - from) * width;
      int jobs = Math.min(cells, 8 * workers.threads());
      workers
          .silent()
          .map(
              "",
              jobs,
              job -> {
                for (int cell = job; cell < cells; cell += jobs) {
                  keep(from * width + cell, held[cell]);
                }
                return job;
              });
    }
  }

  /** Takes runs that are already made, each with its tallies row by row. */
  void record(List<double[]> curves) {
    for (int cell = 0; cell < rows.size() * width; cell++) {
      int own = cell;
      keep(cell, curves.stream().mapToDouble(curve -> curve[own]).toArray());
    }
  }

  /** Has a cluster make a table of runs, and returns those of its columns that follow the cells. */
  List<double[]> record(Remote.Table table, Remote cluster, Progress progress) {
    List<Cell> all =
        cluster.digest(table, bands, done -> progress.advanced("runs", done, table.count()));
    for (int cell = 0; cell < bands.cells; cell++) {
      keep(cell, all.get(cell));
    }
    return all.stream().skip(bands.cells).map(Cell::first).toList();
  }

  private void keep(int cell, double[] values) {
    keep(cell, bands.of(cell, values));
  }

  private void keep(int cell, Cell kept) {
    for (int run = 0; run < paths.length; run++) {
      paths[run][cell] = kept.first[run];
    }
    if (runs > 1) {
      means[cell] = kept.mean;
      medians[cell] = kept.median;
    }
  }

  Trajectory mean() {
    return runs == 1 ? paths().get(0) : tallies.trajectory(rows, cell -> means[cell]);
  }

  Trajectory median() {
    return runs == 1 ? paths().get(0) : tallies.trajectory(rows, cell -> medians[cell]);
  }

  List<Trajectory> paths() {
    return Stream.of(paths)
        .<Trajectory>map(path -> tallies.trajectory(rows, cell -> Estimate.of(path[cell])))
        .toList();
  }
}
