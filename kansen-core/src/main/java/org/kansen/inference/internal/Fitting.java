package org.kansen.inference.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.kansen.data.Series;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.internal.Workers;
import org.kansen.inference.Fit;
import org.kansen.inference.ForecastOptions;
import org.kansen.inference.Posterior;
import org.kansen.inference.SamplingOptions;
import org.kansen.model.internal.CheckedModel;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

/**
 * The fit that a forecast rests on.
 *
 * @param model the model with its estimates and their uncertainty
 * @param posterior the fit, if it was made here by sampling
 */
record Fitting(CheckedModel model, Optional<Posterior> posterior, List<Problem> warnings) {
  private static final int FEWEST_PARTICLES = 2000;

  /** Fits a model by the method that the options name. */
  static Fitting of(
      CheckedModel model,
      Series known,
      ForecastOptions options,
      boolean checkpoints,
      Workers workers) {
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

  /** Predicts the known counts, and the rows that follow them in each column. */
  Predictions predict(
      Series known,
      Map<String, List<Series.Count>> rows,
      ForecastOptions options,
      Workers workers) {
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
        model,
        new Series(known.file(), known.clock(), columns, known.notes(), known.warnings()),
        options.sampling().flatMap(SamplingOptions::chance).map(this::likeTheChains),
        options.fitting().seed(),
        workers);
  }

  /** The estimates hold for the chains' step, and the data need at least their particles. */
  private ChanceOptions likeTheChains(ChanceOptions chance) {
    Optional<Posterior.Chains> chains = posterior.map(Posterior::chains);
    double step = chains.map(Posterior.Chains::step).orElse(Double.NaN);
    int particles = Math.max(FEWEST_PARTICLES, chains.map(Posterior.Chains::particles).orElse(0));
    return (Double.isNaN(step) ? chance : chance.withStep(step)).withRuns(particles);
  }
}
