package org.kansen.app.command;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.kansen.estimate.reproduction.Convention;
import org.kansen.estimate.reproduction.GenerationTime;
import org.kansen.estimate.reproduction.ReproductionOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that estimates a reproduction number from counts and a generation time. */
abstract class ReproductionTask extends CountsTask {
  /** The packages that can be followed. */
  enum Like {
    R0_PACKAGE,
    EPIESTIM
  }

  @Option(
      names = "--generation",
      required = true,
      order = 1,
      paramLabel = "DIST",
      description =
          "The generation time in days, as in \"gamma(mean=3, sd=1.5)\"; or a file of days and"
              + " weights, or of pairs.")
  String generation = "";

  @Option(
      names = "--generation-se",
      order = 20,
      paramLabel = "MEAN[,SD]",
      description = "The standard errors of its mean and sd, if they are uncertain.")
  @Nullable String errors;

  @Option(
      names = "--family",
      order = 21,
      paramLabel = "NAME",
      description = "What to fit to pairs: gamma (the default), lognormal or weibull.")
  GenerationTime.Family family = GenerationTime.Family.GAMMA;

  @Mixin LevelChoice level = new LevelChoice();

  @Option(
      names = "--like",
      order = 23,
      paramLabel = "r0-package|epiestim",
      description = "Follow an R package's conventions, to match its results.")
  @Nullable Like like;

  ReproductionOptions options() {
    return ReproductionOptions.DEFAULT
        .withLevel(level.share)
        .withConvention(like == null ? Convention.KANSEN : Convention.valueOf(like.name()));
  }

  GenerationTime generation(Session session) {
    GenerationTime time =
        session.namesFile(generation)
            ? session.kansen.generationTime(session.file(Path.of(generation)), family)
            : session.kansen.generationTime(generation);
    if (errors == null) {
      return time;
    } else if (!errors.matches("[0-9]*\\.?[0-9]+(, ?[0-9]*\\.?[0-9]+)?")) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--generation-se " + Words.quote(errors) + " is not one or two numbers",
          "write it as in: --generation-se 0.5,0.3");
    }
    String[] parts = (errors + ",0").split(",", -1);
    return time.withErrors(Double.parseDouble(parts[0]), Double.parseDouble(parts[1]));
  }
}
