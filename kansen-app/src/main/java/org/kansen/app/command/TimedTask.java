package org.kansen.app.command;

import org.kansen.model.Model;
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

  @Option(
      names = "--engine",
      order = 9,
      paramLabel = "deterministic",
      description = "How to run the model.")
  Engine engine = Engine.DETERMINISTIC;

  double until(Model model) {
    return model.evaluate(until, "--until");
  }
}
