package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.analysis.Explanation;
import org.kansen.analysis.Threshold;
import org.kansen.engine.internal.Workers;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Matrices;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.InitialState;
import org.kansen.model.internal.Localities;
import org.kansen.model.internal.ParameterValues;
import org.kansen.model.internal.Strata;
import org.kansen.problem.Problem;

/** Works out what a model says about the start of an outbreak. */
public final class Explainer {
  /** With more groups than this, immunising one alone is seldom the question. */
  private static final int MOST_GROUPS = 4;

  private static final double NUDGE = 1e-4;

  private static final int MOST_TYPES = 200;
  private static final int MOST_MEMBERS = 9;

  /** The places of the measures. The thresholds follow them, and then each group's immunity. */
  private static final int R0 = 0;

  private static final int PER_CYCLE = 1;
  private static final int GROWTH = 2;
  private static final int DOUBLING = 3;
  private static final int GENERATION = 4;
  private static final int IMMUNITY = 5;
  private static final int MEASURES = 6;

  private final CheckedModel model;
  private final NextGeneration matrix;
  private final Spread spread;
  private final List<String> groups;

  private Explainer(CheckedModel model, NextGeneration matrix) {
    this.model = model;
    this.matrix = matrix;
    this.spread = new Spread(model);
    int[] entered = matrix.entered;
    // Where one group's infections begin in two states, those are routes, not groups.
    List<List<Integer>> routes =
        model.transitions().stream()
            .filter(t -> t.infects(model) && t.from() != Flow.OUTSIDE)
            .map(t -> List.of(t.from(), t.to()))
            .distinct()
            .toList();
    boolean separate =
        routes.stream().map(route -> route.get(0)).distinct().count() == routes.size();
    groups =
        IntStream.of(
                entered.length > 1 && entered.length <= MOST_GROUPS && separate
                    ? entered
                    : new int[0])
            .mapToObj(row -> model.compartmentOf(matrix.linearisation.states()[row]).name())
            .toList();
  }

  /** Explains a model, with the thresholds of the named parameters. */
  public static Explanation explain(
      CheckedModel model, List<String> thresholds, long seed, Workers workers) {
    return explain(model, thresholds, seed, workers, false);
  }

  /** R0 and growth alone: with no simulation of noise, no attack rates and no elasticities. */
  public static Explanation briefly(CheckedModel model) {
    return explain(model, List.of(), 1, Workers.ALONE, true);
  }

  private static Explanation explain(
      CheckedModel model, List<String> thresholds, long seed, Workers workers, boolean brief) {
    thresholds.forEach(model::indexOf);
    double[] values = model.values();
    InitialState.of(model, values);
    NextGeneration matrix = NextGeneration.of(model).orElse(null);
    List<Problem> doubts = R0Doubts.of(model, matrix, values);
    if (matrix != null && !R0Doubts.ruleOut(doubts)) {
      return new Explainer(model, matrix).explain(thresholds, doubts, seed, workers, brief);
    }
    Estimate none = Estimate.of(Double.NaN);
    NextGeneration.Invasion invasion = matrix == null ? null : matrix.at(values);
    return new Explanation(
        invasion == null ? Map.of() : byCompartment(model, invasion.state.values()),
        false,
        none,
        Optional.empty(),
        1,
        none,
        Double.NaN,
        Optional.empty(),
        invasion != null && invasion.isLinear() ? Estimate.of(invasion.growthRate()) : none,
        none,
        none,
        none,
        Map.of(),
        Optional.empty(),
        List.of(),
        Map.of(),
        thresholds.stream()
            .map(name -> new Threshold(name, none, false, values[model.indexOf(name)], List.of()))
            .toList(),
        doubts);
  }

  private Explanation explain(
      List<String> names, List<Problem> doubts, long seed, Workers workers, boolean brief) {
    double[] values = spread.best();
    NextGeneration.Invasion invasion = matrix.at(values);
    int cycle = invasion.cycle();
    List<Thresholds> searches =
        names.stream().map(name -> new Thresholds(model, matrix, name, spread.varied())).toList();
    UnaryOperator<double[]> measure = parameters -> measures(parameters, cycle, searches);
    IntFunction<Estimate> results = spread.over(measure.apply(values), measure);
    List<Problem> warnings = new ArrayList<>(spread.warnings());
    warnings.addAll(doubts);
    List<Threshold> thresholds = new ArrayList<>();
    for (Thresholds search : searches) {
      Threshold threshold = search.describe(values, results.apply(MEASURES + thresholds.size()));
      thresholds.add(threshold);
      search.doubt(values).ifPresent(warnings::add);
      spread
          .doubt("the threshold of '" + threshold.parameter() + "'", threshold.value())
          .ifPresent(warnings::add);
    }
    Map<String, Estimate> byGroup = new LinkedHashMap<>();
    groups.forEach(
        group -> byGroup.put(group, results.apply(MEASURES + searches.size() + byGroup.size())));
    spread.doubt("the doubling time", results.apply(DOUBLING)).ifPresent(warnings::add);
    return new Explanation(
        byCompartment(model, invasion.state.values()),
        invasion.state.kind() == DiseaseFree.Kind.SETTLED,
        results.apply(R0),
        formula(invasion.r0()),
        cycle,
        results.apply(PER_CYCLE),
        model.isDiscrete() ? invasion.r0OfOneCase() : Double.NaN,
        model.hasNoise() && !brief
            ? Optional.of(
                new NoisyInvasion(model, matrix, values).explain(spread, seed, workers, warnings))
            : Optional.empty(),
        results.apply(GROWTH),
        results.apply(DOUBLING),
        results.apply(GENERATION),
        results.apply(IMMUNITY),
        Collections.unmodifiableMap(byGroup),
        whoInfectsWhom(invasion),
        model.strata().groups().isEmpty() || model.hasSpace() || brief
            ? List.of()
            : new AttackRates(model, matrix, invasion).over(spread),
        brief ? Map.of() : elasticities(values, invasion.r0(), workers),
        List.copyOf(thresholds),
        List.copyOf(warnings));
  }

  /**
   * In space, the seeding would fill the formula with terms that are as good as zero in a typical
   * cell.
   */
  private Optional<String> formula(double r0) {
    if (!model.hasSpace()) {
      return R0Formula.of(model, matrix);
    }
    CheckedModel unseeded = new Localities(model).unseeded();
    return NextGeneration.of(unseeded)
        .filter(own -> Math.abs(own.r0(model.values()) / r0 - 1) < 1e-4)
        .map(own -> R0Formula.of(unseeded, own))
        .orElseGet(() -> R0Formula.of(model, matrix));
  }

  private Optional<Explanation.Matrix> whoInfectsWhom(NextGeneration.Invasion invasion) {
    List<String> types =
        IntStream.of(matrix.entered)
            .mapToObj(row -> model.compartmentOf(matrix.linearisation.states()[row]).name())
            .toList();
    return Optional.ofNullable(
            types.size() > 1 && types.size() <= MOST_TYPES ? invasion.matrix(0) : null)
        .map(
            rows ->
                new Explanation.Matrix(
                    types,
                    Stream.of(rows).map(row -> Arrays.stream(row).boxed().toList()).toList()));
  }

  /** By name, the parameters that rise together: one alone, or all members of an array. */
  private Map<String, int[]> levers() {
    Map<String, int[]> levers = new LinkedHashMap<>();
    Map<String, int[]> arrays = new HashMap<>();
    for (int i = 0; i < model.parameters().size(); i++) {
      String name = model.parameters().get(i).name();
      Strata.Member member = model.strata().named().get(name);
      int[] members =
          member == null
              ? new int[0]
              : arrays.computeIfAbsent(member.of().name(), model::membersOf);
      boolean together =
          member != null && (!member.file().isEmpty() || members.length > MOST_MEMBERS);
      if (!model.script().habitat().provides(i)) {
        levers.put(together ? Strata.stem(name) : name, together ? members : new int[] {i});
      }
    }
    return levers;
  }

  private double[] measures(double[] parameters, int cycle, List<Thresholds> searches) {
    NextGeneration.Invasion invasion = matrix.at(parameters);
    double r0 = invasion.r0();
    double growth = invasion.growthRate();
    double[] measures = new double[MEASURES + searches.size() + groups.size()];
    measures[R0] = r0;
    measures[PER_CYCLE] = Math.pow(r0, cycle);
    measures[GROWTH] = growth;
    measures[DOUBLING] = growth > 0 ? Math.log(2) / growth : Double.NaN;
    measures[GENERATION] = invasion.generationTime();
    measures[IMMUNITY] = Math.max(0, 1 - 1 / r0);
    if (!groups.isEmpty()) {
      System.arraycopy(
          invasion.immunityByType(), 0, measures, MEASURES + searches.size(), groups.size());
    }
    for (int i = 0; i < searches.size(); i++) {
      measures[MEASURES + i] = searches.get(i).at(parameters);
    }
    return measures;
  }

  private static Map<String, Double> byCompartment(CheckedModel model, double[] state) {
    Map<String, Double> sizes = new LinkedHashMap<>();
    for (int i = 0; i < state.length; i++) {
      sizes.merge(model.compartmentOf(i).name(), state[i], Double::sum);
    }
    return Collections.unmodifiableMap(sizes);
  }

  /** By central differences, so that they take in a disease-free state that moves with them. */
  private Map<String, Double> elasticities(double[] values, double r0, Workers workers) {
    List<Map.Entry<String, int[]>> levers = List.copyOf(levers().entrySet());
    List<Double> all =
        workers.map(
            "elasticities",
            levers.size(),
            index -> {
              ParameterValues moving = new ParameterValues(model, levers.get(index).getValue());
              double[] present = moving.pick(values);
              double up = r0Beside(moving.at(Matrices.plus(present, NUDGE, present)), values);
              double down = r0Beside(moving.at(Matrices.plus(present, -NUDGE, present)), values);
              // A share of 1 can only go down.
              double change =
                  Double.isNaN(up)
                      ? 2 * (r0 - down)
                      : Double.isNaN(down) ? 2 * (up - r0) : up - down;
              return change / (2 * NUDGE * r0);
            });
    Map<String, Double> byName = new LinkedHashMap<>();
    IntStream.range(0, levers.size())
        .filter(index -> Math.abs(all.get(index)) > 1e-5)
        .boxed()
        .sorted(Comparator.comparing(index -> -Math.rint(1e6 * Math.abs(all.get(index)))))
        .forEach(index -> byName.put(levers.get(index).getKey(), all.get(index)));
    return Collections.unmodifiableMap(byName);
  }

  /** R0 at nearby values. If those upset a balance of births and deaths, the state is held. */
  private double r0Beside(double[] nearby, double[] values) {
    NextGeneration.Invasion there = matrix.at(nearby);
    return there.state.kind() == DiseaseFree.Kind.UNSETTLED
        ? matrix.at(nearby, matrix.at(values).state).r0()
        : there.r0();
  }
}
