package org.kansen.app.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.kansen.analysis.internal.Structures;
import org.kansen.app.describe.ExplainReport;
import org.kansen.app.report.Report;
import org.kansen.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code kansen explain}. */
@Command(
    name = "explain",
    description = "Show a model's equations, its R0 and what follows from R0.")
final class ExplainCommand extends ModelTask {
  @Option(
      names = "--threshold",
      order = 1,
      paramLabel = "NAME",
      description = "Find this parameter's value at which R0 is 1. May be repeated.")
  List<String> thresholds = new ArrayList<>();

  @Override
  Report report(Session session) {
    Limits.refuse(thresholds);
    Model model = model(session);
    return ExplainReport.of(
        model,
        Structures.of(model),
        session.kansen.explain(model, thresholds, session.seed),
        model.hasSpace() ? Optional.of(session.kansen.wave(model)) : Optional.empty(),
        model.hasNetwork()
            ? Optional.of(session.kansen.connectivity(model, session.seed))
            : Optional.empty());
  }
}
