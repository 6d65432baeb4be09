package org.kansen.estimate.severity.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleToIntFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Incidence;
import org.kansen.data.Series;
import org.kansen.data.internal.Column;
import org.kansen.data.internal.IncidenceReader;
import org.kansen.data.internal.LineList;
import org.kansen.math.internal.Matrices;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Problems;
import org.kansen.problem.internal.Words;

/**
 * Cases and deaths over time, day by day. A longer row's count is spread evenly over its days.
 *
 * @param data the cases as they were read
 * @param cases by group, each day's
 * @param deaths the same
 * @param times the date of each row
 * @param ends the number of days up to the end of each row
 */
record Toll(
    Incidence data,
    List<double[]> cases,
    List<double[]> deaths,
    double[] times,
    int[] ends,
    List<String> notes,
    List<Problem> warnings) {
  static final String DEATHS = ".*(deaths|fatalities).*|death|died|dead|死亡|.*死亡?者?数.*";
  private static final String CASES =
      ".*(cases|confirmed|infections|patients|positives).*|.*(陽性者|感染者|患者|症例|確定)数?(\\(.*)?";

  /** The column of the number of deaths. */
  static Optional<Column> deaths(LineList list, Optional<String> named) {
    return list.find(
        named,
        column ->
            column.isHeaded(DEATHS)
                && column.holdsNumbers()
                && !column.holdsDates()
                && !isRate(column),
        "the deaths",
        "--deaths");
  }

  /** That of the number of cases. */
  static Optional<Column> cases(LineList list) {
    return list.find(
        list.options().count(),
        column ->
            column.isHeaded(CASES)
                && !column.isHeaded(DEATHS)
                && column.holdsNumbers()
                && !column.isIdentifier()
                && !isRate(column),
        "the cases",
        "--count");
  }

  private static boolean isRate(Column column) {
    return column.isHeaded(".*(rate|ratio|per[ _]|%|率).*");
  }

  static Toll read(DataFile file, DataOptions reading, Column cases, Column deaths) {
    if (cases == deaths) {
      throw cases.error(
          Code.BAD_OPTION,
          "one column cannot hold both the cases and the deaths",
          "check --count and --deaths");
    }
    Incidence ill = IncidenceReader.read(List.of(file), reading.withCount(cases.name()));
    Incidence dead = IncidenceReader.read(List.of(file), reading.withCount(deaths.name()));
    if (ill.clock() == Series.Clock.YEARS) {
      throw new KansenException(
          Code.BAD_OPTION,
          "these counts are by year, which a delay of days does not fit",
          "give counts by day or week",
          Place.of(file.name(), 0));
    }
    double unit = ill.clock().days();
    double first =
        Math.min(
            periods(ill).mapToDouble(Incidence.Period::from).min().orElseThrow(),
            periods(dead).mapToDouble(Incidence.Period::from).min().orElseThrow());
    double end = periods(dead).mapToDouble(Incidence.Period::to).max().orElseThrow();
    DoubleToIntFunction day = time -> (int) Math.round(unit * (time - first));
    if ((double) day.applyAsInt(end) * ill.curves().size() > 5e6) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "these rows span more than five million days, over all groups",
          "check the dates, or keep fewer with --where",
          Place.of(file.name(), 0));
    }
    Function<Stream<Incidence.Period>, double[]> daily =
        periods -> {
          double[] counts = new double[Math.max(1, day.applyAsInt(end))];
          periods
              .filter(period -> !Double.isNaN(period.count()))
              .forEach(
                  period -> {
                    int from = day.applyAsInt(period.from());
                    int to = Math.max(from + 1, day.applyAsInt(period.to()));
                    for (int k = from; k < Math.min(to, counts.length); k++) {
                      counts[k] += period.count() / (to - from);
                    }
                  });
          return counts;
        };
    Map<String, List<Incidence.Period>> died =
        dead.curves().stream()
            .collect(Collectors.toMap(Incidence.Curve::name, Incidence.Curve::periods));
    Map<Double, Double> rows =
        periods(dead)
            .collect(
                Collectors.toMap(
                    Incidence.Period::time, Incidence.Period::to, Math::max, TreeMap::new));
    List<Problem> warnings = new ArrayList<>(ill.warnings());
    warnings.addAll(dead.warnings());
    // Totals from the very first case are what these methods need, however many the first row
    // gathers.
    warnings.removeIf(warning -> warning.message().startsWith("the first total of"));
    ill.curves().stream()
        .filter(curve -> !died.containsKey(curve.name()))
        .forEach(
            curve ->
                warnings.add(
                    new Problem(
                        Code.MISSING_VALUES,
                        Words.quote(curve.name())
                            + " has no number under "
                            + deaths.quoted()
                            + ", and is counted as having no deaths",
                        "fill them in, or choose rows with --where",
                        Place.of(file.name(), 0))));
    return new Toll(
        ill,
        ill.curves().stream().map(curve -> daily.apply(curve.periods().stream())).toList(),
        ill.curves().stream()
            .map(curve -> daily.apply(died.getOrDefault(curve.name(), List.of()).stream()))
            .toList(),
        rows.keySet().stream().mapToDouble(time -> time).toArray(),
        rows.values().stream().mapToInt(to -> Math.max(1, day.applyAsInt(to))).toArray(),
        Stream.concat(ill.notes().stream(), Stream.of("Deaths are under " + deaths.quoted() + "."))
            .toList(),
        Problems.condensed(warnings));
  }

  private static Stream<Incidence.Period> periods(Incidence data) {
    return data.curves().stream()
        .flatMap(curve -> curve.periods().stream())
        .filter(period -> !Double.isNaN(period.count()));
  }

  /** All groups' counts on each day. */
  static double[] together(List<double[]> groups) {
    return groups.stream().reduce((a, b) -> Matrices.plus(a, 1, b)).orElseThrow();
  }

  /**
   * The totals up to each number of days, from none. Spreading a row over its days must not leave a
   * whole total short of whole.
   */
  static double[] running(double[] daily) {
    double[] totals = new double[daily.length + 1];
    double sum = 0;
    for (int day = 0; day < daily.length; day++) {
      sum += daily[day];
      totals[day + 1] = Math.abs(sum - Math.rint(sum)) < 1e-5 ? Math.rint(sum) : sum;
    }
    return totals;
  }
}
