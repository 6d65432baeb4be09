package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.data.internal.Site;
import org.kansen.data.internal.TimeScale;
import org.kansen.engine.internal.Recipe;
import org.kansen.engine.internal.Workers;
import org.kansen.inference.Forecast;
import org.kansen.inference.ForecastOptions;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Family;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Forecasts from dates in the past, and sets each forecast beside the counts that followed. */
final class Backtester {
  /** The scored counts of one backtest, or of all. It may come from another process. */
  record Result(List<Forecast.Scored> scored, List<Problem> warnings) {}

  /** The backtests, for a cluster. */
  private record Backtests(
      CheckedModel model,
      List<DataFile> files,
      DataOptions reading,
      ForecastOptions options,
      List<String> cutoffs)
      implements Recipe<Result> {
    @Override
    public IntFunction<Result> prepare() {
      Series data = ObservedData.read(model, files, reading);
      Backtester backtester = new Backtester(model, files, reading, data, options, Workers.ALONE);
      return index -> backtester.from(cutoffs.get(index));
    }
  }

  private final CheckedModel model;
  private final List<DataFile> files;
  private final DataOptions reading;
  private final Series data;
  private final ForecastOptions options;
  private final Workers workers;

  /** The horizon, on the data's clock. */
  private final double horizon;

  /** The data are all that the files hold, when they are read in the given way. */
  Backtester(
      CheckedModel model,
      List<DataFile> files,
      DataOptions reading,
      Series data,
      ForecastOptions options,
      Workers workers) {
    this.model = model;
    this.files = files;
    this.reading = reading;
    this.data = data;
    this.options = options;
    this.workers = workers;
    horizon = options.horizon() * Horizon.unit(model, data);
  }

  /** Every backtest that the options ask for. */
  Result all() {
    List<String> cutoffs = cutoffs();
    // On threads they take turns, since each has its chains or its starts to share out.
    List<Result> results =
        (workers.cluster().isPresent() ? workers : Workers.ALONE)
            .map(
                "backtests",
                cutoffs.size(),
                index -> from(cutoffs.get(index)),
                new Backtests(model, files, reading, options, cutoffs));
    // Two dates with no row between them give the same backtest, which must not weigh twice.
    return new Result(
        results.stream().flatMap(each -> each.scored.stream()).distinct().toList(),
        results.stream().flatMap(each -> each.warnings.stream()).toList());
  }

  /** The given dates, or else dates a horizon apart. They are closer if the data are short. */
  private List<String> cutoffs() {
    if (!options.cutoffs().isEmpty() || options.backtests() == 0) {
      return options.cutoffs();
    }
    double[] times =
        data.columns().values().stream()
            .flatMap(List::stream)
            .mapToDouble(Series.Count::time)
            .distinct()
            .sorted()
            .toArray();
    double spacing =
        Math.min(horizon, 0.6 * (times[times.length - 1] - times[0]) / options.backtests());
    return IntStream.range(0, options.backtests())
        .mapToDouble(k -> times[times.length - 1] - (options.backtests() - k) * spacing)
        .map(
            wanted ->
                Arrays.stream(times).filter(time -> time <= wanted + 1e-9).max().orElseThrow())
        .distinct()
        .mapToObj(
            time ->
                data.clock() == Series.Clock.DATES
                    ? TimeScale.describe(data.clock(), time)
                    : Words.exact(time))
        .toList();
  }

  private Result from(String cutoff) {
    Series known = knownBy(cutoff);
    double last = Horizon.lastTime(known);
    Map<String, List<Series.Count>> followed = after(last);
    if (followed.isEmpty()) {
      return new Result(
          List.of(),
          List.of(
              new Problem(
                  Code.MISSING_VALUES,
                  "no count lies within the horizon after "
                      + cutoff
                      + ", so that backtest was left out",
                  "choose an earlier date, or lengthen --horizon")));
    }
    Map<String, List<Series.Count>> rows = new LinkedHashMap<>();
    followed.forEach(
        (column, counts) -> rows.put(column, counts.stream().map(Backtester::hidden).toList()));
    Fitting fitting = Fitting.of(unfitted(), known, options, false, workers);
    List<Forecast.Scored> scored = new ArrayList<>();
    for (Forecast.Prediction prediction :
        new Foretold(fitting.predict(known, rows, options, workers), rows).byColumn()) {
      int index = Objects.requireNonNull(rows.get(prediction.column())).indexOf(prediction.row());
      double observed =
          Objects.requireNonNull(followed.get(prediction.column())).get(index).value();
      scored.add(new Forecast.Scored(last, prediction, baseline(prediction, known), observed));
    }
    return new Result(scored, doubts(fitting, cutoff));
  }

  /** The file is read again up to the date, so that no later revision reaches the fit. */
  private Series knownBy(String cutoff) {
    try {
      return ObservedData.read(model, files, reading.withTo(cutoff));
    } catch (KansenException e) {
      throw new KansenException(
          e.problems().stream()
              .map(
                  each ->
                      new Problem(
                          each.code(),
                          "for the backtest from " + cutoff + ", " + each.message(),
                          "give --backtest dates by which every column has counts, as in"
                              + " 2020-01-31",
                          each.place()))
              .toList());
    }
  }

  /** The counts within the horizon after a time, for each column that has any. */
  private Map<String, List<Series.Count>> after(double last) {
    Map<String, List<Series.Count>> followed = new LinkedHashMap<>();
    data.columns()
        .forEach(
            (column, all) ->
                followed.put(
                    column,
                    all.stream()
                        .filter(
                            row ->
                                row.time() > last
                                    && row.from() >= last
                                    && row.time() <= last + horizon + 1e-9)
                        .toList()));
    followed.values().removeIf(List::isEmpty);
    return followed;
  }

  private static Series.Count hidden(Series.Count count) {
    return new Series.Count(0, count.time(), count.from(), count.to(), Double.NaN);
  }

  /** A saved fit has seen the later counts, so its estimates must not be a backtest's guesses. */
  private CheckedModel unfitted() {
    return model.withParameters(
        IntStream.range(0, model.parameters().size())
            .mapToObj(
                i ->
                    (model.parameters().get(i).estimated()
                                && model.origin().parameters().get(i).estimated()
                            ? model.origin().parameters()
                            : model.parameters())
                        .get(i))
            .toList(),
        model.order());
  }

  private Forecast.Prediction baseline(Forecast.Prediction like, Series known) {
    double week = data.clock() == Series.Clock.PLAIN ? 0 : 7 / data.clock().days();
    boolean signed =
        model.observations().stream()
            .anyMatch(
                each -> Site.isOf(like.column(), each.column()) && each.family() == Family.NORMAL);
    List<Series.Count> past = Objects.requireNonNull(known.columns().get(like.column()));
    return new Forecast.Prediction(
        like.column(), like.row(), Baseline.of(past, like.row(), week, signed));
  }

  /** Those of a fit's warnings that cast doubt on its score. A posterior carries any ridge. */
  private static List<Problem> doubts(Fitting fitting, String cutoff) {
    return fitting.warnings().stream()
        .filter(
            each ->
                each.code() == Code.NOT_CONVERGED
                    || (each.code() == Code.NOT_IDENTIFIABLE && fitting.posterior().isEmpty()))
        .map(
            each ->
                new Problem(
                    each.code(),
                    "in the backtest from " + cutoff + ", " + each.message(),
                    each.remedy()))
        .toList();
  }

  /** A warning if the forecasts missed too often, or did worse than a flat line. */
  static Optional<Problem> miscalibration(List<Forecast.Scored> scored) {
    double covered =
        scored.stream()
            .mapToDouble(each -> each.prediction().within(0.95).holds(each.observed()) ? 1 : 0)
            .average()
            .orElse(1);
    double relative =
        scored.stream().mapToDouble(each -> each.prediction().score(each.observed())).sum()
            / scored.stream().mapToDouble(each -> each.baseline().score(each.observed())).sum();
    List<String> faults = new ArrayList<>();
    if (covered < 0.8) {
      faults.add("its 95% intervals held only " + Words.percent(covered) + " of the counts");
    }
    if (relative > 1 && Double.isFinite(relative)) {
      faults.add("its error was " + Words.number(relative, 3) + " times that of a flat line");
    }
    return faults.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Problem(
                Code.POOR_FIT,
                "when this model forecast the past, " + Words.list(faults),
                "expect no better of this forecast; let transmission change over time, or shorten"
                    + " the horizon"));
  }
}
