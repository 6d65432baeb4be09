package org.kansen.app.render;

import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.kansen.analysis.internal.Structure;
import org.kansen.app.report.Provenance;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.data.internal.Json;
import org.kansen.math.Estimate;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;

/** Renders a report as JSON. {@code docs/formats.md} has the format. */
public final class JsonReport {
  private static final int FORMAT = 1;

  private JsonReport() {}

  /** Writes a report. */
  public static void write(Report report, Provenance provenance, Writer into) throws IOException {
    Map<String, Object> json = new LinkedHashMap<>(Map.of("format", FORMAT));
    json.putAll(body(report, report.allTables()));
    json.put(
        "provenance",
        object(
            "version",
            Provenance.version(),
            "arguments",
            provenance.arguments(),
            "seed",
            provenance.seed(),
            "inputs",
            provenance.digests()));
    Json.write(json, into, true);
    into.write('\n');
  }

  private static Map<String, Object> body(Report report, List<Table> tables) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("command", report.command());
    json.put("title", report.title());
    json.put("answer", report.answer());
    if (!report.context().isEmpty()) {
      json.put("context", report.context());
    }
    if (!Double.isNaN(report.level())) {
      json.put("level", report.level());
    }
    json.put("values", byName(report.values(), Value::name, JsonReport::value));
    if (!tables.isEmpty()) {
      json.put("tables", byName(tables, Table::name, JsonReport::rows));
    }
    report.structure().ifPresent(structure -> json.put("model", structure(structure)));
    json.put("warnings", report.warnings().stream().map(JsonReport::problem).toList());
    json.put("method", report.method());
    if (!report.parts().isEmpty()) {
      json.put(
          "parts",
          byName(report.parts(), Report.Part::name, part -> body(part.report(), List.of())));
    }
    return json;
  }

  private static <T> Map<String, Object> byName(
      List<T> items, Function<T, String> name, Function<T, Object> value) {
    Map<String, Object> map = new LinkedHashMap<>();
    items.forEach(item -> map.put(name.apply(item), value.apply(item)));
    return map;
  }

  /** An object of the given keys and values, in order. */
  public static Map<String, Object> object(Object... keysAndValues) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      map.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return map;
  }

  private static Object value(Value value) {
    Estimate estimate = value.estimate();
    Map<String, Object> json =
        object("estimate", estimate.value(), "lower", estimate.lower(), "upper", estimate.upper());
    value
        .widened()
        .ifPresent(
            widened ->
                json.put("widened", object("lower", widened.lower(), "upper", widened.upper())));
    json.putAll(value.details());
    return json;
  }

  private static Iterable<Object> rows(Table table) {
    return () ->
        IntStream.range(0, table.size())
            .<Object>mapToObj(index -> row(table.columns(), table.row().apply(index)))
            .iterator();
  }

  private static Map<String, Object> row(List<String> columns, List<Object> cells) {
    Map<String, Object> row = new LinkedHashMap<>();
    for (int i = 0; i < cells.size(); i++) {
      row.put(columns.get(i), cells.get(i));
    }
    return row;
  }

  private static Object structure(Structure structure) {
    return object(
        "compartments", structure.compartments(),
        "infected", structure.infected(),
        "flows",
            structure.arrows().stream()
                .map(
                    arrow ->
                        object(
                            "from",
                            arrow.from(),
                            "to",
                            arrow.to(),
                            "name",
                            arrow.name(),
                            "rate",
                            arrow.rate(),
                            "infects",
                            arrow.infects()))
                .toList(),
        "equations", structure.equations());
  }

  /** An error or a warning. */
  public static Map<String, Object> problem(Problem problem) {
    Map<String, Object> json =
        object(
            "code", problem.code().id(), "message", problem.message(), "remedy", problem.remedy());
    Place place = problem.place();
    if (place != null) {
      json.put(
          "place", object("file", place.file(), "line", place.line(), "column", place.column()));
    }
    return json;
  }
}
