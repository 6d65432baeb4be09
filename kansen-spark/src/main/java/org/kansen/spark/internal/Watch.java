package org.kansen.spark.internal;

import java.io.Serializable;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import scala.Function1;
import scala.collection.Iterator;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/**
 * Follows one Spark job to its end. Replies are taken as they come, on the caller's thread. Spark
 * would wait for an executor for ever, so a job that has none for too long is given up.
 */
record Watch(JavaSparkContext spark, Duration patience, IntSupplier executors) {
  private record Arrival(int task, byte[] reply) {}

  /** Takes the one reply of a task. */
  private static final class Only implements Function1<Iterator<byte[]>, byte[]>, Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public byte[] apply(Iterator<byte[]> replies) {
      return replies.next();
    }
  }

  /** Gives each reply to a taker, or throws the problems of the first task that has any. */
  <T> void follow(JavaRDD<byte[]> replies, Consumer<Reply<T>> taker, Runnable tick)
      throws InterruptedException {
    BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
    SimpleFutureAction<BoxedUnit> job = submit(replies, arrivals);
    BitSet arrived = new BitSet();
    int needed = replies.getNumPartitions();
    List<Problem> problems = List.of();
    long served = System.nanoTime();
    try {
      while (arrived.nextClearBit(0) < needed) {
        boolean over = job.isCompleted();
        Arrival arrival = arrivals.poll(over ? 0 : 200, TimeUnit.MILLISECONDS);
        tick.run();
        if (arrival != null) {
          arrived.set(arrival.task);
          Reply<T> reply = Wire.read(arrival.reply);
          if (reply.problems().isEmpty()) {
            taker.accept(reply);
          } else if (arrival.task < needed) {
            needed = arrival.task;
            problems = reply.problems();
          }
        } else if (spark.sc().isStopped()) {
          throw Failures.gone(spark.master());
        } else if (over) {
          throw Failures.of(job.value().get().failed().get());
        }
        if (arrival != null || executors.getAsInt() > 0) {
          served = System.nanoTime();
        } else if (System.nanoTime() - served > patience.toNanos()) {
          throw Failures.noExecutor(spark.master(), patience);
        }
      }
    } finally {
      if (!job.isCompleted() && !spark.sc().isStopped()) {
        job.cancel();
      }
    }
    if (!problems.isEmpty()) {
      throw new KansenException(problems);
    }
  }

  private SimpleFutureAction<BoxedUnit> submit(
      JavaRDD<byte[]> replies, BlockingQueue<Arrival> arrivals) {
    List<Object> tasks =
        IntStream.range(0, replies.getNumPartitions()).<Object>mapToObj(task -> task).toList();
    // A cancelled task is to be interrupted, which is how the engines stop.
    spark.setJobGroup(UUID.randomUUID().toString(), "Kansen", true);
    return spark
        .sc()
        .submitJob(
            replies.rdd(),
            new Only(),
            CollectionConverters.asScala(tasks).toSeq(),
            (task, reply) -> {
              arrivals.add(new Arrival((Integer) task, reply));
              return BoxedUnit.UNIT;
            },
            () -> BoxedUnit.UNIT);
  }
}
