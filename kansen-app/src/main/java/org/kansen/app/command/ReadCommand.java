package org.kansen.app.command;

import org.jspecify.annotations.Nullable;
import org.kansen.app.describe.ReadReport;
import org.kansen.app.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code kansen read}. */
@Command(
    name = "read",
    description = "Show how data files are understood, and give their tidy table.")
final class ReadCommand extends CountsTask {
  static final String BY =
      "Split the counts by this column. If each group has its own, say what they are: --by place.";

  @Option(names = "--by", order = 1, paramLabel = "COLUMN", description = BY)
  @Nullable String by;

  @Override
  Report report(Session session) {
    return ReadReport.of(data(session, by));
  }
}
