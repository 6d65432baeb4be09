package org.kansen.analysis.internal;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kansen.analysis.Ensemble;
import org.kansen.analysis.Sweep;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.engine.internal.Recipe;
import org.kansen.engine.internal.Workers;
import org.kansen.math.Estimate;
import org.kansen.model.Timeline;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.ParameterValues;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Runs a model over a grid of values of one or two parameters. */
public final class Sweeper {
  /** The most points in a grid. */
  private static final int MOST_POINTS = 250_000;

  private static final double[] NO_TIMES = {};

  private record Point(Sweep.Row row, double step, List<Problem> warnings) {}

  /** Runs one point of the grid. */
  private interface Runner {
    Point run(double[] swept, double[] parameters, double end, Workers workers);
  }

  /** The grid's points, for a cluster. */
  private record Points(
      CheckedModel model,
      List<Sweep.Axis> axes,
      double until,
      boolean untilDate,
      Optional<ChanceOptions> chance)
      implements Recipe<Point> {
    @Override
    public IntFunction<Point> prepare() {
      Sweeper sweeper = new Sweeper(this);
      return index -> sweeper.point(index, Workers.ALONE);
    }
  }

  private final List<Sweep.Axis> axes;
  private final CheckedModel model;
  private final Timeline calendar;
  private final ParameterValues values;
  private final double until;
  private final boolean untilDate;
  private final Runner runner;
  private final Optional<NextGeneration> matrix;
  private final Spread spread;

  private Sweeper(Points points) {
    model = points.model;
    axes = points.axes;
    until = points.until;
    untilDate = points.untilDate;
    calendar = model.timeline();
    Optional<ChanceOptions> chance = points.chance;
    spread =
        new Spread(
            model, axes.stream().mapToInt(axis -> model.indexToVary(axis.parameter())).toArray());
    values = new ParameterValues(model, spread.varied());
    Rows.checkEnd(model, until);
    runner =
        chance.isPresent()
            ? withChance(new Ensembler(model, chance.get()), chance.get())
            : solving(new Simulator(model));
    matrix = NextGeneration.of(model);
  }

  /**
   * Runs to the given time at each point of the grid.
   *
   * @param untilDate whether that is the time of a date, on which every run ends whatever its start
   * @param chance how to run each point with chance; every point has the same random numbers
   */
  public static Sweep sweep(
      CheckedModel model,
      List<Sweep.Axis> axes,
      double until,
      boolean untilDate,
      Optional<ChanceOptions> chance,
      Workers workers) {
    long points = axes.stream().mapToLong(axis -> axis.values().size()).reduce(1, (a, b) -> a * b);
    boolean distinct = axes.stream().map(Sweep.Axis::parameter).distinct().count() == axes.size();
    if (axes.isEmpty() || axes.size() > 2 || !distinct || points == 0) {
      throw new KansenException(
          Code.BAD_OPTION,
          "a sweep varies one parameter, or two different ones",
          "give each some values, as in --vary q=1:7:0.5");
    } else if (points > MOST_POINTS) {
      throw tooMany((double) points);
    }
    Points grid = new Points(model, List.copyOf(axes), until, untilDate, chance);
    Sweeper sweeper = new Sweeper(grid);
    // The cores share out the points or, if those are few, each point's runs.
    List<Point> all =
        chance.isPresent() && points < 4L * workers.cores()
            ? workers
                .withThreads(1)
                .map("points", (int) points, i -> sweeper.point(i, workers.silent()))
            : workers.map("points", (int) points, i -> sweeper.point(i, Workers.ALONE), grid);
    List<Problem> warnings =
        new ArrayList<>(chance.isPresent() ? Spread.leftOut(model) : sweeper.spread.warnings());
    warnings.addAll(chance.isPresent() ? List.of() : model.leftOut());
    warnings.addAll(sweeper.summarise(all));
    if (sweeper.matrix.isPresent()) {
      warnings.addAll(
          R0Doubts.of(model, sweeper.matrix.get(), sweeper.spread.best(sweeper.valuesAt(0))));
    }
    double step = all.stream().mapToDouble(Point::step).min().orElseThrow();
    return new Sweep(
        sweeper.axes, all.stream().map(Point::row).toList(), step, List.copyOf(warnings));
  }

  /** The values from one to another in even steps, without the errors of adding in binary. */
  public static List<Double> range(double from, double to, double step) {
    double count = Math.floor((to - from) / step + 1e-9) + 1;
    if (!(count >= 1) || step == 0 || !Double.isFinite(from + to + step)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "steps of "
              + Words.number(step)
              + " do not lead from "
              + Words.number(from)
              + " to "
              + Words.number(to),
          "write FROM:TO:STEP, as in 1:7:0.5");
    } else if (count > MOST_POINTS) {
      throw tooMany(count);
    }
    return IntStream.range(0, (int) count)
        .mapToObj(
            i ->
                BigDecimal.valueOf(step)
                    .multiply(BigDecimal.valueOf(i))
                    .add(BigDecimal.valueOf(from))
                    .doubleValue())
        .toList();
  }

  private static KansenException tooMany(double points) {
    return new KansenException(
        Code.LIMIT_EXCEEDED,
        "a sweep of "
            + Words.count(points, "point")
            + " is past the limit of "
            + Words.number(MOST_POINTS),
        "use a larger step");
  }

  private double[] valuesAt(int index) {
    double[] values = new double[axes.size()];
    for (int k = axes.size() - 1, rest = index; k >= 0; k--) {
      List<Double> choices = axes.get(k).values();
      values[k] = choices.get(rest % choices.size());
      rest /= choices.size();
    }
    return values;
  }

  private Point point(int index, Workers workers) {
    double[] swept = valuesAt(index);
    double[] best = onTheirDates(spread.best(swept));
    double end = until + (untilDate ? model.headStart(best, calendar) : 0);
    try {
      Rows.checkEnd(model, end);
      return runner.run(swept, best, end, workers);
    } catch (KansenException e) {
      throw new KansenException(
          e.problems().stream().map(problem -> at(problem, index, 0)).toList());
    }
  }

  private Runner solving(Simulator simulator) {
    return (swept, best, end, workers) -> {
      Simulator.Result result = simulator.once(best, NO_TIMES, end);
      int infections = result.numbers().length - 1;
      IntFunction<Estimate> estimates =
          spread.over(
              withR0(result.numbers(), best),
              other -> {
                double[] dated = onTheirDates(other);
                return withR0(simulator.onSameDates(dated, best, NO_TIMES, end), dated);
              },
              swept);
      Sweep.Row row =
          new Sweep.Row(
              Arrays.stream(swept).boxed().toList(),
              estimates.apply(infections + 1),
              Outcomes.of(model, estimates),
              estimates.apply(infections),
              Optional.empty());
      return new Point(row, Double.NaN, result.warnings());
    };
  }

  private Runner withChance(Ensembler ensembler, ChanceOptions options) {
    return (swept, best, end, workers) -> {
      Ensemble runs = ensembler.at(best, new Rows(model, end, end), options, List.of(), workers);
      Sweep.Row row =
          new Sweep.Row(
              Arrays.stream(swept).boxed().toList(),
              Estimate.of(
                  options.engine() == Engine.NETWORK
                      ? Connectivities.of(model, best, options.seed()).r0()
                      : r0(best)),
              runs.outputs(),
              runs.infections(),
              runs.extinction());
      return new Point(row, runs.step(), runs.warnings());
    };
  }

  private double r0(double[] parameters) {
    double r0 = matrix.isPresent() ? matrix.get().r0(parameters) : Double.NaN;
    return Double.isFinite(r0) ? r0 : Double.NaN;
  }

  /** The parameters, with each swept date moved to its time on their own clock. */
  private double[] onTheirDates(double[] parameters) {
    double[] chosen = values.pick(parameters);
    for (int k = 0; k < axes.size(); k++) {
      chosen[k] += axes.get(k).dates() ? model.headStart(parameters, calendar) : 0;
    }
    return values.at(chosen);
  }

  private double[] withR0(double[] numbers, double[] parameters) {
    double[] longer = Arrays.copyOf(numbers, numbers.length + 1);
    longer[numbers.length] = r0(parameters);
    return longer;
  }

  /** Each kind of warning once, with the first point that raised it. */
  private List<Problem> summarise(List<Point> points) {
    Map<String, Integer> firsts = new LinkedHashMap<>();
    Map<String, Integer> counts = new HashMap<>();
    for (int i = 0; i < points.size(); i++) {
      for (Problem warning : points.get(i).warnings) {
        firsts.putIfAbsent(kindOf(warning), i);
        counts.merge(kindOf(warning), 1, Integer::sum);
      }
    }
    List<Problem> warnings = new ArrayList<>();
    firsts.forEach(
        (kind, index) ->
            points.get(index).warnings.stream()
                .filter(warning -> kindOf(warning).equals(kind))
                .forEach(
                    warning -> warnings.add(at(warning, index, counts.getOrDefault(kind, 1) - 1))));
    return warnings;
  }

  private static String kindOf(Problem warning) {
    boolean byMessage = warning.place() == null && warning.code() != Code.COARSE_STEP;
    return warning.code().id() + (byMessage ? warning.message() : warning.place());
  }

  private Problem at(Problem problem, int index, int others) {
    double[] values = valuesAt(index);
    List<String> settings =
        IntStream.range(0, values.length)
            .mapToObj(k -> axes.get(k).parameter() + " = " + Words.number(values[k], 8))
            .toList();
    String where =
        "at "
            + String.join(", ", settings)
            + (others == 0 ? "" : " and " + Words.count(others, "other point"));
    return new Problem(
        problem.code(), where + ", " + problem.message(), problem.remedy(), problem.place());
  }

  /** The same, with every run ending on a date. */
  public static Sweep sweep(
      CheckedModel model,
      List<Sweep.Axis> axes,
      LocalDate until,
      Optional<ChanceOptions> chance,
      Workers workers) {
    return sweep(model, axes, model.evaluate(until.toString(), "until"), true, chance, workers);
  }
}
