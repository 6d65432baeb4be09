package org.kansen.engine.internal;

import java.util.List;
import java.util.ServiceLoader;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import org.kansen.engine.Cluster;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/**
 * Other processes that do batches. As on threads, the failure reported is that of the lowest job,
 * and interrupting the caller cancels the batch.
 */
public interface Remote extends Cluster {
  /** The service that {@code kansen-spark} provides. */
  interface Connector {
    /** Connects to the cluster at an address. */
    Remote connect(String url);
  }

  /** Sums up one column of a table. Like a recipe, it is a record of plain values. */
  interface Digest<T> {
    /** What is kept of a column, whose values it may put in another order. */
    T of(int column, double[] values);
  }

  /**
   * A table too large for one process, which is made by rows and summed up by columns.
   *
   * @param slices makes each slice of rows, column by column
   * @param count the number of slices
   */
  record Table(Recipe<double[][]> slices, int count, int rows, int columns) {}

  /** The numbers of such a table that one job should hold. */
  int HELD = 1 << 22;

  /** Connects through whichever connector is on the class path. */
  static Remote connect(String url) {
    try {
      return ServiceLoader.load(Connector.class, Remote.class.getClassLoader())
          .findFirst()
          .orElseThrow(Remote::missing)
          .connect(url);
    } catch (NoClassDefFoundError e) {
      if (String.valueOf(e.getMessage()).startsWith("org/apache/spark/")) {
        throw missing();
      }
      throw e;
    }
  }

  private static KansenException missing() {
    return new KansenException(
        Code.BAD_OPTION,
        "a cluster needs Apache Spark, which this package of Kansen does not carry",
        "run kansen-spark.jar with spark-submit, or ./kansen in a checkout; see docs/clusters.md");
  }

  /** How many jobs it can do at once, at present. */
  int cores();

  /** Does each job. The taker gets each result once, with its index, in no fixed order. */
  <T> void forEach(Recipe<T> recipe, int count, ObjIntConsumer<T> taker);

  /** The digest of each column of a table. The listener hears how many slices are made. */
  <T> List<T> digest(Table table, Digest<T> digest, IntConsumer listener);
}
