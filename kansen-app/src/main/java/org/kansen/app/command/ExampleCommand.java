package org.kansen.app.command;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.app.report.Provenance;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.data.internal.TextFile;
import org.kansen.problem.Code;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code kansen example}. It runs the same commands that a user would. */
@Command(
    name = "example",
    description = "List the examples, or copy one to a folder, run it and write its report.")
final class ExampleCommand extends Task {
  @Parameters(
      arity = "0..1",
      paramLabel = "NAME",
      description = "The example. It goes to a folder of that name, unless --out names another.")
  @Nullable String name;

  @Override
  Optional<Path> folder() {
    return super.folder()
        .or(() -> Optional.ofNullable(name).map(known -> Path.of(Study.named(known).name())));
  }

  @Override
  Report report(Session session) {
    return name == null ? list() : run(Study.named(name), session, folder().orElseThrow());
  }

  private static Report list() {
    List<List<Object>> rows =
        Study.names().stream()
            .map(each -> List.<Object>of(each, Study.named(each).text("summary")))
            .toList();
    Table table =
        Table.of("examples", "Examples", List.of("name", "summary"), rows, true).asListing();
    return new Report(
        "example",
        "Kansen's examples",
        "Run one with: kansen example NAME",
        List.of(),
        Double.NaN,
        List.of(),
        List.of(),
        List.of(table),
        table.name(),
        Optional.empty(),
        List.of(),
        List.of(),
        Map.of(),
        List.of());
  }

  private static Report run(Study study, Session session, Path folder) {
    Map<String, byte[]> pending = new HashMap<>();
    Map<String, Supplier<String>> files = new LinkedHashMap<>();
    List<Problem> warnings = new ArrayList<>();
    for (String file : study.texts("files")) {
      byte[] bytes = study.file(file);
      if (!Files.exists(folder.resolve(file))) {
        pending.put(file, bytes);
        files.put(file, () -> new String(bytes, StandardCharsets.UTF_8));
      } else if (!Arrays.equals(
          bytes, TextFile.bytes(folder.resolve(file), TextFile.LARGEST_IN_MEMORY))) {
        warnings.add(
            new Problem(
                Code.CHANGED_MODEL,
                "this is not the example's own file; it was kept and used, so the commentary may"
                    + " not match the results",
                "remove it to get the original back",
                Place.of(folder.resolve(file).toString(), 0)));
      }
    }
    Map<String, Report> results = new LinkedHashMap<>();
    for (Study step : study.sections("steps")) {
      Report result = Cli.parse(step.texts("arguments")).report(session.within(folder, pending));
      if (results.isEmpty()) {
        files.putAll(result.files());
        result
            .files()
            .forEach(
                (file, text) -> pending.put(file, text.get().getBytes(StandardCharsets.UTF_8)));
      }
      results.put(step.text("name"), result);
    }
    List<Report.Part> parts =
        study.sections("steps").stream().map(step -> part(step, results)).toList();
    Report main = parts.get(0).report();
    warnings.addAll(main.warnings());
    List<String> method = new ArrayList<>(study.texts("sources"));
    method.addAll(main.method());
    Optional<Table> published = published(study, results);
    return new Report(
        "example",
        study.text("title"),
        main.answer(),
        main.context(),
        main.level(),
        main.values(),
        main.charts(),
        Stream.concat(published.stream(), main.tables().stream()).toList(),
        published.map(Table::name).orElse(main.mainTable()),
        main.structure(),
        warnings,
        method,
        files,
        parts.subList(1, parts.size()));
  }

  /** A step's report, under the study's heading and with the charts that the study picks. */
  private static Report.Part part(Study step, Map<String, Report> results) {
    Report report = Objects.requireNonNull(results.get(step.text("name")));
    List<String> topics = step.texts("charts");
    List<String> method = new ArrayList<>(report.method());
    method.add(
        "To repeat this in the example's folder: "
            + Provenance.commandLine(step.texts("arguments")));
    return new Report.Part(
        step.text("name"),
        new Report(
            report.command(),
            step.text("heading"),
            step.text("answer").isEmpty()
                ? report.answer()
                : Study.fill(step.text("answer"), results),
            step.texts("text").stream().map(text -> Study.fill(text, results)).toList(),
            report.level(),
            report.values(),
            report.charts().stream()
                .filter(chart -> topics.isEmpty() || topics.contains(chart.topic()))
                .toList(),
            report.tables(),
            report.mainTable(),
            report.structure(),
            report.warnings(),
            method,
            Map.of(),
            List.of()));
  }

  private static Optional<Table> published(Study study, Map<String, Report> results) {
    List<List<Object>> rows =
        study.sections("published").stream()
            .map(
                row ->
                    List.<Object>of(
                        row.text("quantity"),
                        row.text("published"),
                        Study.fill(row.text("ours"), results)))
            .toList();
    return rows.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Table.of(
                "published",
                study.text("comparison"),
                List.of(
                    "quantity",
                    study.text("against").isEmpty() ? "published" : study.text("against"),
                    "here"),
                rows,
                true));
  }
}
