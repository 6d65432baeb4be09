package org.kansen.app.command;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.kansen.Kansen;
import org.kansen.app.render.Csv;
import org.kansen.app.render.JsonReport;
import org.kansen.app.render.OutFolder;
import org.kansen.app.render.ProgressLine;
import org.kansen.app.render.Terminal;
import org.kansen.app.report.Provenance;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;
import picocli.CommandLine;

/**
 * The command line. Results go to standard output, and all else to standard error. The exit status
 * is 0 if the work was done, 2 if the input is at fault, and 1 if the computation failed.
 */
public final class Cli {

  private final InputStream in;
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean showsProgress;

  /** Prepares to use the three standard streams. */
  public Cli(InputStream in, PrintWriter out, PrintWriter err, boolean showsProgress) {
    this.in = in;
    this.out = out;
    this.err = err;
    this.showsProgress = showsProgress;
  }

  /** Runs a command, and returns the exit status. */
  public int execute(List<String> arguments) {
    try {
      dispatch(arguments);
      return out.checkError() ? 1 : 0;
    } catch (RuntimeException | IOException | OutOfMemoryError | StackOverflowError e) {
      if (Boolean.getBoolean("kansen.trace") && !(e instanceof KansenException)) {
        e.printStackTrace(err);
      }
      List<Problem> problems =
          problems(e, "ask for less, or allow more, as with KANSEN_OPTS=-Xmx4g");
      problems.forEach(problem -> err.print(Terminal.of("error", problem)));
      return e instanceof KansenException
              && problems.stream().allMatch(problem -> problem.code().blamesInput())
          ? 2
          : 1;
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** What a user is told of any failure. */
  static List<Problem> problems(Throwable failure, String ifMemory) {
    if (failure instanceof KansenException known) {
      return known.problems();
    }
    return List.of(
        failure instanceof OutOfMemoryError
            ? new Problem(Code.LIMIT_EXCEEDED, "memory ran out", ifMemory)
            : failure instanceof InvalidPathException invalid
                ? new Problem(
                    Code.UNREADABLE_FILE,
                    "this system cannot have a file named " + Words.quote(invalid.getInput()),
                    "rename it; for other scripts than English, use a UTF-8 locale")
                : new Problem(
                    Code.INTERNAL_ERROR,
                    "Kansen itself failed: " + failure,
                    "please report this with the input; KANSEN_OPTS=-Dkansen.trace=true shows"
                        + " where"));
  }

  private void dispatch(List<String> arguments) throws IOException {
    String first = arguments.isEmpty() ? "--help" : arguments.get(0);
    if (List.of("--version", "-V").contains(first)) {
      out.print("kansen " + Provenance.version() + "\n");
    } else if (List.of("--help", "-h", "help").contains(first)) {
      out.print(
          arguments.size() > 1
              ? commandLine(arguments.get(1)).getUsageMessage()
              : Commands.OVERVIEW);
    } else {
      CommandLine line = parsed(arguments);
      if (line.isUsageHelpRequested()) {
        out.print(commandLine(first).getUsageMessage());
      } else if (line.getCommand() instanceof ServeCommand serve) {
        serve.serve(out, err, showsProgress);
      } else {
        run(line.getCommand(), arguments);
      }
    }
  }

  static CommandLine commandLine(String name) {
    CommandLine line =
        new CommandLine(Commands.create(name))
            .setCommandName("kansen " + name)
            .setExpandAtFiles(false)
            .setInterpolateVariables(false)
            .setUsageHelpWidth(100)
            .setUsageHelpLongOptionsMaxWidth(28);
    line.getCommandSpec().usageMessage().sortOptions(false).abbreviateSynopsis(true);
    line.setSeparator("=")
        .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
    for (CommandLine.Model.OptionSpec option : line.getCommandSpec().options()) {
      register(line, option.type());
    }
    return line;
  }

  /** Choices are spelled in lower case with hyphens, as in {@code nelder-mead}. */
  private static <T> void register(CommandLine line, Class<T> type) {
    if (type.isEnum()) {
      Map<String, T> choices = new LinkedHashMap<>();
      for (T choice : type.getEnumConstants()) {
        choices.put(Words.spelling((Enum<?>) choice), choice);
      }
      line.registerConverter(
          type,
          text ->
              Optional.ofNullable(choices.get(text))
                  .orElseThrow(
                      () ->
                          new CommandLine.TypeConversionException(
                              Words.quote(text)
                                  + " is not "
                                  + String.join(" or ", choices.keySet()))));
    }
  }

  static Task parse(List<String> arguments) {
    return parsed(arguments).getCommand();
  }

  private static CommandLine parsed(List<String> arguments) {
    CommandLine line = commandLine(arguments.get(0));
    try {
      line.parseArgs(arguments.subList(1, arguments.size()).toArray(new String[0]));
      return line;
    } catch (CommandLine.ParameterException e) {
      String remedy = "'kansen " + arguments.get(0) + " --help' lists the options";
      if (e instanceof CommandLine.UnmatchedArgumentException unmatched
          && unmatched.isUnknownOption()) {
        remedy =
            Suggestions.remedy(
                unmatched.getUnmatched().get(0),
                line.getCommandSpec().optionsMap().keySet(),
                remedy);
      }
      String message =
          Objects.toString(e.getMessage(), "?")
              .replace("a double", "a number")
              .replaceAll("an int|a long", "a whole number");
      throw new KansenException(
          Code.BAD_OPTION, Character.toLowerCase(message.charAt(0)) + message.substring(1), remedy);
    }
  }

  private void run(Task task, List<String> arguments) throws IOException {
    if (task.json && task.csv != null) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--json and --csv both ask for standard output",
          "choose one, or use --out for both");
    }
    Optional<OutFolder> folder = task.folder().map(OutFolder::at);
    Report report;
    Provenance provenance;
    Kansen kansen = task.kansen();
    try (ProgressLine progress = showsProgress ? new ProgressLine(err) : null;
        Session session =
            new Session(progress == null ? kansen : kansen.withProgress(progress), task.seed, in)) {
      report = task.report(session);
      // Digests take time, and the terminal does not show them.
      provenance =
          task.json || folder.isPresent()
              ? session.provenance(arguments)
              : new Provenance(arguments, task.seed, Map.of(), Map.of());
      if (folder.isPresent()) {
        folder.get().write(report, provenance);
        task.written(task.folder().orElseThrow());
      }
    }
    if (task.json) {
      JsonReport.write(report, provenance, out);
    } else if (task.csv != null) {
      Csv.write(table(report, task.csv), out, false);
    } else {
      out.print(Terminal.of(report));
    }
    out.flush();
    report.warnings().forEach(warning -> err.print("\n" + Terminal.of("warning", warning)));
    folder.ifPresent(written -> err.print("\nWrote " + written.page() + "\n"));
  }

  /** The table of a name, or with no name the main one. */
  private static Table table(Report report, String name) {
    List<Table> tables = Csv.tables(report);
    List<String> names = tables.stream().map(Table::name).toList();
    String wanted = name.isEmpty() ? report.mainTable() : name;
    if (!names.contains(wanted)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "this result has no table " + Words.quote(wanted),
          "its tables are " + Words.list(names));
    }
    return tables.get(names.indexOf(wanted));
  }
}
