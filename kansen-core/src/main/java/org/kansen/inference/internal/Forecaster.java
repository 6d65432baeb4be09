package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.analysis.internal.Spread;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.data.internal.Site;
import org.kansen.data.internal.TimeScale;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.internal.Recipe;
import org.kansen.engine.internal.Workers;
import org.kansen.inference.Fit;
import org.kansen.inference.Forecast;
import org.kansen.inference.ForecastOptions;
import org.kansen.inference.Posterior;
import org.kansen.inference.SamplingOptions;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Family;
import org.kansen.model.internal.Region;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Problems;
import org.kansen.problem.internal.Words;

/** Forecasts a model's observations, and scores forecasts from the past. */
public final class Forecaster {

  private static final int PARTICLES = 2000;

  private record Fitting(
      CheckedModel model, Optional<Posterior> posterior, List<Problem> warnings) {}

  private record Backtest(List<Forecast.Scored> scored, List<Problem> warnings) {}

  /** The backtests, for a cluster. */
  private record Backtests(
      CheckedModel model,
      List<DataFile> files,
      DataOptions reading,
      ForecastOptions options,
      List<String> cutoffs)
      implements Recipe<Backtest> {
    @Override
    public IntFunction<Backtest> prepare() {
      Forecaster forecaster = new Forecaster(model, files, reading, options, Workers.ALONE);
      return index -> forecaster.backtest(cutoffs.get(index));
    }
  }

  private final CheckedModel model;
  private final List<DataFile> files;
  private final DataOptions reading;
  private final ForecastOptions options;
  private final Workers workers;
  private final Series data;

  /** The horizon, and one unit of the model's time, on the data's clock. */
  private final double horizon;

  private final double unit;

  private Forecaster(
      CheckedModel model,
      List<DataFile> files,
      DataOptions reading,
      ForecastOptions options,
      Workers workers) {
    this.model = model;
    this.reading = reading;
    this.options = options;
    this.workers = workers;
    this.files = files;
    data = ObservedData.read(model, files, reading);
    unit = data.clock() == Series.Clock.PLAIN ? 1 : model.unit().days() / data.clock().days();
    horizon = options.horizon() * unit;
  }

  /** Fits the model, unless it carries a fit already, and forecasts. */
  public static Forecast of(
      CheckedModel model,
      List<DataFile> files,
      DataOptions reading,
      ForecastOptions options,
      Workers workers) {
    return new Forecaster(model, files, reading, options, workers).forecast();
  }

  private Forecast forecast() {
    // This refuses data that do not suit the model, before their times are used.
    Evidence.of(model, data, false);
    List<Problem> doubts = new ArrayList<>();
    Horizon ahead = new Horizon(model, data, options, unit);
    doubts.addAll(ahead.doubts);
    Region known = model.region();
    Fitting fitting =
        known != null
            ? new Fitting(model, Optional.empty(), known.warnings())
            : fit(model, data, true);
    if (known != null && known.until() > last(data)) {
      doubts.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "the saved fit saw counts up to "
                  + TimeScale.describe(data.clock(), known.until())
                  + ", so this is no true forecast of that time",
              "leave out --using, or try the model on the past with --backtest"));
    }
    if (known != null && known.byChance() && chance(fitting).isEmpty()) {
      doubts.add(
          new Problem(
              Code.NOISE_LEFT_OUT,
              "the fit was of the model with chance, but this forecast is deterministic from the"
                  + " start",
              "add --method pmcmc, with the fit's engine"));
    }
    Predictions predictions = predict(fitting, data, ahead.parts);
    PredictiveChecks checks =
        new PredictiveChecks(predictions, options.fitting().level(), options.fitting().seed());
    doubts.addAll(checks.adrift());
    doubts.addAll(new Spread(fitting.model).sketchDoubts());
    List<Problem> warnings = new ArrayList<>(fitting.warnings);
    // That one is about R0, which a forecast does not show.
    warnings.removeIf(warning -> warning.code() == Code.RATES_VARY);
    warnings.addAll(doubts);
    warnings.addAll(predictions.warnings());
    List<Forecast.Scored> scored = new ArrayList<>();
    for (Backtest backtest : backtests()) {
      scored.addAll(backtest.scored);
      warnings.addAll(backtest.warnings);
    }
    miscalibration(scored).ifPresent(warnings::add);
    return new Forecast(
        predictions.evidence.model(),
        data,
        fitting.posterior,
        checks.counts,
        quantiles(predictions, ahead.rows),
        new Foretold(predictions, ahead.rows).totals(),
        List.copyOf(scored),
        Problems.condensed(warnings));
  }

  private Fitting fit(CheckedModel model, Series known, boolean checkpoints) {
    if (model.unknowns().length == 0) {
      return new Fitting(
          model,
          Optional.empty(),
          List.of(
              new Problem(
                  Code.DOUBTFUL_ASSUMPTION,
                  "the model has no unknown, so the forecast takes every parameter as certain",
                  "write 'unknown' in place of 'parameter' for what the data should settle")));
    } else if (options.sampling().isEmpty()) {
      Fit fit = Fitter.fit(model, known, options.fitting(), workers);
      return new Fitting(CheckedModel.of(fit.model()), Optional.empty(), fit.warnings());
    }
    Posterior posterior = Sampling.of(model, known, options.sampling().get(), checkpoints, workers);
    return new Fitting(
        CheckedModel.of(posterior.model()), Optional.of(posterior), posterior.warnings());
  }

  private Optional<ChanceOptions> chance(Fitting fitting) {
    double step = fitting.posterior.map(posterior -> posterior.chains().step()).orElse(Double.NaN);
    return options
        .sampling()
        .flatMap(SamplingOptions::chance)
        .map(
            chance ->
                (Double.isNaN(step) ? chance : chance.withStep(step))
                    .withRuns(
                        Math.max(
                            PARTICLES,
                            fitting
                                .posterior
                                .map(posterior -> posterior.chains().particles())
                                .orElse(0))));
  }

  private static double last(Series series) {
    return series.columns().values().stream()
        .mapToDouble(rows -> rows.get(rows.size() - 1).time())
        .max()
        .orElseThrow();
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

  private Predictions predict(Fitting fitting, Series known, Map<String, List<Series.Count>> rows) {
    Map<String, List<Series.Count>> columns = new LinkedHashMap<>();
    known
        .columns()
        .forEach(
            (column, past) ->
                columns.put(
                    column,
                    Stream.concat(past.stream(), rows.getOrDefault(column, List.of()).stream())
                        .toList()));
    return new Predictions(
        fitting.model,
        new Series(known.file(), known.clock(), columns, known.notes(), known.warnings()),
        chance(fitting),
        options.fitting().seed(),
        workers);
  }

  private static List<Forecast.Prediction> quantiles(
      Predictions predictions, Map<String, List<Series.Count>> rows) {
    return new Foretold(predictions, rows).byColumn();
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

  /** On threads they take turns, since each has its chains or its starts to share out. */
  private List<Backtest> backtests() {
    List<String> cutoffs = cutoffs();
    return (workers.cluster().isPresent() ? workers : Workers.ALONE)
        .map(
            "backtests",
            cutoffs.size(),
            index -> backtest(cutoffs.get(index)),
            new Backtests(model, files, reading, options, cutoffs));
  }

  /** The file is read again up to the date, so that no later revision reaches the fit. */
  private Backtest backtest(String cutoff) {
    List<Problem> warnings = new ArrayList<>();
    Series known;
    try {
      known = ObservedData.read(model, files, reading.withTo(cutoff));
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
    double last = last(known);
    Map<List<Object>, Double> truth = new HashMap<>();
    Map<String, List<Series.Count>> rows = new LinkedHashMap<>();
    data.columns()
        .forEach(
            (column, all) ->
                all.stream()
                    .filter(
                        row ->
                            row.time() > last
                                && row.from() >= last
                                && row.time() <= last + horizon + 1e-9)
                    .forEach(
                        row -> {
                          truth.put(List.of(column, row.time()), row.value());
                          rows.computeIfAbsent(column, any -> new ArrayList<>())
                              .add(
                                  new Series.Count(
                                      0, row.time(), row.from(), row.to(), Double.NaN));
                        }));
    if (rows.isEmpty()) {
      warnings.add(
          new Problem(
              Code.MISSING_VALUES,
              "no count lies within the horizon after "
                  + cutoff
                  + ", so that backtest was left out",
              "choose an earlier date, or lengthen --horizon"));
      return new Backtest(List.of(), warnings);
    }
    Fitting fitting = fit(unfitted(), known, false);
    fitting.warnings.stream()
        .filter(
            each ->
                each.code() == Code.NOT_CONVERGED
                    || (each.code() == Code.NOT_IDENTIFIABLE && fitting.posterior.isEmpty()))
        .forEach(
            each ->
                warnings.add(
                    new Problem(
                        each.code(),
                        "in the backtest from " + cutoff + ", " + each.message(),
                        each.remedy())));
    List<Forecast.Scored> scored =
        quantiles(predict(fitting, known, rows), rows).stream()
            .map(
                prediction ->
                    new Forecast.Scored(
                        last,
                        prediction,
                        new Forecast.Prediction(
                            prediction.column(),
                            prediction.row(),
                            Baseline.of(
                                Objects.requireNonNull(known.columns().get(prediction.column())),
                                prediction.row(),
                                data.clock() == Series.Clock.PLAIN ? 0 : 7 / data.clock().days(),
                                model.observations().stream()
                                    .anyMatch(
                                        each ->
                                            Site.isOf(prediction.column(), each.column())
                                                && each.family() == Family.NORMAL))),
                        Objects.requireNonNull(
                            truth.get(
                                List.<Object>of(prediction.column(), prediction.row().time())))))
            .toList();
    return new Backtest(scored, warnings);
  }

  private static Optional<Problem> miscalibration(List<Forecast.Scored> scored) {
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
