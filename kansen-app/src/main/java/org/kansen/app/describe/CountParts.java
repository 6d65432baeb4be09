package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Table;
import org.kansen.inference.Fitted;
import org.kansen.model.Timeline;
import org.kansen.problem.internal.Words;

/** What reports show of data beside a model. */
final class CountParts {
  /** With more columns than this, each has a small panel, and their residuals share a chart. */
  private static final int MOST_CHARTS = 6;

  static final int MOST_PLACES = 12;

  private CountParts() {}

  static void addTable(ModelDraft draft, Timeline timeline, List<Fitted> counts) {
    Times times = new Times(timeline, 0);
    List<String> columns =
        new ArrayList<>(
            List.of(
                "t",
                "date",
                "column",
                "observed",
                "fitted",
                "lower",
                "upper",
                "predicted_lower",
                "predicted_upper",
                "residual",
                "log_likelihood"));
    if (!timeline.isDated()) {
      columns.remove("date");
    }
    IntFunction<List<Object>> row =
        index -> {
          Fitted count = counts.get(index);
          List<Object> cells =
              new ArrayList<>(
                  List.of(
                      count.time(),
                      count.column(),
                      count.observed(),
                      count.expected().value(),
                      count.expected().lower(),
                      count.expected().upper(),
                      count.predicted().lower(),
                      count.predicted().upper(),
                      count.residual(),
                      count.logLikelihood()));
          if (timeline.isDated()) {
            cells.add(1, times.date(count.time()));
          }
          return cells;
        };
    draft.tables.add(
        new Table("fitted", "Each count beside the model", columns, counts.size(), row, false));
  }

  private static double[] each(List<Fitted> counts, ToDoubleFunction<Fitted> part) {
    return counts.stream().mapToDouble(part).toArray();
  }

  /** Draws one chart for each observed column. */
  private static void addCharts(
      ModelDraft draft, Timeline timeline, List<Fitted> counts, ColumnChart chart) {
    Times times = new Times(timeline, counts.get(counts.size() - 1).time());
    for (String column : shown(draft, counts)) {
      List<Fitted> own = counts.stream().filter(count -> count.column().equals(column)).toList();
      draft.charts.add(
          chart.of(column, own, times.axis(), each(own, count -> times.position(count.time()))));
    }
  }

  /**
   * The columns that have a chart. Of many places, they are an even sample from the most cases to
   * the fewest.
   */
  private static List<String> shown(ModelDraft draft, List<Fitted> counts) {
    if (!draft.model.hasSpace()) {
      return draft.model.observedColumns().stream().limit(Curves.MOST_PANELS).toList();
    }
    Map<String, Double> totals =
        counts.stream()
            .collect(
                Collectors.groupingBy(
                    Fitted::column,
                    LinkedHashMap::new,
                    Collectors.summingDouble(Fitted::observed)));
    List<String> places =
        totals.keySet().stream()
            .sorted(Comparator.comparing(column -> -totals.getOrDefault(column, 0.0)))
            .toList();
    return IntStream.of(Chart.thinned(places.size(), MOST_PLACES)).mapToObj(places::get).toList();
  }

  private interface ColumnChart {
    Chart of(String column, List<Fitted> counts, Chart.Axis axis, double[] x);
  }

  static void addFitCharts(ModelDraft draft, Timeline timeline, List<Fitted> counts, double level) {
    String share = Words.number(100 * level) + "%";
    boolean many = hasMany(counts);
    if (draft.model.hasSpace()) {
      PlaceParts.add(draft, timeline, counts);
    }
    addCharts(
        draft,
        timeline,
        counts,
        (column, own, axis, x) -> {
          boolean fitted = own.get(0).expected().hasInterval();
          List<Chart.Layer> layers = new ArrayList<>();
          layers.add(
              new Chart.Band(
                  "model",
                  0,
                  x,
                  each(own, c -> c.predicted().lower()),
                  each(own, c -> c.predicted().upper())));
          if (fitted) {
            layers.add(
                new Chart.Band(
                    "model",
                    0,
                    x,
                    each(own, c -> c.expected().lower()),
                    each(own, c -> c.expected().upper())));
          }
          layers.add(new Chart.Line("model", 0, x, each(own, c -> c.expected().value())));
          layers.add(new Chart.Points("data", x, each(own, Fitted::observed)));
          String meaning = draft.model.description(column);

          return new Chart(
              many ? Chart.PANEL : "fit",
              (many ? "" : "Model and data: ") + column,
              (many
                      ? "The model (line) and the data (points), each on its own scale"
                          + (draft.model.hasSpace()
                              ? ", at some of the places. "
                              : draft.model.observedColumns().size() > Curves.MOST_PANELS
                                  ? ", for the first " + Curves.MOST_PANELS + " columns. "
                                  : ". ")
                      : "")
                  + (fitted
                      ? "The darker band is the "
                          + share
                          + " interval of the curve; "
                          + share
                          + " of counts should lie in the lighter one."
                      : share + " of counts should lie in the band."),
              axis,
              new Chart.Axis(
                  meaning.isEmpty() ? column + " (count)" : meaning, Chart.Scale.FROM_ZERO),
              layers);
        });
  }

  private static boolean hasMany(List<Fitted> counts) {
    return counts.stream().map(Fitted::column).distinct().count() > MOST_CHARTS;
  }

  static void addResidualCharts(ModelDraft draft, Timeline timeline, List<Fitted> counts) {
    ColumnChart chart =
        (column, own, axis, x) ->
            new Chart(
                    "residuals",
                    "Residuals: " + column,
                    "If the model is right, they show no pattern, and most lie between -2 and 2.",
                    axis,
                    new Chart.Axis("Data less model (standard deviations)", Chart.Scale.FROM_ZERO),
                    List.of(
                        new Chart.Points("residual", x, each(own, Fitted::residual)),
                        new Chart.Rule("", false, 2),
                        new Chart.Rule("", false, -2)))
                .placed(Chart.Placing.DIAGNOSTIC);
    if (hasMany(counts)) {
      List<Fitted> sorted =
          counts.stream().sorted(Comparator.comparingDouble(Fitted::time)).toList();
      Times times = new Times(timeline, sorted.get(sorted.size() - 1).time());
      draft.charts.add(
          chart.of(
              "all columns",
              sorted,
              times.axis(),
              each(sorted, count -> times.position(count.time()))));
    } else {
      addCharts(draft, timeline, counts, chart);
    }
  }
}
