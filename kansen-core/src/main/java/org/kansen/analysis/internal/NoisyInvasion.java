package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.kansen.analysis.Explanation;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.stochastic.Batch;
import org.kansen.engine.internal.stochastic.Course;
import org.kansen.engine.internal.stochastic.Ledger;
import org.kansen.engine.internal.stochastic.Population;
import org.kansen.engine.internal.stochastic.Simulation;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Quantiles;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Compartment;
import org.kansen.model.internal.Environment;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * The start of an outbreak under a model's noise and processes. The noise-adjusted R0 is only an
 * index; the sharp threshold is the growth rate of a rare infection, its top Lyapunov exponent.
 */
final class NoisyInvasion {
  private static final int RUNS = 256;
  private static final int STEPS_BETWEEN_RESCALINGS = 8;

  /** A fifth of the time is left out, while the uninfected settle and the infected take shape. */
  private static final int PARTS = 5;

  private static final double GENERATIONS = 150;
  private static final int MOST_RESCALINGS = 2500;

  private final CheckedModel model;
  private final NextGeneration matrix;
  private final BitSet infected;
  private final double[] values;

  NoisyInvasion(CheckedModel model, NextGeneration matrix, double[] values) {
    this.model = model;
    this.matrix = matrix;
    this.values = values;
    infected = Infected.states(model);
  }

  Explanation.Noisy explain(Spread spread, long seed, Workers workers, List<Problem> warnings) {
    Estimate r0 = Estimate.of(Double.NaN);
    Optional<String> formula = Optional.empty();
    List<Environment.Noise> noises = model.environment().noises();
    List<Environment.Noise> irregular =
        noises.stream().filter(noise -> proportion(noise).isEmpty()).toList();
    if (!irregular.isEmpty()) {
      warnings.add(
          new Problem(
              Code.NO_R0,
              "there is no noise-adjusted R0, because this noise is not in proportion to its"
                  + " compartment",
              "write it as in 'noise I by 0.3 * I', or judge the outbreak with 'run --engine sde'",
              irregular.get(0).place()));
    } else if (!noises.isEmpty()) {
      CheckedModel drained = drained();
      NextGeneration adjusted = NextGeneration.of(drained).orElseThrow();
      r0 =
          spread
              .over(new double[] {adjusted.r0(values)}, other -> new double[] {adjusted.r0(other)})
              .apply(0);
      formula = R0Formula.of(drained, adjusted);
    }
    // A Wiener process wanders off, and has no long run.
    boolean linear =
        irregular.stream()
                .noneMatch(
                    noise ->
                        infected.get(model.compartments().get(noise.compartment()).firstState()))
            && !model.isDiscrete()
            && model.environment().processes().stream()
                .noneMatch(process -> process.arguments().isEmpty());
    return linear
        ? measured(r0, formula, seed, workers, warnings)
        : new Explanation.Noisy(r0, formula, Estimate.of(Double.NaN), 0, Double.NaN, Double.NaN);
  }

  private Optional<Expr> proportion(Environment.Noise noise) {
    return noise
        .proportion(model)
        .filter(share -> !share.uses(Expr.Kind.PROCESS) && !share.uses(Expr.Kind.TOTAL));
  }

  /**
   * By Itô's formula, noise d X dW lowers the growth of log X by d^2 / 2, as a further exit would.
   */
  private CheckedModel drained() {
    List<Transition> transitions = new ArrayList<>(model.transitions());
    int anyFlow = model.flows().stream().map(Flow::infects).toList().indexOf(false);
    for (Environment.Noise noise : model.environment().noises()) {
      Compartment compartment = model.compartments().get(noise.compartment());
      Expr square = Algebra.apply(Op.POWER, proportion(noise).orElseThrow(), Algebra.number(2));
      for (int state = compartment.firstState();
          state < compartment.firstState() + compartment.stages();
          state++) {
        Expr rate =
            Algebra.multiply(Algebra.divide(square, Algebra.number(2)), Expr.Kind.STATE.at(state));
        transitions.add(
            new Transition(Math.max(0, anyFlow), state, Flow.OUTSIDE, rate, false, null));
      }
    }
    return model.withTransitions(transitions);
  }

  /**
   * A step that suits the fastest rate, with each process as far as three sds out, and their
   * memory.
   */
  private double step(List<Transition> linear, double[] healthy) {
    double[] state = healthy.clone();
    infected.stream().forEach(i -> state[i] = 1);
    List<Expr> rates =
        linear.stream()
            .filter(each -> infected.get(Math.max(each.from(), each.to())))
            .map(Transition::rate)
            .toList();
    List<double[]> laws =
        model.environment().processes().stream()
            .map(each -> new Tape(each.arguments()).evaluate(values, values))
            .toList();
    double fastest = laws.stream().mapToDouble(law -> law[0]).max().orElse(0);
    for (int corner = 0; corner < 1 << Math.min(6, laws.size()); corner++) {
      int sides = corner;
      List<Expr> there =
          Walk.substitute(
              rates,
              v ->
                  v.kind() == Expr.Kind.PROCESS
                      ? Algebra.number(
                          laws.get(v.index())[1] * ((sides >> v.index() % 6 & 1) == 0 ? 3 : -3))
                      : v);
      fastest =
          Math.max(
              fastest,
              Arrays.stream(new Tape(there).evaluate(values, state))
                  .filter(Double::isFinite)
                  .max()
                  .orElse(0));
    }
    return 0.25 / fastest;
  }

  /**
   * Follows the linear equations, and scales them back again and again (Benettin and others 1980).
   */
  private Explanation.Noisy measured(
      Estimate r0, Optional<String> formula, long seed, Workers workers, List<Problem> warnings) {
    NextGeneration.Invasion invasion = matrix.at(values);
    List<Transition> linear = Linearisation.rare(model.environment().transitions(), infected);
    double step = step(linear, invasion.state.values());
    double span = STEPS_BETWEEN_RESCALINGS * step;
    double wanted = GENERATIONS * invasion.generationTime() / span;
    int each =
        (int)
            Math.ceil((wanted < MOST_RESCALINGS ? Math.max(wanted, 100) : MOST_RESCALINGS) / PARTS);
    double until = PARTS * each * span;
    Ledger ledger = new Ledger(model.withChanceTransitions(linear), List.of(), List.of());
    Simulation simulation =
        new Simulation(ledger, ChanceOptions.of(Engine.SDE, RUNS).withSeed(seed));
    Course course = simulation.withStep(values, until, step);
    double[] start = invasion.state.values().clone();
    infected.stream().forEach(state -> start[state] = 1.0 / infected.cardinality());
    double[][] growth = new double[PARTS][RUNS];
    new Population(simulation, course, ledger.width(), PARTS, workers)
        .forEach(
            "runs of a rare infection",
            (batch, mover) -> {
              course.begin(batch, start);
              for (int k = 0; k < PARTS * each; k++) {
                mover.advance(batch, k * span, (k + 1) * span);
                rescale(batch, growth[k / each], each * span);
              }
            });
    double[] rates = new double[RUNS];
    double[] trends = new double[RUNS];
    Arrays.setAll(
        rates, run -> (growth[1][run] + growth[2][run] + growth[3][run] + growth[4][run]) / 4);
    Arrays.setAll(
        trends, run -> (growth[3][run] + growth[4][run] - growth[1][run] - growth[2][run]) / 2);
    Estimate rate = withError(rates, Quantiles.normal((1 + model.level().orElse(0.95)) / 2));
    Estimate trend = withError(trends, 4);
    if (trend.lower() * trend.upper() > 0
        && Math.abs(trend.value()) > 0.05 * Math.abs(rate.value())) {
      warnings.add(
          new Problem(
              Code.RATES_VARY,
              "the growth of a rare infection does not settle: it changes by "
                  + Words.number(trend.value(), 2)
                  + " a "
                  + Words.spelling(model.unit())
                  + " between the halves of the simulation",
              "look for a rate or a population that drifts, and use 'run --engine sde' for the time"
                  + " that matters"));
    }
    return new Explanation.Noisy(r0, formula, rate, RUNS, each * span, until);
  }

  private void rescale(Batch batch, double[] growth, double duration) {
    for (int lane = 0; lane < batch.lanes(); lane++) {
      double sum = 0;
      for (int i = infected.nextSetBit(0); i >= 0; i = infected.nextSetBit(i + 1)) {
        sum += batch.columns()[i][lane];
      }
      growth[batch.first() + lane] += Math.log(sum) / duration;
      for (int i = infected.nextSetBit(0); i >= 0 && sum > 0; i = infected.nextSetBit(i + 1)) {
        batch.columns()[i][lane] /= sum;
      }
    }
  }

  /** The mean, with so many standard errors on each side. */
  private static Estimate withError(double[] sample, double errors) {
    double mean = Arrays.stream(sample).average().orElseThrow();
    double squares = Arrays.stream(sample).map(value -> (value - mean) * (value - mean)).sum();
    double margin = errors * Math.sqrt(squares / (sample.length - 1) / sample.length);
    return Double.isFinite(mean)
        ? new Estimate(mean, mean - margin, mean + margin)
        : Estimate.of(Double.NaN);
  }
}
