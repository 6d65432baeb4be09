package org.kansen.spark.internal;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.internal.Recipe;
import org.kansen.engine.internal.Remote;

/**
 * Batches as Spark jobs. A job's random numbers follow from its index, so Spark may repeat the work
 * of a lost executor anywhere, and no number changes.
 */
final class SparkCluster implements Remote {
  /** More tasks than cores even out the load, and leave less to repeat when an executor is lost. */
  private static final int TASKS_PER_CORE = 8;

  private final JavaSparkContext spark;
  private final Duration patience;

  SparkCluster(JavaSparkContext spark, Duration patience) {
    this.spark = spark;
    this.patience = patience;
  }

  @Override
  public int cores() {
    return spark.defaultParallelism();
  }

  /** Spark lists the driver among the executors, though it works only if there is no other. */
  int executors() {
    return spark.isLocal() ? 1 : spark.sc().statusTracker().getExecutorInfos().length - 1;
  }

  @Override
  public <T> void forEach(Recipe<T> recipe, int count, ObjIntConsumer<T> taker) {
    if (count == 0) {
      return;
    }
    int fewest = 1 + (count - 1) / recipe.mostAtOnce();
    int tasks = Math.min(count, Math.max(TASKS_PER_CORE * cores(), fewest));
    this.<T, T>run(
        recipe,
        parcel ->
            indices(tasks)
                .map(
                    task ->
                        Wire.write(
                            Reply.of(
                                (int) ((long) task * count / tasks),
                                (int) ((task + 1L) * count / tasks),
                                parcel.value()))),
        reply -> {
          for (int k = 0; k < reply.results().size(); k++) {
            taker.accept(reply.results().get(k), reply.first() + k);
          }
        },
        () -> {});
  }

  @Override
  public <T> List<T> digest(Table table, Digest<T> digest, IntConsumer listener) {
    long wanted = Math.max(2L * cores(), (long) table.rows() * table.columns() / HELD + 1);
    int blocks = (int) Math.min(table.columns(), wanted);
    Shuffle shuffle =
        new Shuffle(table.count(), table.rows(), table.columns(), blocks, Wire.write(digest));
    List<@Nullable T> digests = new ArrayList<>(Collections.nCopies(table.columns(), null));
    LongAccumulator made = spark.sc().longAccumulator();
    this.<double[][], T>run(
        table.slices(),
        parcel ->
            indices(table.count())
                .flatMapToPair(
                    slice -> {
                      made.add(1);
                      return shuffle.cut(Reply.of(slice, slice + 1, parcel.value()));
                    })
                .groupByKey(blocks)
                .map(block -> shuffle.join(block._1(), block._2())),
        reply -> {
          int[] columns = shuffle.columnsOf(reply.first());
          for (int k = 0; k < columns.length; k++) {
            digests.set(columns[k], reply.results().get(k));
          }
        },
        () -> listener.accept((int) Math.min(table.count(), made.sum())));
    return List.copyOf(digests);
  }

  /** Lays out the tasks of a recipe, each of which gives one reply. */
  private interface Plan<T> {
    JavaRDD<byte[]> of(Broadcast<Parcel<T>> parcel);
  }

  private <T, R> void run(Recipe<T> recipe, Plan<T> plan, Consumer<Reply<R>> taker, Runnable tick) {
    Parcel<T> packed = new Parcel<>(recipe);
    if (spark.sc().isStopped()) {
      throw Failures.gone(spark.master());
    }
    try {
      Broadcast<Parcel<T>> parcel = spark.broadcast(packed);
      try {
        new Watch(spark, patience, this::executors).follow(plan.of(parcel), taker, tick);
      } finally {
        if (!spark.sc().isStopped()) {
          parcel.unpersist();
        }
      }
    } catch (InterruptedException e) {
      // Any call to Spark may throw this, and none of them works while the flag is set.
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  private JavaRDD<Integer> indices(int count) {
    return spark.parallelize(IntStream.range(0, count).boxed().toList(), count);
  }

  @Override
  public void close() {
    String application = spark.sc().applicationId();
    boolean interrupted = Thread.interrupted();
    spark.stop();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    String home = System.getenv("SPARK_HOME");
    if (home != null && spark.master().startsWith("local-cluster")) {
      dropJars(Path.of(home, "work", application).toFile());
    }
  }

  /** Each executor of a local cluster leaves a copy of the jar beside its log. */
  private static void dropJars(File folder) {
    for (File each : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
      if (each.getName().endsWith(".jar")) {
        each.deleteOnExit();
      } else {
        dropJars(each);
      }
    }
  }
}
