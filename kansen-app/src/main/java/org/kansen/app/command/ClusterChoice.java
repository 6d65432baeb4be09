package org.kansen.app.command;

import org.jspecify.annotations.Nullable;
import org.kansen.Kansen;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import picocli.CommandLine.Option;

/** The option that sends a command's batches to a cluster. */
final class ClusterChoice {
  @Option(
      names = "--cluster",
      order = 94,
      paramLabel = "URL",
      description = "Share the work out on Apache Spark, as in spark://host:7077.")
  @Nullable String url;

  /** The library, on the cluster if one was named. Connecting is slow, so read the inputs first. */
  Kansen kansen(Session session) {
    return url == null ? session.kansen : session.onCluster(url);
  }

  /** The same for a command that has a batch to share out only when given some option. */
  Kansen kansen(Session session, boolean hasBatch, String option) {
    if (url != null && !hasBatch) {
      throw new KansenException(
          Code.BAD_OPTION,
          "without " + option + " this is one piece of work, which a cluster cannot share out",
          "leave out --cluster, or give " + option);
    }
    return kansen(session);
  }
}
