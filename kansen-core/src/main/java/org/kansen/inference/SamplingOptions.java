package org.kansen.inference;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.kansen.engine.ChanceOptions;
import org.kansen.problem.internal.Choices;

/** How to sample a posterior. It is immutable: each {@code with} method gives a changed copy. */
public final class SamplingOptions {
  /** Four chains on the deterministic model, 95% intervals and the seed 1. */
  public static final SamplingOptions DEFAULT = new SamplingOptions(Choices.NONE);

  /** How a chain moves. */
  public enum Sampler {
    /** The no-U-turn sampler, on exact gradients. */
    NUTS,
    /** Adaptive Metropolis, which needs no gradients. */
    METROPOLIS
  }

  private final Choices choices;

  private SamplingOptions(Choices choices) {
    this.choices = choices;
  }

  private SamplingOptions with(String key, Object choice) {
    return new SamplingOptions(choices.with(key, choice));
  }

  private SamplingOptions within(String key, Number value, double least, double most) {
    return new SamplingOptions(choices.within(key, value, least, most));
  }

  /** Sets the number of chains. */
  public SamplingOptions withChains(int count) {
    return within("chains", count, 1, 64);
  }

  /** The number of chains. */
  public int chains() {
    return choices.get("chains", Integer.class).orElse(4);
  }

  /** Sets each chain's iterations after its warm-up. */
  public SamplingOptions withIterations(int count) {
    return within("iterations", count, 4, 1e9);
  }

  /** Those iterations, unless they are left to suit the sampler. */
  public Optional<Integer> iterations() {
    return choices.get("iterations", Integer.class);
  }

  /** Sets the iterations in which each chain tunes itself, which are then dropped. */
  public SamplingOptions withWarmup(int count) {
    return within("warmup", count, 0, 1e9);
  }

  /** Those iterations, unless they are left to suit the sampler. */
  public Optional<Integer> warmup() {
    return choices.get("warmup", Integer.class);
  }

  /** Sets the most draws that each chain keeps. They are evenly spaced among its iterations. */
  public SamplingOptions withDraws(int count) {
    return within("draws", count, 4, 25_000);
  }

  /** The most draws that each chain keeps. */
  public int draws() {
    return choices.get("draws", Integer.class).orElse(1000);
  }

  /** Chooses the sampler. */
  public SamplingOptions withSampler(Sampler sampler) {
    return with("sampler", sampler);
  }

  /** The sampler, unless it is to be NUTS wherever there are gradients. */
  public Optional<Sampler> sampler() {
    return choices.get("sampler", Sampler.class);
  }

  /** Sets the acceptance that NUTS tunes its steps for. A higher one gives fewer divergences. */
  public SamplingOptions withAcceptance(double share) {
    return within("acceptance", share, 0.5, 0.999);
  }

  /** That acceptance. */
  public double acceptance() {
    return choices.get("acceptance", Double.class).orElse(0.85);
  }

  /**
   * Fits the model with chance, by a particle filter. Of these options it takes the engine, its
   * step and any demographic noise.
   */
  public SamplingOptions withChance(ChanceOptions chance) {
    return with("chance", chance);
  }

  /** How the model is run, if with chance. */
  public Optional<ChanceOptions> chance() {
    return choices.get("chance", ChanceOptions.class);
  }

  /** Sets the filter's particles. */
  public SamplingOptions withParticles(int count) {
    return within("particles", count, 2, 1e7);
  }

  /** The particles, unless they are to be chosen. */
  public Optional<Integer> particles() {
    return choices.get("particles", Integer.class);
  }

  /** Sets the intervals' level. */
  public SamplingOptions withLevel(double level) {
    return within("level", level, 0.1, 0.9999);
  }

  /** The intervals' level. */
  public double level() {
    return choices.level();
  }

  /** Sets the seed. */
  public SamplingOptions withSeed(long seed) {
    return with("seed", seed);
  }

  /** The seed. */
  public long seed() {
    return choices.get("seed", Long.class).orElse(1L);
  }

  /** Asks for the value of each of these parameters at which R0 is 1. */
  public SamplingOptions withThresholds(List<String> parameters) {
    return with("thresholds", parameters.stream().distinct().toList());
  }

  /** The parameters whose thresholds are wanted. */
  public List<String> thresholds() {
    return choices.texts("thresholds");
  }

  /** Keeps the chains' state in a file every few seconds, and goes on from it if it is there. */
  public SamplingOptions withCheckpoint(Path file) {
    return with("checkpoint", file);
  }

  /** That file. The caller removes it once the result is safe. */
  public Optional<Path> checkpoint() {
    return choices.get("checkpoint", Path.class);
  }
}
