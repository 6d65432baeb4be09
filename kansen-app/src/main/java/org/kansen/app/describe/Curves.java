package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.data.Incidence;
import org.kansen.data.Series;
import org.kansen.data.internal.TimeScale;
import org.kansen.estimate.reproduction.GenerationTime;
import org.kansen.math.Estimate;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** What the reports on counts without a model share: their dates, groups and epidemic curves. */
record Curves(Incidence data) {
  /** A page has small charts for at most so many groups. */
  static final int MOST_PANELS = 60;

  boolean isSplit() {
    return !data.by().isEmpty();
  }

  private boolean isDated() {
    return data.clock() == Series.Clock.DATES;
  }

  /** The files and the column, for a title. */
  String subject() {
    return data.counted() + " in " + fileName(data.file());
  }

  /** A file's name without its folders. */
  static String fileName(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }

  /** A time as a table's cell: a date, or else its number. */
  Object cell(double time) {
    return isDated() ? data.describe(time) : (Object) time;
  }

  /** A time in a sentence. */
  String on(double time) {
    return (data.clock() == Series.Clock.WEEKS ? "in " : "on ") + data.describe(time);
  }

  Chart.Axis axis() {
    return axis("Date");
  }

  Chart.Axis axis(String label) {
    return axis(data.clock(), label);
  }

  static Chart.Axis axis(Series.Clock clock, String label) {
    return clock == Series.Clock.DATES
        ? new Chart.Axis(label, Chart.Scale.DATE)
        : new Chart.Axis(
            label.replace("Date", "Time")
                + " ("
                + (clock == Series.Clock.PLAIN
                    ? "day"
                    : TimeScale.describe(clock, 0).replace(" 0", ""))
                + "s)",
            Chart.Scale.LINEAR);
  }

  /** Some columns, after that of the groups if there are any. */
  List<String> columns(List<String> own) {
    return isSplit()
        ? Stream.concat(Stream.of(own.contains(data.by()) ? "group" : data.by()), own.stream())
            .toList()
        : own;
  }

  /** A table with a row for each period of each curve, which is given both of their indices. */
  Table table(
      String name,
      String title,
      List<String> columns,
      BiFunction<Integer, Integer, List<Object>> cells,
      boolean prominent) {
    int[] firsts = new int[data.curves().size() + 1];
    for (int i = 0; i < data.curves().size(); i++) {
      firsts[i + 1] = firsts[i] + data.curves().get(i).periods().size();
    }
    return new Table(
        name,
        title,
        columns(columns),
        firsts[firsts.length - 1],
        row -> {
          int found = Arrays.binarySearch(firsts, row);
          int curve = found >= 0 ? found : -found - 2;
          List<Object> own = cells.apply(curve, row - firsts[curve]);
          return isSplit()
              ? Stream.concat(Stream.of(data.curves().get(curve).name()), own.stream()).toList()
              : own;
        },
        prominent);
  }

  /** The indices of the curves that get a chart: the largest, in their own order. */
  List<Integer> shown() {
    double[] totals = data.curves().stream().mapToDouble(Incidence.Curve::total).toArray();
    return IntStream.range(0, totals.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -totals[i]))
        .limit(MOST_PANELS)
        .sorted()
        .toList();
  }

  void notePanels(Draft draft) {
    if (data.curves().size() > MOST_PANELS) {
      draft.context.add(
          "The charts show the "
              + MOST_PANELS
              + " groups with the most cases. The tables have all "
              + Words.number(data.curves().size())
              + ".");
    }
  }

  /** Whether every row of a curve covers the same time, or a month. */
  static boolean isEven(Incidence.Curve curve) {
    var lengths =
        curve.periods().stream()
            .mapToDouble(period -> period.to() - period.from())
            .summaryStatistics();
    return lengths.getMax() <= 1.11 * lengths.getMin();
  }

  /** The time that a row covers, as in "a week". */
  String per(Incidence.Curve curve) {
    Incidence.Period period = curve.periods().get(0);
    double days =
        (isEven(curve) ? period.to() - period.from() : 1)
            * (data.clock() == Series.Clock.WEEKS ? 7 : 1);
    if (data.clock() == Series.Clock.YEARS || data.clock() == Series.Clock.PLAIN) {
      return isEven(curve) ? "in each row" : "per unit of time";
    }
    return days == 1
        ? "a day"
        : days == 7
            ? "a week"
            : days >= 28 && days <= 31 ? "a month" : "in " + Words.count(days, "day");
  }

  /** An epidemic curve. Uneven rows are drawn as rates, so that area still stands for cases. */
  Chart epidemic(Incidence.Curve curve, String topic, List<Chart.Layer> more) {
    boolean even = isEven(curve);
    Function<ToDoubleFunction<Incidence.Period>, double[]> each =
        part -> curve.periods().stream().mapToDouble(part).toArray();
    double[] from = each.apply(Incidence.Period::from);
    double[] to = each.apply(Incidence.Period::to);
    List<Chart.Layer> layers =
        new ArrayList<>(
            List.of(
                new Chart.Columns(
                    "all cases",
                    0,
                    from,
                    to,
                    each.apply(
                        period -> period.count() / (even ? 1 : period.to() - period.from())))));
    if (curve.periods().stream().anyMatch(period -> period.imported() > 0)) {
      layers.add(
          new Chart.Columns(
              "imported",
              1,
              from,
              to,
              each.apply(period -> period.imported() / (even ? 1 : period.to() - period.from()))));
    }
    layers.addAll(more);
    String caption =
        isSplit()
            ? "New counts " + per(curve) + ". Each chart has its own scale."
            : even
                ? "Each column is one row. A missing count leaves a gap."
                : "Rows are uneven, so a column's area is its count.";
    return new Chart(
        topic,
        isSplit() ? curve.name() : "Epidemic curve",
        caption,
        axis(),
        new Chart.Axis("New counts " + per(curve), Chart.Scale.FROM_ZERO),
        layers);
  }

  /** The generation time's numbers and table. */
  static void addGeneration(Draft draft, GenerationTime.Realised generation) {
    draft.values.add(
        new Value(
            "generation_time",
            "mean on whole days, as used (days)",
            Estimate.of(generation.realisedMean())));
    draft.values.add(
        new Value(
            "generation_sd",
            "its standard deviation (days)",
            Estimate.of(generation.realisedSd())));
    if (generation.mean().hasInterval()) {
      draft.values.add(
          new Value(
              "generation_time.source",
              "mean of the distribution itself (days)",
              generation.mean()));
      draft.values.add(
          new Value("generation_sd.source", "its standard deviation (days)", generation.sd()));
    }
    List<Double> weights = generation.weights();
    draft.tables.add(
        new Table(
            "generation",
            "The generation time on whole days",
            List.of("day", "probability"),
            weights.size(),
            day -> List.of((double) day, weights.get(day)),
            false));
  }

  /** A doubt about the counts themselves belongs in the answer. */
  void addDoubt(Draft draft) {
    addDoubt(draft, data.warnings());
  }

  static void addDoubt(Draft draft, List<Problem> warnings) {
    if (Draft.has(warnings, Code.CUMULATIVE_COUNTS)) {
      draft.answer.add(
          "If the counts are running totals, as they might be, this is wrong without"
              + " --cumulative.");
    }
  }
}
