package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.analysis.Sweep;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.estimate.trace.Trace;
import org.kansen.estimate.trace.TraceOptions;
import org.kansen.problem.internal.Words;

/** Describes an imported infection over a grid. */
public final class TraceGridReport {
  private static final int MOST_LINES = 8;
  private static final Map<String, String> LABELS =
      Map.of("r0", "R0", "tracing", TraceParts.TRACING.label(), "response-day", "Response day");

  private TraceGridReport() {}

  /** The report of {@code trace --vary}. */
  public static Report of(Trace.Grid grid, TraceOptions options) {
    Draft draft = new Draft("An imported infection under contact tracing", Double.NaN);
    List<String> names = grid.axes().stream().map(Sweep.Axis::parameter).toList();
    double[] infected = grid.rows().stream().mapToDouble(Trace.Row::infected).toArray();
    DoubleSummaryStatistics range = Arrays.stream(infected).summaryStatistics();
    draft.answer.add(
        "Over "
            + Words.count(infected.length, "point")
            + " of "
            + Words.list(names)
            + ", the mean number infected "
            + TraceParts.when(options)
            + (Double.isFinite(range.getMin())
                ? " runs from "
                    + Words.number(range.getMin(), 3)
                    + " to "
                    + (Double.isFinite(range.getMax())
                        ? Words.number(range.getMax(), 3)
                        : "no limit")
                : " has no limit")
            + ".");
    draft.answer.add(
        "Held: "
            + Words.list(
                Stream.of(
                        Map.entry("r0", options.r0()),
                        Map.entry("tracing", Words.number(options.tracing())),
                        Map.entry("response-day", Words.number(options.responseDay())))
                    .filter(held -> !names.contains(held.getKey()))
                    .map(held -> held.getKey() + " " + held.getValue())
                    .toList())
            + ".");
    draft.addMain(
        new Table(
            "grid",
            "The means, and the chance of no case; an empty cell has no limit",
            Stream.concat(
                    names.stream().map(name -> name.replace('-', '_')),
                    Stream.of("infected", "patients", "no_cases"))
                .toList(),
            infected.length,
            index -> {
              Trace.Row row = grid.rows().get(index);
              List<Object> cells = new ArrayList<>(row.values());
              Collections.addAll(
                  cells,
                  Estimates.cell(row.infected()),
                  Estimates.cell(row.patients()),
                  row.noCases());
              return cells;
            },
            true));
    TraceParts.addSetting(draft, grid.setting(), options);
    if (Double.isFinite(range.getMin())) {
      draft.charts.add(
          chart(
              grid.axes(),
              Arrays.stream(infected).map(Estimates::cell).toArray(),
              TraceParts.when(options)));
    }
    return draft.finish("trace", grid.warnings());
  }

  private static Chart.Axis axis(Sweep.Axis axis) {
    return Chart.Axis.of(LABELS.getOrDefault(axis.parameter(), ""));
  }

  private static Chart chart(List<Sweep.Axis> axes, double[] infected, String when) {
    Sweep.Axis first = axes.get(0);
    Sweep.Axis last = axes.get(axes.size() - 1);
    int lines = axes.size() == 1 ? 1 : last.values().size();
    String title = "Mean number infected " + when;
    if (lines > MOST_LINES) {
      int[] across = Chart.thinned(first.values().size(), 51);
      int[] up = Chart.thinned(lines, 51);
      return new Chart(
          "grid",
          title,
          "The colour is log10 of 1 and the mean, so 1 is 9 people and 2 is 99. A blank cell has no"
              + " limit.",
          axis(first),
          axis(last),
          List.of(
              new Chart.Cells(
                  IntStream.of(across).mapToObj(first.values()::get).toList(),
                  IntStream.of(up).mapToObj(last.values()::get).toList(),
                  IntStream.of(across)
                      .flatMap(i -> IntStream.of(up).map(k -> i * lines + k))
                      .mapToDouble(cell -> Math.log10(1 + infected[cell]))
                      .toArray())));
    }
    double[] x = first.values().stream().mapToDouble(value -> value).toArray();
    return new Chart(
        "grid",
        title,
        Arrays.stream(infected).anyMatch(Double::isNaN)
            ? "Where a line is missing, the mean has no limit: those are the worst cases."
            : "",
        axis(first),
        new Chart.Axis("People", Chart.Scale.FROM_ZERO),
        IntStream.range(0, lines)
            .<Chart.Layer>mapToObj(
                line ->
                    new Chart.Line(
                        axes.size() == 1
                            ? "infected"
                            : last.parameter() + " " + Words.number(last.values().get(line)),
                        line,
                        x,
                        IntStream.range(0, x.length)
                            .mapToDouble(i -> infected[i * lines + line])
                            .toArray()))
            .toList());
  }
}
