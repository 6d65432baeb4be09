package org.kansen.spark.internal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.JavaSerializer;
import org.kansen.engine.internal.Recipe;
import org.kansen.engine.internal.Remote;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** Opens a Spark context, and fails in bounded time where Spark would wait or try again. */
public final class SparkConnector implements Remote.Connector {
  private static final String HOST = "(\\[[0-9a-fA-F:.]+\\]|[\\w.-]+):[0-9]{1,5}";
  private static final String MASTER =
      "spark://%s(,%s)*|yarn|k8s://.+|local(\\[(\\*|[1-9][0-9]*)\\])?|local-cluster\\[[0-9, ]+\\]"
          .formatted(HOST, HOST);
  private static final int KNOCK_MILLISECONDS = 5000;

  /**
   * An attempt that was given up is left to end by itself. It then clears Spark's static state, so
   * the next must wait for that.
   */
  private static final Object OPENING = new Object();

  /** A first job, which shows that an executor can run Kansen. */
  private record Greeting() implements Recipe<Integer> {
    @Override
    public IntFunction<Integer> prepare() {
      return index -> index;
    }
  }

  @Override
  public Remote connect(String url) {
    if (!url.matches(MASTER)) {
      throw new KansenException(
          Code.BAD_OPTION,
          Words.quote(url) + " is not the address of a Spark master",
          "write it as in spark://host:7077, yarn or local-cluster[2,1,1024]");
    }
    String version = org.apache.spark.package$.MODULE$.SPARK_VERSION();
    if (!version.startsWith("4.")) {
      throw new KansenException(
          Code.BAD_OPTION,
          "Kansen needs Spark 4, but found " + version,
          "set SPARK_HOME to an installation of Spark 4, or unset it");
    }
    SparkConf settings = settings(url);
    if (url.matches("yarn|k8s.*") && !isSubmitted(settings)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "only spark-submit can start work on " + Words.quote(url),
          "submit kansen-spark.jar with it; see docs/clusters.md");
    }
    Duration patience = patience(settings);
    if (url.startsWith("spark://")) {
      knock(url);
    }
    SparkCluster cluster = new SparkCluster(open(url, settings, patience), patience);
    try {
      cluster.forEach(new Greeting(), 1, (result, index) -> {});
      return cluster;
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  /** The user's own settings, from spark-submit or from system properties, come first. */
  private static SparkConf settings(String url) {
    SparkConf settings =
        new SparkConf()
            .setMaster(url)
            // Spark's Kryo cannot read the records that are shuffled.
            .set("spark.serializer", JavaSerializer.class.getName())
            .setIfMissing("spark.app.name", "Kansen")
            .setIfMissing("spark.ui.enabled", "false")
            .setIfMissing("spark.ui.showConsoleProgress", "false")
            // Replies are dropped as they are taken in, but this limit is on their sum.
            .setIfMissing("spark.driver.maxResultSize", "0");
    if (url.startsWith("local")) {
      settings.setIfMissing("spark.driver.host", "127.0.0.1");
    }
    // spark-submit ships the program's jar itself.
    return isSubmitted(settings)
        ? settings
        : settings.setJars(
            Stream.of(
                    settings.get("spark.jars", "").split(","),
                    JavaSparkContext.jarOfClass(Wire.class))
                .flatMap(Stream::of)
                .filter(jar -> !jar.isEmpty())
                .toArray(String[]::new));
  }

  private static boolean isSubmitted(SparkConf settings) {
    return settings.contains("spark.app.submitTime");
  }

  private static Duration patience(SparkConf settings) {
    try {
      return Duration.ofSeconds(settings.getTimeAsSeconds("spark.kansen.wait", "60s"));
    } catch (IllegalArgumentException e) {
      throw new KansenException(
          Code.BAD_OPTION,
          "spark.kansen.wait cannot be " + Words.quote(settings.get("spark.kansen.wait")),
          "give a time such as 90s or 10min");
    }
  }

  /** Spark tries a master that is not there for a minute, and then does not say why it stopped. */
  private static void knock(String url) {
    String cause = "";
    for (String master : url.substring("spark://".length()).split(",", -1)) {
      int colon = master.lastIndexOf(':');
      try (Socket socket = new Socket()) {
        socket.connect(
            new InetSocketAddress(
                master.substring(0, colon), Integer.parseInt(master.substring(colon + 1))),
            KNOCK_MILLISECONDS);
        return;
      } catch (UnknownHostException e) {
        cause = "no host has that name";
      } catch (IOException | IllegalArgumentException e) {
        cause = Failures.firstLine(e);
      }
    }
    throw Failures.unreachable(url, cause);
  }

  private static JavaSparkContext open(String url, SparkConf settings, Duration patience) {
    CompletableFuture<JavaSparkContext> opening = new CompletableFuture<>();
    Thread opener =
        new Thread(
            () -> {
              try {
                synchronized (OPENING) {
                  JavaSparkContext spark = new JavaSparkContext(settings);
                  if (!opening.complete(spark)) {
                    spark.stop();
                  }
                }
              } catch (Exception | LinkageError e) {
                opening.completeExceptionally(e);
              }
            },
            "kansen-connect");
    opener.setDaemon(true);
    opener.start();
    try {
      return opening.get(patience.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw Failures.unreachable(url, Failures.firstLine(e.getCause() == null ? e : e.getCause()));
    } catch (TimeoutException e) {
      throw Failures.unreachable(url, "it did not answer in " + Failures.seconds(patience));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } finally {
      opening.cancel(false);
    }
  }
}
