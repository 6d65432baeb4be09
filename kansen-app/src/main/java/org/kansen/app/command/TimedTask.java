package org.kansen.app.command;

import org.jspecify.annotations.Nullable;
import org.kansen.model.Model;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that runs a model up to some time. */
abstract class TimedTask extends ModelTask {
  @Option(
      names = "--until",
      order = 1,
      required = true,
      paramLabel = "T",
      description = "The time or the date at which a run ends.")
  String until = "";

  @Mixin EngineChoices engine = new EngineChoices();

  @Option(
      names = "--runs",
      order = 11,
      paramLabel = "N",
      description =
          "The number of runs with chance (default: 1; 100 in a sweep or with --vaccinate; 1000 for"
              + " scenarios).")
  @Nullable Integer runs;

  @Mixin ClusterChoice cluster = new ClusterChoice();

  TimedTask() {
    engine.followsLinks = true;
  }

  double until(Model model) {
    return model.evaluate(until, "--until");
  }
}
