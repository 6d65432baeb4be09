package org.kansen.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.kansen.Kansen;
import org.kansen.data.DataOptions;
import org.kansen.inference.Fit;
import org.kansen.inference.FitOptions;
import org.kansen.model.Model;
import org.kansen.problem.internal.Words;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Measures each workload of {@code docs/performance.md} beside its peers. */
public final class Benchmarks {
  private static final String DATA = "examples/ebola/ebola_2014_total.csv";
  private static final int PROCESS_RUNS = 11;
  private static final List<String> WORKLOADS =
      List.of(
          "W1",
          "W2",
          "W3",
          "W3-large",
          "W4",
          "W5",
          "W6",
          "W7",
          "mcmc",
          "pmcmc",
          "long-chain",
          "trace",
          "grid",
          "network",
          "groups",
          "size",
          "sparse",
          "million",
          "sampler",
          "optimiser",
          "line-list",
          "field",
          "workbench",
          "cluster");

  private Benchmarks() {}

  /** Runs the named workloads, or all of them. */
  public static void main(String[] names) throws RunnerException, IOException {
    Path scratch = Files.createDirectories(Path.of("kansen-bench/target/scratch"));
    for (String name : names.length > 0 ? List.of(names) : WORKLOADS) {
      System.out.println("\n" + name);
      switch (name) {
        case "W1" -> solve();
        case "W2", "W3", "W3-large", "W4" -> Chancing.measure(name, scratch);
        case "mcmc" -> Sampling.deterministic();
        case "pmcmc" -> Sampling.withChance();
        case "long-chain" -> Sampling.memory(scratch);
        case "trace" -> Tracing.measure(scratch);
        case "grid" -> Spreading.grid();
        case "network" -> Spreading.network();
        case "sparse" -> Chancing.sparse();
        case "sampler" -> Chancing.samplers();
        case "million" -> Chancing.million(scratch);
        case "W5" -> Counting.rt(scratch);
        case "line-list" -> Counting.lineList(scratch);
        case "field" -> Investigating.measure(scratch);
        case "workbench" -> Serving.measure(scratch);
        case "cluster" -> Clustering.measure();
        case "W6" -> fit(scratch);
        case "W7" -> edit(scratch);
        case "groups" -> groups();
        case "size" -> size();
        case "optimiser" -> optimisers();
        default -> System.out.println("  is not one of " + Words.list(WORKLOADS));
      }
    }
  }

  static void show(String what, double value, String unit) {
    System.out.printf(Locale.ROOT, "  %-44s %10s %s%n", what, Words.padded(value, 3), unit);
  }

  static void judge(double ratio, double target) {
    judge("times as fast as the faster peer", ratio, target);
  }

  /** Shows a ratio beside its target, unless that is NaN. */
  static void judge(String what, double ratio, double target) {
    show(
        what,
        ratio,
        Double.isNaN(target)
            ? ""
            : "(target " + Words.number(target) + (ratio >= target ? ": met)" : ": MISSED)"));
  }

  /** A peer that gives another answer has not done the same work. */
  static void agree(double theirs, double ours, double tolerance) {
    if (!(Math.abs(theirs / ours - 1) < tolerance)) {
      throw new IllegalStateException("the peer found " + theirs + ", and Kansen " + ours);
    }
  }

  private static double microseconds(String benchmark) throws RunnerException {
    return microseconds(Solving.class, benchmark, 1);
  }

  static double microseconds(Class<?> owner, String benchmark, int threads) throws RunnerException {
    var options =
        new OptionsBuilder()
            .include(owner.getName() + "." + benchmark + "$")
            .param("threads", String.valueOf(threads))
            .mode(Mode.AverageTime)
            .timeUnit(java.util.concurrent.TimeUnit.MICROSECONDS)
            .warmupIterations(5)
            .warmupTime(TimeValue.seconds(1))
            .measurementIterations(5)
            .measurementTime(TimeValue.milliseconds(400))
            .forks(3)
            .jvmArgs(
                "-XX:+UseSerialGC",
                benchmark.equals("groups") ? "-Xmx512m" : "-XX:MaxRAMPercentage=25")
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    return new Runner(options.build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }

  private static double isolatedAtTheEnd() {
    return new Solving().ebola().trajectory().at(480, 3).value();
  }

  private static void solve() throws RunnerException {
    double ours = microseconds("ebola");
    show("Kansen", ours, "us");
    show("Hipparchus, model in Java (not a peer)", microseconds("hipparchus"), "us");
    double fastest = Double.POSITIVE_INFINITY;
    for (List<String> peer :
        List.of(
            List.of("deSolve", "solve-desolve.R", "deSolve, model in C"),
            List.of("odin2", "solve-dust.R", "dust2, in batches"))) {
      if (Processes.has(peer.get(0))) {
        Processes.Timed run = Processes.peer(peer.get(1));
        agree(run.number(1), isolatedAtTheEnd(), 1e-5);
        show(peer.get(2), run.number(0), "us");
        fastest = Math.min(fastest, run.number(0));
      }
    }
    if (Double.isFinite(fastest)) {
      judge(fastest / ours, 5);
    }
  }

  private static void fit(Path scratch) {
    String[] arguments = {
      "fit",
      Solving.EBOLA.toString(),
      DATA,
      "--to",
      "2014-10-31",
      "--set",
      "q=5.2",
      "--threshold",
      "q",
      "--threads",
      "1",
      "--out",
      scratch.resolve("fit").toString()
    };
    boolean compared = Processes.has("deSolve");
    List<Processes.Timed> ours = new ArrayList<>();
    List<Processes.Timed> theirs = new ArrayList<>();
    // In turns, so that a busy spell of the machine falls on both.
    for (int i = 0; i < PROCESS_RUNS; i++) {
      ours.add(Processes.kansen("", arguments));
      if (compared) {
        theirs.add(Processes.peer("fit-desolve.R"));
      }
    }
    show("Kansen, with profiles and the report", Processes.median(ours), "s");
    show(
        "the same, once, in a 256 MB heap", Processes.kansen("-Xmx256m", arguments).seconds(), "s");
    if (compared) {
      agree(theirs.get(0).number(0), fitted(FitOptions.DEFAULT).unknown("beta").best(), 1e-3);
      show("deSolve and optim, point estimate only", Processes.median(theirs), "s");
      judge(Processes.median(theirs) / Processes.median(ours), 1);
    }
  }

  private static void edit(Path scratch) throws IOException {
    List<Processes.Timed> ours = new ArrayList<>();
    for (int i = 0; i < PROCESS_RUNS; i++) {
      String edited = Files.readString(Solving.EBOLA) + "flow R -> S at R / " + (1000 + i) + "\n";
      Path file = Files.writeString(scratch.resolve("edited.epi"), edited);
      ours.add(Processes.kansen("", "run", file.toString(), "--until", "480"));
    }
    show("Kansen", Processes.median(ours), "s");
    if (Processes.has("odin2")) {
      List<Processes.Timed> theirs =
          Stream.generate(() -> Processes.peer("edit-odin.R")).limit(3).toList();
      agree(theirs.get(0).number(0), isolatedAtTheEnd(), 1e-5);
      show("odin2", Processes.median(theirs), "s");
      judge(Processes.median(theirs) / Processes.median(ours), 25);
    }
  }

  private static void groups() throws RunnerException {
    for (List<String> job :
        List.of(
            List.of("compile and take one step", "run", "--until", "0.001"),
            List.of("run a year", "run", "--until", "365"),
            List.of("explain", "explain"))) {
      String[] arguments =
          Stream.concat(Stream.of(job.get(1), Solving.PREFECTURES.toString()), job.stream().skip(2))
              .toArray(String[]::new);
      show(
          "whole process in 512 MB: " + job.get(0),
          Processes.median(
              Stream.generate(() -> Processes.kansen("-Xmx512m", arguments)).limit(5).toList()),
          "s");
    }
    double ours = microseconds("groups") / 1000;
    show("Kansen, a year", ours, "ms");
    if (Processes.has("deSolve")) {
      Processes.Timed run = Processes.peer("prefectures-desolve.R");
      agree(
          run.number(1),
          new Solving()
              .groups(new Solving.Prefectures())
              .trajectory()
              .totals()
              .orElseThrow()
              .at(150, 3)
              .value(),
          1e-5);
      show("deSolve, model in C", run.number(0), "ms");
      judge(run.number(0) / ours, 1);
    }
  }

  private static void size() throws RunnerException {
    Solving models = new Solving();
    show(
        "8 equations",
        1000 * microseconds("small") / (4 * Solving.SMALL_TOWNS * models.small().steps()),
        "ns for each equation and step");
    show(
        "600 equations",
        1000 * microseconds("large") / (4 * Solving.LARGE_TOWNS * models.large().steps()),
        "ns for each equation and step");
  }

  private static Fit fitted(FitOptions options) {
    Kansen kansen = Kansen.create();
    Model model = kansen.model(Solving.EBOLA).with("q", 5.2);
    return kansen.fit(
        model,
        kansen.data(model, Path.of(DATA), DataOptions.DEFAULT.withTo("2014-10-31")),
        options.withThresholds(List.of("q")));
  }

  private static void optimisers() {
    for (FitOptions.Optimiser optimiser : FitOptions.Optimiser.values()) {
      show(
          optimiser.name(),
          fitted(FitOptions.DEFAULT.withOptimiser(optimiser)).search().solutions(),
          "solutions for the fit of W6");
    }
  }
}
