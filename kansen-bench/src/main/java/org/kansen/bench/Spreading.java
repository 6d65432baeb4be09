package org.kansen.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.Kansen;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.grid.GridModel;
import org.kansen.model.Model;
import org.kansen.model.internal.CheckedModel;

/** A large grid beside SciPy, and what a network costs as it grows. */
final class Spreading {
  private static final Path GRID = Path.of("kansen-bench/models/grid.epi");
  private static final Path NETWORK = Path.of("kansen-bench/models/network.epi");

  private Spreading() {}

  private static double seconds(Runnable work) {
    long began = System.nanoTime();
    work.run();
    return (System.nanoTime() - began) / 1e9;
  }

  /** The median seconds of some work, after it has been done once. */
  private static double warm(int times, Runnable work) {
    work.run();
    return DoubleStream.generate(() -> seconds(work)).limit(times).sorted().toArray()[times / 2];
  }

  private static double whole(String line) {
    return Processes.median(
        Stream.generate(() -> Processes.kansen("-Xmx1g", line.split(" ", -1))).limit(5).toList());
  }

  /** Each cell's infections. */
  private static double[] infections(CheckedModel model, double accuracy) {
    GridModel grid = new GridModel(model, false, List.of());
    DoubleStream.Builder cells = DoubleStream.builder();
    grid.solve(
        model.values(),
        200,
        accuracy,
        Optional.empty(),
        Workers.ALONE.withThreads(2),
        view -> {
          for (int row = 0; view.from() == view.to() && row < view.lattice().rows(); row++) {
            Arrays.stream(view.row(200, row, grid.ledger().infections(), new double[0]))
                .forEach(cells);
          }
        });
    return cells.build().toArray();
  }

  static void grid() {
    Kansen kansen = Kansen.create();
    CheckedModel model = CheckedModel.of(kansen.model(GRID));
    double[] truth = infections(model, 1e-10);
    double[] usual = infections(model, GridModel.ACCURACY);
    double error =
        IntStream.range(0, truth.length)
            .mapToDouble(cell -> Math.abs(usual[cell] - truth[cell]))
            .max()
            .orElseThrow();
    double ours = warm(5, () -> kansen.run(model, 200, 1));
    double process = whole("run " + GRID + " --until 200");
    Benchmarks.show("Kansen, with daily totals and maps", ours, "s");
    Benchmarks.show("its largest error in a cell", error, "");
    Benchmarks.show("on one thread", warm(3, () -> kansen.withThreads(1).run(model, 200, 1)), "s");
    Benchmarks.show("whole process in 1 GB", process, "s");
    Model exponential = kansen.model("grid.epi", model.text().replace("gaussian", "exponential"));
    Benchmarks.show(
        "with an exponential kernel, by transforms",
        warm(1, () -> kansen.run(exponential, 200, 1)),
        "s");
    Processes.python()
        .ifPresent(
            python -> {
              Processes.Timed run =
                  Processes.script(python, "grid-scipy.py", String.valueOf(error));
              Benchmarks.agree(run.number(3), Arrays.stream(truth).sum(), 1e-4);
              Benchmarks.show("SciPy, final state only", run.number(0), "s");
              Benchmarks.show("its tolerance", run.number(1), "");
              Benchmarks.show("its largest error in a cell", run.number(2), "");
              Benchmarks.judge(run.number(0) / ours, 3);
              Benchmarks.judge(
                  "the same for Kansen's whole process", run.number(0) / process, Double.NaN);
            });
  }

  static void network() {
    Kansen kansen = Kansen.create();
    for (String graph : List.of("random(degree=10)", "scale_free(degree=10)")) {
      Model model = kansen.network(kansen.model(NETWORK), graph);
      DoubleUnaryOperator once =
          people ->
              seconds(
                  () ->
                      kansen.run(
                          model.with("N", people), 365, 1, ChanceOptions.of(Engine.NETWORK, 1)));
      // In turns, so that a busy spell of the machine falls on both.
      double[][] rounds =
          Stream.generate(
                  () ->
                      new double[] {
                        once.applyAsDouble(1e6),
                        DoubleStream.generate(() -> 1e5).limit(10).map(once).sum() / 10
                      })
              .limit(17)
              .toArray(double[][]::new);
      double[] seconds =
          IntStream.range(0, 2)
              .mapToDouble(
                  k ->
                      Stream.of(rounds)
                          .skip(2)
                          .mapToDouble(round -> round[k])
                          .sorted()
                          .toArray()[7])
              .toArray();
      double[] processes =
          Stream.of("1e6", "1e5")
              .mapToDouble(
                  people ->
                      whole(
                          "run "
                              + NETWORK
                              + " --until 365 --network "
                              + graph
                              + " --set N="
                              + people))
              .toArray();
      Benchmarks.show(graph + ", a million people", seconds[0], "s");
      Benchmarks.show("100,000", seconds[1], "s");
      Benchmarks.show(
          "their ratio",
          seconds[0] / seconds[1],
          seconds[0] / seconds[1] <= 15
              ? "(target at most 15: met)"
              : "(target at most 15: MISSED)");
      Benchmarks.show("whole process in 1 GB, a million", processes[0], "s");
      Benchmarks.show("100,000", processes[1], "s");
    }
  }
}
