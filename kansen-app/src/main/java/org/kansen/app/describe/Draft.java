package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.kansen.analysis.internal.Structure;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** A report, while it is being put together. */
class Draft {
  final List<String> answer = new ArrayList<>();
  final List<String> context = new ArrayList<>();
  final List<Value> values = new ArrayList<>();
  final List<Chart> charts = new ArrayList<>();
  final List<Table> tables = new ArrayList<>();
  final List<String> method = new ArrayList<>();
  final Map<String, Supplier<String>> files = new LinkedHashMap<>();
  final double level;
  Optional<Structure> structure = Optional.empty();

  /** Whether the intervals hold a share of runs, as opposed to the truth with some confidence. */
  boolean rangeOfRuns;

  private final String title;
  private String mainTable = Report.VALUES;

  /** The level is NaN if there are no intervals. */
  Draft(String title, double level) {
    this.title = title;
    this.level = level;
  }

  /** Adds a table that holds the result. Of several, the first is the main one. */
  void addMain(Table table) {
    tables.add(table);
    if (mainTable.equals(Report.VALUES)) {
      mainTable = table.name();
    }
  }

  /** The same for a table that says too little to be the main one unless it is prominent. */
  void addMainIfProminent(Table table) {
    if (table.prominent()) {
      addMain(table);
    } else {
      tables.add(table);
    }
  }

  /** Adds a table that holds the result, ahead of those that were there. */
  void leadWith(Table table) {
    tables.add(0, table);
    mainTable = table.name();
  }

  /** Whether any of some warnings has a code. */
  static boolean has(List<Problem> warnings, Code code) {
    return warnings.stream().anyMatch(warning -> warning.code() == code);
  }

  /** A value in a sentence, with the interval to rely on. */
  String phrase(Value value) {
    String interval = value.text(value.cautious());
    if (!value.estimate().isKnown()) {
      return value.estimate().hasInterval() ? "not determined (" + interval + ")" : "unknown";
    }
    return value.text()
        + (interval.isEmpty()
            ? ""
            : (value.widened().isPresent() ? " (widened " : " (")
                + Words.number(100 * level)
                + (rangeOfRuns && value.style() != Value.Style.SHARE
                    ? "% of runs: "
                    : "% interval ")
                + interval
                + ")");
  }

  Report finish(String command, List<Problem> warnings) {

    return new Report(
        command,
        title,
        String.join(" ", answer),
        List.copyOf(context),
        level,
        List.copyOf(values),
        List.copyOf(charts),
        List.copyOf(tables),
        mainTable,
        structure,
        warnings,
        List.copyOf(method),
        Collections.unmodifiableMap(files),
        List.of());
  }
}
