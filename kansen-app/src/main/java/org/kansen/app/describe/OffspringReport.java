package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.estimate.offspring.Offspring;
import org.kansen.estimate.offspring.OffspringOptions;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** Describes how many a case infects. */
public final class OffspringReport {
  /** A smaller difference in AIC is no clear evidence (Burnham and Anderson 2002). */
  private static final double CLEAR = 4;

  private OffspringReport() {}

  /** The report of {@code offspring}. */
  public static Report of(Offspring offspring, OffspringOptions options) {
    Draft draft = new Draft("How many does a case infect?", options.level());
    Value r =
        Value.unbounded(
            "R",
            "mean number of secondary cases"
                + (options.detected() < 1
                    ? ", with " + Words.percent(options.detected()) + " of them detected"
                    : ""),
            offspring.r(),
            "");
    Value k =
        Value.unbounded(
            "k",
            "dispersion; below 1, a few cases do most of the spreading",
            offspring.k(),
            "the counts vary no more than a Poisson's");
    Value spreaders =
        new Value(
                "share_80",
                "share of cases behind 80% of spread, under the negative binomial",
                offspring.spreaders())
            .as(Value.Style.SHARE);
    Collections.addAll(
        draft.values,
        r,
        k,
        spreaders,
        Value.share("share_80.observed", "the same in these counts", offspring.spreadersSeen()),
        new Value("cases", "that were counted", Estimate.of(offspring.cases())));
    draft.answer.add(
        "Over " + Words.count(offspring.cases(), "case") + ", R is " + draft.phrase(r) + ".");
    if (!offspring.fits().isEmpty()) {
      draft.answer.add(
          (k.estimate().isKnown() ? "The dispersion k is " + draft.phrase(k) + ", and " : "About ")
              + draft.phrase(spreaders)
              + " of cases cause 80% of spread.");
      draft.answer.add(verdict(offspring.fits()));
      addFits(draft, offspring);
    }
    draft.context.add(
        "Secondary cases that were missed make R too low, and leave k as it is; "
            + (options.detected() < 1 ? "R allows for them. " : "--detected allows for them. ")
            + "Imported cases that were blamed on a local one make R too high. Large clusters are"
            + " the likelier to be traced, which lowers k.");
    draft.tables.add(
        Table.of(
            "offspring",
            "Cases by the number whom they infected",
            List.of("secondary_cases", "cases"),
            offspring.counts().stream()
                .map(row -> List.<Object>of((double) row.infected(), row.cases()))
                .toList(),
            false));
    draft.method.addAll(offspring.notes());
    draft.method.add(
        "R and k are those of a negative binomial, by maximum likelihood, with profile intervals"
            + " (Lloyd-Smith and others 2005). The share behind 80% of spread follows Endo and"
            + " others (2020), and its interval carries k's alone. The power law gives x or more"
            + " the chance (1 + x / scale) to a negative power.");
    return draft.finish("offspring", offspring.warnings());
  }

  private static String verdict(List<Offspring.Candidate> fits) {
    ToDoubleFunction<Offspring.Law> aic =
        law -> fits.stream().filter(fit -> fit.law() == law).findFirst().orElseThrow().aic();
    double gain =
        aic.applyAsDouble(Offspring.Law.NEGATIVE_BINOMIAL)
            - aic.applyAsDouble(Offspring.Law.POWER_LAW);
    if (aic.applyAsDouble(Offspring.Law.POISSON) < fits.get(0).aic() + CLEAR) {
      return "A Poisson distribution, as from like cases who meet at random, fits about as well as"
          + " any.";
    }
    return "Spread is more uneven than chance alone makes it. "
        + (gain > CLEAR
            ? "A power law fits best, as it would on a scale-free network; R may then rest on rare"
                + " large events."
            : gain < -CLEAR
                ? "The negative binomial fits better than a power law, so there is no sign of a"
                    + " scale-free network."
                : "These counts cannot tell a negative binomial from the power law of a scale-free"
                    + " network.");
  }

  private static void addFits(Draft draft, Offspring offspring) {
    draft.addMain(
        Table.of(
            "distributions",
            "Which distribution fits; a lower AIC is better, and the shape is k or the power",
            List.of("distribution", "log_likelihood", "AIC", "shape"),
            offspring.fits().stream()
                .map(
                    fit ->
                        List.<Object>of(
                            Words.spelling(fit.law()),
                            fit.logLikelihood(),
                            fit.aic(),
                            Estimates.cell(fit.shape())))
                .toList(),
            true));
    draft.tables.add(
        Table.of(
            "detection",
            "If only a share of secondary cases was detected",
            List.of("detected", "R", "lower", "upper", "share_80"),
            offspring.byDetection().stream()
                .map(
                    row ->
                        List.<Object>of(
                            row.detected(),
                            row.r().value(),
                            row.r().lower(),
                            Estimates.cell(row.r().upper()),
                            row.spreaders()))
                .toList(),
            true));
    List<Offspring.Count> counts = offspring.counts();
    double[] x = counts.stream().mapToDouble(Offspring.Count::infected).toArray();
    draft.charts.add(
        new Chart(
            "offspring",
            "How many each case infected",
            "",
            Chart.Axis.of("Secondary cases"),
            new Chart.Axis("Cases", Chart.Scale.FROM_ZERO),
            List.of(columns(counts))));
    double[] tail = new double[x.length + 1];
    for (int i = x.length - 1; i >= 0; i--) {
      tail[i] = tail[i + 1] + counts.get(i).cases() / offspring.cases();
    }
    int[] shown = IntStream.range(0, x.length).filter(i -> x[i] > 0).toArray();
    double[] at = IntStream.of(shown).mapToDouble(i -> x[i]).toArray();
    List<Chart.Layer> layers = new ArrayList<>();
    // A Poisson's tail would stretch the scale over dozens of powers of ten.
    offspring.fits().stream()
        .sorted(Comparator.comparing(Offspring.Candidate::law))
        .forEach(
            fit ->
                layers.add(
                    new Chart.Line(
                        Words.spelling(fit.law()),
                        layers.size(),
                        at,
                        IntStream.of(shown)
                            .mapToDouble(
                                i ->
                                    fit.atLeast().get(i) < 0.01 / offspring.cases()
                                        ? Double.NaN
                                        : fit.atLeast().get(i))
                            .toArray())));
    layers.add(
        new Chart.Points("data", at, IntStream.of(shown).mapToDouble(i -> tail[i]).toArray()));
    draft.charts.add(
        new Chart(
            "tail",
            "The tail, beside each distribution",
            "Both scales are logarithmic. The last points are of single cases, and scatter widely.",
            new Chart.Axis("Secondary cases", Chart.Scale.LOG),
            new Chart.Axis("Share with at least so many", Chart.Scale.LOG),
            layers));
  }

  private static Chart.Columns columns(List<Offspring.Count> counts) {
    int width = counts.get(counts.size() - 1).infected() / 100 + 1;
    double[] heights = new double[counts.get(counts.size() - 1).infected() / width + 1];
    counts.forEach(row -> heights[row.infected() / width] += row.cases());
    double[] edges =
        IntStream.rangeClosed(0, heights.length).mapToDouble(i -> i * width - 0.5).toArray();
    return new Chart.Columns(
        "cases",
        0,
        Arrays.copyOf(edges, heights.length),
        Arrays.copyOfRange(edges, 1, edges.length),
        heights);
  }
}
