package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kansen.analysis.Explanation;
import org.kansen.analysis.Threshold;
import org.kansen.engine.internal.Workers;
import org.kansen.math.Estimate;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.InitialState;
import org.kansen.model.internal.ParameterValues;
import org.kansen.problem.Code;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Works out what a model says about the start of an outbreak. */
public final class Explainer {
  /** Measles, at 12 to 18, is about as high as direct transmission goes. */
  private static final double ABSURD = 50;

  private static final double NUDGE = 1e-4;
  private static final int MEASURES = 6;

  private final CheckedModel model;
  private final NextGeneration matrix;
  private final Spread spread;

  private Explainer(CheckedModel model, NextGeneration matrix) {
    this.model = model;
    this.matrix = matrix;
    this.spread = new Spread(model);
  }

  /** Explains a model, with the thresholds of the named parameters. */
  public static Explanation explain(CheckedModel model, List<String> thresholds, Workers workers) {
    thresholds.forEach(model::indexOf);
    double[] values = model.values();
    InitialState.of(model, values);
    NextGeneration matrix = NextGeneration.of(model).orElse(null);
    List<Problem> doubts = doubts(model, matrix, values);
    if (matrix != null && doubts.stream().noneMatch(doubt -> doubt.code() == Code.NO_R0)) {
      return new Explainer(model, matrix).explain(thresholds, doubts, workers);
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
        invasion != null && invasion.isLinear() ? Estimate.of(invasion.growthRate()) : none,
        none,
        none,
        none,
        Map.of(),
        thresholds.stream()
            .map(name -> new Threshold(name, none, false, values[model.indexOf(name)], List.of()))
            .toList(),
        doubts);
  }

  private Explanation explain(List<String> names, List<Problem> doubts, Workers workers) {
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
    spread.doubt("the doubling time", results.apply(3)).ifPresent(warnings::add);
    return new Explanation(
        byCompartment(model, invasion.state.values()),
        invasion.state.kind() == DiseaseFree.Kind.SETTLED,
        results.apply(0),
        new R0Formula(model, matrix).find(),
        cycle,
        results.apply(1),
        results.apply(2),
        results.apply(3),
        results.apply(4),
        results.apply(5),
        elasticities(values, invasion.r0(), workers),
        List.copyOf(thresholds),
        List.copyOf(warnings));
  }

  private double[] measures(double[] parameters, int cycle, List<Thresholds> searches) {
    NextGeneration.Invasion invasion = matrix.at(parameters);
    double r0 = invasion.r0();
    double perCycle = Math.pow(r0, cycle);
    double growth = invasion.growthRate();
    double doubling = growth > 0 ? Math.log(2) / growth : Double.NaN;
    double[] measures = {
      r0, perCycle, growth, doubling, invasion.generationTime(), Math.max(0, 1 - 1 / perCycle)
    };
    measures = Arrays.copyOf(measures, MEASURES + searches.size());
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
    List<Double> all =
        workers.map(
            "elasticities",
            values.length,
            index -> {
              ParameterValues moving = new ParameterValues(model, index);
              double up = r0Beside(moving.at(values[index] * (1 + NUDGE)), values);
              double down = r0Beside(moving.at(values[index] * (1 - NUDGE)), values);
              // A share of 1 can only go down.
              double change =
                  Double.isNaN(up)
                      ? 2 * (r0 - down)
                      : Double.isNaN(down) ? 2 * (up - r0) : up - down;
              return change / (2 * NUDGE * r0);
            });
    Map<String, Double> byName = new LinkedHashMap<>();
    IntStream.range(0, values.length)
        .filter(index -> Math.abs(all.get(index)) > 1e-5)
        .boxed()
        .sorted(Comparator.comparing(index -> -Math.rint(1e6 * Math.abs(all.get(index)))))
        .forEach(index -> byName.put(model.parameters().get(index).name(), all.get(index)));
    return Collections.unmodifiableMap(byName);
  }

  /** R0 at nearby values. If those upset a balance of births and deaths, the state is held. */
  private double r0Beside(double[] nearby, double[] values) {
    NextGeneration.Invasion there = matrix.at(nearby);
    return there.state.kind() == DiseaseFree.Kind.UNSETTLED
        ? matrix.at(nearby, matrix.at(values).state).r0()
        : there.r0();
  }

  /** What is wrong with a model's R0 at the given values, or why it has none. */
  public static List<Problem> doubts(
      CheckedModel model, @Nullable NextGeneration matrix, double[] values) {
    Flow infection = model.flows().stream().filter(Flow::infects).findFirst().orElse(null);
    if (infection == null) {
      return noR0(
          "no flow makes new infections",
          "write 'infect' in place of 'flow' on each line that does",
          null);
    } else if (matrix == null) {
      String limit = Words.count(NextGeneration.MOST_INFECTED, "infected state");
      return noR0("the model has more than " + limit, "use fewer compartments or stages", null);
    }
    NextGeneration.Invasion invasion = matrix.at(values);
    double r0 = invasion.r0();
    if (r0 == Double.POSITIVE_INFINITY) {
      return noR0(
          "some of the infected stay infectious for ever",
          "add a flow by which they recover or die",
          null);
    } else if (Double.isNaN(r0) || !invasion.isLinear()) {
      return noR0(
          "while infection is rare, some rate is negative, undefined or not in proportion to the"
              + " infected",
          "check the signs of the parameters, and that each denominator is above zero when nobody"
              + " is infected",
          infection.place());
    }
    List<Problem> doubts = new ArrayList<>();
    if (invasion.state.kind() == DiseaseFree.Kind.UNSETTLED) {
      doubts.add(
          new Problem(
              Code.DISEASE_FREE_STATE,
              "without infection the population keeps changing, or only drains, so R0 is for its"
                  + " initial state",
              "set the initial values to the moment that matters"));
    }
    if (r0 > ABSURD) {
      doubts.add(absurd(model, r0, invasion.state.values(), infection));
    }
    return List.copyOf(doubts);
  }

  private static List<Problem> noR0(String cause, String remedy, @Nullable Place place) {
    return List.of(new Problem(Code.NO_R0, "there is no R0, because " + cause, remedy, place));
  }

  private static Problem absurd(CheckedModel model, double r0, double[] state, Flow infection) {
    double population = Arrays.stream(state).sum();
    String remedy =
        population > ABSURD / 5 && r0 / population < ABSURD
            ? "is a division by the population missing, as in beta * S * I / N? With it R0 would be"
                + " about "
                + Words.number(r0 / population, 3)
            : "check that every rate is per "
                + model.unit().word()
                + ", and that no duration stands where a rate should";
    return new Problem(
        Code.ABSURD_R0,
        "R0 is " + Words.number(r0) + ", far above that of measles (12 to 18)",
        remedy,
        infection.place());
  }
}
