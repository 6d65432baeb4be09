package org.kansen.engine.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.Progress;

/**
 * Runs a batch of independent jobs on several threads or, if it comes with a {@link Recipe}, on a
 * cluster. Results come back by index, and the failure reported is that of the lowest index, so
 * nothing depends on where the jobs ran.
 */
public record Workers(int threads, Progress progress, Optional<Remote> cluster) {
  /** Runs everything on the calling thread, silently. */
  public static final Workers ALONE = new Workers(1, (task, done, total) -> {}, Optional.empty());

  /** A copy with another number of threads. */
  public Workers withThreads(int count) {
    return new Workers(count, progress, cluster);
  }

  /** A copy that reports to another listener. */
  public Workers withProgress(Progress listener) {
    return new Workers(threads, listener, cluster);
  }

  /** A copy that sends to a cluster whatever can be sent. */
  public Workers on(Remote remote) {
    return new Workers(threads, progress, Optional.of(remote));
  }

  /** How many jobs that have a recipe are done at once. */
  public int cores() {
    return cluster.isPresent() ? cluster.get().cores() : threads;
  }

  /** Runs a job for each index below the count. Interrupting the caller cancels the batch. */
  public <T> List<T> map(String task, int count, IntFunction<T> job) {
    Batch<T> batch = new Batch<>(task, count, job, progress);
    progress.advanced(task, 0, count);
    List<Thread> helpers = new ArrayList<>();
    for (int i = 1; i < Math.min(threads, count); i++) {
      Thread helper = new Thread(batch, "kansen-worker-" + i);
      helper.setDaemon(true);
      helper.start();
      helpers.add(helper);
    }
    batch.run();
    try {
      for (Thread helper : helpers) {
        helper.join();
      }
    } catch (InterruptedException e) {
      helpers.forEach(Thread::interrupt);
      Thread.currentThread().interrupt();
    }
    stopIfInterrupted();
    return batch.results();
  }

  /** The same, on the cluster if there is one. The recipe gives the same job there. */
  public <T> List<T> map(String task, int count, IntFunction<T> job, Recipe<T> recipe) {
    if (cluster.isEmpty()) {
      return map(task, count, job);
    }
    List<@Nullable T> results = new ArrayList<>(Collections.nCopies(count, null));
    forEach(task, count, job, recipe, (result, index) -> results.set(index, result));
    return List.copyOf(results);
  }

  /**
   * The same for results too large to keep. The taker gets them one at a time, in no fixed order.
   */
  public <T> void forEach(
      String task, int count, IntFunction<T> job, Recipe<T> recipe, ObjIntConsumer<T> taker) {
    AtomicInteger done = new AtomicInteger();
    Object turn = new Object();
    ObjIntConsumer<T> inTurn =
        (result, index) -> {
          synchronized (turn) {
            taker.accept(result, index);
          }
          progress.advanced(task, done.incrementAndGet(), count);
        };
    progress.advanced(task, 0, count);
    if (cluster.isPresent()) {
      cluster.get().forEach(recipe, count, inTurn);
    } else {
      silent()
          .map(
              task,
              count,
              index -> {
                inTurn.accept(job.apply(index), index);
                return index;
              });
    }
  }

  /** Runs two unlike jobs, side by side if there are threads for that. */
  public <A, B> Map.Entry<A, B> both(Supplier<A> first, Supplier<B> second) {
    List<A> one = new ArrayList<>();
    List<B> other = new ArrayList<>();
    map("", 2, job -> job == 0 ? one.add(first.get()) : other.add(second.get()));
    return Map.entry(one.get(0), other.get(0));
  }

  /** The same threads, reporting no progress. */
  public Workers silent() {
    return withProgress(ALONE.progress);
  }

  /** Lets long work be cancelled. */
  public static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
  }

  private static final class Batch<T> implements Runnable {
    private final String task;
    private final IntFunction<T> job;
    private final Progress progress;
    private final List<@Nullable T> results;
    private int next;
    private int done;
    private int failedAt = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    Batch(String task, int count, IntFunction<T> job, Progress progress) {
      this.task = task;
      this.job = job;
      this.progress = progress;
      this.results = new ArrayList<>(Collections.nCopies(count, null));
    }

    @Override
    public void run() {
      for (int index = take(); index < results.size(); index = take()) {
        try {
          stopIfInterrupted();
          progress.advanced(task, keep(index, job.apply(index)), results.size());
        } catch (RuntimeException | Error e) {
          fail(index, e);
        }
      }
    }

    private synchronized int take() {
      return failure == null ? next++ : Integer.MAX_VALUE;
    }

    private synchronized int keep(int index, T result) {
      results.set(index, result);
      return ++done;
    }

    private synchronized void fail(int index, Throwable cause) {
      if (index < failedAt) {
        failedAt = index;
        failure = cause;
      }
    }

    synchronized List<T> results() {
      if (failure instanceof Error error) {
        throw error;
      } else if (failure instanceof RuntimeException exception) {
        throw exception;
      }
      return List.copyOf(results);
    }
  }
}
