package org.kansen.estimate.reproduction.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.kansen.estimate.reproduction.Convention;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/** A distribution given by its weights on whole days from 0, which add up to 1. */
record Tabled(List<Double> weights) implements Law {
  /** Weights on any scale, and what an error calls them. */
  static Tabled of(double[] weights, String what) {
    double sum = Arrays.stream(weights).sum();
    if (!(sum > weights[0] && Double.isFinite(sum))) {
      throw new KansenException(
          Code.BAD_VALUE,
          "the " + what + " has no weight after day 0",
          "give weights for the days from 0, as in table(0, 0.3, 0.5, 0.2)");
    }
    return new Tabled(Arrays.stream(weights).map(weight -> weight / sum).boxed().toList());
  }

  private double expected(DoubleUnaryOperator function) {
    return IntStream.range(0, weights.size())
        .filter(day -> weights.get(day) > 0)
        .mapToDouble(day -> weights.get(day) * function.applyAsDouble(day))
        .sum();
  }

  @Override
  public double mean() {
    return expected(day -> day);
  }

  @Override
  public double sd() {
    double mean = mean();
    return Math.sqrt(expected(day -> (day - mean) * (day - mean)));
  }

  @Override
  public double[] byDay(Convention convention, String what) {
    return weights.stream().mapToDouble(weight -> weight).toArray();
  }

  /** Day 0 is cut here too, so that every method works with the same table. */
  @Override
  public double discounted(double rate) {
    return expected(day -> day == 0 ? 0 : Math.exp(-rate * day)) / (1 - weights.get(0));
  }

  /** Each weight is shared between the two days nearest to its new time, which keeps the mean. */
  @Override
  public Law stretched(double factor) {
    double[] moved = new double[(int) (weights.size() * factor) + 3];
    for (int day = 1; day < weights.size(); day++) {
      double time = Math.max(1, day * factor);
      moved[(int) time] += weights.get(day) * (1 - time % 1);
      moved[(int) time + 1] += weights.get(day) * (time % 1);
    }
    return of(moved, GENERATION_TIME);
  }
}
