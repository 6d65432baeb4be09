package org.kansen.app.describe;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Value;
import org.kansen.data.Series;
import org.kansen.data.internal.TimeScale;
import org.kansen.estimate.curve.CurveOptions;
import org.kansen.estimate.curve.EpidemicCurve;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Exact;
import org.kansen.problem.internal.Words;

/** Describes a line list's cases by time and person. */
public final class CurveReport {
  /** More colours than this cannot be told apart. */
  private static final int MOST_GROUPS = 8;

  private final Draft draft;
  private final EpidemicCurve curve;

  private CurveReport(EpidemicCurve curve, Draft draft) {
    this.curve = curve;
    this.draft = draft;
  }

  /** The report of {@code curve}. */
  public static Report of(EpidemicCurve curve, String file, CurveOptions options, boolean log) {
    Draft draft = new Draft("Cases in " + Curves.fileName(file), options.level());
    CurveReport report = new CurveReport(curve, draft);
    draft.values.add(new Value("cases", "that were counted", Estimate.of(curve.cases())));
    curve
        .course()
        .ifPresentOrElse(
            course -> report.addCourse(course, log, options.every().isEmpty()),
            () ->
                draft.answer.add(
                    "There are " + Words.count(curve.cases(), "case") + ", with no dates."));
    if (!curve.pyramid().isEmpty()) {
      report.addPyramid();
    }
    curve.delay().ifPresent(delay -> DelayParts.add(draft, delay));
    draft.method.addAll(curve.notes());
    draft.method.add(
        "A count's interval is that of a Poisson mean (Garwood 1936), and a share's is exact"
            + " (Clopper and Pearson 1934). Cases that cluster vary more.");
    Curves.addDoubt(draft, curve.warnings());
    return draft.finish("curve", curve.warnings());
  }

  private static String when(EpidemicCurve.Course course, double time, boolean hourly) {
    return TimeScale.describe(course.clock(), Math.floor(time + 1e-9))
        + (hourly
            ? String.format(Locale.ROOT, " %02d:00", Math.floorMod(Math.round(24 * time), 24))
            : "");
  }

  /** The time that a bar covers, such as "week" or "6 hours", or "" if bars differ. */
  private static String span(EpidemicCurve.Course course) {
    DoubleSummaryStatistics lengths =
        course.bars().stream().mapToDouble(bar -> bar.to() - bar.from()).summaryStatistics();
    double days = lengths.getMax();
    String counted =
        days > 1.11 * lengths.getMin()
            ? ""
            : course.clock() != Series.Clock.DATES
                ? Words.count(
                    days,
                    course.clock() == Series.Clock.PLAIN
                        ? "unit"
                        : TimeScale.describe(course.clock(), 0).replace(" 0", ""))
                : Math.round(24 * days) % 24 != 0
                    ? Words.count(Math.rint(24 * days), "hour")
                    : days > lengths.getMin() + 0.5
                            || (days >= 30
                                && days <= 31
                                && when(course, course.bars().get(0).from(), false).endsWith("-01"))
                        ? Words.count(Math.rint(days / 30.4), "month")
                        : days % 7 == 0
                            ? Words.count(days / 7, "week")
                            : Words.count(Math.rint(days), "day");
    return counted.replaceFirst("^1 ", "");
  }

  private void addCourse(EpidemicCurve.Course course, boolean log, boolean chosen) {
    List<EpidemicCurve.Bar> bars = course.bars();
    String span = span(course);
    boolean hourly =
        bars.stream().anyMatch(bar -> Math.round(24 * bar.from()) % 24 != 0)
            || span.contains("hour");
    ToDoubleFunction<EpidemicCurve.Bar> known =
        bar -> bar.counts().stream().mapToDouble(count -> count).filter(Double::isFinite).sum();
    double highest = bars.stream().mapToDouble(known).max().orElseThrow();
    List<String> peaks =
        bars.stream()
            .filter(bar -> known.applyAsDouble(bar) == highest)
            .map(bar -> when(course, bar.from(), hourly))
            .toList();
    String first = when(course, bars.get(0).from(), hourly);
    String last = when(course, bars.get(bars.size() - 1).from(), hourly);
    draft.answer.add(
        (curve.cases() == 1 ? "There is " : "There are ")
            + Words.count(curve.cases(), "case")
            + (span.equals("day") || span.isEmpty()
                ? ""
                : bars.size() == 1 ? ", in the " + span + " that begins" : ", in bars")
            + (bars.size() == 1 ? " on " + first : " from " + first + " to " + last)
            + ".");
    if (!span.isEmpty() && highest > 0 && bars.size() > 1) {
      draft.answer.add(
          "The most is "
              + Words.number(highest)
              + (span.equals("day") ? ", on " : ", in the " + span + " from ")
              + peaks.get(0)
              + (peaks.size() > 1
                  ? " and " + (peaks.size() == 2 ? "once more" : peaks.size() - 1 + " more times")
                  : "")
              + ".");
      draft.values.add(
          new Value("peak", "the most in one bar", Exact.count(highest, draft.level))
              .as(Value.Style.MEAN)
              .with("date", peaks.get(0)));
    }
    if (chosen && course.timed() && bars.size() <= 5) {
      draft.context.add(
          "The cases lie within a few days and have times, so --every hour shows more.");
    }
    addTable(course, hourly);
    addChart(course, span, log);
  }

  private void addTable(EpidemicCurve.Course course, boolean hourly) {
    int size = course.bars().size();
    Map<Double, Estimate> limits = new ConcurrentHashMap<>();
    List<Integer> rows = IntStream.range(0, size * course.groups().size()).boxed().toList();
    Function<Integer, EpidemicCurve.Bar> bar = row -> course.bars().get(row % size);
    draft.addMain(
        new Sheet<>(rows)
            .when(
                !course.by().isEmpty(),
                sheet -> sheet.text(course.by(), row -> course.groups().get(row / size)))
            .when(
                hourly,
                sheet -> sheet.text("date", row -> when(course, bar.apply(row).from(), true)))
            .when(!hourly, sheet -> sheet.time(course.clock(), row -> bar.apply(row).from()))
            .main(
                "count",
                row ->
                    limits.computeIfAbsent(
                        bar.apply(row).counts().get(row / size),
                        count -> Exact.count(count, draft.level)))
            .table(
                "curve",
                "The cases of each bar, dated by its start",
                course.by().isEmpty() && size <= 21));
    if (!course.by().isEmpty()) {
      double[] totals = totals(course);
      draft.tables.add(
          new Sheet<>(IntStream.range(0, totals.length).boxed().toList())
              .text(course.by(), course.groups()::get)
              .number("cases", group -> totals[group])
              .main(
                  "share",
                  group ->
                      Exact.share(
                          Math.min(totals[group], curve.cases()), curve.cases(), draft.level))
              .table("groups", "Each group", true)
              .asListing());
    }
  }

  private static double[] totals(EpidemicCurve.Course course) {
    return IntStream.range(0, course.groups().size())
        .mapToDouble(
            group ->
                course.bars().stream()
                    .mapToDouble(bar -> bar.counts().get(group))
                    .filter(Double::isFinite)
                    .sum())
        .toArray();
  }

  private void addChart(EpidemicCurve.Course course, String span, boolean log) {
    double[] totals = totals(course);
    List<Integer> shown =
        IntStream.range(0, totals.length)
            .boxed()
            .sorted(Comparator.comparingDouble(group -> -totals[group]))
            .limit(totals.length > MOST_GROUPS ? MOST_GROUPS - 1 : MOST_GROUPS)
            .sorted()
            .toList();
    Map<String, List<Integer>> parts = new LinkedHashMap<>();
    shown.forEach(
        group ->
            parts.put(
                course.by().isEmpty() ? "cases" : course.groups().get(group), List.of(group)));
    if (shown.size() < totals.length) {
      parts.put(
          totals.length - shown.size() + " others",
          IntStream.range(0, totals.length)
              .boxed()
              .filter(group -> !shown.contains(group))
              .toList());
    }
    List<double[]> heights =
        parts.values().stream()
            .map(
                groups ->
                    course.bars().stream()
                        .mapToDouble(
                            bar ->
                                groups.stream()
                                        .mapToDouble(bar.counts()::get)
                                        .filter(Double::isFinite)
                                        .reduce(Double::sum)
                                        .orElse(Double.NaN)
                                    / (span.isEmpty() ? bar.to() - bar.from() : 1))
                        .toArray())
            .toList();
    List<String> names = List.copyOf(parts.keySet());
    double[] from = course.bars().stream().mapToDouble(EpidemicCurve.Bar::from).toArray();
    boolean logged = log && curve.cases() > 0;
    List<Chart.Layer> layers =
        logged
            ? IntStream.range(0, names.size())
                .<Chart.Layer>mapToObj(
                    k ->
                        new Chart.Line(
                            names.get(k),
                            k,
                            from,
                            Arrays.stream(heights.get(k))
                                .map(height -> height > 0 ? height : Double.NaN)
                                .toArray()))
                .toList()
            : List.of(
                new Chart.Stack(
                    names,
                    from,
                    course.bars().stream().mapToDouble(EpidemicCurve.Bar::to).toArray(),
                    heights));
    draft.charts.add(
        new Chart(
                "onsets",
                "Epidemic curve" + (course.by().isEmpty() ? "" : ", by " + course.by()),
                (course.dated().isEmpty() ? "" : "Cases are dated by " + course.dated() + ". ")
                    + (logged
                        ? "The scale is logarithmic, so steady growth is a straight line, a zero"
                            + " leaves a gap, and groups are not stacked. "
                        : span.isEmpty() ? "Rows are uneven, so a bar's area is its count. " : "")
                    + "While an outbreak goes on, its latest cases are not yet reported.",
                Curves.axis(course.clock(), "Date"),
                new Chart.Axis(
                    "Cases per " + (span.isEmpty() ? "day" : span),
                    logged ? Chart.Scale.LOG : Chart.Scale.FROM_ZERO),
                layers)
            .placed(Chart.Placing.WIDE));
  }

  private void addPyramid() {
    List<EpidemicCurve.AgeGroup> aged =
        curve.pyramid().stream().filter(group -> group.share().isKnown()).toList();
    List<String> labels = aged.stream().map(EpidemicCurve.AgeGroup::label).toList();
    List<String> sexes = curve.sexes();
    Sheet<EpidemicCurve.AgeGroup> sheet =
        new Sheet<>(curve.pyramid()).text("age_group", EpidemicCurve.AgeGroup::label);
    IntStream.range(0, sexes.size())
        .forEach(
            side ->
                sheet.number(
                    sexes.get(side).matches("age_group|cases|share|lower|upper")
                        ? "sex " + sexes.get(side)
                        : sexes.get(side),
                    group -> group.bySex().get(side)));
    draft.tables.add(
        sheet
            .number("cases", EpidemicCurve.AgeGroup::cases)
            .main("share", EpidemicCurve.AgeGroup::share)
            .table("pyramid", "Cases by age" + (sexes.isEmpty() ? "" : " and sex"), true));
    IntFunction<double[]> side =
        k -> aged.stream().mapToDouble(group -> group.bySex().get(k)).toArray();
    double drawn =
        sexes.isEmpty()
            ? aged.stream().mapToDouble(EpidemicCurve.AgeGroup::cases).sum()
            : Arrays.stream(side.apply(0)).sum() + Arrays.stream(side.apply(1)).sum();
    draft.charts.add(
        new Chart(
            "pyramid",
            sexes.isEmpty() ? "Cases by age" : "Cases by age and sex",
            "These are counts, so they reflect who lives there as well as who is at risk."
                + (drawn < curve.cases()
                    ? " "
                        + Words.count(curve.cases() - drawn, "case")
                        + " of unknown age"
                        + (sexes.isEmpty() ? "" : ", or of other or unknown sex,")
                        + " cannot be drawn."
                    : ""),
            new Chart.Axis("Cases", Chart.Scale.FROM_ZERO),
            Chart.Axis.of("Age"),
            List.of(
                sexes.isEmpty()
                    ? new Chart.Ranges(
                        "cases",
                        0,
                        labels,
                        aged.stream()
                            .map(group -> Exact.count(group.cases(), draft.level))
                            .toList())
                    : new Chart.Pyramid(labels, sexes, side.apply(0), side.apply(1)))));
  }
}
