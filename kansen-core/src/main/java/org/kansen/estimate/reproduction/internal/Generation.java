package org.kansen.estimate.reproduction.internal;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.kansen.estimate.reproduction.GenerationTime;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Quantiles;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** A generation time, with draws that stand for any doubt about it. */
public final class Generation implements GenerationTime {
  /** The number of draws, and a step that spreads their pairs evenly over a square. */
  static final int DRAWS = 101;

  private static final int LATTICE_STEP = 39;

  /** A smaller cut, or move of the mean, is only noted. */
  private static final double NOTICEABLE = 0.03;

  private final String description;
  final Law law;
  final List<Law> draws;
  private final List<String> notes;

  Generation(String description, Law law, List<Law> draws, List<String> notes) {
    this.description = description;
    this.law = law;
    this.draws = draws;
    this.notes = notes;
  }

  static Generation of(GenerationTime time) {
    if (time instanceof Generation ours) {
      return ours;
    }
    throw new IllegalArgumentException("a generation time must come from Kansen");
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public GenerationTime withErrors(double ofMean, double ofSd) {
    if (!(law instanceof Smooth smooth) || !draws.isEmpty()) {
      throw new KansenException(
          Code.BAD_OPTION,
          "standard errors apply only to a distribution with a given mean and sd",
          "leave them out; a generation time from pairs has its own");
    }
    double meanRoom = smooth.mean() - Math.min(1, smooth.mean() / 2);
    double sdRoom = 0.9 * smooth.sd();
    if (!(ofMean >= 0 && ofSd >= 0 && ofMean <= meanRoom && ofSd <= sdRoom)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "these standard errors are negative, or too large for this generation time",
          "give at most "
              + Words.number(meanRoom)
              + " for the mean, and "
              + Words.number(sdRoom)
              + " for the sd");
    }
    List<Law> drawn =
        IntStream.range(0, ofMean + ofSd > 0 ? DRAWS : 0)
            .<Law>mapToObj(
                i ->
                    Smooth.of(
                        smooth.shape(),
                        smooth.mean() + error(i, ofMean, meanRoom),
                        smooth.sd()
                            + error((i * LATTICE_STEP + LATTICE_STEP / 2) % DRAWS, ofSd, sdRoom)))
            .toList();
    return new Generation(
        description,
        law,
        drawn,
        List.of(
            "Its mean and sd are normal, with standard errors of "
                + Words.number(ofMean)
                + " and "
                + Words.number(ofSd)
                + "."));
  }

  /** A quantile of a normal error that is cut off at the same distance on both sides. */
  private static double error(int index, double size, double room) {
    double tail = NormalDistribution.of(0, 1).survivalProbability(room / size);
    return size * Quantiles.normal(tail + (1 - 2 * tail) * (index + 0.5) / DRAWS);
  }

  /** What was made of it, for a result. Notes and warnings are added to the lists. */
  Realised realised(Weights weights, double level, List<String> method, List<Problem> warnings) {
    Tabled table = weights.table;
    method.add(
        "The generation time is "
            + description
            + ". On whole days, with the "
            + Words.percent(weights.cut)
            + " before day 1 cut, it has a mean of "
            + Words.number(table.mean())
            + " days and an sd of "
            + Words.number(table.sd())
            + ".");
    method.addAll(notes);
    method.add(
        draws.isEmpty()
            ? "The intervals take the generation time as known."
            : "The intervals include the doubt about the generation time, by "
                + DRAWS
                + " evenly spread draws of it.");
    if (weights.cut > NOTICEABLE || Math.abs(table.mean() / law.mean() - 1) > NOTICEABLE) {
      warnings.add(
          new Problem(
              Code.GENERATION_TIME,
              Words.percent(weights.cut)
                  + " of the generation time falls on day 0 or before, and was cut; on whole days"
                  + " its mean moved from "
                  + Words.number(law.mean())
                  + " to "
                  + Words.number(table.mean()),
              "a longer generation time puts R further from 1; give one that begins on day 1 if"
                  + " that matters"));
    }
    return new Realised(
        description,
        ranged(Law::mean, level),
        ranged(Law::sd, level),
        table.weights(),
        table.mean(),
        table.sd());
  }

  private Estimate ranged(ToDoubleFunction<Law> moment, double level) {
    double[] sorted = draws.stream().mapToDouble(moment).sorted().toArray();
    int tail = (int) (DRAWS * (1 - level) / 2);
    return draws.isEmpty()
        ? Estimate.of(moment.applyAsDouble(law))
        : new Estimate(moment.applyAsDouble(law), sorted[tail], sorted[DRAWS - 1 - tail]);
  }
}
