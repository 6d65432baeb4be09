package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.data.Series;
import org.kansen.estimate.sentinel.Sentinel;
import org.kansen.math.Estimate;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Words;

/** Describes reporting rates by age, and what they rest on. */
public final class SentinelReport {
  private static final int MOST_CHARTS = 4;

  private final Sentinel result;
  private final List<Sentinel.Group> groups;
  private final List<String> labels;
  private final Curves curves;
  private final Draft draft;

  private SentinelReport(Sentinel result) {
    this.result = result;
    groups = result.groups();
    labels = groups.stream().map(Sentinel.Group::label).toList();
    curves = new Curves(result.data());
    draft = new Draft("The infections behind " + curves.subject(), result.level());
  }

  /** The report of {@code sentinel}. */
  public static Report of(Sentinel result) {
    SentinelReport report = new SentinelReport(result);
    report.addValues();
    if (result.infections().isKnown()) {
      report.addSizes();
    }
    SentinelVariants.add(report.draft, result);
    report.addCurves();
    report.addTables();
    report.draft.method.addAll(result.notes());
    return report.draft.finish("sentinel", result.warnings());
  }

  private boolean warns(Code code) {
    return Draft.has(result.warnings(), code);
  }

  private void addValues() {
    Value infections = new Value("infections", "in all, during the reports", result.infections());
    Value r0 = new Value("R0", "basic reproduction number", result.r0());
    draft.values.addAll(List.of(infections, r0));
    if (result.susceptible().value() < 1 || result.susceptible().hasInterval()) {
      draft.values.add(
          new Value("R.start", "the same with the immunity at the start", result.initialR()));
      draft.values.add(
          new Value("susceptible", "share not immune at the start", result.susceptible())
              .as(Value.Style.SHARE));
    }
    List<Value> rates =
        groups.stream()
            .map(
                group ->
                    new Value(
                            "reporting[" + group.label() + "]",
                            group.equals(groups.get(0))
                                ? "share of infections that are reported"
                                : "",
                            group.reporting())
                        .as(Value.Style.SHARE))
            .toList();
    draft.values.addAll(rates);
    groups.forEach(
        group ->
            draft.values.add(
                new Value(
                    "infections[" + group.label() + "]",
                    group.infections().isKnown()
                        ? Words.percent(group.infections().value() / group.population())
                            + " of the group"
                        : "",
                    group.infections())));
    if (!result.infections().isKnown()) {
      draft.answer.add(
          "The number of infections cannot be estimated from these reports"
              + (result.method() == Sentinel.Method.PEAK ? " by the peak method" : "")
              + "; the warning says why.");
      return;
    }
    if (warns(Code.POOR_FIT) || warns(Code.AT_BOUND)) {
      draft.answer.add(
          "The model does not fit these data, so what follows is not to be relied on.");
    }
    if (!result.infections().hasInterval()) {
      draft.answer.add("What follows has no interval, because a little noise can overturn it.");
    }
    double people = groups.stream().mapToDouble(Sentinel.Group::population).sum();
    draft.answer.add(
        "Behind "
            + Words.count(
                Math.rint(groups.stream().mapToDouble(Sentinel.Group::reports).sum()), "report")
            + " lie "
            + draft.phrase(infections).replaceFirst("( \\(|$)", " infections$1")
            + ", or "
            + Words.percent(result.infections().value() / people)
            + " of the population.");
    List<Integer> sorted =
        IntStream.range(0, rates.size())
            .filter(i -> rates.get(i).estimate().isKnown())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> rates.get(i).estimate().value()))
            .toList();
    if (sorted.size() > 1) {
      IntFunction<String> rate =
          rank ->
              rates.get(sorted.get(rank)).text()
                  + " in "
                  + Words.quote(labels.get(sorted.get(rank)));
      draft.answer.add(
          "The share that is reported runs from "
              + rate.apply(0)
              + " to "
              + rate.apply(sorted.size() - 1)
              + ".");
    }
    draft.context.add(
        "This holds only if the wave ended because susceptible people ran short. If holidays,"
            + " weather or control ended it, there were fewer infections, perhaps a hundred times"
            + " fewer.");
  }

  private <T> List<T> each(Function<Sentinel.Group, T> part) {
    return groups.stream().map(part).toList();
  }

  private void addSizes() {
    boolean faint =
        groups.stream().allMatch(group -> group.reports() < 0.02 * group.infections().value());
    draft.charts.add(
        new Chart(
            "sizes",
            "Reported and true infections",
            "Lines are "
                + Words.number(100 * result.level())
                + "% intervals."
                + (faint ? " The scale is logarithmic, or the reports could not be seen." : ""),
            new Chart.Axis("People", faint ? Chart.Scale.LOG : Chart.Scale.FROM_ZERO),
            Chart.Axis.of(""),
            List.of(
                new Chart.Ranges("infected", 0, labels, each(Sentinel.Group::infections)),
                new Chart.Ranges(
                    "reported", 1, labels, each(group -> Estimate.of(group.reports()))))));
  }

  private void addCurves() {
    boolean many = groups.size() > MOST_CHARTS;
    for (Sentinel.Group group : groups) {
      Function<ToDoubleFunction<Sentinel.Row>, double[]> each =
          part -> group.rows().stream().mapToDouble(part).toArray();
      double[] x = each.apply(Sentinel.Row::time);
      List<Chart.Layer> layers = new ArrayList<>();
      if (group.rows().get(0).expected().isKnown()) {
        layers.add(
            new Chart.Band(
                "model",
                0,
                x,
                each.apply(row -> row.expected().lower()),
                each.apply(row -> row.expected().upper())));
        layers.add(new Chart.Line("model", 0, x, each.apply(row -> row.expected().value())));
      }
      layers.add(new Chart.Points("reports", x, each.apply(Sentinel.Row::reports)));
      if (group.rows().stream().anyMatch(row -> !Double.isNaN(row.parabola()))) {
        layers.add(new Chart.Line("parabola", 1, x, each.apply(Sentinel.Row::parabola)));
      }
      String caption =
          (many ? "Each group's reports (points) and the model (line), on its own scale. " : "")
              + (layers.get(0) instanceof Chart.Band && group.equals(groups.get(0))
                  ? Words.number(100 * result.level()) + "% of counts should lie in the band."
                  : "");
      draft.charts.add(
          new Chart(
              many ? Chart.PANEL : "fit",
              (many ? "" : "Reports: ") + group.label(),
              caption,
              curves.axis(),
              new Chart.Axis("Reports in each row", Chart.Scale.FROM_ZERO),
              layers));
    }
  }

  private void addRoots() {
    List<List<Object>> roots = new ArrayList<>();
    double people = groups.stream().mapToDouble(Sentinel.Group::population).sum();
    for (int k = 0; k < result.roots().size(); k++) {
      Sentinel.Root root = result.roots().get(k);
      for (int i = 0; i < groups.size(); i++) {
        roots.add(
            List.of(
                k + 1.0,
                labels.get(i),
                root.reporting().get(i),
                root.shares().get(i),
                groups.get(i).population() / people,
                k == 0 && result.infections().isKnown() ? "yes" : "no"));
      }
    }
    draft.tables.add(
        Table.of(
            "roots",
            "Every positive root, with what it would imply",
            List.of("root", "group", "implied_reporting", "implied_share", "known_share", "chosen"),
            roots,
            !roots.isEmpty()));
  }

  private Object peak(Sentinel.Shape shape) {
    return Double.isNaN(shape.peak())
        ? ""
        : curves.cell(
            result.data().clock() == Series.Clock.DATES ? Math.floor(shape.peak()) : shape.peak());
  }

  private void addTables() {
    draft.tables.add(
        Table.of(
            "groups",
            "Each age group",
            List.of(
                "group",
                "population",
                "reports",
                "reporting",
                "reporting.lower",
                "reporting.upper",
                "infections",
                "infections.lower",
                "infections.upper"),
            each(
                group ->
                    List.of(
                        group.label(),
                        group.population(),
                        group.reports(),
                        group.reporting().value(),
                        group.reporting().lower(),
                        group.reporting().upper(),
                        group.infections().value(),
                        group.infections().lower(),
                        group.infections().upper())),
            false));
    draft.tables.add(
        Table.of(
            "shapes",
            "Peaks, widths at half height (days) and heights (a day): the reports and the model",
            List.of(
                "group",
                "peak",
                "peak.model",
                "width",
                "width.model",
                "height",
                "height.model",
                "reproduced"),
            each(
                group ->
                    List.of(
                        group.label(),
                        peak(group.observed()),
                        peak(group.fitted()),
                        group.observed().width(),
                        group.fitted().width(),
                        group.observed().height(),
                        group.fitted().height(),
                        Double.isNaN(group.fitted().width())
                            ? ""
                            : group.reproduced() ? "yes" : "no")),
            warns(Code.POOR_FIT)));
    if (result.method() == Sentinel.Method.PEAK) {
      addRoots();
    }
    draft.tables.add(
        Table.of(
            "fitted",
            "Each count beside the model",
            List.of("group", "date", "observed", "fitted", "predicted_lower", "predicted_upper"),
            groups.stream()
                .flatMap(
                    group ->
                        group.rows().stream()
                            .map(
                                row ->
                                    List.of(
                                        group.label(),
                                        curves.cell(row.time()),
                                        row.reports(),
                                        row.expected().value(),
                                        row.expected().lower(),
                                        row.expected().upper())))
                .toList(),
            false));
  }
}
