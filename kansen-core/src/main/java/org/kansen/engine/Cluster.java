package org.kansen.engine;

import org.kansen.engine.internal.Remote;
import org.kansen.problem.KansenException;

/**
 * An open connection to Apache Spark, which needs {@code kansen-spark} and Spark on the class path.
 * A program has one at a time. Only Kansen implements this interface.
 */
public interface Cluster extends AutoCloseable {
  /**
   * Connects, and waits for an executor.
   *
   * @param url a Spark master, such as {@code spark://host:7077}
   * @throws KansenException if Spark is missing, or the cluster does not answer in time
   */
  static Cluster connect(String url) {
    return Remote.connect(url);
  }

  /** Gives the cluster's executors back. */
  @Override
  void close();
}
