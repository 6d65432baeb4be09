package org.kansen.spark.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import org.kansen.engine.internal.Workers;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;

/**
 * The results of some consecutive jobs. A job that throws would do so on any executor, so its
 * problems are sent back, where an exception would make Spark try it again.
 *
 * @param first the index of the first
 * @param problems those of the first job that failed; there are then no results
 */
record Reply<T>(int first, List<T> results, List<Problem> problems) {
  static <T> Reply<T> of(int from, int to, Parcel<T> parcel) {
    List<T> results = new ArrayList<>();
    try {
      IntFunction<T> job = parcel.job();
      for (int index = from; index < to; index++) {
        Workers.stopIfInterrupted();
        results.add(job.apply(index));
      }
      return new Reply<>(from, results, List.of());
    } catch (KansenException e) {
      return new Reply<>(from, List.of(), e.problems());
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      return new Reply<>(from, List.of(), List.of(Failures.internal(e)));
    }
  }
}
