package org.kansen.app.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.Engine;
import org.kansen.inference.FitOptions;
import org.kansen.inference.SamplingOptions;
import org.kansen.model.Model;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how a model is fitted. */
final class FitChoices {
  private static final String CHECKPOINT = "checkpoint.json";

  /** The ways to fit. */
  enum Method {
    MLE,
    MCMC,
    PMCMC
  }

  @Option(
      names = "--method",
      order = 3,
      paramLabel = "NAME",
      description =
          "mle (the default of fit), mcmc (that of forecast), or pmcmc for the model with chance.")
  @Nullable Method method;

  @Mixin LevelChoice level = new LevelChoice();

  @Option(
      names = {"--optimiser", "--optimizer"},
      order = 5,
      paramLabel = "NAME",
      description = "For mle: scoring (the default) or nelder-mead.")
  FitOptions.@Nullable Optimiser optimiser;

  @Option(
      names = "--starts",
      order = 6,
      paramLabel = "N",
      description = "For mle, the number of starting points (default: 8).")
  @Nullable Integer starts;

  @Option(
      names = "--chains",
      order = 10,
      paramLabel = "N",
      description = "The number of chains (default: 4).")
  @Nullable Integer chains;

  @Option(
      names = "--iterations",
      order = 11,
      paramLabel = "N",
      description =
          "Each chain's iterations after its warm-up (default: 1000, or more without gradients).")
  @Nullable Integer iterations;

  @Option(
      names = "--warmup",
      order = 12,
      paramLabel = "N",
      description =
          "The iterations in which it tunes itself (default: 500, or more without gradients).")
  @Nullable Integer warmup;

  @Option(
      names = "--draws",
      order = 13,
      paramLabel = "N",
      description = "The most draws that it keeps, evenly spaced (default: 1000).")
  @Nullable Integer draws;

  @Option(
      names = "--sampler",
      order = 14,
      paramLabel = "NAME",
      description = "nuts or metropolis (default: nuts, if there are gradients).")
  SamplingOptions.@Nullable Sampler sampler;

  @Option(
      names = "--acceptance",
      order = 15,
      paramLabel = "P",
      description = "What nuts tunes its steps for (default: 0.85).")
  @Nullable Double acceptance;

  @Option(
      names = "--resume",
      order = 16,
      description = "Go on from the checkpoint in --out, if there is one.")
  boolean resume;

  @Option(
      names = "--engine",
      order = 17,
      paramLabel = "NAME",
      description = "For pmcmc: binomial, exact or sde (default: what suits the model).")
  @Nullable Engine engine;

  @Option(
      names = "--particles",
      order = 18,
      paramLabel = "N",
      description = "For pmcmc (default: as many as it needs).")
  @Nullable Integer particles;

  @Option(
      names = "--dt",
      order = 19,
      paramLabel = "DT",
      description = "For pmcmc, the length of a step.")
  @Nullable String step;

  @Option(
      names = "--demographic-noise",
      order = 20,
      description = "Add the noise of counting individuals to the sde engine.")
  boolean demographicNoise;

  /** The method, once no option is found to be for another. */
  Method method(Method usual) {
    Method chosen = method == null ? usual : method;
    refuse(
        chosen != Method.MLE && (optimiser != null || starts != null),
        "--optimiser and --starts",
        "mle");
    refuse(
        chosen == Method.MLE
            && (resume
                || Stream.of(chains, iterations, warmup, draws, sampler, acceptance)
                    .anyMatch(Objects::nonNull)),
        "--chains, --iterations, --warmup, --draws, --sampler, --acceptance and --resume",
        "mcmc");
    refuse(
        chosen != Method.PMCMC
            && (demographicNoise || Stream.of(engine, particles, step).anyMatch(Objects::nonNull)),
        "--engine, --particles, --dt and --demographic-noise",
        "pmcmc");
    return chosen;
  }

  private static void refuse(boolean given, String options, String owner) {
    if (given) {
      throw new KansenException(
          Code.BAD_OPTION,
          options + " are not for this method",
          "leave them out, or give --method " + owner);
    }
  }

  FitOptions fitting(long seed) {
    return FitOptions.DEFAULT
        .withLevel(level.share)
        .withSeed(seed)
        .withStarts(Objects.requireNonNullElse(starts, FitOptions.DEFAULT.starts()))
        .withOptimiser(Objects.requireNonNullElse(optimiser, FitOptions.DEFAULT.optimiser()));
  }

  SamplingOptions sampling(Model model, long seed, Optional<Path> folder) {
    SamplingOptions options = SamplingOptions.DEFAULT.withLevel(level.share).withSeed(seed);
    options = chains == null ? options : options.withChains(chains);
    options = iterations == null ? options : options.withIterations(iterations);
    options = warmup == null ? options : options.withWarmup(warmup);
    options = draws == null ? options : options.withDraws(draws);
    options = sampler == null ? options : options.withSampler(sampler);
    options = acceptance == null ? options : options.withAcceptance(acceptance);
    options = particles == null ? options : options.withParticles(particles);
    if (method == Method.PMCMC) {
      EngineChoices run = new EngineChoices();
      run.engine = engine == null ? null : EngineChoices.Choice.valueOf(engine.name());
      run.step = step;
      run.demographicNoise = demographicNoise;
      options =
          options.withChance(run.chance(model, seed, "--particles", 1000, 1000).orElseThrow());
    }
    Optional<Path> checkpoint = folder.map(own -> own.resolve(CHECKPOINT));
    if (resume ? checkpoint.isEmpty() : checkpoint.filter(Files::exists).isPresent()) {
      throw new KansenException(
          Code.BAD_OPTION,
          resume
              ? "--resume needs the folder that holds the checkpoint"
              : "this folder holds an unfinished fit",
          resume
              ? "give the same --out as before"
              : "add --resume to go on with it, or remove " + checkpoint.orElseThrow());
    }
    return checkpoint.map(options::withCheckpoint).orElse(options);
  }

  /** Removes a checkpoint whose result has been written. */
  void finish(Method usual, Path folder) throws IOException {
    if (method(usual) != Method.MLE) {
      Files.deleteIfExists(folder.resolve(CHECKPOINT));
    }
  }
}
