package org.kansen.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Kansen;
import org.kansen.analysis.Sweep;
import org.kansen.app.command.Cli;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Cluster;
import org.kansen.engine.Engine;
import org.kansen.model.Model;

/** Real Spark, from kansen-spark.jar. A process has one context at a time, so these take turns. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(300)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterIT {
  private static final String SCHOOL = "~boarding-school/school.epi ~boarding-school/in_bed.csv";
  private static final String SIR =
      """
      parameter beta = 0.9
      parameter gamma = 0.3
      parameter N = 300
      compartment S = N - 3, I = 3, R
      infect S -> I at beta * S * near(I) / N
      flow I -> R at gamma * I
      output top = peak(I)
      scenario less: beta = beta / 2 from 3
      """;

  @TempDir static Path folder;

  private record Printed(int status, String out, String err) {}

  /** In a line, {@code @} is the test's folder and {@code ~} that of the examples. */
  private static List<String> words(String line) {
    return Stream.of(line.split(" "))
        .map(word -> word.replace("@", folder + "/").replace("~", "../examples/"))
        .toList();
  }

  private static Printed run(String line) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        new Cli(InputStream.nullInputStream(), new PrintWriter(out), new PrintWriter(err), false)
            .execute(words(line));
    return new Printed(status, numbers(out.toString()), err.toString());
  }

  private static String numbers(String json) {
    return json.replaceFirst("(?s)\"provenance\".*", "");
  }

  @BeforeAll
  static void writeInputs() throws IOException {
    Files.writeString(folder.resolve("sir.epi"), SIR);
    Files.writeString(folder.resolve("doses.epi"), SIR + "flow S -> R at 40");
    Files.writeString(
        folder.resolve("grid.epi"),
        SIR.replace("N - 3, I = 3", "N, I = if(x < 2, 3, 0)")
            + "space 12 by 6 cell 1 kernel exponential(mean=2)");
    Files.writeString(
        folder.resolve("school.epi"),
        Files.readString(Path.of("../examples/boarding-school/school.epi"))
            + "scenario half: beta = beta / 2 from 3");
    Files.writeString(folder.resolve("bad.epi"), SIR + "flow R -> S at sqrt(0.5 - gamma) * R");
    Files.write(
        folder.resolve("links.csv"),
        IntStream.range(0, 900)
            .mapToObj(i -> i % 300 + "," + (i * 7 + i / 300 + 1) % 300)
            .toList());
    assertThat(run("fit @school.epi ~boarding-school/in_bed.csv --out @fit").status).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run @doses.epi --until 20 --runs 1001",
        "run @sir.epi --until 20 --engine exact --runs 1",
        "run ~noisy-seir/sde.epi --until 20 --runs 70 --seed 7",
        "run ~age-seir/japan.epi --until 5 --runs 40",
        "run @grid.epi --until 10 --runs 5",
        "run @sir.epi --until 20 --network @links.csv --runs 9 --vaccinate 0.1",
        "sweep @school.epi --using @fit --vary gamma=0.3:0.9:0.1 --until 1978-02-10",
        "sweep @sir.epi --vary beta=0.1:1:0.1 --until 20 --runs 30",
        "sweep @sir.epi --vary beta=0.5,1 --until 20 --runs 100",
        "scenarios @school.epi --using @fit --until 30",
        "scenarios @sir.epi --until 20 --runs 100",
        "forecast " + SCHOOL + " --horizon 2 --backtest 2 --iterations 100 --warmup 100",
        "rt ~japan-prefectures/reports.csv --by prefecture --generation gamma(mean=5,sd=2)"
      })
  void sparkGivesTheNumbersThatThreadsGive(String line) {
    Printed alone = run(line + " --json");
    assertThat(alone.status).as(alone.err).isZero();
    assertThat(alone.out).contains("\"tables\"");
    assertThat(run(line + " --json --cluster local[2]")).isEqualTo(alone);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sweep @bad.epi --vary gamma=0.1:0.9:0.02 --until 20",
        "run @bad.epi --set gamma=0.6 --until 20 --engine exact --runs 100"
      })
  void aFaultInTheModelIsReportedAsOnThreads(String line) {
    Printed alone = run(line);
    assertThat(alone.err).startsWith("error[invalid-rate]").contains("bad.epi:9");
    assertThat(run(line + " --cluster local[2]")).isEqualTo(alone);
  }

  private static List<ProcessHandle> executors() {
    return ProcessHandle.current()
        .descendants()
        .filter(child -> commandOf(child).contains("CoarseGrainedExecutorBackend"))
        .toList();
  }

  private static String commandOf(ProcessHandle process) {
    return process.info().commandLine().orElse("");
  }

  @Test
  void aSweepOutlivesAKilledExecutorAndCanBeCancelled() throws InterruptedException {
    Kansen kansen = Kansen.create();
    Model model = kansen.model("sir.epi", SIR);
    List<Sweep.Axis> axes = List.of(Sweep.Axis.range("beta", 0.01, 2, 0.01));
    ChanceOptions chance = ChanceOptions.of(Engine.EXACT, 100);
    AtomicInteger leftAtTheKill = new AtomicInteger();
    try (Cluster cluster = Cluster.connect("local-cluster[2,1,1024]")) {
      while (((SparkCluster) cluster).executors() < 2) {
        Thread.sleep(100);
      }
      assertThat(executors()).hasSize(2).allMatch(each -> commandOf(each).contains("127.0.0.1"));
      ProcessHandle victim = executors().get(0);
      Kansen shared = kansen.withCluster(cluster);
      Sweep sweep =
          shared
              .withProgress(
                  (task, done, total) -> {
                    if (done == 1) {
                      victim.destroyForcibly();
                      leftAtTheKill.set(total - done);
                    }
                  })
              .sweep(model, axes, 60, chance);
      assertThat(leftAtTheKill).hasValue(199);
      assertThat(victim.isAlive()).isFalse();
      assertThat(sweep).isEqualTo(kansen.sweep(model, axes, 60, chance));

      Kansen impatient =
          shared.withProgress(
              (task, done, total) -> {
                if (done == 1) {
                  Thread.currentThread().interrupt();
                }
              });
      assertThatThrownBy(() -> impatient.sweep(model, axes, 60, chance))
          .isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
      assertThat(shared.run(model, 20, 1, chance).outputs())
          .isEqualTo(kansen.run(model, 20, 1, chance).outputs());
    }
  }

  /** This comes last, as Spark goes on trying the silent master for a minute. */
  @Test
  @Order(Integer.MAX_VALUE)
  void aClusterThatIsNotThereGivesAClearError() throws IOException {
    String line = "sweep @sir.epi --vary beta=1,2 --until 5 --cluster ";
    int port;
    try (ServerSocket silent = new ServerSocket(0, 9, InetAddress.getLoopbackAddress())) {
      port = silent.getLocalPort();
      System.setProperty("spark.kansen.wait", "2s");
      Printed unanswered = run(line + "spark://127.0.0.1:" + port);
      assertThat(unanswered.status).isOne();
      assertThat(unanswered.err)
          .containsIgnoringWhitespaces("error[cluster-failed]", "did not answer in 2 seconds");
    } finally {
      System.clearProperty("spark.kansen.wait");
    }
    assertThat(run(line + "spark://127.0.0.1:" + port).err)
        .containsIgnoringWhitespaces(
            "error[cluster-failed]", "cannot be reached", "leave out --cluster");
    Printed misspelt = run(line + "localhost:7077");
    assertThat(misspelt.status).isEqualTo(2);
    assertThat(misspelt.err).contains("spark://host:7077");
  }

  @Test
  void theManualsSparkSubmitRuns() throws IOException, InterruptedException {
    String written =
        Files.readString(Path.of("../docs/clusters.md"))
            .replaceFirst("(?s).*?\nspark-submit (.*?)\n```.*", "$1")
            .replaceAll("\\s*\\\\\n\\s*", " ")
            .replace("spark://host:7077", "local[2]")
            .replace("examples/", "~")
            .replace("kansen-spark/target", "target");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("@java.options", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-cp", "target/spark/jars/*", "org.apache.spark.deploy.SparkSubmit"));
    command.addAll(
        List.of("--conf", "spark.serializer=org.apache.spark.serializer.KryoSerializer"));
    command.addAll(words(written + " --json"));
    Path errors = folder.resolve("errors");
    Process submitted = new ProcessBuilder(command).redirectError(errors.toFile()).start();
    String out = String.join("\n", submitted.inputReader().lines().toList());
    assertThat(submitted.waitFor()).as(Files.readString(errors)).isZero();
    assertThat(numbers(out))
        .isEqualTo(run(written.replaceAll(".*\\.jar | --cluster \\S+", "") + " --json").out);
  }
}
