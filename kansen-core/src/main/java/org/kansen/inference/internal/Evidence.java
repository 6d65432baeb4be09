package org.kansen.inference.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.kansen.data.Series;
import org.kansen.data.internal.Site;
import org.kansen.model.TimeUnit;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Family;
import org.kansen.model.internal.Observation;
import org.kansen.model.internal.Start;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * Data laid against a model's clock.
 *
 * @param model the model, with a start date if the data need one
 * @param observations what each column is of: the model's own, or in space a copy for each place
 * @param offset the time of t = 0 after the start date's anchor; 0 if the data have no dates
 * @param times each distinct time that a count needs, from that anchor, in ascending order. With
 *     delays they are an even grid
 * @param counts the counts, column by column
 * @param warnings what was assumed or repaired
 */
record Evidence(
    CheckedModel model,
    List<Observation> observations,
    Series series,
    Expr offset,
    double[] times,
    List<Datum> counts,
    List<Problem> warnings) {
  /**
   * One count.
   *
   * @param column the index of its observation
   * @param at the index of its row's time; {@code from} and {@code to} are those of its period
   */
  record Datum(int column, Series.Count count, double logFactorial, int at, int from, int to) {
    /** The count's log-density. One that is yet to come has none. */
    double logDensity(Noise noise) {
      return Double.isNaN(count.value()) ? 0 : noise.logDensity(count.value(), logFactorial);
    }
  }

  private static final int MOST_CELLS = 50_000;

  /** Lays them out. Particles carry their past moves with them, so their grid is coarser. */
  static Evidence of(CheckedModel given, Series series, boolean particles) {
    List<Observation> observations =
        given.observations().stream().flatMap(each -> byPlace(given, each, series)).toList();
    List<List<Series.Count>> columns = observations.stream().map(o -> columnOf(o, series)).toList();
    double[] rows =
        columns.stream()
            .flatMap(List::stream)
            .flatMapToDouble(count -> DoubleStream.of(count.time(), count.from(), count.to()))
            .sorted()
            .distinct()
            .toArray();
    List<Problem> warnings = new ArrayList<>(series.warnings());
    CheckedModel model = started(given, series, rows, warnings);
    Start start = series.clock() == Series.Clock.DATES ? model.start() : null;
    double anchor = start == null ? 0 : start.anchor().toEpochDay();
    Expr offset = start == null ? Algebra.ZERO : start.offset();
    double[] raw = rows;
    if (!model.script().delays().isEmpty()) {
      // Moves before the grid count as made at its start, so it reaches back to all that matter.
      double elapsed =
          inUnits(rows[0] - anchor, series, model.unit()) - Tape.valueOf(offset, model.values());
      double before = Math.max(Lags.horizon(model), Math.min(Lags.memory(model), elapsed));
      raw = grid(model, series, rows, before, particles ? 1 : 0.25);
    }
    double[] times =
        Arrays.stream(raw).map(time -> inUnits(time - anchor, series, model.unit())).toArray();
    List<Datum> counts = new ArrayList<>();
    for (int column = 0; column < columns.size(); column++) {
      Family family = observations.get(column).family();
      for (Series.Count count : columns.get(column)) {
        if (family == Family.LOGNORMAL && count.value() <= 0) {
          throw new KansenException(
              Code.IMPOSSIBLE_DATA,
              "a lognormal cannot give the "
                  + Words.number(count.value())
                  + " in "
                  + Words.quote(observations.get(column).column()),
              "observe it with negbin(…) or normal(…), or leave the cell empty",
              Place.of(series.file(), count.line()));
        }
        counts.add(
            new Datum(
                column,
                count,
                family.counts() ? LogGamma.value(count.value() + 1) : 0,
                Arrays.binarySearch(raw, count.time()),
                Arrays.binarySearch(raw, count.from()),
                Arrays.binarySearch(raw, count.to())));
      }
    }
    requireWholeSteps(model, observations, series, times, counts);
    return new Evidence(
        model, observations, series, offset, times, List.copyOf(counts), List.copyOf(warnings));
  }

  /**
   * Even times that hold all of the rows'.
   *
   * @param before how long before the first row they begin, in the model's unit
   * @param days about how far apart they are
   */
  private static double[] grid(
      CheckedModel model, Series series, double[] rows, double before, double days) {
    double unit = inUnits(1, series, model.unit());
    double span = rows[rows.length - 1] - rows[0];
    double common = span;
    for (double row : rows) {
      for (double rest = row - rows[0]; rest > 1e-9 * span; ) {
        double next = Math.abs(Math.IEEEremainder(common, rest));
        common = rest;
        rest = next;
      }
    }
    double wanted =
        Math.max(
                model.step() == null ? 0 : model.step().at(model.values()),
                Double.isNaN(model.unit().days())
                    ? days
                    : Math.max(days / model.unit().days(), span * unit / 5000))
            / unit;
    double spacing = common / Math.max(1, Math.floor(common / wanted + 1e-9));
    double lead = Math.min(5000, Math.ceil(before / unit / spacing));
    if (span / spacing > MOST_CELLS) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "a delay needs the rows' times to lie on one even grid, and these do not",
          "round the times to whole days",
          Place.of(series.file(), 0));
    }
    double[] grid =
        IntStream.rangeClosed(0, (int) Math.rint(lead + span / spacing))
            .mapToDouble(k -> rows[0] + (k - lead) * spacing)
            .toArray();
    Arrays.stream(rows)
        .forEach(row -> grid[(int) Math.rint(lead + (row - rows[0]) / spacing)] = row);
    return grid;
  }

  private static Stream<Observation> byPlace(CheckedModel model, Observation whole, Series series) {
    List<Observation> places =
        series.columns().keySet().stream()
            .filter(name -> model.hasSpace() && Site.of(name, whole.column()).isPresent())
            .map(
                name ->
                    new Observation(
                        name,
                        whole.family(),
                        whole.arguments(),
                        whole.description(),
                        whole.place()))
            .toList();
    return places.isEmpty() ? Stream.of(whole) : places.stream();
  }

  private static void requireWholeSteps(
      CheckedModel model,
      List<Observation> observations,
      Series series,
      double[] times,
      List<Datum> counts) {
    double step = model.step() == null ? 0 : model.step().at(model.values());
    for (int i = 0; step > 0 && i < counts.size(); i++) {
      Datum datum = counts.get(i);
      double period = times[datum.to] - times[datum.from];
      if (observations.get(datum.column).coversPeriod() && period < step * (1 - 1e-9)) {
        throw new KansenException(
            Code.IMPOSSIBLE_DATA,
            "this row counts moves over "
                + Words.count(period, Words.spelling(model.unit()))
                + ", but the model moves only once in "
                + Words.number(step),
            "shorten the step, or add the rows up to whole steps",
            Place.of(series.file(), datum.count.line()));
      }
    }
  }

  /** The time of the last count, on the data's clock. */
  double last() {
    return counts.stream().mapToDouble(datum -> datum.count().time()).max().orElseThrow();
  }

  /** The same with only each column's first counts, which are a share of its own. */
  Evidence first(double share) {
    return new Evidence(
        model,
        observations,
        series,
        offset,
        times,
        counts.stream()
            .collect(Collectors.groupingBy(Datum::column, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .flatMap(own -> own.stream().limit((long) Math.ceil(share * own.size())))
            .toList(),
        warnings);
  }

  private static List<Series.Count> columnOf(Observation observation, Series series) {
    List<Series.Count> counts = series.columns().getOrDefault(observation.column(), List.of());
    if (counts.isEmpty()
        || (observation.coversPeriod() && counts.get(0).from() == counts.get(0).to())) {
      throw new KansenException(
          Code.MISSING_COLUMN,
          "the data were not read with the column "
              + Words.quote(observation.column())
              + " as this model observes it",
          "read them for this model",
          Place.of(series.file(), 0));
    }
    return counts;
  }

  private static double inUnits(double time, Series series, TimeUnit unit) {
    return switch (series.clock()) {
      case DATES, DAYS -> time / unit.days();
      case WEEKS -> time * TimeUnit.WEEK.days() / unit.days();
      case YEARS -> time * TimeUnit.YEAR.days() / unit.days();
      case PLAIN -> time;
    };
  }

  private static CheckedModel started(
      CheckedModel model, Series series, double[] times, List<Problem> warnings) {
    Place file = Place.of(model.source().file(), 0);
    if (model.unit() == TimeUnit.GENERATION && series.clock() != Series.Clock.PLAIN) {
      throw new KansenException(
          Code.BAD_DATE,
          "the model counts generations, but the data are by the calendar",
          "number the rows in a column headed generation, or use 'unit day'",
          file);
    }
    if (series.clock() != Series.Clock.DATES) {
      if (times[0] > 10 * (times[times.length - 1] - times[0] + 1)) {
        warnings.add(
            new Problem(
                Code.ASSUMED_START,
                "the rows are numbered from "
                    + Words.exact(times[0])
                    + ", and the model is taken to begin long before, at 0",
                "give the rows dates, or number them from the model's start",
                Place.of(series.file(), 0)));
      }
      return model;
    } else if (model.start() != null) {
      return model;
    }
    LocalDate first = LocalDate.ofEpochDay((long) Math.floor(times[0]));
    warnings.add(
        new Problem(
            Code.ASSUMED_START,
            "the model has no start date, so its initial values are taken to hold on "
                + first
                + ", when the data begin",
            "add a line such as: start " + first + " - d, with d a parameter or an unknown",
            file));
    return model.startingOn(first);
  }

  /**
   * The times on the model's clock, which is so much ahead of the anchor's.
   *
   * @throws KansenException if a count then comes before the start
   */
  double[] timesAt(double shift) {
    double[] shifted = times.clone();
    for (int i = 0; i < shifted.length; i++) {
      shifted[i] += shift;
    }
    for (int i = 0; shifted[0] <= 0 && i < counts.size(); i++) {
      Datum datum = counts.get(i);
      // No moves before the start is just what the model expects.
      if (!(observations.get(datum.column).coversPeriod()
          ? shifted[datum.to] > 0 || datum.count.value() == 0
          : shifted[datum.at] > -1e-9)) {
        throw new KansenException(
            Code.DATA_BEFORE_START,
            "the count of " + describe(datum) + " comes before the model's start",
            "start the model earlier, or leave early rows out with --from",
            placeOf(datum));
      }
    }
    return shifted;
  }

  /** A count's row, for a message. */
  String describe(Datum datum) {
    double time = datum.count.time();
    String when =
        series.clock() == Series.Clock.DATES
            ? "on " + LocalDate.ofEpochDay((long) time)
            : "at time " + Words.number(time, 8);
    return Words.quote(observations.get(datum.column).column()) + " " + when;
  }

  Place placeOf(Datum datum) {
    return Place.of(series.file(), datum.count.line());
  }
}
