package org.kansen.app.describe;

import java.util.Comparator;
import java.util.List;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.data.Incidence;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** Describes how files were understood. */
public final class ReadReport {
  private ReadReport() {}

  /** The report of {@code read}. */
  public static Report of(Incidence data) {
    Curves curves = new Curves(data);
    Draft draft = new Draft("As read: " + curves.subject(), Double.NaN);
    List<Incidence.Period> all =
        data.curves().stream().flatMap(curve -> curve.periods().stream()).toList();
    var times = all.stream().mapToDouble(Incidence.Period::time).summaryStatistics();
    double total = data.curves().stream().mapToDouble(Incidence.Curve::total).sum();
    double dates = (double) all.stream().mapToDouble(Incidence.Period::time).distinct().count();
    double missing = (double) all.stream().filter(period -> Double.isNaN(period.count())).count();
    draft.answer.add(
        "The counts total "
            + Words.number(total, 7)
            + (curves.isSplit() ? " in " + Words.count(data.curves().size(), "group") + "," : "")
            + " over "
            + Words.count(dates, "date")
            + " from "
            + data.describe(times.getMin())
            + " to "
            + data.describe(times.getMax())
            + ".");
    Incidence.Curve only = data.curves().get(0);
    if (!curves.isSplit() && total > 0 && Curves.isEven(only)) {
      Incidence.Period peak = highest(only);
      draft.answer.add(
          "The highest is "
              + Words.number(peak.count(), 7)
              + " "
              + curves.per(only)
              + ", "
              + curves.on(peak.time())
              + ".");
    }
    curves.addDoubt(draft);
    draft.context.add(String.join(" ", data.notes()));
    draft.values.add(new Value("total", "the sum of all counts", Estimate.of(total)));
    draft.values.add(new Value("dates", "dates in the tidy table", Estimate.of(dates)));
    draft.values.add(new Value("missing", "counts that are not known", Estimate.of(missing)));
    curves
        .shown()
        .forEach(
            i ->
                draft.charts.add(
                    curves.epidemic(
                        data.curves().get(i),
                        curves.isSplit() ? Chart.PANEL : "curve",
                        List.of())));
    curves.notePanels(draft);
    boolean imports = all.stream().anyMatch(period -> period.imported() > 0);
    draft.addMain(
        curves.table(
            "series",
            "The tidy table",
            imports
                ? List.of("date", "count", "imported", "period")
                : List.of("date", "count", "period"),
            (curve, row) -> {
              Incidence.Period period = data.curves().get(curve).periods().get(row);
              Object date = curves.cell(period.time());
              double length = period.to() - period.from();
              return imports
                  ? List.of(date, period.count(), period.imported(), length)
                  : List.of(date, period.count(), length);
            },
            !curves.isSplit()));
    if (curves.isSplit()) {
      draft.tables.add(
          Table.of(
                  "groups",
                  "Each group",
                  curves.columns(List.of("total", "highest", "date")),
                  data.curves().stream()
                      .map(
                          curve ->
                              List.of(
                                  curve.name(),
                                  curve.total(),
                                  highest(curve).count(),
                                  curves.cell(highest(curve).time())))
                      .toList(),
                  true)
              .asListing());
    }
    draft.method.add(
        "The tidy table has the new counts of each row, and the length of the period that they"
            + " cover. An empty count is not known.");
    return draft.finish("read", data.warnings());
  }

  private static Incidence.Period highest(Incidence.Curve curve) {
    return curve.periods().stream()
        .filter(period -> !Double.isNaN(period.count()))
        .max(Comparator.comparingDouble(Incidence.Period::count))
        .orElseThrow();
  }
}
