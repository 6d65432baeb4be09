package org.kansen.app.command;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.kansen.Kansen;
import org.kansen.analysis.OutputThreshold;
import org.kansen.app.describe.ScenariosReport;
import org.kansen.app.report.Report;
import org.kansen.engine.ChanceOptions;
import org.kansen.model.Model;
import org.kansen.model.internal.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code kansen scenarios}. */
@Command(
    name = "scenarios",
    description = "Compare a model's scenarios with its baseline, and say what each averts.")
final class ScenariosCommand extends TimedTask {
  @Mixin Limits limits = new Limits();

  @Override
  Report report(Session session) {
    Model model = model(session);
    double end = until(model);
    List<String> names =
        variant.scenario == null
            ? List.copyOf(model.scenarios().keySet())
            : List.of(variant.scenario);
    Optional<ChanceOptions> chance = engine.chance(model, session.seed, "--runs", runs, 1000);
    Map<String, List<OutputThreshold>> thresholds = new LinkedHashMap<>();
    Stream.concat(Stream.of(Scenario.BASELINE), names.stream())
        .forEach(
            name ->
                thresholds.put(
                    name, limits.find(session, model.under(name), end, chance.isPresent())));
    Kansen kansen = cluster.kansen(session);
    return ScenariosReport.of(
        model.under(Scenario.BASELINE),
        chance.isPresent()
            ? kansen.compare(model, names, end, chance.get())
            : kansen.compare(model, names, end, session.seed),
        chance,
        thresholds);
  }
}
