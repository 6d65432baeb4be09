package org.kansen.inference;

import java.util.List;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** How to fit. It is immutable: each {@code with} method gives a changed copy. */
public final class FitOptions {
  /** 95% intervals, eight starts from seed 1, and Fisher scoring. */
  public static final FitOptions DEFAULT = new FitOptions(0.95, 1, 8, Optimiser.SCORING, List.of());

  private static final int MOST_STARTS = 10_000;

  /** How the maximum is searched for. */
  public enum Optimiser {
    /** Fisher scoring on exact gradients, with Nelder-Mead where that gets stuck. */
    SCORING,
    /** The Nelder-Mead simplex alone. */
    NELDER_MEAD
  }

  private final double level;
  private final long seed;
  private final int starts;
  private final Optimiser optimiser;
  private final List<String> thresholds;

  private FitOptions(
      double level, long seed, int starts, Optimiser optimiser, List<String> thresholds) {
    this.level = level;
    this.seed = seed;
    this.starts = starts;
    this.optimiser = optimiser;
    this.thresholds = thresholds;
  }

  /** Sets the confidence level of the intervals, as a fraction. */
  public FitOptions withLevel(double fraction) {
    if (!(fraction >= 0.1 && fraction <= 0.9999)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "the level cannot be " + Words.number(fraction),
          "give a fraction from 0.1 to 0.9999, such as 0.95");
    }
    return new FitOptions(fraction, seed, starts, optimiser, thresholds);
  }

  /** The confidence level. */
  public double level() {
    return level;
  }

  /** Sets the seed that the further starting points are drawn from. */
  public FitOptions withSeed(long number) {
    return new FitOptions(level, number, starts, optimiser, thresholds);
  }

  /** The seed. */
  public long seed() {
    return seed;
  }

  /** Sets the number of starting points. The first is the model's own guess. */
  public FitOptions withStarts(int count) {
    if (count < 1 || count > MOST_STARTS) {
      throw new KansenException(
          Code.BAD_OPTION,
          "a fit cannot have " + count + " starts",
          "give a number from 1 to " + MOST_STARTS);
    }
    return new FitOptions(level, seed, count, optimiser, thresholds);
  }

  /** The number of starting points. */
  public int starts() {
    return starts;
  }

  /** Chooses the optimiser. */
  public FitOptions withOptimiser(Optimiser choice) {
    return new FitOptions(level, seed, starts, choice, thresholds);
  }

  /** The optimiser. */
  public Optimiser optimiser() {
    return optimiser;
  }

  /** Asks for the value of each of these parameters at which R0 is 1. */
  public FitOptions withThresholds(List<String> parameters) {
    return new FitOptions(level, seed, starts, optimiser, parameters.stream().distinct().toList());
  }

  /** The parameters whose thresholds are wanted. */
  public List<String> thresholds() {
    return thresholds;
  }
}
