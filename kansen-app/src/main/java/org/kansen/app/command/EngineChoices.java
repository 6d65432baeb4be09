package org.kansen.app.command;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.model.Model;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import picocli.CommandLine.Option;

/** The options that say how a model is run. */
final class EngineChoices {
  /** The ways to run a model. */
  enum Choice {
    DETERMINISTIC,
    BINOMIAL,
    EXACT,
    SDE,
    NETWORK
  }

  @Option(
      names = "--engine",
      order = 10,
      paramLabel = "NAME",
      description =
          "deterministic (the default), binomial, exact or sde; for run, sweep and scenarios also"
              + " network.")
  @Nullable Choice engine;

  @Option(
      names = "--dt",
      order = 12,
      paramLabel = "DT",
      description = "The length of a step with chance (default: 0.25, or less for fast rates).")
  @Nullable String step;

  @Option(
      names = "--demographic-noise",
      order = 13,
      description = "Add the noise of counting individuals to the sde engine.")
  boolean demographicNoise;

  @Option(
      names = "--level",
      order = 14,
      paramLabel = "P",
      description = "With chance, the share that a band or an interval holds (default: 0.95).")
  @Nullable Double level;

  /** Whether the command can run a network, so that having one is enough to get its engine. */
  boolean followsLinks;

  /**
   * How to run a model with chance, unless it is to be deterministic. Asking for runs is enough to
   * get the engine that suits the model.
   *
   * @param option the option that gives the number of runs
   */
  Optional<ChanceOptions> chance(
      Model model, long seed, String option, @Nullable Integer runs, int usual) {
    boolean linked = followsLinks && model.hasNetwork();
    Choice suited =
        linked
            ? Choice.NETWORK
            : demographicNoise || (model.hasNoise() && !model.isDiscrete() && !model.hasSpace())
                ? Choice.SDE
                : Choice.BINOMIAL;
    Choice chosen =
        engine != null ? engine : runs != null || linked ? suited : Choice.DETERMINISTIC;
    if (chosen == Choice.DETERMINISTIC) {
      refuse(runs != null && runs != 1, option);
      refuse(step != null, "--dt");
      refuse(demographicNoise, "--demographic-noise");
      refuse(level != null, "--level");
      return Optional.empty();
    }
    ChanceOptions options =
        ChanceOptions.of(Engine.valueOf(chosen.name()), runs == null ? usual : runs).withSeed(seed);
    options = step == null ? options : options.withStep(model.evaluate(step, "--dt"));
    options = level == null ? options : options.withLevel(level);
    return Optional.of(demographicNoise ? options.withDemographicNoise() : options);
  }

  /** The same choices, for a command whose intervals have a level even without chance. */
  EngineChoices withoutLevel() {
    EngineChoices copy = new EngineChoices();
    copy.engine = engine;
    copy.step = step;
    copy.demographicNoise = demographicNoise;
    return copy;
  }

  private static void refuse(boolean given, String option) {
    if (given) {
      throw new KansenException(
          Code.BAD_OPTION,
          option + " has no effect on the deterministic engine",
          "leave it out, or give --engine binomial, exact or sde");
    }
  }
}
