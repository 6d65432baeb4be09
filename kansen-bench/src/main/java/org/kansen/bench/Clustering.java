package org.kansen.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a cluster costs: whole processes on two threads, and on two executors of one core each. Both
 * have the same two cores, so the difference is overhead.
 */
final class Clustering {
  private static final String CLUSTER = " --cluster local-cluster[2,1,1024]";
  private static final String MODEL = " kansen-bench/models/seir.epi --until 200 --dt 0.25";
  private static final int RUNS = 3;

  private Clustering() {}

  private static Processes.Timed run(String line) {
    return Processes.kansen("", line.split(" ", -1));
  }

  /** The seconds on threads and on the cluster, taken in turns. Both must print the same. */
  private static double[] compare(String what, String line) {
    List<Processes.Timed> alone = new ArrayList<>();
    List<Processes.Timed> shared = new ArrayList<>();
    for (int i = 0; i < RUNS; i++) {
      alone.add(run(line + " --threads 2"));
      shared.add(run(line + CLUSTER));
    }
    if (Stream.concat(alone.stream(), shared.stream())
            .map(Processes.Timed::output)
            .distinct()
            .count()
        > 1) {
      throw new IllegalStateException("the cluster gave other numbers for: " + line);
    }
    double[] seconds = {Processes.median(alone), Processes.median(shared)};
    Benchmarks.show(what + ", on threads", seconds[0], "s");
    Benchmarks.show(what + ", on the cluster", seconds[1], "s");
    return seconds;
  }

  static void measure() {
    String least = "sweep" + MODEL + " --runs 1 --vary beta=0.3:0.6:0.02";
    // The launcher may have to build kansen-spark first.
    run(least + CLUSTER);
    double[] fixed = compare("16 runs", least);
    for (List<String> job :
        List.of(
            List.of("a sweep", "sweep" + MODEL + " --runs 10000 --vary beta=0.3:0.69:0.005"),
            List.of("an ensemble", "run" + MODEL + " --runs 400000"))) {
      double[] seconds = compare(job.get(0), job.get(1));
      Benchmarks.show(
          "its work costs",
          (seconds[1] - fixed[1]) / (seconds[0] - fixed[0]),
          "times as much there");
    }
  }
}
