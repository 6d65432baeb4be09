package org.kansen.inference.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.math.internal.Matrices;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Delay;
import org.kansen.model.internal.Distribution;
import org.kansen.model.internal.ParameterValues;
import org.kansen.model.internal.expr.Derivatives;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

/**
 * The delays of a model's observations, as weights on an even grid of times. Moves are taken as
 * spread evenly within a cell, and the delay's distribution is integrated exactly over it.
 */
final class Lags {
  private static final double NUDGE = 1e-5;
  private static final double NEGLIGIBLE = 1e-13;

  /** A delay that is estimated has room to grow to this many times its first guess. */
  private static final double GROWTH = 10;

  @SuppressWarnings("ArrayRecordComponent") // They are only read.
  private record Known(double[] arguments, double[][] weights) {}

  private final Evidence evidence;
  private final List<Distribution> laws;
  private final List<Tape> arguments;
  private final int orders;
  private final Map<Distribution, Known> latest = new ConcurrentHashMap<>();

  /** Prepares for derivatives by some unknowns, given every parameter's by each. */
  Lags(Evidence evidence, List<List<Expr>> slopes) {
    this.evidence = evidence;
    laws = evidence.model().script().delays().stream().map(Delay::law).toList();
    orders = 1 + slopes.size();
    arguments =
        laws.stream()
            .map(
                law ->
                    new Tape(
                        Stream.concat(
                                law.arguments().stream(),
                                slopes.stream()
                                    .flatMap(
                                        slope ->
                                            Derivatives.along(
                                                law.arguments(), v -> slope.get(v.index()))
                                                .stream()))
                            .toList()))
            .toList();
  }

  /** A time that next to no delay exceeds, with room to spare, at the present values. */
  static double horizon(CheckedModel model) {
    double longest = 0;
    for (Delay delay : model.script().delays()) {
      double[] given = checked(delay.law(), delay.law().at(model.values()));
      double mean = delay.law().excess(given, 0);
      double time = mean;
      while (delay.law().excess(given, time) > 1e-3 * mean && time < 100 * mean) {
        time *= 1.2;
      }
      longest = Math.max(longest, 2 * time);
    }
    return longest;
  }

  /** How long moves must be remembered. It is longer if a fit can change a delay. */
  static double memory(CheckedModel model) {
    BitSet read =
        Walk.indices(
            model.script().delays().stream()
                .flatMap(each -> each.law().arguments().stream())
                .toList(),
            Expr.Kind.PARAMETER);
    int[] unknowns = model.unknowns();
    ParameterValues values = new ParameterValues(model, unknowns);
    boolean estimated =
        !read.isEmpty()
            && IntStream.range(0, unknowns.length)
                .mapToObj(values::slopes)
                .anyMatch(slopes -> read.stream().anyMatch(index -> !slopes.get(index).is(0)));
    return (estimated ? GROWTH : 1) * horizon(model);
  }

  /** A warning if a fit has made a delay longer than the memory that its first guess set. */
  static Optional<Problem> outgrown(CheckedModel guessed, CheckedModel fitted) {
    return horizon(fitted) > memory(guessed)
        ? Optional.of(
            new Problem(
                Code.DOUBTFUL_ASSUMPTION,
                "a delay came out far longer than its first guess, which sets how far back moves"
                    + " are followed, so the estimates may be wrong",
                "give the delay a first guess near its estimate, and fit again"))
        : Optional.empty();
  }

  private static double[] checked(Distribution law, double[] given) {
    if (!law.admits(given) || law.support(given).low() < 0) {
      throw law.impossible();
    }
    return given;
  }

  /**
   * By delay, the share of a cell's moves that has yet to be reported so many cells after its
   * start. Further rows are the derivatives by each unknown, and are empty if it does not move the
   * delay.
   */
  double[][][] at(double[] parameters) {
    double[][][] all = new double[laws.size()][][];
    for (int i = 0; i < all.length; i++) {
      double[] given = arguments.get(i).evaluate(parameters, parameters);
      Known known = latest.get(laws.get(i));
      if (known == null || !Arrays.equals(known.arguments, given)) {
        known = new Known(given, weights(laws.get(i), checked(laws.get(i), given)));
        latest.put(laws.get(i), known);
      }
      all[i] = known.weights;
    }
    return all;
  }

  private double[][] weights(Distribution law, double[] given) {
    double spacing = evidence.times()[1] - evidence.times()[0];
    int cells = 2;
    while (cells <= evidence.times().length
        && law.excess(given, cells * spacing) > NEGLIGIBLE * spacing) {
      cells += 1 + cells / 4;
    }
    // Moves at the end of a cell wait one cell longer than those at its start.
    cells++;
    double[][] weights = new double[orders][0];
    weights[0] = waiting(law, given, cells, spacing);
    for (int argument = 0; argument < 2; argument++) {
      double[] slope = null;
      for (int order = 1; order < orders; order++) {
        if (given[2 * order + argument] != 0) {
          slope = slope != null ? slope : slope(law, given, argument, cells, spacing);
          weights[order] =
              Matrices.plus(
                  Arrays.copyOf(weights[order], cells + 1), given[2 * order + argument], slope);
        }
      }
    }
    return weights;
  }

  private static double[] slope(
      Distribution law, double[] given, int argument, int cells, double spacing) {
    double nudge =
        NUDGE
            * (law.kind() == Distribution.Kind.LOGNORMAL && argument == 0
                ? 1
                : Math.max(1e-3, given[argument]));
    double[] up = given.clone();
    double[] down = given.clone();
    up[argument] += nudge;
    down[argument] -= nudge;
    return Matrices.plus(
        new double[cells + 1],
        0.5 / nudge,
        Matrices.plus(waiting(law, up, cells, spacing), -1, waiting(law, down, cells, spacing)));
  }

  private static double[] waiting(Distribution law, double[] given, int cells, double spacing) {
    double[] waiting = new double[cells + 1];
    waiting[0] = 1;
    double before = law.excess(given, 0);
    for (int lag = 1; lag < cells; lag++) {
      double now = law.excess(given, lag * spacing);
      waiting[lag] = (before - now) / spacing;
      before = now;
    }
    return waiting;
  }

  /** The share of a cell's moves that a count holds. Cell j ends at the grid's point j + 1. */
  static double share(double[] waiting, Evidence.Datum datum, int cell) {
    return waiting[Math.max(0, Math.min(waiting.length - 1, datum.from() - cell))]
        - waiting[Math.min(waiting.length - 1, datum.to() - cell)];
  }
}
