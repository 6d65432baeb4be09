package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.data.Incidence;
import org.kansen.estimate.reproduction.Rt;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** Describes the reproduction number over time. */
public final class RtReport {
  /** R is drawn up to at least the first of these, and at most the second. */
  private static final double LOWEST_TOP = 2;

  private static final double HIGHEST_PANEL = 4;

  private final Incidence data;
  private final Rt rt;
  private final Curves curves;
  private final Draft draft;
  private final boolean widened;

  private RtReport(Incidence data, Rt rt) {
    this.data = data;
    this.rt = rt;
    curves = new Curves(data);
    draft = new Draft("The reproduction number over time: " + curves.subject(), rt.level());
    widened =
        rt.courses().stream()
            .flatMap(course -> course.points().stream())
            .anyMatch(point -> point.widened().isPresent());
  }

  /** The report of {@code rt}. */
  public static Report of(Incidence data, Rt rt) {
    return new RtReport(data, rt).report();
  }

  private Report report() {
    List<String> columns = new ArrayList<>(List.of("date", "estimate", "lower", "upper"));
    columns.addAll(
        widened
            ? List.of("widened_lower", "widened_upper", "count", "flag")
            : List.of("count", "flag"));
    draft.addMain(
        curves.table(
            "rt",
            "R on each date",
            columns,
            (curve, row) -> cells(rt.courses().get(curve).points().get(row)),
            !curves.isSplit()));
    if (curves.isSplit()) {
      describeGroups();
    } else {
      describeOne(rt.courses().get(0));
    }
    curves.addDoubt(draft);
    Curves.addGeneration(draft, rt.generation());
    draft.method.addAll(data.notes());
    draft.method.addAll(rt.notes());
    return draft.finish("rt", rt.warnings());
  }

  private List<Object> cells(Rt.Point point) {
    Estimate r = point.r();
    return widened
        ? List.of(
            curves.cell(point.time()),
            r.value(),
            r.lower(),
            r.upper(),
            point.cautious().lower(),
            point.cautious().upper(),
            point.cases(),
            flag(point))
        : List.of(
            curves.cell(point.time()), r.value(), r.lower(), r.upper(), point.cases(), flag(point));
  }

  private static String flag(Rt.Point point) {
    return point.flag() == Rt.Flag.NONE ? "" : Words.spelling(point.flag());
  }

  private static String trend(Rt.Point point) {
    return point.cautious().lower() > 1
        ? "growing"
        : point.cautious().upper() < 1 ? "shrinking" : "unclear";
  }

  /** The sequential method's last estimate is no R of the present, so its answer is at the peak. */
  private Optional<Rt.Point> headline(Rt.Course course) {
    return new Rt.Course(
            course.name(),
            course.points().stream().filter(point -> point.flag() != Rt.Flag.PAST_PEAK).toList())
        .latest();
  }

  private void describeOne(Rt.Course course) {
    Optional<Rt.Point> latest = headline(course);
    Value value =
        new Value(
                "R",
                rt.method() == Rt.Method.SEQUENTIAL
                    ? "reproduction number up to the peak"
                    : "latest reproduction number",
                latest.map(Rt.Point::r).orElse(Estimate.of(Double.NaN)))
            .widenedTo(latest.flatMap(Rt.Point::widened));
    draft.values.add(
        latest
            .map(
                point ->
                    value
                        .with("date", curves.cell(point.time()))
                        .noting(data.describe(point.time())))
            .orElse(value));
    latest.ifPresentOrElse(
        point -> answer(course, point, value),
        () ->
            draft.answer.add(
                course.points().stream().anyMatch(point -> point.r().isKnown())
                    ? "Every estimate of R from these counts is provisional; see the warnings."
                    : "R cannot be estimated from these counts."));
    if (course.points().stream().anyMatch(point -> point.r().isKnown())) {
      draft.charts.add(
          chart(course, "rt", "Reproduction number", top(course)).placed(Chart.Placing.WIDE));
    }
    draft.charts.add(
        curves.epidemic(data.curves().get(0), "counts", List.of()).placed(Chart.Placing.WIDE));
  }

  private void answer(Rt.Course course, Rt.Point point, Value value) {
    String date = data.describe(point.time());
    draft.answer.add(
        switch (rt.method()) {
              case CORI -> "At the latest estimate, for " + date + ", each case was infecting ";
              case COHORT ->
                  "The cases of "
                      + date
                      + ", the last whose offspring have been seen, each infected ";
              case SEQUENTIAL -> "Up to " + date + ", each case infected ";
            }
            + draft.phrase(value).replaceFirst(" \\(", " others (R; ")
            + (trend(point).equals("unclear")
                ? ", which does not tell whether the outbreak was growing or shrinking."
                : ", so the outbreak was " + trend(point) + "."));
    if (point.flag() == Rt.Flag.FEW_CASES || point.flag() == Rt.Flag.EARLY) {
      draft.answer.add(
          point.flag() == Rt.Flag.EARLY
              ? "So early in the data, it may be too high."
              : "It rests on few cases.");
    }
    if (rt.method() == Rt.Method.CORI
        && point.time() < course.points().get(course.points().size() - 1).time()) {
      draft.answer.add("Later dates have no estimate.");
    }
    double since =
        course.points().stream()
            .filter(each -> each.time() > point.time())
            .mapToDouble(Rt.Point::cases)
            .filter(Double::isFinite)
            .sum();
    if (rt.method() == Rt.Method.COHORT && since > 0) {
      draft.answer.add(
          "It says nothing of what the " + Words.count(since, "case") + " since then will cause.");
    }
    course.points().stream()
        .filter(
            each ->
                trend(each).equals("growing")
                    && each.flag() != Rt.Flag.EARLY
                    && each.time() < point.time()
                    && !trend(point).equals("growing"))
        .reduce((a, b) -> b)
        .ifPresent(
            growing ->
                draft.answer.add("R was last clearly above 1 " + curves.on(growing.time()) + "."));
  }

  private void describeGroups() {
    double end =
        rt.courses().stream()
            .flatMap(course -> headline(course).stream())
            .mapToDouble(Rt.Point::time)
            .max()
            .orElse(Double.NaN);
    Map<String, List<String>> byTrend = new HashMap<>();
    List<List<Object>> rows = new ArrayList<>();
    for (Rt.Course course : rt.courses()) {
      Optional<Rt.Point> latest = headline(course);
      boolean present =
          latest
              .filter(point -> point.time() == end || rt.method() == Rt.Method.SEQUENTIAL)
              .isPresent();
      byTrend
          .computeIfAbsent(present ? trend(latest.orElseThrow()) : "none", key -> new ArrayList<>())
          .add(course.name());
      Estimate r = latest.map(Rt.Point::cautious).orElse(Estimate.of(Double.NaN));
      rows.add(
          List.of(
              course.name(),
              latest.map(point -> curves.cell(point.time())).orElse(""),
              r.value(),
              r.lower(),
              r.upper(),
              latest.map(RtReport::trend).orElse(""),
              latest.map(RtReport::flag).orElse("not-estimable")));
    }
    ToIntFunction<String> count = trend -> byTrend.getOrDefault(trend, List.of()).size();
    draft.answer.add(
        Double.isNaN(end)
            ? "R cannot be estimated for any group."
            : (rt.method() == Rt.Method.SEQUENTIAL
                    ? "Up to each group's peak"
                    : "At the latest estimate, for " + data.describe(end))
                + ", R was clearly above 1 in "
                + count.applyAsInt("growing")
                + " of "
                + Words.count(rows.size(), "group")
                + ", clearly below it in "
                + count.applyAsInt("shrinking")
                + ", and unclear in "
                + count.applyAsInt("unclear")
                + ".");
    if (count.applyAsInt("none") > 0 && !Double.isNaN(end)) {
      draft.answer.add("In " + count.applyAsInt("none") + " there is no estimate for that date.");
    }
    if (byTrend.containsKey("growing")) {
      draft.answer.add("It was above 1 in " + Words.list(byTrend.get("growing")) + ".");
    }
    draft.tables.add(
        Table.of(
                "latest",
                "Each group's latest estimate" + (widened ? ", with widened intervals" : ""),
                curves.columns(List.of("date", "estimate", "lower", "upper", "trend", "flag")),
                rows,
                true)
            .asListing());
    List<Rt.Course> shown = curves.shown().stream().map(rt.courses()::get).toList();
    double top =
        Math.min(
            HIGHEST_PANEL,
            shown.stream().mapToDouble(RtReport::top).sorted().toArray()[shown.size() / 2]);
    shown.forEach(course -> draft.charts.add(chart(course, Chart.PANEL, course.name(), top)));
    curves.notePanels(draft);
  }

  /** A few wide intervals, where cases are few, must not flatten the rest. */
  private static double top(Rt.Course course) {
    double[] uppers =
        course.points().stream()
            .mapToDouble(point -> point.cautious().upper())
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double sound =
        course.points().stream()
            .filter(point -> point.flag() == Rt.Flag.NONE)
            .mapToDouble(point -> point.r().value())
            .max()
            .orElse(0);
    return uppers.length == 0
        ? LOWEST_TOP
        : Math.max(
            LOWEST_TOP,
            Math.ceil(
                Math.min(
                    uppers[uppers.length - 1],
                    1.25 * Math.max(sound, uppers[uppers.length * 9 / 10]))));
  }

  private Chart chart(Rt.Course course, String topic, String title, double top) {
    Function<ToDoubleFunction<Rt.Point>, double[]> each =
        part -> course.points().stream().mapToDouble(part).toArray();
    double[] x = each.apply(Rt.Point::time);
    List<Chart.Layer> layers = new ArrayList<>();
    layers.add(
        new Chart.Band(
            "interval",
            0,
            x,
            each.apply(point -> point.cautious().lower()),
            each.apply(point -> point.cautious().upper())));
    layers.add(new Chart.Line("R", 0, x, each.apply(point -> point.r().value())));
    Set<Rt.Flag> doubtful = EnumSet.of(Rt.Flag.EARLY, Rt.Flag.INCOMPLETE, Rt.Flag.PAST_PEAK);
    doubtful.retainAll(course.points().stream().map(Rt.Point::flag).collect(Collectors.toSet()));
    if (!doubtful.isEmpty()) {
      layers.add(
          new Chart.Line(
              "provisional",
              1,
              x,
              each.apply(
                  point -> doubtful.contains(point.flag()) ? point.r().value() : Double.NaN)));
    }
    layers.add(new Chart.Rule(curves.isSplit() ? "" : "R = 1", false, 1));
    String caption =
        (curves.isSplit() ? "R in each group, on one scale. " : "")
            + "The band is the "
            + (widened ? "widened " : "")
            + Words.number(100 * rt.level())
            + "% interval, and is cut off at the top of the chart. Above the dashed line at 1, the"
            + " outbreak grows."
            + (doubtful.isEmpty() && !curves.isSplit()
                ? ""
                : " Orange estimates are provisional, and the table's flag says why.");
    return new Chart(
        topic,
        title,
        caption,
        curves.axis(),
        new Chart.Axis("R (infections per case)", Chart.Scale.FROM_ZERO, top),
        layers);
  }
}
