package org.kansen.inference.internal;

import static org.kansen.inference.internal.Residuals.LEAST_CORRELATION;
import static org.kansen.inference.internal.Residuals.LEAST_DISPERSION;
import static org.kansen.inference.internal.Residuals.NOISELESS;
import static org.kansen.inference.internal.Residuals.SIGNIFICANT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kansen.inference.Fitted;
import org.kansen.inference.Posterior;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Quantiles;
import org.kansen.math.internal.Sample;
import org.kansen.math.internal.Streams;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * Sets each count among the model's predictions of it. Its rank there, with ties broken at random,
 * is uniform if the model is right, so its normal score is a residual for any kind of noise (Dunn
 * and Smyth 1996).
 */
final class PredictiveChecks {

  final List<Fitted> counts = new ArrayList<>();
  final List<Posterior.Check> checks;
  final List<Problem> warnings = new ArrayList<>();

  PredictiveChecks(Predictions predictions, double level, long seed) {
    Evidence evidence = predictions.evidence;
    double[] times = evidence.timesAt(-Tape.valueOf(evidence.offset(), evidence.model().values()));
    Streams random = new Streams(seed, -3, 1);
    List<LogLikelihood.Term> terms = new ArrayList<>();
    for (int i = 0; i < evidence.counts().size(); i++) {
      Evidence.Datum datum = evidence.counts().get(i);
      double observed = datum.count().value();
      if (!Double.isNaN(observed)) {
        double[] drawn = predictions.counts(i);
        double below = (double) Arrays.stream(drawn).filter(count -> count < observed).count();
        double tied = (double) Arrays.stream(drawn).filter(count -> count == observed).count();
        Estimate expected = Sample.median(predictions.centres(i), level);
        counts.add(
            new Fitted(
                evidence.observations().get(datum.column()).column(),
                times[datum.at()],
                observed,
                expected,
                new Sample(drawn).around(expected.value(), level),
                Quantiles.normal(
                    (below + (tied + 1) * random.nextDouble(0.001, 0.999)) / (drawn.length + 1)),
                Double.NaN));
        terms.add(
            new LogLikelihood.Term(
                datum, times[datum.at()], new Noise.Normal(observed, 1, false), 0, new double[0]));
      }
    }
    int size = counts.size();
    double squares =
        counts.stream().mapToDouble(count -> count.residual() * count.residual()).sum();
    double products =
        IntStream.range(1, size)
            .filter(i -> counts.get(i).column().equals(counts.get(i - 1).column()))
            .mapToDouble(i -> counts.get(i).residual() * counts.get(i - 1).residual())
            .sum();
    Posterior.Check scatter =
        new Posterior.Check(
            "dispersion",
            new Estimate(
                1,
                Quantiles.gamma(1, 2.0 / size, -SIGNIFICANT),
                Quantiles.gamma(1, 2.0 / size, SIGNIFICANT)),
            squares / size);
    Posterior.Check streaks =
        new Posterior.Check(
            "autocorrelation",
            new Estimate(0, -SIGNIFICANT / Math.sqrt(size), SIGNIFICANT / Math.sqrt(size)),
            products / squares);
    checks = List.of(coverage(0.5), coverage(0.95), scatter, streaks);
    byColumn().forEach(own -> farOff(own).ifPresent(warnings::add));
    warnings.addAll(new Residuals(evidence, terms, 0).cumulative());
    if (scatter.found() > Math.max(LEAST_DISPERSION, scatter.expected().upper())) {
      warnings.add(
          new Problem(
              Code.OVERDISPERSION,
              "only "
                  + Words.percent(checks.get(1).found())
                  + " of the counts lie within their 95% predictions, so the model allows too"
                  + " little noise, and its intervals are too narrow",
              "observe with negbin(mean=…, k=k) and estimate k, or let a rate change over time"));
    }
    if (scatter.found() > NOISELESS
        && streaks.found() > Math.max(LEAST_CORRELATION, streaks.expected().upper())) {
      warnings.add(
          new Problem(
              Code.CORRELATED_RESIDUALS,
              "the counts lie above and below the fit in streaks (autocorrelation "
                  + Words.number(streaks.found(), 2)
                  + "), so the model misses part of their shape, and its intervals are too narrow",
              "let a rate change over time, as in: unknown beta in (0, 2) smooth every 14 from …"));
    }
  }

  private Collection<List<Fitted>> byColumn() {
    return counts.stream()
        .collect(Collectors.groupingBy(Fitted::column, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  /**
   * Noise that is wide enough passes every other check, however far the curve is from the counts.
   */
  private static Optional<Problem> farOff(List<Fitted> own) {
    double seen = own.stream().mapToDouble(Fitted::observed).sum();
    double expected = own.stream().mapToDouble(count -> count.expected().value()).sum();
    return own.size() >= 5
            && own.stream().allMatch(count -> count.observed() >= 0)
            && Math.max(seen, expected) > 3 * Math.min(seen, expected) + 30
        ? Optional.of(
            new Problem(
                Code.POOR_FIT,
                "the model's counts of "
                    + Words.quote(own.get(0).column())
                    + " add up to "
                    + Words.number(Words.rounded(expected, 3))
                    + ", and the data's to "
                    + Words.number(seen)
                    + ", so this fit does not describe them",
                "give first guesses near what you expect, compare with --method mle, or change the"
                    + " model"))
        : Optional.empty();
  }

  /** What to say of each column whose last counts all lie to one side of their predictions. */
  List<Problem> adrift() {
    return byColumn().stream()
        .map(own -> own.subList(Math.max(0, own.size() - 3), own.size()))
        .filter(
            last ->
                last.size() == 3
                    && (last.stream().allMatch(count -> count.residual() > 1.5)
                        || last.stream().allMatch(count -> count.residual() < -1.5)))
        .map(
            last ->
                new Problem(
                    Code.POOR_FIT,
                    "the last counts of "
                        + Words.quote(last.get(0).column())
                        + " lie well "
                        + (last.get(0).residual() > 0 ? "above" : "below")
                        + " the model's ("
                        + Words.number(last.get(2).observed())
                        + " against "
                        + Words.number(last.get(2).expected().value(), 3)
                        + "), and the forecast goes on from the model's",
                    "fit to these data, and let transmission change over time; if they are still"
                        + " incomplete, leave them out with --to"))
        .toList();
  }

  private Posterior.Check coverage(double share) {
    double deviate = Quantiles.normal((1 + share) / 2);
    double margin = SIGNIFICANT * Math.sqrt(share * (1 - share) / counts.size());
    return new Posterior.Check(
        "coverage." + Words.number(100 * share),
        new Estimate(share, Math.max(0, share - margin), Math.min(1, share + margin)),
        counts.stream()
            .mapToDouble(count -> Math.abs(count.residual()) <= deviate ? 1 : 0)
            .average()
            .orElseThrow());
  }
}
