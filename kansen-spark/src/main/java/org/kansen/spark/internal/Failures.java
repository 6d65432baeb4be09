package org.kansen.spark.internal;

import java.time.Duration;
import java.util.Objects;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** What a user is told when a cluster fails. */
final class Failures {
  private static final String OR_ALONE = "; or leave out --cluster, which gives the same numbers";

  private Failures() {}

  static KansenException unreachable(String url, String cause) {
    return failed(
        "the cluster at " + Words.quote(url) + " cannot be reached: " + cause,
        "check the address, and that its master is running");
  }

  static KansenException noExecutor(String url, Duration patience) {
    return failed(
        "the cluster at " + Words.quote(url) + " gave no executor for " + seconds(patience),
        "check that its workers have free cores and memory, can reach this machine and run the same"
            + " Spark, or raise spark.kansen.wait");
  }

  static KansenException gone(String url) {
    return failed(
        "the connection to the cluster at " + Words.quote(url) + " has ended",
        "see its master's log, and try again");
  }

  /** A job that Spark gave up, after trying it several times. */
  static KansenException of(Throwable failure) {
    return failed(
        "the cluster gave up a job: " + firstLine(failure),
        "see its executors' logs, and raise spark.executor.memory if memory ran out");
  }

  static Problem internal(RuntimeException failure) {
    return new Problem(
        Code.INTERNAL_ERROR,
        "Kansen itself failed on an executor: " + failure,
        "please report this with the input" + OR_ALONE);
  }

  static String firstLine(Throwable failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString())
        .lines()
        .findFirst()
        .orElse("");
  }

  static String seconds(Duration time) {
    return Words.count((double) time.toSeconds(), "second");
  }

  private static KansenException failed(String cause, String remedy) {
    return new KansenException(Code.CLUSTER_FAILED, cause, remedy + OR_ALONE);
  }
}
