package org.kansen.app.command;

import java.util.ArrayList;
import java.util.List;
import org.kansen.app.describe.FitReport;
import org.kansen.app.report.Report;
import org.kansen.data.Series;
import org.kansen.inference.Fit;
import org.kansen.inference.FitOptions;
import org.kansen.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code kansen fit}. */
@Command(
    name = "fit",
    description = "Estimate a model's unknowns and R0 from data, with intervals and a verdict.")
final class FitCommand extends DataTask {
  /** The ways to fit. */
  enum Method {
    MLE
  }

  @Option(
      names = "--threshold",
      order = 1,
      paramLabel = "NAME",
      description = "Estimate this parameter's value at which R0 is 1. May be repeated.")
  List<String> thresholds = new ArrayList<>();

  @Option(
      names = "--level",
      order = 2,
      paramLabel = "P",
      description = "The intervals' confidence level (default: 0.95).")
  double level = FitOptions.DEFAULT.level();

  @Option(names = "--method", order = 3, paramLabel = "mle", description = "Maximum likelihood.")
  Method method = Method.MLE;

  @Option(
      names = {"--optimiser", "--optimizer"},
      order = 4,
      paramLabel = "NAME",
      description = "scoring (the default) or nelder-mead.")
  FitOptions.Optimiser optimiser = FitOptions.DEFAULT.optimiser();

  @Option(
      names = "--starts",
      order = 5,
      paramLabel = "N",
      description = "The number of starting points (default: 8).")
  int starts = FitOptions.DEFAULT.starts();

  @Override
  Report report(Session session) {
    FitOptions options =
        FitOptions.DEFAULT
            .withLevel(level)
            .withSeed(session.seed)
            .withStarts(starts)
            .withOptimiser(optimiser)
            .withThresholds(thresholds);
    Model model = model(session);
    Series data = data(session, model);
    Fit fit = session.kansen.fit(model, data, options);
    return FitReport.of(data, fit, () -> session.kansen.save(fit));
  }
}
