package org.kansen.app.command;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.analysis.Explanation;
import org.kansen.analysis.internal.Explainer;
import org.kansen.analysis.internal.Structure;
import org.kansen.analysis.internal.Structures;
import org.kansen.app.describe.ExplainReport;
import org.kansen.app.render.Html;
import org.kansen.app.render.JsonReport;
import org.kansen.app.report.Provenance;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.model.Model;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Scenario;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * What the workbench shows beside a model's text. The numbers are those of the reports of {@code
 * run} and {@code explain}.
 */
final class ModelPreview {
  private static final int MOST_SLIDERS = 60;
  private static final int MOST_CURVES = 40;
  private static final int MOST_VALUES = 8;
  private static final int ROWS = 400;

  /** Explaining a larger model takes longer than a slider can wait. */
  private static final int MOST_EXPLAINED = 200;

  private final Session session;
  private final List<String> arguments = new ArrayList<>(List.of("run"));
  private final Map<String, Object> json = new LinkedHashMap<>();
  private final List<Problem> warnings = new ArrayList<>();
  private final List<Value> values = new ArrayList<>();

  ModelPreview(Session session, String name, List<String> options) {
    this.session = session;
    arguments.add(name);
    arguments.addAll(options);
  }

  /**
   * A model that is sound but cannot be run still has its sliders, so that they can be moved back.
   */
  Map<String, Object> json() {
    boolean ends = arguments.contains("--until");
    RunCommand command =
        (RunCommand)
            Cli.parse(
                Stream.concat(arguments.stream(), ends ? Stream.of() : Stream.of("--until", "1"))
                    .toList());
    Model model = command.model(session);
    Structure structure = Structures.of(model);
    json.putAll(
        JsonReport.object(
            "title",
            model.title(),
            "diagram",
            Html.of(structure),
            "scenarios",
            model.scenarios().keySet(),
            "unit",
            Words.spelling(model.timeline().unit()),
            "settings",
            settings(model)));
    json.putAll(
        Confined.attempt(
            () -> {
              Optional<Explanation> explanation = explain(model, structure);
              if (!ends) {
                command.until = Words.exact(horizon(model, explanation));
                arguments.addAll(List.of("--until", command.until));
              }
              return run(command, model);
            }));
    json.put(
        "values",
        values.stream()
            .map(
                value ->
                    JsonReport.object(
                        "name",
                        value.name(),
                        "label",
                        value.label(),
                        "text",
                        value.text(),
                        "interval",
                        value.text(value.cautious()),
                        "formula",
                        value.details().getOrDefault("formula", "")))
            .toList());
    json.put("warnings", Confined.problems(warnings.stream().distinct().toList()));
    return json;
  }

  /** A slider sets the baseline's value, which a scenario may then replace. */
  private static List<Map<String, Object>> settings(Model model) {
    Model baseline = model.scenario().isPresent() ? model.under("baseline") : model;
    CheckedModel checked = CheckedModel.of(model);
    Set<Integer> changed =
        checked.script().chosen().stream()
            .flatMap(scenario -> scenario.changes().stream())
            .map(Scenario.Change::parameter)
            .collect(Collectors.toSet());
    return baseline.settings().stream()
        .filter(setting -> !setting.varies() && Double.isFinite(setting.value()))
        .limit(MOST_SLIDERS)
        .map(
            setting ->
                JsonReport.object(
                    "name",
                    setting.name(),
                    "value",
                    setting.value(),
                    "lower",
                    setting.lower(),
                    "upper",
                    setting.upper(),
                    "date",
                    setting.isDate() ? baseline.timeline().describe(setting.value()) : "",
                    "changed",
                    changed.contains(checked.indexOf(setting.name())),
                    "description",
                    model.description(setting.name())))
        .toList();
  }

  private Optional<Explanation> explain(Model model, Structure structure) {
    if (structure.compartments().size() > MOST_EXPLAINED || structure.infected().isEmpty()) {
      return Optional.empty();
    }
    try {
      Explanation explanation = Explainer.briefly(CheckedModel.of(model));
      ExplainReport.of(model, structure, explanation, Optional.empty(), Optional.empty())
          .values()
          .stream()
          .filter(value -> value.name().equals("R0"))
          .forEach(values::add);
      warnings.addAll(explanation.warnings());
      return Optional.of(explanation);
    } catch (KansenException e) {
      warnings.addAll(e.problems());
      return Optional.empty();
    }
  }

  /** Long enough for growth to reach everybody and to die down again. */
  private static double horizon(Model model, Optional<Explanation> explanation) {
    double time =
        explanation
            .filter(own -> own.growthRate().value() > 0 && !model.hasSpace())
            .map(
                own -> {
                  double people =
                      own.diseaseFree().values().stream().mapToDouble(size -> size).sum();
                  return 1.5 * Math.log(Math.max(people, 100)) / own.growthRate().value()
                      + 6 * own.generationTime().value();
                })
            .filter(Double::isFinite)
            .orElse(100.0);
    return Words.rounded(Math.max(10, Math.min(3650, time)), time < 100 ? 1 : 2);
  }

  private Map<String, Object> run(RunCommand command, Model model) {
    double until = command.until(model);
    double every =
        model.isDiscrete() || model.hasSpace() || until >= ROWS / 2.0
            ? Math.ceil(until / ROWS)
            : Math.pow(2, Math.ceil(Math.log(until / ROWS) / Math.log(2)));
    if (every != 1 && every > 0) {
      command.every = Words.exact(every);
      arguments.addAll(List.of("--every", command.every));
    }
    Report report = command.report(session, model, Optional::empty);
    warnings.addAll(report.warnings());
    report.values().stream().limit(MOST_VALUES).forEach(values::add);

    Map<String, Table> tables =
        report.tables().stream().collect(Collectors.toMap(Table::name, table -> table));
    String name = tables.containsKey("totals") ? "totals" : "trajectory";
    Table main = Objects.requireNonNull(tables.get(name));
    int first = model.timeline().isDated() ? 2 : 1;
    int width = Math.min(first + MOST_CURVES, main.columns().size());
    return JsonReport.object(
        "until",
        until,
        "arguments",
        arguments,
        "command",
        Provenance.commandLine(arguments),
        "first",
        first,
        "names",
        main.columns().subList(0, width),
        "columns",
        columns(main, width),
        "lower",
        columns(tables.get(name + "_lower"), width),
        "upper",
        columns(tables.get(name + "_upper"), width));
  }

  /** A table's first columns, or none. All but the time are floats, which are shorter to send. */
  private static List<List<Object>> columns(@Nullable Table table, int width) {
    if (table == null) {
      return List.of();
    }
    List<List<Object>> rows = IntStream.range(0, table.size()).mapToObj(table.row()).toList();
    return IntStream.range(0, width)
        .mapToObj(
            column ->
                rows.stream()
                    .map(
                        row ->
                            row.get(column) instanceof Double number && column > 0
                                ? (Object) number.floatValue()
                                : row.get(column))
                    .toList())
        .toList();
  }
}
