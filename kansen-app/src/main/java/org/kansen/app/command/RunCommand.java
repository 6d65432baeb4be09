package org.kansen.app.command;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kansen.Kansen;
import org.kansen.analysis.CampaignOptions;
import org.kansen.analysis.OutputThreshold;
import org.kansen.analysis.Reproduction;
import org.kansen.analysis.internal.Structures;
import org.kansen.app.describe.EnsembleReport;
import org.kansen.app.describe.RunReport;
import org.kansen.app.report.Report;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code kansen run}. */
@Command(
    name = "run",
    description = "Run a model, with or without chance, and give its outputs and its course.")
final class RunCommand extends TimedTask {
  @Option(
      names = "--every",
      order = 2,
      paramLabel = "DT",
      description = "The time between rows (default: 1).")
  String every = "1";

  @Mixin Limits limits = new Limits();

  @Mixin CampaignChoices campaign = new CampaignChoices();

  @Override
  Report report(Session session) {
    Model model = model(session);
    return report(session, model, () -> reproduction(session, model));
  }

  /** The report, given a way to find R over time. That can take longer than the run. */
  Report report(Session session, Model model, Supplier<Optional<Reproduction>> r) {
    double spacing = spacing(model);
    double end = until(model);
    ChanceOptions chance = chance(session, model);
    Optional<CampaignOptions> stock = campaign.options(model, isOnNetwork(chance));
    List<OutputThreshold> thresholds = limits.find(session, model, end, chance != null);
    Kansen kansen = cluster.kansen(session, chance != null, "--runs");
    return chance == null
        ? RunReport.of(model, kansen.run(model, end, spacing), r.get(), thresholds)
        : EnsembleReport.of(
            model,
            Structures.of(model),
            kansen.run(model, end, spacing, chance),
            r.get(),
            chance,
            stock.map(own -> Map.entry(own, kansen.vaccinate(model, end, chance, own))));
  }

  /** R over time takes everyone as evenly mixed, so it says nothing of a run on a network. */
  private Optional<Reproduction> reproduction(Session session, Model model) {
    return isOnNetwork(chance(session, model))
        ? Optional.empty()
        : session.kansen.reproduction(model, until(model), spacing(model));
  }

  private double spacing(Model model) {
    return model.evaluate(every, "--every");
  }

  private @Nullable ChanceOptions chance(Session session, Model model) {
    return engine
        .chance(model, session.seed, "--runs", runs, campaign.coverage == null ? 1 : 100)
        .orElse(null);
  }

  private static boolean isOnNetwork(@Nullable ChanceOptions chance) {
    return chance != null && chance.engine() == Engine.NETWORK;
  }
}
