package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.kansen.analysis.internal.NextGeneration;
import org.kansen.analysis.internal.R0Doubts;
import org.kansen.analysis.internal.Thresholds;
import org.kansen.data.Series;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.internal.Workers;
import org.kansen.inference.Posterior;
import org.kansen.inference.SamplingOptions;
import org.kansen.inference.internal.chain.Chain;
import org.kansen.math.internal.Mixing;
import org.kansen.math.internal.Sample;
import org.kansen.math.internal.Streams;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Output;
import org.kansen.model.internal.Region;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

/** Turns finished chains into each quantity's posterior. */
final class Marginals {
  /** The draws that a saved fit keeps. */
  private static final int CARRIED = 1000;

  private static final int FROM_PRIOR = 1000;

  private final Density density;
  private final Launch launch;
  private final SamplingOptions options;
  private final Workers workers;
  private final CheckedModel model;
  private final int[] indices;

  /**
   * The unknowns' values. Every parameter's would take too much memory in a model with matrices.
   */
  private final List<double[]> draws;

  private final List<double[]> fromPrior;

  Marginals(Density density, Launch launch, SamplingOptions options, Workers workers) {
    this.density = density;
    this.launch = launch;
    this.options = options;
    this.workers = workers;
    model = density.evidence.model();
    indices = model.unknowns();
    draws =
        launch.chains().stream()
            .flatMap(
                chain -> IntStream.range(0, launch.schedule().draws()).mapToObj(chain::position))
            .map(density.coordinates::values)
            .toList();
    fromPrior =
        workers
            .silent()
            .map(
                "",
                FROM_PRIOR,
                index -> density.priors.draw(new Streams(options.seed(), -(1L << 40) - index, 1)));
  }

  private Posterior.Marginal marginal(String name, double[] values, double[] prior) {
    Mixing mixing = Mixing.of(values, options.chains());
    return new Posterior.Marginal(
        name,
        Sample.median(values.clone(), options.level()),
        mixing.rHat(),
        mixing.bulk(),
        mixing.tail(),
        Arrays.stream(values).boxed().toList(),
        Arrays.stream(prior).filter(Double::isFinite).boxed().toList());
  }

  private Posterior.Marginal derived(
      String name, ToDoubleFunction<double[]> value, boolean withPrior) {
    Function<List<double[]>, double[]> over =
        points ->
            workers
                .map(
                    name,
                    points.size(),
                    i ->
                        Arrays.stream(points.get(i)).anyMatch(Double::isNaN)
                            ? Double.NaN
                            : value.applyAsDouble(density.values.at(points.get(i))))
                .stream()
                .mapToDouble(each -> each)
                .toArray();
    return marginal(name, over.apply(draws), over.apply(withPrior ? fromPrior : List.of()));
  }

  Posterior posterior(Series data) {
    List<Posterior.Marginal> unknowns =
        workers
            .silent()
            .map(
                "",
                indices.length,
                k ->
                    marginal(
                        model.parameters().get(indices[k]).name(),
                        draws.stream().mapToDouble(draw -> draw[k]).toArray(),
                        fromPrior.stream().mapToDouble(draw -> draw[k]).toArray()));
    Posterior.Marginal logLikelihood = marginal("log_likelihood", logLikelihoods(), new double[0]);
    CheckedModel central = model;
    for (int k = 0; k < indices.length; k++) {
      central = central.with(indices[k], unknowns.get(k).estimate().value(), true);
    }
    double[] medians = central.values();
    Posterior.Chains chains = chains();

    List<Problem> warnings =
        new ArrayList<>(
            new ChainDoubts(model, options, chains, unknowns).all(density.priors.improper()));
    Lags.outgrown(model, central).ifPresent(warnings::add);
    Predictions predictions =
        new Predictions(central.within(region(List.of())), data, chance(), options.seed(), workers);
    PredictiveChecks checks = new PredictiveChecks(predictions, options.level(), options.seed());
    warnings.addAll(checks.warnings);
    // The estimates hold for coarse steps only, so a saved fit carries that warning with it.
    predictions.warnings().stream()
        .filter(each -> each.code() == Code.COARSE_STEP)
        .forEach(warnings::add);
    CheckedModel fitted = central.within(region(warnings));

    NextGeneration matrix = NextGeneration.of(model).orElse(null);
    List<Problem> doubts =
        matrix != null || !options.thresholds().isEmpty()
            ? R0Doubts.of(model, matrix, medians)
            : List.of();
    warnings.addAll(doubts);
    Optional<NextGeneration> usable =
        Optional.ofNullable(matrix).filter(any -> !R0Doubts.ruleOut(doubts));
    List<Posterior.Crossing> crossings = new ArrayList<>();
    for (String name : usable.isPresent() ? options.thresholds() : List.<String>of()) {
      Thresholds search = new Thresholds(model, usable.orElseThrow(), name, indices);
      Posterior.Marginal marginal = derived(name, search::at, false);
      crossings.add(
          new Posterior.Crossing(marginal, search.describe(medians, marginal.estimate())));
      search.doubt(medians).ifPresent(warnings::add);
    }
    // The predictions' model has its start already, so only the first evidence says it was assumed.
    warnings.addAll(density.evidence.warnings());
    warnings.addAll(predictions.warnings());
    return new Posterior(
        fitted,
        options,
        chains,
        unknowns,
        usable.map(own -> derived("R0", own::r0, true)),
        List.copyOf(crossings),
        model.outputs().stream()
            .filter(output -> !output.value().uses(Expr.Kind.SUMMARY))
            .map(this::output)
            .toList(),
        logLikelihood,
        checks.counts,
        checks.checks,
        warnings.stream().distinct().toList());
  }

  /** How the predictions are filtered, if with chance. */
  private Optional<ChanceOptions> chance() {
    return options
        .chance()
        .map(chance -> chance.withRuns(Math.max(500, launch.particles())))
        .map(chance -> Double.isFinite(launch.step()) ? chance.withStep(launch.step()) : chance);
  }

  private Posterior.Chains chains() {
    return new Posterior.Chains(
        launch.schedule().gradients()
            ? SamplingOptions.Sampler.NUTS
            : SamplingOptions.Sampler.METROPOLIS,
        launch.schedule().warmup(),
        launch.schedule().iterations(),
        launch.chains().stream().mapToDouble(Chain::acceptance).average().orElseThrow(),
        launch.chains().stream().mapToInt(Chain::divergences).sum(),
        launch.particles(),
        launch.noise(),
        Double.isFinite(launch.step()) ? launch.step() : Double.NaN);
  }

  /** What later commands carry forward: evenly spaced draws, and some warnings. */
  private Region region(List<Problem> warnings) {
    int count = Math.min(CARRIED, draws.size());
    List<List<Double>> carried =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    Arrays.stream(draws.get((int) ((long) i * draws.size() / count)))
                        .boxed()
                        .toList())
            .toList();
    return new Region(
        IntStream.of(indices).boxed().toList(),
        List.of(),
        List.of(),
        carried,
        options.chance().isPresent(),
        density.evidence.last(),
        options.level(),
        false,
        List.copyOf(warnings));
  }

  private double[] logLikelihoods() {
    return launch.chains().stream()
        .flatMapToDouble(
            chain ->
                IntStream.range(0, launch.schedule().draws()).mapToDouble(chain::logLikelihood))
        .toArray();
  }

  private Posterior.Marginal output(Output output) {
    Tape tape = new Tape(List.of(output.value()));
    return derived(output.name(), values -> tape.evaluate(values, values)[0], true);
  }
}
