package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kansen.analysis.internal.Spread;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.data.internal.TimeScale;
import org.kansen.engine.internal.Workers;
import org.kansen.inference.Forecast;
import org.kansen.inference.ForecastOptions;
import org.kansen.inference.SamplingOptions;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Region;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Problems;

/** Forecasts a model's observations. */
public final class Forecaster {
  private Forecaster() {}

  /** Fits the model, unless it carries a fit already, and forecasts. */
  public static Forecast of(
      CheckedModel model,
      List<DataFile> files,
      DataOptions reading,
      ForecastOptions options,
      Workers workers) {
    Series data = ObservedData.read(model, files, reading);
    // This refuses data that do not suit the model, before their times are used.
    Evidence.of(model, data, false);
    Horizon ahead = new Horizon(model, data, options);
    Region saved = model.region();
    Fitting fitting =
        saved != null
            ? new Fitting(model, Optional.empty(), saved.warnings())
            : Fitting.of(model, data, options, true, workers);
    Predictions predictions = fitting.predict(data, ahead.parts, options, workers);
    PredictiveChecks checks =
        new PredictiveChecks(predictions, options.fitting().level(), options.fitting().seed());
    Backtester.Result backtests =
        new Backtester(model, files, reading, data, options, workers).all();

    List<Problem> warnings = new ArrayList<>(fitting.warnings());
    // That one is about R0, which a forecast does not show.
    warnings.removeIf(warning -> warning.code() == Code.RATES_VARY);
    warnings.addAll(ahead.doubts);
    if (saved != null) {
      warnings.addAll(mismatches(saved, data, options));
    }
    warnings.addAll(checks.adrift());
    warnings.addAll(new Spread(fitting.model()).sketchDoubts());
    warnings.addAll(predictions.warnings());
    warnings.addAll(backtests.warnings());
    // The backtests' verdict comes last, so that many columns' warnings cannot crowd it out.
    List<Problem> shown =
        Stream.concat(
                Problems.condensed(warnings).stream(),
                Backtester.miscalibration(backtests.scored()).stream())
            .toList();

    Foretold foretold = new Foretold(predictions, ahead.rows);
    return new Forecast(
        predictions.evidence.model(),
        data,
        fitting.posterior(),
        checks.counts,
        foretold.byColumn(),
        foretold.totals(),
        backtests.scored(),
        shown);
  }

  /** Where a saved fit does not suit this forecast. */
  private static List<Problem> mismatches(Region saved, Series data, ForecastOptions options) {
    List<Problem> doubts = new ArrayList<>();
    if (saved.until() > Horizon.lastTime(data)) {
      doubts.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "the saved fit saw counts up to "
                  + TimeScale.describe(data.clock(), saved.until())
                  + ", so this is no true forecast of that time",
              "leave out --using, or try the model on the past with --backtest"));
    }
    if (saved.byChance() && options.sampling().flatMap(SamplingOptions::chance).isEmpty()) {
      doubts.add(
          new Problem(
              Code.NOISE_LEFT_OUT,
              "the fit was of the model with chance, but this forecast is deterministic from the"
                  + " start",
              "add --method pmcmc, with the fit's engine"));
    }
    return doubts;
  }
}
