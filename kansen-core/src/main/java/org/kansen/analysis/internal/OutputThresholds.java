package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.exception.MathIllegalStateException;
import org.kansen.analysis.OutputThreshold;
import org.kansen.engine.internal.Workers;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Roots;
import org.kansen.math.internal.Sample;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Event;
import org.kansen.model.internal.Output;
import org.kansen.model.internal.Parameter;
import org.kansen.model.internal.ParameterValues;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/** Finds the value of one parameter at which an output reaches a limit. */
public final class OutputThresholds {
  private static final int POINTS = 60;
  private static final int DRAWS = 200;
  private static final double[] NO_TIMES = {};

  private final CheckedModel model;
  private final Parameter parameter;
  private final int index;
  private final int output;
  private final double limit;
  private final double until;
  private final boolean isTime;
  private final Simulator simulator;
  private final Spread spread;
  private final ParameterValues values;
  private final double[] grid;

  /** Prepares to search, with runs up to a time. */
  public OutputThresholds(
      CheckedModel model, String name, String outputName, double limit, double until) {
    this.model = model;
    this.limit = limit;
    this.until = until;
    index = model.indexToVary(name);
    parameter = model.parameters().get(index);
    List<String> outputs =
        Stream.concat(model.outputs().stream().map(Output::name), Stream.of("infections")).toList();
    output = outputs.indexOf(model.strata().meant(outputName));
    if (output < 0) {
      throw new KansenException(
          Code.UNKNOWN_NAME,
          "there is no output " + Words.quote(outputName) + " in " + model.source().file(),
          Suggestions.remedy(outputName, outputs, "it has " + Words.list(outputs)));
    }
    Rows.checkEnd(model, until);
    simulator = new Simulator(model);
    spread = new Spread(model, index);
    values = new ParameterValues(model, spread.varied());
    List<Expr> running = new ArrayList<>(Transition.rates(model.transitions()));
    running.addAll(Event.expressions(model.script().events()));
    Expr self = Expr.Kind.PARAMETER.at(index);
    isTime =
        parameter.isDate()
            || Walk.postOrder(running).stream()
                .anyMatch(
                    part ->
                        part instanceof Expr.Apply apply
                            && (apply.op().compares() || apply.op() == Op.SUBTRACT)
                            && apply.args().containsAll(List.of(self, Algebra.TIME)));
    double present = model.values()[index];
    grid =
        IntStream.rangeClosed(0, POINTS)
            .mapToDouble(
                k ->
                    isTime
                        ? until * k / POINTS
                        : Double.isFinite(parameter.upper() - parameter.lower())
                            ? parameter.lower()
                                + (parameter.upper() - parameter.lower()) * k / POINTS
                            : k == 0
                                ? 0
                                : present == 0
                                    ? Math.pow(10, (k - 20) / 5.0)
                                    : present * Math.pow(10, (k - 36) / 12.0))
            .sorted()
            .toArray();
  }

  /** How far the output is past its limit. A date stays that date when the start moves. */
  private DoubleUnaryOperator excess(double[] parameters, double[] best) {
    double later = parameter.isDate() ? model.headStart(parameters, model.timeline(best)) : 0;
    return value -> {
      double[] chosen = values.pick(parameters);
      chosen[0] = value + later;
      try {
        return simulator.onSameDates(values.at(chosen), best, NO_TIMES, until)[output] - limit;
      } catch (KansenException e) {
        return Double.NaN;
      }
    };
  }

  private static double root(DoubleUnaryOperator excess, double from, double to) {
    try {
      return Roots.between(excess, from, to);
    } catch (MathIllegalArgumentException | MathIllegalStateException undefinedBetween) {
      return Double.NaN;
    }
  }

  /** Searches. */
  public OutputThreshold find(long seed, Workers workers) {
    double present = model.values()[index];
    double[] best = spread.best(present);
    DoubleUnaryOperator excess = excess(best, best);
    List<Double> excesses =
        workers.map("threshold", grid.length, k -> excess.applyAsDouble(grid[k]));
    List<Integer> cells =
        IntStream.range(0, POINTS)
            .filter(
                k ->
                    Double.isFinite(excesses.get(k) + excesses.get(k + 1))
                        && (excesses.get(k) > 0) != (excesses.get(k + 1) > 0))
            .boxed()
            .sorted(
                Comparator.comparingDouble(k -> Math.abs((grid[k] + grid[k + 1]) / 2 - present)))
            .toList();
    String outputName =
        output < model.outputs().size() ? model.outputs().get(output).name() : "infections";
    String name = Words.quote(outputName);
    List<Problem> warnings = new ArrayList<>();
    Estimate estimate = Estimate.of(Double.NaN);
    boolean underBelow = !cells.isEmpty() && excesses.get(cells.get(0)) <= 0;
    if (cells.isEmpty()) {
      warnings.add(noCrossing(name, excesses));
    } else {
      int cell = cells.get(0);
      estimate =
          withInterval(
              root(excess, grid[cell], grid[cell + 1]), cell, underBelow, seed, workers, warnings);
      double[] chosen = values.pick(best);
      chosen[0] = grid[underBelow ? cell : cell + 1];
      simulator.once(values.at(chosen), NO_TIMES, until).warnings().stream()
          .filter(
              warning ->
                  warning.code() == Code.UNFINISHED_OUTBREAK && warning.message().startsWith(name))
          .forEach(
              warning ->
                  warnings.add(
                      new Problem(
                          warning.code(),
                          "at the threshold, " + warning.message(),
                          warning.remedy())));
    }
    if (cells.size() > 1) {
      warnings.add(
          new Problem(
              Code.SEVERAL_OPTIMA,
              name
                  + " also crosses its limit with "
                  + Words.quote(parameter.name())
                  + " at "
                  + Words.list(
                      cells.stream()
                          .skip(1)
                          .map(cell -> Words.number(root(excess, grid[cell], grid[cell + 1])))
                          .toList()),
              "see the chart; the value given is the one nearest the present"));
    }
    return new OutputThreshold(
        parameter.name(),
        outputName,
        limit,
        estimate,
        underBelow,
        isTime,
        Arrays.stream(grid).boxed().toList(),
        excesses.stream().map(each -> each + limit).toList(),
        List.copyOf(warnings));
  }

  private Problem noCrossing(String name, List<Double> excesses) {
    DoubleSummaryStatistics range =
        excesses.stream()
            .mapToDouble(each -> each + limit)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (range.getCount() == 0 || (range.getMin() <= limit && range.getMax() > limit)) {
      return new Problem(
          Code.NO_THRESHOLD,
          name
              + " has no value "
              + (range.getCount() == 0 ? "for any " : "where it passes its limit, for ")
              + Words.quote(parameter.name())
              + " from "
              + Words.number(grid[0])
              + " to "
              + Words.number(grid[POINTS]),
          "run the model at such a value, and see its errors and warnings");
    }
    return new Problem(
        Code.NO_THRESHOLD,
        name
            + (range.getMin() > limit ? " is over " : " is under ")
            + Words.number(limit)
            + " for every value of "
            + Words.quote(parameter.name())
            + " from "
            + Words.number(grid[0])
            + " to "
            + Words.number(grid[POINTS])
            + (range.getMax() - range.getMin() <= 1e-6 * Math.abs(range.getMax())
                ? ", which does not move it"
                : "; it runs from "
                    + Words.number(range.getMin())
                    + " to "
                    + Words.number(range.getMax())),
        model.scenarios().isEmpty() || model.scenario().isPresent()
            ? "try another parameter, or a longer run"
            : "if only a scenario reads it, add --scenario; or try another parameter, or a longer"
                + " run");
  }

  private Estimate withInterval(
      double central,
      int cell,
      boolean underBelow,
      long seed,
      Workers workers,
      List<Problem> warnings) {
    if (!spread.isUncertain()) {
      return Estimate.of(central);
    }
    double present = model.values()[index];
    List<double[]> draws =
        spread.isPosterior() ? spread.sample(DRAWS, seed, present) : spread.outline(present);
    double[] roots =
        workers
            .map(
                "threshold",
                draws.size(),
                k -> follow(excess(draws.get(k), spread.best(present)), cell, underBelow))
            .stream()
            .mapToDouble(root -> root)
            .toArray();
    double outside =
        Arrays.stream(roots)
            .map(root -> root == grid[0] || root == grid[POINTS] ? 1 : 0)
            .average()
            .orElseThrow();
    double level = model.level().orElseThrow();
    if (outside > (spread.isPosterior() ? (1 - level) / 2 : 0)) {
      warnings.add(
          new Problem(
              Code.NO_THRESHOLD,
              "in "
                  + Words.percent(outside)
                  + " of the draws no value of "
                  + Words.quote(parameter.name())
                  + " brings the output to its limit, so the interval ends where the search did",
              "treat that end as open"));
    }
    return spread.isPosterior() ? Sample.median(roots, level) : spread.around(central, roots);
  }

  /**
   * One draw's crossing, found by walking from the central one. Without one, it is the grid's end.
   */
  private double follow(DoubleUnaryOperator excess, int cell, boolean underBelow) {
    boolean over = excess.applyAsDouble(grid[cell]) > 0;
    int direction = over == underBelow ? -1 : 1;
    for (int k = cell + direction; k >= 0 && k <= POINTS; k += direction) {
      double there = excess.applyAsDouble(grid[k]);
      if (Double.isNaN(there) || (there > 0) != over) {
        return Double.isNaN(there) ? there : root(excess, grid[k - direction], grid[k]);
      }
    }
    return grid[direction < 0 ? 0 : POINTS];
  }
}
