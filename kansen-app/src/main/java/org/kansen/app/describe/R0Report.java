package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.data.Incidence;
import org.kansen.estimate.reproduction.R0Estimates;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** Describes R0 by several methods, and what each estimate depends on. */
public final class R0Report {
  private final R0Estimates r0;
  private final Curves curves;
  private final Draft draft;

  private R0Report(Incidence data, R0Estimates r0) {
    this.r0 = r0;
    curves = new Curves(data);
    draft = new Draft("The basic reproduction number: " + curves.subject(), r0.level());
  }

  /** The report of {@code r0}. */
  public static Report of(Incidence data, R0Estimates r0) {
    R0Report report = new R0Report(data, r0);
    report.addValues();
    report.addFit();
    report.addVariants();
    Curves.addGeneration(report.draft, r0.generation());
    report.addGenerationChart();
    report.draft.method.addAll(data.notes());
    report.draft.method.addAll(r0.notes());
    return report.draft.finish("r0", r0.warnings());
  }

  private double first() {
    return r0.window().get(0).time();
  }

  private double last() {
    return r0.window().get(r0.window().size() - 1).time();
  }

  private Value value(String name, String label, R0Estimates.Result result) {
    Value value =
        new Value(name, label, result.estimate())
            .widenedTo(result.widened())
            .with("from", curves.cell(first()))
            .with("to", curves.cell(last()));
    draft.values.add(value);
    return value;
  }

  private void addValues() {
    Value growth = value("R0.growth", "from the rate of growth", r0.byGrowth());
    Value likelihood =
        value("R0.likelihood", "from the likelihood of each count", r0.byLikelihood());
    List<String> found = new ArrayList<>();
    Stream.of(growth, likelihood)
        .filter(value -> value.estimate().isKnown())
        .forEach(
            value ->
                found.add(draft.phrase(value) + " by " + value.name().substring("R0.".length())));
    String window = curves.data().describe(first()) + " to " + curves.data().describe(last());
    draft.answer.add(
        found.isEmpty()
            ? "R0 cannot be estimated from the counts of " + window + "."
            : "R0, the number that one case infects at the start, is "
                + String.join(", and ", found)
                + ", from the counts of "
                + window
                + ".");
    r0.byAttackRate()
        .ifPresent(
            estimate -> {
              Value value = new Value("R0.attack_rate", "from the share ever infected", estimate);
              draft.values.add(value);
              draft.answer.add(
                  estimate.isKnown()
                      ? "By the attack rate it is " + draft.phrase(value) + "."
                      : "The attack rate gives no answer.");
            });
    value("growth_rate", "per day", r0.growthRate());
    Estimate rate = r0.growthRate().cautious();
    if (rate.value() > 0) {
      Value doubling =
          value(
              "doubling_time",
              "days",
              new R0Estimates.Result(
                  Estimates.doubling(r0.growthRate().estimate()),
                  r0.growthRate().widened().map(Estimates::doubling)));
      if (rate.lower() > 0) {
        draft.answer.add("Cases doubled every " + doubling.text() + " days.");
      }
    }
    curves.addDoubt(draft);
  }

  private void addFit() {
    Incidence.Curve curve = curves.data().curves().get(0);
    List<Incidence.Period> inside =
        curve.periods().stream()
            .filter(period -> period.time() >= first() && period.time() <= last())
            .toList();
    draft.charts.add(
        curves.epidemic(
            curve,
            "curve",
            List.of(
                new Chart.Rule("", true, inside.get(0).from()),
                new Chart.Rule("window ends", true, inside.get(inside.size() - 1).to()))));
    List<R0Estimates.Row> rows = r0.window();
    Function<ToDoubleFunction<R0Estimates.Row>, double[]> each =
        part -> rows.stream().mapToDouble(part).toArray();
    double[] x = each.apply(R0Estimates.Row::time);
    draft.charts.add(
        new Chart(
            "fit",
            "The two fits",
            "The counts in the window, and the numbers that each method expects.",
            curves.axis(),
            new Chart.Axis("New counts in each row", Chart.Scale.FROM_ZERO),
            List.of(
                new Chart.Line("growth", 0, x, each.apply(R0Estimates.Row::byGrowth)),
                new Chart.Line("likelihood", 1, x, each.apply(R0Estimates.Row::byLikelihood)),
                new Chart.Points("data", x, each.apply(R0Estimates.Row::cases)))));
    draft.tables.add(
        Table.of(
            "fitted",
            "The counts in the window, and the two fits",
            List.of("date", "count", "growth", "likelihood"),
            rows.stream()
                .map(
                    row ->
                        List.of(
                            curves.cell(row.time()),
                            row.cases(),
                            row.byGrowth(),
                            row.byLikelihood()))
                .toList(),
            false));
  }

  private void addGenerationChart() {
    List<Double> weights = r0.generation().weights();
    double visible = 0.005 * Collections.max(weights);
    int last =
        IntStream.range(0, weights.size())
            .filter(day -> weights.get(day) > visible)
            .max()
            .orElseThrow();
    Chart.Columns shares =
        new Chart.Columns(
            "share",
            2,
            IntStream.rangeClosed(1, last).mapToDouble(day -> day - 0.5).toArray(),
            IntStream.rangeClosed(1, last).mapToDouble(day -> day + 0.5).toArray(),
            IntStream.rangeClosed(1, last).mapToDouble(weights::get).toArray());
    draft.charts.add(
        new Chart(
            "generation",
            "Generation time",
            Words.capitalised(r0.generation().description()) + ", on whole days.",
            new Chart.Axis("Days from one infection to the next", Chart.Scale.FROM_ZERO),
            new Chart.Axis("Share of infections", Chart.Scale.FROM_ZERO),
            List.of(shares)));
  }

  private void addVariants() {
    addVariants(
        "by_end",
        "end",
        "If the window ended elsewhere",
        r0.byEnd(),
        curves.axis("Date of the window's end"),
        last(),
        curves::cell);
    addVariants(
        "by_begin",
        "begin",
        "If the window began elsewhere",
        r0.byStart(),
        curves.axis("Date of the window's beginning"),
        first(),
        curves::cell);
    double mean =
        r0.byGeneration().stream()
            .mapToDouble(R0Estimates.Variant::value)
            .boxed()
            .min(
                Comparator.comparingDouble(
                    value -> Math.abs(value - r0.generation().mean().value())))
            .orElseThrow();
    addVariants(
        "by_generation",
        "mean",
        "If the generation time were another",
        r0.byGeneration(),
        new Chart.Axis("Mean generation time (days), with its shape kept", Chart.Scale.LINEAR),
        mean,
        value -> value);
    List<String> ranges = new ArrayList<>();
    range(Stream.concat(r0.byStart().stream(), r0.byEnd().stream()))
        .ifPresent(
            range -> ranges.add("Over other windows, the estimates run from " + range + "."));
    range(r0.byGeneration().stream())
        .ifPresent(
            range ->
                ranges.add(
                    "With mean generation times from "
                        + Words.number(r0.byGeneration().get(0).value(), 3)
                        + " to "
                        + Words.number(
                            r0.byGeneration().get(r0.byGeneration().size() - 1).value(), 3)
                        + " days, the estimates run from "
                        + range
                        + "."));
    if (!ranges.isEmpty()
        && (r0.byGrowth().estimate().isKnown() || r0.byLikelihood().estimate().isKnown())) {
      draft.context.add(
          "The intervals leave out the choice of window"
              + (r0.generation().mean().hasInterval() ? ". " : " and of generation time. ")
              + String.join(" ", ranges));
    }
  }

  private static Optional<String> range(Stream<R0Estimates.Variant> variants) {
    var all =
        variants
            .flatMapToDouble(
                variant ->
                    DoubleStream.of(variant.byGrowth().value(), variant.byLikelihood().value()))
            .filter(Double::isFinite)
            .summaryStatistics();
    return all.getCount() < 3
        ? Optional.empty()
        : Optional.of(Words.number(all.getMin(), 3) + " to " + Words.number(all.getMax(), 3));
  }

  private void addVariants(
      String name,
      String column,
      String title,
      List<R0Estimates.Variant> variants,
      Chart.Axis axis,
      double chosen,
      DoubleFunction<Object> cell) {
    draft.tables.add(
        Table.of(
            name,
            title,
            List.of(
                column,
                "growth",
                "growth.lower",
                "growth.upper",
                "likelihood",
                "likelihood.lower",
                "likelihood.upper"),
            variants.stream()
                .map(
                    each ->
                        List.of(
                            cell.apply(each.value()),
                            each.byGrowth().value(),
                            each.byGrowth().lower(),
                            each.byGrowth().upper(),
                            each.byLikelihood().value(),
                            each.byLikelihood().lower(),
                            each.byLikelihood().upper()))
                .toList(),
            false));
    if (range(variants.stream()).isEmpty()) {
      return;
    }
    double[] x = variants.stream().mapToDouble(R0Estimates.Variant::value).toArray();
    List<Chart.Layer> layers = new ArrayList<>();
    double most = 0;
    for (int colour = 0; colour < 2; colour++) {
      List<Estimate> estimates =
          variants.stream()
              .map(colour == 0 ? R0Estimates.Variant::byGrowth : R0Estimates.Variant::byLikelihood)
              .toList();
      double[] values = estimates.stream().mapToDouble(Estimate::value).toArray();
      layers.add(
          new Chart.Band(
              "interval",
              colour,
              x,
              estimates.stream().mapToDouble(Estimate::lower).toArray(),
              estimates.stream().mapToDouble(Estimate::upper).toArray()));
      layers.add(new Chart.Line(colour == 0 ? "growth" : "likelihood", colour, x, values));
      most = Math.max(most, Arrays.stream(values).filter(Double::isFinite).max().orElse(0));
    }
    layers.add(new Chart.Rule("", true, chosen));
    draft.charts.add(
        new Chart(
            name,
            title,
            "The dashed line is the choice made here. Bands are "
                + Words.number(100 * r0.level())
                + "% intervals, widened where a fit is poor.",
            axis,
            new Chart.Axis(
                "R0 (infections per case)", Chart.Scale.FROM_ZERO, Math.ceil(1.3 * most)),
            layers));
  }
}
