package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.jspecify.annotations.Nullable;
import org.kansen.analysis.Wave;
import org.kansen.math.Estimate;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Dispersal;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.Localities;
import org.kansen.model.internal.Nearness;
import org.kansen.model.internal.Parameter;
import org.kansen.model.internal.Space;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * The speed of a front that is pulled by its leading edge. Infection that falls as exp(-λx) feels
 * near(…) multiplied by the kernel's generating function, and grows at some rate r(λ); the speed is
 * the least r(λ) / λ (Diekmann 1979; Weinberger 1982).
 */
public final class Waves {
  private static final int MOST_PLACES = 200;

  private final CheckedModel model;
  private final Space space;
  private final @Nullable NextGeneration matrix;

  private Waves(CheckedModel model) {
    this.model = model;
    space = Objects.requireNonNull(model.space());
    int known = model.parameters().size();
    BitSet infected = Infected.states(model);
    // What the uninfected add to a near(…) is the same everywhere, and is felt as it is.
    UnaryOperator<Expr> tilted =
        part -> {
          if (!Nearness.isNear(part)) {
            return part;
          }
          Expr operand = ((Expr.Apply) part).arg(0);
          Expr level = Infected.without(infected, List.of(operand)).get(0);
          return Algebra.add(
              level,
              Algebra.multiply(Expr.Kind.PARAMETER.at(known), Algebra.subtract(operand, level)));
        };
    matrix =
        NextGeneration.of(
                model
                    .withParameters(
                        Stream.concat(
                                model.parameters().stream(),
                                Stream.of(Parameter.hidden(Algebra.ONE)))
                            .toList(),
                        Stream.concat(model.order().stream(), Stream.of(known)).toList())
                    .withOwnTransitions(
                        Transition.rewritten(
                            Nearness.kept(model).transitions(), all -> Walk.rewrite(all, tilted))))
            .orElse(null);
  }

  /** The wave of a model in space. */
  public static Wave of(CheckedModel model) {
    if (!model.hasSpace()) {
      throw new KansenException(
          Code.INCOMPLETE_MODEL,
          "the model has no space for a wave to cross",
          "add a line such as: space 100 by 100 cell 0.25 kernel gaussian(sd=1)",
          Place.of(model.source().file(), 0));
    }
    return new Waves(model).wave();
  }

  private static double[] with(double[] parameters, double gain) {
    return DoubleStream.concat(Arrays.stream(parameters), DoubleStream.of(gain)).toArray();
  }

  private Wave wave() {
    Spread spread = new Spread(model);
    double[] best = spread.best();
    NextGeneration own = NextGeneration.of(model).orElse(null);
    Estimate none = Estimate.of(Double.NaN);
    if (matrix == null || own == null || R0Doubts.ruleOut(R0Doubts.of(model, own, best))) {
      return new Wave(none, "the model has no R0", none, List.of());
    }
    List<Localities.Locality> places = new Localities(model).survey(best);
    double r0 = own.r0(best);
    DoubleSummaryStatistics range =
        DoubleStream.concat(
                DoubleStream.of(r0),
                IntStream.range(0, Math.min(MOST_PLACES, places.size()))
                    .mapToDouble(
                        k ->
                            own.r0(
                                places
                                    .get(
                                        places.size() <= MOST_PLACES
                                            ? k
                                            : (int) (k * 0.618034 % 1 * places.size()))
                                    .parameters())))
            .filter(Double::isFinite)
            .summaryStatistics();
    boolean varies = range.getMax() > 1.02 * range.getMin();
    List<Problem> warnings = new ArrayList<>();
    if (varies) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "R0 varies from about "
                  + Words.number(range.getMin(), 3)
                  + " to "
                  + Words.number(range.getMax(), 3)
                  + " across the space, so a front changes its speed as it goes; R0 and the wave"
                  + " speed are for the cell of the median person, by R0",
              "see the map of arrival that 'run' draws",
              space.place()));
    }
    double speed = speed(best);
    String reason =
        growth(best, 1) <= 0
            ? "R0 is not above 1"
                + (varies ? " in a typical cell" : "")
                + ", so infection fades instead of spreading"
            : !(growth(best, 2) > growth(best, 1) * (1 + 1e-9))
                ? "no near(…) carries infection from one cell to another"
                : Double.isFinite(speed)
                    ? ""
                    : space.diffusion()
                        ? "under the diffusion approximation, ever steeper fronts of this model are"
                            + " ever slower; the kernel form has a speed"
                        : "the kernel's tail is fatter than any exponential, so long jumps make a"
                            + " front go ever faster (Kot, Lewis and van den Driessche 1996)";
    if (!reason.isEmpty()) {
      warnings.add(
          new Problem(
              Code.NO_FRONT,
              "there is no front of constant speed: " + reason,
              "'run' shows how infection spreads",
              space.place()));
    }
    return new Wave(
        reason.isEmpty()
            ? spread.over(100, new double[] {speed}, other -> new double[] {speed(other)}).apply(0)
            : none,
        reason,
        varies ? new Estimate(r0, range.getMin(), range.getMax()) : Estimate.of(r0),
        List.copyOf(warnings));
  }

  private double growth(double[] parameters, double gain) {
    return Objects.requireNonNull(matrix).at(with(parameters, gain)).growthRate();
  }

  /** The first minimum over λ, or NaN if there is none. */
  private double speed(double[] parameters) {
    Dispersal kernel = space.dispersal(parameters, 0);
    NextGeneration own = Objects.requireNonNull(matrix);
    NextGeneration.Invasion even = own.at(with(parameters, 1));
    if (even.growthRate() <= 0) {
      return 0;
    }
    UnivariateFunction speed =
        lambda -> {
          double gain =
              space.diffusion()
                  ? 1 + kernel.variance() / 2 * lambda * lambda
                  : kernel.generating(lambda);
          return gain < 1e100
              ? own.at(with(parameters, gain), even.state).growthRate() / lambda
              : Double.MAX_VALUE;
        };
    double lambda = 1e-5 / kernel.scale();
    for (double now = speed.value(lambda);
        lambda < 1e3 / kernel.scale() && now < Double.MAX_VALUE;
        lambda *= 1.2) {
      double next = speed.value(1.2 * lambda);
      if (next > now) {
        return new BrentOptimizer(1e-9, 1e-300)
            .optimize(
                new MaxEval(500),
                new UnivariateObjectiveFunction(speed),
                GoalType.MINIMIZE,
                new SearchInterval(lambda / 1.2, lambda * 1.2, lambda))
            .getValue();
      }
      now = next;
    }
    return Double.NaN;
  }
}
