package org.kansen.inference.internal;

import java.util.List;
import java.util.Optional;
import org.kansen.data.Series;
import org.kansen.engine.internal.Workers;
import org.kansen.inference.Posterior;
import org.kansen.inference.SamplingOptions;
import org.kansen.inference.internal.chain.Chain;
import org.kansen.inference.internal.chain.Target;
import org.kansen.model.internal.CheckedModel;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/** Samples a model's posterior: launches chains or takes them from a checkpoint, and runs them. */
public final class Sampling {
  /** Chains run in turns of this long, between which they are saved. No result depends on it. */
  private static final long TURN_NANOSECONDS = 1_000_000_000;

  private Sampling() {}

  /** Samples the posterior of the model's unknowns. */
  public static Posterior of(
      CheckedModel model, Series data, SamplingOptions options, Workers workers) {
    return of(model, data, options, true, workers);
  }

  static Posterior of(
      CheckedModel model,
      Series data,
      SamplingOptions options,
      boolean checkpoints,
      Workers workers) {
    options.thresholds().forEach(model::indexToVary);
    Fitter.requireUnknowns(model);
    if (options.chance().isPresent()
        && options.sampler().equals(Optional.of(SamplingOptions.Sampler.NUTS))) {
      throw new KansenException(
          Code.BAD_OPTION,
          "a particle filter gives no gradients, which NUTS needs",
          "leave out --sampler");
    }
    Density density = new Density(Evidence.of(model, data, false));
    Optional<ParticleFilter> filter =
        options
            .chance()
            .map(
                chance ->
                    new ParticleFilter(
                        model, data, chance.withRuns(1000).withSeed(options.seed())));
    Optional<Checkpoint> checkpoint =
        options
            .checkpoint()
            .filter(any -> checkpoints)
            .map(file -> new Checkpoint(file, density.evidence, options));
    Launch launch =
        checkpoint
            .flatMap(Checkpoint::read)
            .orElseGet(
                () -> {
                  Launcher launcher = new Launcher(density, options, workers);
                  return filter.map(launcher::withChance).orElseGet(launcher::deterministic);
                });
    Target target =
        filter.isPresent()
            ? density.filtered(filter.get(), launch.step(), launch.particles())
            : density.solved(launch.schedule().gradients(), launch.accuracy());
    run(launch, target, checkpoint, workers);
    return new Marginals(density, launch, options, workers).posterior(data);
  }

  private static void run(
      Launch launch, Target target, Optional<Checkpoint> checkpoint, Workers workers) {
    List<Chain> chains = launch.chains();
    double total =
        (double) chains.size() * (launch.schedule().warmup() + launch.schedule().iterations());
    long saving = 0;
    while (!chains.stream().allMatch(Chain::isFinished)) {
      workers
          .progress()
          .advanced(
              "sampling",
              (int) (100 * chains.stream().mapToDouble(Chain::done).sum() / total),
              100);
      long turn = Math.max(TURN_NANOSECONDS, 20 * saving);
      workers
          .silent()
          .map(
              "",
              chains.size(),
              index -> {
                Chain chain = chains.get(index);
                for (long began = System.nanoTime();
                    !chain.isFinished() && System.nanoTime() - began < turn; ) {
                  chain.advance(target);
                }
                return index;
              });
      long began = System.nanoTime();
      checkpoint.ifPresent(file -> file.write(launch));
      saving = System.nanoTime() - began;
    }
  }
}
