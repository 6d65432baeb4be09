package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.kansen.analysis.Comparison;
import org.kansen.analysis.Outcome;
import org.kansen.analysis.internal.Trials.Trial;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.internal.Workers;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Sample;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.Scenario;
import org.kansen.model.internal.Strata;
import org.kansen.model.internal.Summary;
import org.kansen.model.internal.expr.Derivatives;
import org.kansen.model.internal.expr.Expr;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Problems;
import org.kansen.problem.internal.Words;

/** Runs each scenario and the baseline on the same parameter draws and random numbers. */
public final class Comparer {
  private static final int INTERVALS = 100;
  private static final int DRAWS = 1000;

  /** With chance, the runs have at most so many draws of the parameters among them. */
  private static final int DRAWS_WITH_CHANCE = 250;

  private final CheckedModel baseline;
  private final Optional<ChanceOptions> chance;
  private final Workers workers;
  private final Spread spread;
  private final List<double[]> draws;

  /** Whether the draws are the points that outline a confidence region. */
  private final boolean outlined;

  private final Rows rows;
  private final double level;
  private final Map<String, int[]> curves = new LinkedHashMap<>();
  private final List<Problem> warnings = new ArrayList<>();
  private double step = Double.NaN;

  /** Prepares to run up to a time. */
  public Comparer(
      CheckedModel model,
      double until,
      Optional<ChanceOptions> chance,
      long seed,
      Workers workers) {
    baseline = model.under(Scenario.BASELINE);
    this.chance = chance;
    this.workers = workers;
    Rows.checkEnd(baseline, until);
    rows =
        new Rows(
            baseline,
            until,
            until > INTERVALS / 5.0 ? Math.ceil(until / INTERVALS) : until / INTERVALS);
    spread = new Spread(baseline);
    outlined = chance.isEmpty() && spread.isUncertain() && !spread.isPosterior();
    draws =
        outlined
            ? spread.outline()
            : spread.sample(
                chance.map(options -> Math.min(options.runs(), DRAWS_WITH_CHANCE)).orElse(DRAWS),
                seed);
    level = chance.map(ChanceOptions::level).orElse(model.level().orElse(0.95));
    warnings.addAll(spread.warnings());
    warnings.addAll(chance.isPresent() ? spread.sketchDoubts() : model.leftOut());
    warnings.addAll(chance.isPresent() ? List.of() : spread.chanceLeftOut());
    addCurve(Infected.states(baseline));
    baseline.summaries().stream()
        .filter(
            summary ->
                summary.kind() == Summary.Kind.PEAK
                    && summary.quantity().kinds() == Expr.Kind.STATE.bit())
        .map(summary -> Derivatives.byState(List.of(summary.quantity())).get(0))
        .filter(slopes -> slopes.values().stream().allMatch(slope -> slope.is(1)))
        .limit(3)
        .forEach(
            slopes -> {
              BitSet states = new BitSet();
              slopes.keySet().forEach(states::set);
              addCurve(states);
            });
  }

  private void addCurve(BitSet states) {
    int[] members =
        IntStream.range(0, baseline.compartments().size())
            .filter(i -> states.get(baseline.compartments().get(i).firstState()))
            .toArray();
    List<String> names =
        IntStream.of(members).mapToObj(i -> baseline.compartments().get(i).name()).toList();
    List<String> stems = names.stream().map(Strata::stem).distinct().toList();
    boolean whole =
        baseline.compartments().stream()
                .filter(each -> stems.contains(Strata.stem(each.name())))
                .count()
            == members.length;
    if (members.length > 0) {
      curves.put(String.join(" + ", whole ? stems : names), members);
    }
  }

  /** Compares the named scenarios with the baseline. */
  public Comparison compare(List<String> names) {
    if (names.isEmpty()) {
      throw new KansenException(
          Code.INCOMPLETE_MODEL,
          "the model has no scenario to compare",
          "add a line such as: scenario faster: q = 3 from 2014-09-01",
          Place.of(baseline.source().file(), 0));
    }
    names.forEach(baseline::under);
    List<Trial> usual = trials(baseline);
    List<Comparison.Scenario> scenarios =
        new ArrayList<>(List.of(summary(Scenario.BASELINE, usual, usual)));
    for (String name : names) {
      scenarios.add(summary(name, trials(baseline.under(name)), usual));
      if (scenarios.get(scenarios.size() - 1).results().stream()
          .allMatch(
              result ->
                  result.difference().value() == 0
                      && !(result.difference().upper() > result.difference().lower()))) {
        warnings.add(
            new Problem(
                Code.DOUBTFUL_ASSUMPTION,
                "the scenario " + Words.quote(name) + " changes no result",
                "check that it begins before the run ends, and changes a parameter that is used"));
      }
    }
    return new Comparison(
        List.copyOf(scenarios),
        Arrays.stream(rows.times).boxed().toList(),
        draws.size(),
        chance.isPresent() ? usual.size() : draws.size(),
        step,
        Problems.condensed(warnings));
  }

  private List<Trial> trials(CheckedModel model) {
    String name = model.scenario().orElse(Scenario.BASELINE);
    UnaryOperator<Problem> named =
        problem ->
            new Problem(
                problem.code(),
                "in " + Words.quote(name) + ", " + problem.message(),
                problem.remedy(),
                problem.place());
    Trials trials =
        new Trials(
            model,
            spread.best(),
            chance.isPresent() || spread.isUncertain() ? draws : List.of(),
            rows,
            List.copyOf(curves.values()),
            chance);
    try {
      List<Trials.Lot> lots = workers.map(name, trials.lots(), trials.prepare(), trials);
      step = lots.get(0).step();
      lots.get(0).warnings().stream()
          .filter(
              problem ->
                  warnings.stream().noneMatch(known -> known.message().endsWith(problem.message())))
          .map(named)
          .toList()
          .forEach(warnings::add);
      return lots.stream().flatMap(lot -> lot.trials().stream()).toList();
    } catch (KansenException e) {
      throw new KansenException(e.problems().stream().map(named).toList());
    }
  }

  private Estimate estimate(double[] values) {
    if (chance.isPresent()) {
      Sample sample = new Sample(Arrays.stream(values).filter(Double::isFinite).toArray());
      return sample.around(sample.mean(), level);
    } else if (values.length == 1) {
      return Estimate.of(values[0]);
    }
    double[] others = Arrays.copyOfRange(values, 1, values.length);
    return outlined ? spread.around(values[0], others) : Sample.median(others, level);
  }

  private Comparison.Scenario summary(String name, List<Trial> trials, List<Trial> usual) {
    IntFunction<Estimate> value =
        i -> estimate(trials.stream().mapToDouble(trial -> trial.results()[i]).toArray());
    List<Outcome> outcomes = new ArrayList<>(Outcomes.of(baseline, value));
    outcomes.add(new Outcome("infections", value.apply(outcomes.size()), false, false));
    List<Comparison.Result> results =
        IntStream.range(0, outcomes.size())
            .mapToObj(
                i -> {
                  // What differs by no more than the solver's error is the same.
                  double[] gaps =
                      IntStream.range(0, trials.size())
                          .mapToDouble(
                              k ->
                                  Math.abs(trials.get(k).results()[i] - usual.get(k).results()[i])
                                          <= 1e-7 * Math.abs(usual.get(k).results()[i])
                                      ? 0
                                      : trials.get(k).results()[i] - usual.get(k).results()[i])
                          .toArray();
                  return new Comparison.Result(
                      outcomes.get(i),
                      estimate(gaps),
                      Arrays.stream(outlined ? new double[0] : gaps)
                          .filter(Double::isFinite)
                          .map(gap -> gap < 0 ? 1 : 0)
                          .average()
                          .orElse(Double.NaN));
                })
            .toList();
    List<Trial> traced = trials.stream().filter(trial -> trial.curves().length > 0).toList();
    Map<String, List<Estimate>> courses = new LinkedHashMap<>();
    for (String curve : curves.keySet()) {
      int first = courses.size() * rows.size();
      courses.put(
          curve,
          IntStream.range(first, first + rows.size())
              .mapToObj(
                  cell ->
                      estimate(
                          traced.stream().mapToDouble(trial -> trial.curves()[cell]).toArray()))
              .toList());
    }
    return new Comparison.Scenario(name, results, Collections.unmodifiableMap(courses));
  }
}
