package org.kansen.app.command;

import org.kansen.app.describe.RunReport;
import org.kansen.app.report.Report;
import org.kansen.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code kansen run}. */
@Command(
    name = "run",
    description = "Solve a model, and give its outputs and its compartments over time.")
final class RunCommand extends TimedTask {
  @Option(
      names = "--every",
      order = 2,
      paramLabel = "DT",
      description = "The time between rows (default: 1).")
  String every = "1";

  @Override
  Report report(Session session) {
    Model model = model(session);
    return RunReport.of(
        model, session.kansen.run(model, until(model), model.evaluate(every, "--every")));
  }
}
