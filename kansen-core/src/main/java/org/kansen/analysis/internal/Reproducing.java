package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.analysis.Reproduction;
import org.kansen.engine.internal.ode.Needs;
import org.kansen.engine.internal.ode.Samples;
import org.kansen.engine.internal.ode.Solver;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Perron;
import org.kansen.model.Timeline;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.Parameter;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.KansenException;

/**
 * Follows R along a solution, by the next-generation matrix with that moment's rates and states.
 */
public final class Reproducing {
  /**
   * R costs the cube of the infected states at each time, so a large model has fewer times, or
   * none.
   */
  private static final int MOST_INFECTED = 400;

  private static final double MOST_WORK = 2e8;
  private static final int MOST_TIMES = 400;
  private static final int MOST_SEPARATE = 8;
  private static final int DRAWS = 200;

  private final CheckedModel model;
  private final NextGeneration matrix;
  private final Solver solver;
  private final int[] totals;
  private final int width;

  private Reproducing(CheckedModel model) {
    this.model = model;
    totals =
        Walk.indices(Transition.rates(model.transitions()), Expr.Kind.TOTAL).stream().toArray();
    // The time and the totals become further parameters, which the matrix does not hold at zero.
    int known = model.parameters().size();
    List<Parameter> parameters = new ArrayList<>(model.parameters());
    parameters.addAll(Collections.nCopies(1 + totals.length, Parameter.hidden(Algebra.ZERO)));
    CheckedModel open =
        model
            .withParameters(
                parameters,
                Stream.concat(
                        model.order().stream(), IntStream.range(known, parameters.size()).boxed())
                    .toList())
            .withOwnTransitions(
                Transition.rewritten(
                    model.transitions(),
                    all -> Walk.substitute(all, v -> asParameter(v, known, totals))));
    matrix = NextGeneration.of(open).orElseThrow();
    solver = new Solver(model, Needs.states());
    width =
        matrix.entered.length > 1 && matrix.entered.length <= MOST_SEPARATE
            ? 2 + matrix.entered.length
            : 1;
  }

  private static Expr asParameter(Expr.Variable variable, int first, int[] totals) {
    return switch (variable.kind()) {
      case TIME -> Expr.Kind.PARAMETER.at(first);
      case TOTAL ->
          Expr.Kind.PARAMETER.at(
              first + 1 + Math.max(0, Arrays.binarySearch(totals, variable.index())));
      default -> variable;
    };
  }

  /** R at even times, unless the model has none, is too large, or cannot be solved. */
  public static Optional<Reproduction> of(CheckedModel model, double until, double every) {
    int infected = Infected.states(model).cardinality();
    if (model.hasSpace() || infected == 0 || infected > MOST_INFECTED) {
      return Optional.empty();
    }
    double most =
        Math.max(
            20,
            Math.min(
                MOST_TIMES,
                MOST_WORK / Math.pow(infected, 3) / (model.region() == null ? 1 : DRAWS)));
    double[] times = new Rows(model, until, every * Math.ceil(until / every / most)).times;
    try {
      return Optional.of(new Reproducing(model).over(times))
          .filter(course -> course.values().stream().anyMatch(Estimate::isKnown));
    } catch (KansenException e) {
      return Optional.empty();
    }
  }

  private Reproduction over(double[] times) {
    Spread spread = new Spread(model);
    double[] best = at(spread.best(), times);
    Timeline calendar = model.timeline(spread.best());
    IntFunction<Estimate> estimates =
        spread.over(
            DRAWS,
            best,
            other -> {
              double later = model.headStart(other, calendar);
              return at(
                  other, Arrays.stream(times).map(time -> Math.max(0, time + later)).toArray());
            });
    IntFunction<List<Estimate>> column =
        offset ->
            IntStream.range(0, times.length)
                .mapToObj(row -> estimates.apply(row * width + offset))
                .toList();
    Map<String, List<Estimate>> separate = new LinkedHashMap<>();
    boolean apart =
        width > 1 && IntStream.range(0, times.length).noneMatch(row -> best[row * width + 1] > 0);
    for (int type = 0; apart && type < width - 2; type++) {
      separate.put(
          model.compartmentOf(matrix.linearisation.states()[matrix.entered[type]]).name(),
          column.apply(2 + type));
    }
    return new Reproduction(
        Arrays.stream(times).boxed().toList(),
        column.apply(0),
        Collections.unmodifiableMap(separate));
  }

  /**
   * For each time R; and with a few types, the matrix's sum off its diagonal, and that diagonal.
   */
  private double[] at(double[] parameters, double[] times) {
    int block = solver.layout().block();
    double until = times[times.length - 1];
    double[] course =
        solver
            .solve(parameters, until, Solver.ACCURACY, any -> new Samples(times, block, until, 0))
            .observer()
            .values();
    double[] results = new double[times.length * width];
    for (int row = 0; row < times.length; row++) {
      double[] moment = Arrays.copyOf(parameters, parameters.length + 1 + totals.length);
      moment[parameters.length] = times[row];
      for (int k = 0; k < totals.length; k++) {
        moment[parameters.length + 1 + k] =
            course[row * block + solver.layout().totalOf(totals[k])];
      }
      double[][] cases =
          matrix.during(
              moment,
              Arrays.stream(course, row * block, row * block + model.stateCount())
                  .map(size -> Math.max(0, size))
                  .toArray());
      if (cases == null) {
        Arrays.fill(results, row * width, (row + 1) * width, Double.NaN);
        continue;
      }
      results[row * width] = cases.length == 0 ? 0 : Math.max(0, Perron.root(cases));
      for (int i = 0; i < width - 2; i++) {
        results[row * width + 1] += Arrays.stream(cases[i]).sum() - cases[i][i];
        results[row * width + 2 + i] = cases[i][i];
      }
    }
    return results;
  }
}
