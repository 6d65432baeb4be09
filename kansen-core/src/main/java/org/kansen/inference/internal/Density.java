package org.kansen.inference.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.kansen.analysis.internal.Coordinates;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.ode.Solver;
import org.kansen.inference.internal.chain.Target;
import org.kansen.math.internal.Matrices;
import org.kansen.math.internal.Streams;
import org.kansen.math.internal.Surface;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Event;
import org.kansen.model.internal.ParameterValues;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/** A model's log-posterior over unbounded coordinates. It may be shared between threads. */
final class Density {
  /** Past this a coordinate has lost all of its unknown's digits. */
  private static final double FARTHEST = 100;

  private static final double NUDGE = 1e-4;
  private static final List<Double> LOOSER = List.of(1e-5, 1e-6, 1e-7);

  /**
   * A shift of this many standard deviations is a tenth of the Monte Carlo error of 2,500 draws.
   */
  private static final double SHIFT = 0.002;

  final Evidence evidence;
  final Coordinates coordinates;
  final Priors priors;
  final ParameterValues values;
  private final LogLikelihood likelihood;

  Density(Evidence evidence) {
    this.evidence = evidence;
    CheckedModel model = evidence.model();
    int[] indices = model.unknowns();
    values = new ParameterValues(model, indices);
    coordinates =
        new Coordinates(
            IntStream.of(indices).mapToObj(model.parameters()::get).toList(),
            values.pick(model.values()));
    priors = new Priors(model);
    likelihood = new LogLikelihood(evidence, indices, true);
  }

  /** Every parameter's value at a position. */
  double[] parameters(double[] position) {
    return values.at(coordinates.values(position));
  }

  /** The log-prior of the coordinates, followed by its gradient. */
  private double[] prior(double[] position) {
    double[] prior = priors.at(coordinates.values(position));
    double[] slopes = coordinates.slopes(position);
    for (int i = 0; i < position.length; i++) {
      prior[0] += Math.abs(position[i]) < FARTHEST ? Math.log(slopes[i]) : Double.NEGATIVE_INFINITY;
      prior[i + 1] = prior[i + 1] * slopes[i] + coordinates.bend(i, position[i]);
    }
    return prior;
  }

  /**
   * The solver's loosest accuracy that the data cannot tell from its usual one. The error of the
   * expected counts, in their standard deviations, bounds the shift of the posterior in its own.
   */
  double accuracyAt(List<double[]> positions, boolean gradients) {
    LogLikelihood own =
        gradients ? likelihood : new LogLikelihood(evidence, evidence.model().unknowns(), false);
    return positions.stream()
        .map(coordinates::values)
        .mapToDouble(unknowns -> accuracy(own, unknowns))
        .filter(Double::isFinite)
        .min()
        .orElse(Solver.ACCURACY);
  }

  /** It is NaN where the likelihood fails. */
  private static double accuracy(LogLikelihood own, double[] unknowns) {
    try {
      List<LogLikelihood.Term> exact = own.terms(unknowns).all();
      for (double accuracy : LOOSER) {
        List<LogLikelihood.Term> rough = own.terms(unknowns, accuracy).all();
        if (IntStream.range(0, exact.size())
                .mapToDouble(
                    i ->
                        Math.pow(rough.get(i).noise().centre() - exact.get(i).noise().centre(), 2)
                            / Math.max(Double.MIN_NORMAL, exact.get(i).noise().variance()))
                .sum()
            < SHIFT * SHIFT) {
          return accuracy;
        }
      }
      return Solver.ACCURACY;
    } catch (KansenException e) {
      return Double.NaN;
    }
  }

  /** The deterministic model's target: with gradients for NUTS, or without for Metropolis. */
  Target solved(boolean gradients, double accuracy) {
    return gradients ? smooth(accuracy) : plain(accuracy);
  }

  /** The target of Metropolis on the model with chance. */
  Target filtered(ParticleFilter filter, double step, int particles) {
    return of(
        (position, random) ->
            filter.estimate(parameters(position), step, particles, random.nextLong()));
  }

  private Target smooth(double accuracy) {
    return (position, random) -> {
      double[] prior = prior(position);
      if (!Double.isFinite(prior[0])) {
        return Target.Spot.undefined(position);
      }
      Surface.Point point = likelihood.slopeAt(coordinates.values(position), accuracy);
      double[] gradient = coordinates.slopes(position);
      for (int i = 0; i < gradient.length; i++) {
        gradient[i] = gradient[i] * point.gradient()[i] + prior[i + 1];
      }
      return point.isDefined() && Double.isFinite(Matrices.dot(gradient, gradient))
          ? new Target.Spot(position, point.height() + prior[0], point.height(), gradient)
          : Target.Spot.undefined(position);
    };
  }

  private Target plain(double accuracy) {
    LogLikelihood plain = new LogLikelihood(evidence, evidence.model().unknowns(), false);
    return of((position, random) -> plain.terms(coordinates.values(position), accuracy).sum());
  }

  /** The target of Metropolis, given a log-likelihood. Where that fails, the density is zero. */
  private Target of(ToDoubleBiFunction<double[], Streams> logLikelihood) {
    return (position, random) -> {
      Workers.stopIfInterrupted();
      double prior = prior(position)[0];
      try {
        double data =
            Double.isFinite(prior) ? logLikelihood.applyAsDouble(position, random) : Double.NaN;
        return Double.isFinite(data)
            ? new Target.Spot(position, data + prior, data, new double[position.length])
            : Target.Spot.undefined(position);
      } catch (KansenException e) {
        return Target.Spot.undefined(position);
      }
    };
  }

  /**
   * The deterministic model's posterior given the first share of the counts, with a curvature, for
   * the search for its modes.
   */
  Surface surface(double share) {
    Surface data =
        coordinates.of(
            (share < 1
                    ? new LogLikelihood(evidence.first(share), evidence.model().unknowns(), true)
                    : likelihood)
                ::at);
    return position -> {
      Surface.Point point = data.at(position);
      double[] prior = prior(position);
      if (!point.isDefined() || !Double.isFinite(Matrices.dot(prior, prior))) {
        return Surface.Point.undefined(position);
      }
      for (Matrices.Axis axis : Matrices.axes(priorCurvature(position, prior))) {
        Matrices.addOuter(point.curvature(), Math.max(0, axis.value()), axis.direction());
      }
      return new Surface.Point(
          position,
          point.height() + prior[0],
          Matrices.plus(point.gradient(), 1, Arrays.copyOfRange(prior, 1, prior.length)),
          point.curvature());
    };
  }

  private double[][] priorCurvature(double[] position, double[] prior) {
    double[][] curvature = new double[position.length][position.length];
    for (int i = 0; i < position.length; i++) {
      double[] nudged = position.clone();
      nudged[i] += NUDGE;
      double[] there = prior(nudged);
      for (int j = 0; j <= i; j++) {
        double change = (prior[j + 1] - there[j + 1]) / NUDGE;
        curvature[i][j] = Double.isFinite(change) ? change : 0;
        curvature[j][i] = curvature[i][j];
      }
    }
    return curvature;
  }

  /**
   * Whether an unknown moves the likelihood in jumps, which no gradient shows. An event's move
   * makes one whenever its time passes that of an observed state.
   */
  boolean hasJumps(double[] position) {
    CheckedModel model = evidence.model();
    boolean passes =
        model.observations().stream()
                .flatMap(each -> each.arguments().stream())
                .anyMatch(each -> each.uses(Expr.Kind.STATE))
            && model.script().events().stream()
                .filter(event -> !event.moves().isEmpty())
                .map(Event::due)
                .anyMatch(
                    due ->
                        due.uses(Expr.Kind.STATE)
                            || IntStream.range(0, position.length)
                                .mapToObj(values::slopes)
                                .anyMatch(
                                    slopes ->
                                        Walk.indices(List.of(due), Expr.Kind.PARAMETER).stream()
                                            .anyMatch(read -> !slopes.get(read).is(0))));
    Surface data = coordinates.of(likelihood::at);
    return passes || Fitter.hasHiddenSlope(data, data.at(position));
  }

  /** The reason why the likelihood fails at the first guess, which it throws. */
  KansenException failure() {
    likelihood.terms(coordinates.values(coordinates.guess()));
    return new KansenException(
        Code.SOLVER_FAILED,
        "the posterior is zero at every start",
        "change the first guesses, or widen the priors");
  }
}
