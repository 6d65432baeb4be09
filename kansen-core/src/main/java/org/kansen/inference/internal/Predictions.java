package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kansen.analysis.internal.Spread;
import org.kansen.data.Series;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.internal.Workers;
import org.kansen.math.internal.Streams;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Family;
import org.kansen.model.internal.ParameterValues;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * Draws of every count in some data, under a fit's uncertainty and the counts' own noise. A count
 * whose value is NaN is one to be forecast. With chance, each is drawn from the rows before it.
 */
final class Predictions {
  private static final int DRAWS = 1000;
  private static final int FILTERS = 200;
  private static final int PARTICLES_EACH = 10;
  private static final int SAMPLES = 8000;
  private static final double MOST_NUMBERS = 4e6;

  final Evidence evidence;

  /** For each of the evidence's counts, the distributions that it may have come from. */
  private final List<List<Noise>> noises;

  private final List<Problem> warnings = new ArrayList<>();
  private final long seed;

  Predictions(
      CheckedModel model, Series data, Optional<ChanceOptions> chance, long seed, Workers workers) {
    this.seed = seed;
    Optional<ParticleFilter> filter =
        chance.map(options -> new ParticleFilter(model, data, options));
    evidence =
        filter.map(ParticleFilter::evidence).orElseGet(() -> Evidence.of(model, data, false));
    int most =
        (int)
            Math.max(
                40,
                MOST_NUMBERS
                    / evidence.counts().size()
                    / (filter.isPresent() ? PARTICLES_EACH : 1));
    Spread spread = new Spread(evidence.model());
    List<double[]> points =
        spread.sample(Math.min(most, filter.isPresent() ? FILTERS : DRAWS), seed);
    IntFunction<List<List<Noise>>> simulate =
        filter.isPresent() ? filtering(filter.get(), points) : solving(points, spread.best());
    List<Problem> failures = Collections.synchronizedList(new ArrayList<>());
    List<List<List<Noise>>> all =
        workers.map(
            "predictions",
            filter.isPresent() ? Math.min(most, FILTERS) : points.size(),
            index -> {
              try {
                return simulate.apply(index);
              } catch (KansenException e) {
                failures.add(e.problems().get(0));
                return List.of();
              }
            });
    Optional<Problem> failure = failures.stream().min(Comparator.comparing(Problem::message));
    if (2 * failures.size() > all.size()) {
      throw new KansenException(failure.stream().toList());
    }
    if (failures.size() > 0.01 * all.size()) {
      warnings.add(
          new Problem(
              Code.UNDEFINED_OUTPUT,
              "the predictions leave out "
                  + failures.size()
                  + " of "
                  + Words.count(all.size(), "draw")
                  + ", in one of which "
                  + failure.orElseThrow().message(),
              failure.orElseThrow().remedy()));
    }
    noises =
        IntStream.range(0, evidence.counts().size())
            .mapToObj(
                i ->
                    all.stream()
                        .filter(each -> !each.isEmpty())
                        .flatMap(each -> each.get(i).stream())
                        .toList())
            .toList();
    warnings.addAll(evidence.warnings());
    warnings.addAll(filter.map(own -> own.caveats(spread.best())).orElse(model.leftOut()));
  }

  private IntFunction<List<List<Noise>>> solving(List<double[]> points, double[] best) {
    int[] indices = evidence.model().unknowns();
    LogLikelihood likelihood = new LogLikelihood(evidence, indices, false);
    ParameterValues values = new ParameterValues(evidence.model(), indices);
    try {
      warnings.addAll(likelihood.terms(values.pick(best)).warnings());
    } catch (KansenException e) {
      // Only the draws need be possible, and their failures are counted.
    }
    return index ->
        likelihood.terms(values.pick(points.get(index))).all().stream()
            .map(term -> List.of(term.noise()))
            .toList();
  }

  private IntFunction<List<List<Noise>>> filtering(ParticleFilter filter, List<double[]> points) {
    double step = filter.stepAt(evidence.model().values());
    return index ->
        filter.foresee(
            points.get(index % points.size()),
            step,
            PARTICLES_EACH,
            new Streams(seed, -(2L << 40) - index, 1).nextLong());
  }

  List<Problem> warnings() {
    return warnings;
  }

  /** What the model expects of a count, in each draw. */
  double[] centres(int index) {
    boolean logged =
        evidence.observations().get(evidence.counts().get(index).column()).family()
            == Family.LOGNORMAL;
    return noises.get(index).stream()
        .mapToDouble(noise -> logged ? Math.exp(noise.centre()) : noise.centre())
        .toArray();
  }

  /** Counts like it. A forecast's far quantiles need more of them than a check does. */
  double[] counts(int index) {
    List<Noise> own = noises.get(index);
    Streams random = new Streams(seed, -(3L << 40) - index, 1);
    int wanted = Double.isNaN(evidence.counts().get(index).count().value()) ? SAMPLES : DRAWS;
    return IntStream.range(0, own.size() * ((wanted + own.size() - 1) / own.size()))
        .mapToDouble(i -> own.get(i % own.size()).draw(random))
        .toArray();
  }
}
