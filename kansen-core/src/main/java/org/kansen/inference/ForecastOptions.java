package org.kansen.inference;

import java.util.List;
import java.util.Optional;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** What to forecast, and how. It is immutable: each {@code with} method gives a changed copy. */
public final class ForecastOptions {
  private final double horizon;
  private final Optional<Double> every;
  private final Optional<SamplingOptions> sampling;
  private final FitOptions fitting;
  private final int backtests;
  private final List<String> cutoffs;

  private ForecastOptions(
      double horizon,
      Optional<Double> every,
      Optional<SamplingOptions> sampling,
      FitOptions fitting,
      int backtests,
      List<String> cutoffs) {
    this.horizon = horizon;
    this.every = every;
    this.sampling = sampling;
    this.fitting = fitting;
    this.backtests = backtests;
    this.cutoffs = cutoffs;
  }

  /** A forecast from a Bayesian fit, for so many of the model's units after the data. */
  public static ForecastOptions of(double horizon) {
    return new ForecastOptions(
        positive("horizon", horizon),
        Optional.empty(),
        Optional.of(SamplingOptions.DEFAULT),
        FitOptions.DEFAULT,
        0,
        List.of());
  }

  private static double positive(String option, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--" + option + " cannot be " + Words.number(value),
          "give a time above zero");
    }
    return value;
  }

  /** How far ahead it reaches. */
  public double horizon() {
    return horizon;
  }

  /** Sets the time that each forecast count covers. */
  public ForecastOptions withEvery(double time) {
    return new ForecastOptions(
        horizon, Optional.of(positive("every", time)), sampling, fitting, backtests, cutoffs);
  }

  /** That time, unless it is to be the data's own. */
  public Optional<Double> every() {
    return every;
  }

  /** Fits by sampling. These options also give the seed, the level and any engine with chance. */
  public ForecastOptions withSampling(SamplingOptions options) {
    return new ForecastOptions(
        horizon,
        every,
        Optional.of(options),
        fitting.withSeed(options.seed()).withLevel(options.level()),
        backtests,
        cutoffs);
  }

  /** How to sample, unless the fit is by maximum likelihood. */
  public Optional<SamplingOptions> sampling() {
    return sampling;
  }

  /** Fits by maximum likelihood, whose uncertainty is carried approximately. */
  public ForecastOptions withFitting(FitOptions options) {
    return new ForecastOptions(horizon, every, Optional.empty(), options, backtests, cutoffs);
  }

  /** The options of such a fit, which always hold the seed and the level. */
  public FitOptions fitting() {
    return fitting;
  }

  /** Also forecasts from so many past dates, to score the model. */
  public ForecastOptions withBacktests(int count) {
    if (count < 1 || count > 100) {
      throw new KansenException(
          Code.BAD_OPTION,
          "there cannot be " + count + " backtests",
          "give a number from 1 to 100, or a list of dates");
    }
    return new ForecastOptions(horizon, every, sampling, fitting, count, List.of());
  }

  /** The same from given dates, each of which is the last that its fit may see. */
  public ForecastOptions withCutoffs(List<String> dates) {
    return new ForecastOptions(horizon, every, sampling, fitting, dates.size(), List.copyOf(dates));
  }

  /** The number of backtests. */
  public int backtests() {
    return backtests;
  }

  /** Their dates, if those were given. */
  public List<String> cutoffs() {
    return cutoffs;
  }
}
