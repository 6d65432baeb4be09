package org.kansen.app.command;

import org.kansen.app.describe.LikelihoodReport;
import org.kansen.app.report.Report;
import org.kansen.data.Series;
import org.kansen.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code kansen likelihood}. */
@Command(
    name = "likelihood",
    description = "Give the log-likelihood of data at a model's present values.")
final class LikelihoodCommand extends DataTask {
  @Option(
      names = "--engine",
      order = 9,
      paramLabel = "deterministic",
      description = "How to run the model.")
  Engine engine = Engine.DETERMINISTIC;

  @Override
  Report report(Session session) {
    Model model = model(session);
    Series data = data(session, model);
    return LikelihoodReport.of(model, data, session.kansen.likelihood(model, data));
  }
}
