package org.kansen.app.command;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.kansen.app.render.JsonReport;
import org.kansen.problem.internal.Words;
import picocli.CommandLine;

/**
 * Describes each command's arguments from its own definitions, so that a form cannot drift from it.
 */
public final class Forms {
  /** The workbench itself sees to what these do, or does not offer it. */
  private static final Set<String> OWN =
      Set.of("--json", "--csv", "--out", "--help", "--resume", "--cluster");

  /**
   * Options are ordered from here if they say how a file is read, and from here if every command
   * has them.
   */
  private static final int READING = 60;

  private static final int GENERAL = 90;

  private Forms() {}

  /** The commands that the workbench runs. */
  public static List<String> commands() {
    return Commands.names().stream().filter(name -> !name.equals("serve")).toList();
  }

  /** Each of them, as JSON. */
  public static List<Map<String, Object>> all() {
    return commands().stream().map(Forms::of).toList();
  }

  /** Each example's name and summary, as JSON. */
  public static List<Map<String, Object>> examples() {
    return Study.names().stream()
        .map(Study::named)
        .map(
            study ->
                JsonReport.object(
                    "name",
                    study.name(),
                    "title",
                    study.text("title"),
                    "summary",
                    study.text("summary"),
                    "commands",
                    study.sections("steps").stream()
                        .map(step -> step.texts("arguments").get(0))
                        .distinct()
                        .toList()))
        .toList();
  }

  private static Map<String, Object> of(String name) {
    CommandLine.Model.CommandSpec spec = Cli.commandLine(name).getCommandSpec();
    Stream<Object> options =
        spec.options().stream()
            .filter(option -> !OWN.contains(option.longestName()))
            .sorted(Comparator.comparingInt(CommandLine.Model.OptionSpec::order))
            .map(
                option ->
                    field(
                        option,
                        option.longestName(),
                        option.order() < READING
                            ? "main"
                            : option.order() < GENERAL ? "reading" : "general"));
    Stream<Object> files =
        spec.positionalParameters().stream()
            .map(parameter -> field(parameter, parameter.paramLabel(), "files"));
    return JsonReport.object(
        "name",
        name,
        "question",
        Commands.question(name),
        "description",
        text(spec.usageMessage().description()),
        "fields",
        Stream.concat(files, options).toList());
  }

  private static Object field(CommandLine.Model.ArgSpec argument, String name, String group) {
    Class<?> type = argument.isMultiValue() ? argument.auxiliaryTypes()[0] : argument.type();
    String label = argument.paramLabel();
    String kind =
        type == boolean.class
            ? "flag"
            : type.isEnum()
                ? "choice"
                : label.equals("MODEL")
                    ? "model"
                    : name.equals("--using")
                        ? "fit"
                        : type == Path.class || label.contains("FILE") || label.equals("DIST")
                            ? "file"
                            : label.startsWith("COLUMN") || label.equals("WHEN")
                                ? "column"
                                : "text";
    return JsonReport.object(
        "name",
        name,
        "group",
        group,
        "kind",
        kind,
        "label",
        label,
        "description",
        text(argument.description()),
        "required",
        argument.required(),
        "repeats",
        argument.isMultiValue(),
        "choices",
        choices(type));
  }

  /** An option's choices as users spell them, or none. */
  static List<String> choices(Class<?> type) {
    return type.isEnum()
        ? Stream.of(type.getEnumConstants())
            .map(choice -> Words.spelling((Enum<?>) choice))
            .toList()
        : List.of();
  }

  private static String text(String[] lines) {
    return String.join(" ", lines).replace("%%", "%").replace(", or - for standard input", "");
  }
}
