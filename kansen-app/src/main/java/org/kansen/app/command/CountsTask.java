package org.kansen.app.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kansen.data.DataOptions;
import org.kansen.data.Incidence;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that works on counts, with no model. */
abstract class CountsTask extends Task {
  static final String FILES = "CSV, TSV or xlsx files of one kind, or - for standard input.";

  @Parameters(arity = "1..*", paramLabel = "DATA", description = FILES)
  List<Path> files = new ArrayList<>();

  @Mixin DataChoices choices = new DataChoices();

  @Option(
      names = "--imported",
      order = 59,
      paramLabel = "COLUMN",
      description = "How many of the cases were imported; in a line list, whether each was.")
  @Nullable String imported;

  /** The counts, split by a column if one is named. */
  Incidence data(Session session, @Nullable String by) {
    DataOptions options =
        imported == null ? choices.options() : choices.options().withImported(imported);
    return session.kansen.read(
        files.stream().map(session::file).toList(), by == null ? options : options.withBy(by));
  }
}
