package org.kansen.app.command;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kansen.app.describe.R0Report;
import org.kansen.app.report.Report;
import org.kansen.data.Incidence;
import org.kansen.estimate.reproduction.GenerationTime;
import org.kansen.estimate.reproduction.ReproductionOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code kansen r0}. */
@Command(
    name = "r0",
    description = "Estimate R0 from counts alone: by growth, likelihood and attack rate.")
final class R0Command extends ReproductionTask {
  @Option(
      names = "--begin",
      order = 2,
      paramLabel = "DATE",
      description =
          "The window's first date (default: the first case). Earlier cases still infect.")
  @Nullable String begin;

  @Option(
      names = "--end",
      order = 3,
      paramLabel = "DATE",
      description = "The window's last date (default: --to, or else the peak).")
  @Nullable String end;

  @Option(
      names = "--population",
      order = 4,
      paramLabel = "N",
      description = "The population, for R0 by the attack rate.")
  @Nullable Double population;

  @Option(
      names = "--infected",
      order = 5,
      paramLabel = "N",
      description = "The number ever infected (default: the sum of the counts).")
  @Nullable Double infected;

  @Option(
      names = "--susceptible",
      order = 6,
      paramLabel = "SHARE",
      description = "The share susceptible at the start (default: 1).")
  double susceptible = 1;

  @Override
  Report report(Session session) {
    ReproductionOptions options = options().withSusceptible(susceptible);
    options = population == null ? options : options.withPopulation(population);
    options = infected == null ? options : options.withInfected(infected);
    options = begin == null ? options : options.withBegin(begin);
    GenerationTime time = generation(session);
    Incidence data = data(session, null);
    if (end != null) {
      options = options.withEnd(end);
    } else if (choices.to != null) {
      List<Incidence.Period> rows = data.curves().get(0).periods();
      options = options.withEnd(data.describe(rows.get(rows.size() - 1).time()));
    }
    return R0Report.of(data, session.kansen.r0(data, time, options));
  }
}
