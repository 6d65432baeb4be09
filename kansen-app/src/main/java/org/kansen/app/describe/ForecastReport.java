package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.data.Series;
import org.kansen.data.internal.Site;
import org.kansen.data.internal.TimeScale;
import org.kansen.inference.Fitted;
import org.kansen.inference.Forecast;
import org.kansen.inference.ForecastOptions;
import org.kansen.inference.internal.SavedFit;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Strata;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Words;

/** Describes a forecast, and how past ones fared. */
public final class ForecastReport {
  private static final int MOST_CHARTS = 6;

  private final Forecast forecast;
  private final ModelDraft draft;
  private final Series.Clock clock;
  private final Map<String, List<Forecast.Prediction>> byColumn;

  /** In space, each observation's sum over its places. */
  private final Map<String, List<Forecast.Prediction>> totals;

  private ForecastReport(Forecast forecast) {
    totals =
        forecast.totals().stream()
            .collect(
                Collectors.groupingBy(
                    Forecast.Prediction::column, LinkedHashMap::new, Collectors.toList()));
    this.forecast = forecast;
    draft = new ModelDraft(forecast.model(), 0.95);
    clock = forecast.data().clock();
    byColumn =
        forecast.predictions().stream()
            .collect(
                Collectors.groupingBy(
                    Forecast.Prediction::column, LinkedHashMap::new, Collectors.toList()));
  }

  /** The report of {@code forecast}, with the text of its fit if it made one by sampling. */
  public static Report of(
      Forecast forecast,
      ForecastOptions options,
      String location,
      Optional<Supplier<String>> saved) {
    ForecastReport report = new ForecastReport(forecast);
    ModelDraft draft = report.draft;
    report.addValues();
    report.addCharts();
    BacktestParts.add(draft, forecast, report::cell);
    report.addTables(location);
    CountParts.addTable(draft, forecast.model().timeline(), forecast.counts());
    draft.addParameters();
    draft.method.addAll(forecast.data().notes());
    forecast
        .posterior()
        .ifPresentOrElse(
            posterior -> ChainParts.addMethod(draft, posterior),
            () ->
                draft.method.add(
                    options.sampling().isPresent()
                        ? "The unknowns were taken as they were given, with the uncertainty of any"
                            + " saved fit."
                        : "The unknowns were fitted by maximum likelihood, and drawn from a sketch"
                            + " of their confidence region."));
    draft.method.add(
        "Each quantile is that of simulated counts, so it holds both the doubt about the unknowns"
            + " and the counts' own noise. It assumes that the model stays right.");
    saved.ifPresent(text -> draft.files.put(SavedFit.FILE, text));
    return draft.finish("forecast", forecast.warnings());
  }

  private Object cell(double time) {
    return clock == Series.Clock.DATES ? TimeScale.describe(clock, time) : (Object) time;
  }

  private static double length(Series.Count row) {
    return row.to() - row.from();
  }

  /** The last day that a row covers. */
  private double lastDay(Series.Count row) {
    return clock == Series.Clock.DATES && row.time() < row.to() ? row.to() - 1 : row.time();
  }

  private String when(Series.Count row) {
    return clock == Series.Clock.DATES && length(row) > 1
        ? "the " + Words.count(length(row), "day") + " to " + cell(lastDay(row))
        : TimeScale.describe(clock, row.time());
  }

  private void addValues() {
    List<String> clauses = new ArrayList<>();
    Map<String, List<Forecast.Prediction>> quoted = new LinkedHashMap<>(totals);
    byColumn.forEach(
        (column, rows) -> {
          if (totals.keySet().stream().noneMatch(observed -> Site.isOf(column, observed))) {
            quoted.put(column, rows);
          }
        });
    quoted.forEach(
        (column, rows) -> {
          Forecast.Prediction last = rows.get(rows.size() - 1);
          Value value =
              new Value(
                      "forecast." + column, "the count for " + when(last.row()), last.within(0.95))
                  .as(Value.Style.COUNT)
                  .with("date", cell(last.row().time()));
          draft.values.add(value);
          clauses.add(
              draft.meaning(column)
                  + (totals.containsKey(column) ? " in all places" : "")
                  + (column.endsWith("]") && !draft.meaning(column).equals(column)
                      ? " " + column.substring(column.indexOf('['))
                      : "")
                  + ", "
                  + draft.phrase(value));
        });
    Series.Count row =
        forecast.predictions().get(byColumn.values().iterator().next().size() - 1).row();
    draft.answer.add(
        "The forecast for "
            + when(row)
            + " is: "
            + String.join("; ", clauses.subList(0, Math.min(4, clauses.size())))
            + ".");
    if (Draft.has(forecast.warnings(), Code.POOR_FIT)) {
      draft.answer.add("The model has not followed these counts well; see the warnings.");
    }
    if (forecast.backtest().isEmpty()) {
      draft.context.add("The model has not been tried on the past; --backtest does that.");
    }
  }

  private void addCharts() {
    boolean many = byColumn.size() > MOST_CHARTS;
    totals.forEach(
        (observed, rows) ->
            PlaceParts.addForecast(draft, forecast, observed, rows, time -> cell(time).toString()));
    IntStream.of(
            totals.isEmpty()
                ? IntStream.range(0, byColumn.size()).toArray()
                : Chart.thinned(byColumn.size(), CountParts.MOST_PLACES))
        .mapToObj(List.copyOf(byColumn.entrySet())::get)
        .limit(Curves.MOST_PANELS)
        .forEach(
            entry -> {
              String column = entry.getKey();
              List<Forecast.Prediction> rows = entry.getValue();
              List<Series.Count> past =
                  Objects.requireNonNull(forecast.data().columns().get(column));
              List<Fitted> fitted =
                  forecast.counts().stream()
                      .filter(count -> count.column().equals(column))
                      .toList();
              // Uneven rows are brought to the forecast's own length.
              IntToDoubleFunction scale =
                  i ->
                      length(past.get(i)) > 0 ? length(rows.get(0).row()) / length(past.get(i)) : 1;
              double[] before = past.stream().mapToDouble(Series.Count::time).toArray();
              double[] x = rows.stream().mapToDouble(each -> each.row().time()).toArray();
              List<Chart.Layer> layers =
                  List.of(
                      new Chart.Line(
                          "model",
                          0,
                          before,
                          IntStream.range(0, before.length)
                              .mapToDouble(
                                  i -> fitted.get(i).expected().value() * scale.applyAsDouble(i))
                              .toArray()),
                      Estimates.band(
                          "forecast", 1, x, rows.stream().map(each -> each.within(0.95)).toList()),
                      Estimates.band(
                          "forecast", 1, x, rows.stream().map(each -> each.within(0.5)).toList()),
                      new Chart.Line(
                          "forecast",
                          1,
                          x,
                          rows.stream().mapToDouble(each -> each.within(0.5).value()).toArray()),
                      new Chart.Points(
                          "data",
                          before,
                          IntStream.range(0, before.length)
                              .mapToDouble(i -> past.get(i).value() * scale.applyAsDouble(i))
                              .toArray()));
              draft.charts.add(
                  new Chart(
                      many ? Chart.PANEL : "forecast",
                      (many ? "" : "Forecast: ") + column,
                      "The bands should hold 50% and 95% of the counts. The model's line is their"
                          + " mean and the forecast's their median, which is lower if they are"
                          + " skewed.",
                      BacktestParts.axis(clock),
                      new Chart.Axis(
                          length(rows.get(0).row()) > 0 && clock == Series.Clock.DATES
                              ? "Count in " + Words.count(length(rows.get(0).row()), "day")
                              : "Count",
                          Chart.Scale.FROM_ZERO),
                      layers));
            });
  }

  private void addTables(String location) {
    List<Forecast.Prediction> rows =
        Stream.concat(forecast.totals().stream(), forecast.predictions().stream()).toList();
    int levels = Forecast.LEVELS.size();
    draft.addMain(
        new Table(
            "forecast",
            "The forecast's quantiles",
            List.of("date", "target", "quantile", "value"),
            rows.size() * levels,
            i ->
                List.of(
                    cell(rows.get(i / levels).row().time()),
                    rows.get(i / levels).column(),
                    Forecast.LEVELS.get(i % levels),
                    rows.get(i / levels).quantiles().get(i % levels)),
            false));
    draft.tables.add(
        Table.of(
            "intervals",
            "The forecast's medians and 95% intervals",
            List.of("target", "date", "median", "lower", "upper"),
            rows.stream()
                .map(
                    each ->
                        Stream.concat(
                                Stream.of(each.column(), cell(each.row().time())),
                                Estimates.of(each.within(0.95), true).stream())
                            .toList())
                .toList(),
            true));
    double reference =
        forecast.data().columns().values().stream()
            .mapToDouble(past -> lastDay(past.get(past.size() - 1)))
            .max()
            .orElseThrow();
    Map<String, Strata.Member> members = CheckedModel.of(forecast.model()).strata().observed();
    Map<Forecast.Prediction, Double> horizons = new HashMap<>();
    Stream.concat(totals.values().stream(), byColumn.values().stream())
        .forEach(
            own -> IntStream.range(0, own.size()).forEach(k -> horizons.put(own.get(k), k + 1.0)));
    draft.tables.add(
        new Table(
            "hubverse",
            "The same in the hubverse's format",
            List.of(
                "reference_date",
                "target",
                "horizon",
                "location",
                "target_end_date",
                "output_type",
                "output_type_id",
                "value"),
            rows.size() * levels,
            i -> {
              Forecast.Prediction row = rows.get(i / levels);
              Strata.Member member = members.get(row.column());
              boolean placed =
                  (member != null || (forecast.model().hasSpace() && row.column().endsWith("]")))
                      && location.isEmpty();
              return List.of(
                  cell(reference),
                  placed ? Strata.stem(row.column()) : row.column(),
                  horizons.getOrDefault(row, 0.0),
                  placed
                      ? (member != null
                          ? String.join(",", member.labels())
                          : row.column().replaceAll(".*\\[|\\]", ""))
                      : location.isEmpty() ? "all" : location,
                  cell(lastDay(row.row())),
                  "quantile",
                  Forecast.LEVELS.get(i % levels),
                  row.quantiles().get(i % levels));
            },
            false));
  }
}
