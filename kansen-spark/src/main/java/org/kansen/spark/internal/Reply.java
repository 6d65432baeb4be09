package org.kansen.spark.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.kansen.engine.internal.Workers;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;

/**
 * The results of some consecutive jobs. A job that fails for its input would fail on any executor,
 * so its problems are sent back, where an exception would make Spark try it again.
 *
 * @param first the index of the first
 * @param problems those of the job after the last result, if it failed
 */
record Reply<T>(int first, List<T> results, List<Problem> problems) {
  static <T> Reply<T> of(int from, int to, IntFunction<T> job) {
    List<T> results = new ArrayList<>();
    try {
      for (int index = from; index < to; index++) {
        Workers.stopIfInterrupted();
        results.add(job.apply(index));
      }
      return new Reply<>(from, results, List.of());
    } catch (KansenException e) {
      return new Reply<>(from, List.of(), e.problems());
    }
  }
}
