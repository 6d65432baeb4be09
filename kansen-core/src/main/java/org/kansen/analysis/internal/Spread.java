package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.internal.Workers;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Sample;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.ParameterValues;
import org.kansen.model.internal.Region;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;

/**
 * Carries a fit's uncertainty into any result, by computing it again on the edge of the confidence
 * region. Changes along the region's axes add in squares, which is exact for a linear result; the
 * range is then stretched to hold the result at each point of the profiles. A posterior is carried
 * exactly, by computing the result for each of its draws.
 */
public final class Spread {
  private static final int MOST_DRAWS = 1000;
  private static final int FEWEST_DRAWS = 50;
  private static final double MOST_NUMBERS = 1e7;

  private final CheckedModel model;
  private final @Nullable Region region;
  private final int[] varied;
  private final int[] coordinates;
  private final ParameterValues values;
  private final double[] centre;

  /** Prepares for a model whose swept parameters, like those that were set, no longer vary. */
  public Spread(CheckedModel model, int... swept) {
    this.model = model;
    region = model.region();
    List<Integer> unknowns = region == null ? List.of() : region.unknowns();
    coordinates =
        IntStream.range(0, unknowns.size())
            .filter(k -> model.parameters().get(unknowns.get(k)).estimated())
            .filter(k -> IntStream.of(swept).noneMatch(index -> index == unknowns.get(k)))
            .toArray();
    varied =
        IntStream.concat(IntStream.of(swept), IntStream.of(coordinates).map(unknowns::get))
            .toArray();
    values = new ParameterValues(model, varied);
    centre = values.pick(model.values());
  }

  /** The parameters that differ between the points. */
  int[] varied() {
    return varied.clone();
  }

  /** What the fit warned of. */
  List<Problem> warnings() {
    return region == null ? List.of() : region.warnings();
  }

  /** What to say of runs with chance that are all at a fit's best values. */
  static List<Problem> leftOut(CheckedModel model) {
    Region fitted = model.region();
    if (fitted == null) {
      return List.of();
    }
    List<Problem> warnings = new ArrayList<>(fitted.warnings());
    warnings.add(
        new Problem(
            Code.DOUBTFUL_ASSUMPTION,
            "every run is at the fit's best values, so the ranges show chance alone, and not the"
                + " uncertainty of the estimates",
            "'scenarios' and 'forecast' carry both; or run without --engine to see that"
                + " uncertainty"));
    return warnings;
  }

  /** What to say of a deterministic result that rests on a fit with chance. */
  List<Problem> chanceLeftOut() {
    return region != null && region.byChance()
        ? List.of(
            new Problem(
                Code.NOISE_LEFT_OUT,
                "the fit was of the model with chance, but this result is deterministic",
                "add the fit's --engine and --dt"))
        : List.of();
  }

  /** What to say of results from {@link #sample}, if it cannot stand for a confidence region. */
  public List<Problem> sketchDoubts() {
    return region != null && isUncertain() && !isPosterior() && sketch(region).isRough()
        ? List.of(
            new Problem(
                Code.DOUBTFUL_ASSUMPTION,
                "the fit's confidence region is bent or in pieces, so draws from it are rough, and"
                    + " these intervals may be too narrow",
                "fit with --method mcmc"))
        : List.of();
  }

  /** Every parameter's value, at the best fit and the given swept values. */
  public double[] best(double... swept) {
    return values.at(chosen(swept));
  }

  private double[] chosen(double[] swept) {
    double[] chosen = centre.clone();
    System.arraycopy(swept, 0, chosen, 0, swept.length);
    return chosen;
  }

  /** Whether the parameters are uncertain, and whether that is by a posterior's draws. */
  boolean isUncertain() {
    return coordinates.length > 0;
  }

  boolean isPosterior() {
    return isUncertain() && region != null && !region.draws().isEmpty();
  }

  /** Every parameter's value in at most so many draws; or in one, if they are certain. */
  public List<double[]> sample(int count, long seed, double... swept) {
    Region known = region;
    if (known == null || !isUncertain()) {
      return List.of(best(swept));
    }
    return (known.draws().isEmpty()
            ? sketch(known).draws(count, seed)
            : thinned(known.draws(), count))
        .stream().map(point -> parameters(point, swept)).toList();
  }

  private static List<List<Double>> thinned(List<List<Double>> draws, int most) {
    int count = Math.min(most, draws.size());
    return IntStream.range(0, count)
        .mapToObj(i -> draws.get((int) ((long) i * draws.size() / count)))
        .toList();
  }

  private Sketch sketch(Region known) {
    double[] all = model.values();
    // An unknown that has since been set is no longer at the fit's centre, which its axes then
    // give.
    double[] middle =
        IntStream.range(0, known.unknowns().size())
            .mapToDouble(
                k ->
                    IntStream.of(coordinates).anyMatch(own -> own == k)
                        ? all[known.unknowns().get(k)]
                        : known.axes().get(0).get(k))
            .toArray();
    return new Sketch(
        known,
        new Coordinates(known.unknowns().stream().map(model.parameters()::get).toList(), middle));
  }

  /**
   * The results with their intervals.
   *
   * @param best the results at the best fit
   * @param compute gives the same results at other parameter values
   */
  IntFunction<Estimate> over(double[] best, UnaryOperator<double[]> compute, double... swept) {
    return over(MOST_DRAWS, best, compute, swept);
  }

  /** The same, from at most so many of a posterior's draws. */
  IntFunction<Estimate> over(
      int draws, double[] best, UnaryOperator<double[]> compute, double... swept) {
    Region known = region;
    if (known == null || coordinates.length == 0) {
      return i -> Estimate.of(best[i]);
    } else if (isPosterior()) {
      List<double[]> results =
          thinned(
                  known.draws(),
                  (int) Math.min(draws, Math.max(FEWEST_DRAWS, MOST_NUMBERS / best.length)))
              .stream()
              .map(point -> at(point, swept, compute, best.length))
              .toList();
      return IntStream.range(0, best.length)
              .mapToObj(
                  i ->
                      Sample.median(
                          results.stream().mapToDouble(result -> result[i]).toArray(),
                          known.level()))
              .toList()
          ::get;
    }
    List<double[]> results =
        edge(known).map(point -> at(point, swept, compute, best.length)).toList();
    return i -> {
      Estimate estimate =
          around(best[i], results.stream().mapToDouble(result -> result[i]).toArray());
      return known.ridge() && isVague(estimate)
          ? new Estimate(Double.NaN, estimate.lower(), estimate.upper())
          : estimate;
    };
  }

  /**
   * Whether an interval is open, or wider than half of its own middle, and so pins nothing down.
   */
  public static boolean isVague(Estimate range) {
    return !(range.upper() - range.lower() <= Math.abs(range.upper() + range.lower()) / 4);
  }

  private static Stream<List<Double>> edge(Region known) {
    return Stream.concat(known.axes().stream(), known.extremes().stream());
  }

  /** Every parameter's value at each of the points that outline a confidence region. */
  List<double[]> outline(double... swept) {
    return edge(Objects.requireNonNull(region)).map(point -> parameters(point, swept)).toList();
  }

  /** A result's interval, from its values at the points of the {@link #outline}. */
  Estimate around(double best, double[] values) {
    double rise = 0;
    double fall = 0;
    for (int axis = 0; axis < Objects.requireNonNull(region).axes().size(); axis += 2) {
      rise = Math.hypot(rise, Math.max(0, Math.max(values[axis], values[axis + 1]) - best));
      fall = Math.hypot(fall, Math.max(0, best - Math.min(values[axis], values[axis + 1])));
    }
    double lowest = Arrays.stream(values).reduce(best, Math::min);
    double lower = Math.min(lowest, best - fall);
    // Adding in squares must not take a count below zero.
    return new Estimate(
        best,
        lowest >= 0 && lower < 0 ? lowest : lower,
        Arrays.stream(values).reduce(best + rise, Math::max));
  }

  private double[] parameters(List<Double> point, double[] swept) {
    double[] chosen = chosen(swept);
    for (int k = 0; k < coordinates.length; k++) {
      chosen[swept.length + k] = point.get(coordinates[k]);
    }
    return values.at(chosen);
  }

  private double[] at(
      List<Double> point, double[] swept, UnaryOperator<double[]> compute, int size) {
    Workers.stopIfInterrupted();
    try {
      return compute.apply(parameters(point, swept));
    } catch (KansenException e) {
      // The interval is then unknown, which doubt() reports.
      double[] unknown = new double[size];
      Arrays.fill(unknown, Double.NaN);
      return unknown;
    }
  }

  /** What to say of a result that has a value at the best fit but not all through the region. */
  Optional<Problem> doubt(String name, Estimate estimate) {
    return coordinates.length == 0 || !estimate.isKnown() || !Double.isNaN(estimate.lower())
        ? Optional.empty()
        : Optional.of(
            new Problem(
                Code.UNDEFINED_OUTPUT,
                name
                    + " has no interval, because it has no value at some parameter values that the"
                    + " data allow",
                "treat it as uncertain"));
  }
}
