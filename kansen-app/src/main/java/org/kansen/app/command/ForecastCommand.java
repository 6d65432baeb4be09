package org.kansen.app.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.app.describe.ForecastReport;
import org.kansen.app.report.Report;
import org.kansen.data.DataFile;
import org.kansen.inference.Forecast;
import org.kansen.inference.ForecastOptions;
import org.kansen.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code kansen forecast}. */
@Command(
    name = "forecast",
    description = "Fit a model, forecast the next counts, and score past forecasts.")
final class ForecastCommand extends DataTask {
  @Option(
      names = "--horizon",
      required = true,
      order = 0,
      paramLabel = "T",
      description = "How far after the data to forecast, in the model's unit.")
  double horizon;

  @Option(
      names = "--every",
      order = 1,
      paramLabel = "DT",
      description = "The time that a forecast count covers (default: the rows' own, or 1).")
  @Nullable Double every;

  @Option(
      names = "--backtest",
      order = 2,
      arity = "0..1",
      fallbackValue = "4",
      paramLabel = "N|DATES",
      description =
          "Also forecast from N past dates (default: 4), or from a list of them, and score that.")
  @Nullable String backtest;

  @Option(
      names = "--location",
      order = 2,
      paramLabel = "NAME",
      description = "The location in the hubverse table.")
  String location = "";

  @Mixin FitChoices fitting = new FitChoices();

  @Mixin ClusterChoice cluster = new ClusterChoice();

  @Override
  Report report(Session session) {
    FitChoices.Method method = fitting.method(FitChoices.Method.MCMC);
    Model model = model(session);
    ForecastOptions options =
        method == FitChoices.Method.MLE
            ? ForecastOptions.of(horizon).withFitting(fitting.fitting(session.seed))
            : ForecastOptions.of(horizon)
                .withSampling(fitting.sampling(model, session.seed, folder()));
    options = every == null ? options : options.withEvery(every);
    if (backtest != null) {
      options =
          backtest.matches("[0-9]{1,3}")
              ? options.withBacktests(Integer.parseInt(backtest))
              : options.withCutoffs(
                  Stream.of(backtest.split(",", -1))
                      .map(String::strip)
                      .filter(date -> !date.isEmpty())
                      .toList());
    }
    List<DataFile> data = files.stream().map(session::file).toList();
    Forecast forecast =
        cluster
            .kansen(session, backtest != null, "--backtest")
            .forecast(model, data, reading(), options);
    return ForecastReport.of(
        forecast,
        options,
        location,
        forecast.posterior().map(posterior -> () -> session.kansen.save(posterior)));
  }

  @Override
  void written(Path folder) throws IOException {
    fitting.finish(FitChoices.Method.MCMC, folder);
  }
}
