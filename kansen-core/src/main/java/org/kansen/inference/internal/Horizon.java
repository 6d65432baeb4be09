package org.kansen.inference.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.kansen.data.Series;
import org.kansen.data.internal.Site;
import org.kansen.inference.ForecastOptions;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Family;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * The rows after some data. They are like the data's own if those are even, and else a unit long.
 */
final class Horizon {
  private static final int MOST_ROWS = 20_000;

  /** By column, the rows to forecast. */
  final Map<String, List<Series.Count>> rows = new LinkedHashMap<>();

  /**
   * The same in parts as long as the data's rows, where they divide, since the noise is for those.
   */
  final Map<String, List<Series.Count>> parts = new LinkedHashMap<>();

  final List<Problem> doubts = new ArrayList<>();
  private final CheckedModel model;
  private final Series data;
  private final ForecastOptions options;

  /** The model's unit of time, on the data's clock. */
  private final double unit;

  Horizon(CheckedModel model, Series data, ForecastOptions options) {
    this.model = model;
    this.data = data;
    this.options = options;
    unit = unit(model, data);
    data.columns().forEach(this::add);
  }

  /** The length of a model's unit of time on the clock of some data. */
  static double unit(CheckedModel model, Series data) {
    return data.clock() == Series.Clock.PLAIN ? 1 : model.unit().days() / data.clock().days();
  }

  /** The time of the last row in any column. */
  static double lastTime(Series data) {
    return data.columns().values().stream()
        .mapToDouble(rows -> rows.get(rows.size() - 1).time())
        .max()
        .orElseThrow();
  }

  private void add(String column, List<Series.Count> past) {
    Series.Count last = past.get(past.size() - 1);
    boolean period = last.to() > last.from();
    double[] gaps =
        (period
                ? past.stream().mapToDouble(row -> row.to() - row.from())
                : IntStream.range(1, past.size())
                    .mapToDouble(i -> past.get(i).time() - past.get(i - 1).time()))
            .sorted()
            .toArray();
    double usual = gaps.length == 0 ? unit : gaps[gaps.length / 2];
    boolean even =
        gaps.length > 0 && usual <= 1.11 * gaps[0] && gaps[gaps.length * 3 / 4] <= 1.11 * gaps[0];
    double every = options.every().map(time -> time * unit).orElse(even ? usual : unit);
    // Every column is forecast from the end of all, even if its own rows stop sooner.
    double start =
        data.columns().values().stream()
            .map(own -> own.get(own.size() - 1))
            .mapToDouble(row -> period ? row.to() : row.time())
            .max()
            .orElseThrow();
    boolean monthly =
        options.every().isEmpty()
            && data.clock() == Series.Clock.DATES
            && even
            && usual >= 28
            && usual <= 31
            && past.stream()
                .allMatch(row -> LocalDate.ofEpochDay((long) row.to()).getDayOfMonth() == 1);
    double horizon = options.horizon() * unit;
    double count =
        Math.max(
            1, monthly ? Math.rint(12 * horizon / 365.25) : Math.floor(horizon / every + 1e-9));
    double each =
        period && even && !monthly && Math.abs(every / usual - Math.rint(every / usual)) < 1e-9
            ? Math.max(1, Math.rint(every / usual))
            : 1;
    if (count * each * data.columns().size() > MOST_ROWS) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "the forecast would have more than " + Words.count(MOST_ROWS, "count"),
          "shorten --horizon");
    }
    if (period
        && (every / each > 2 * usual || every < usual / 2)
        && model.observations().stream()
            .anyMatch(own -> Site.isOf(column, own.column()) && own.family() != Family.POISSON)) {
      doubts.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "the noise was fitted to rows of about "
                  + Words.count(usual / unit, Words.spelling(model.unit()))
                  + ", and may be another for forecast rows of "
                  + Words.number(every / unit),
              "add --every " + Words.number(usual / unit)));
    }
    IntToDoubleFunction ends =
        k ->
            monthly
                ? (double) LocalDate.ofEpochDay((long) start).plusMonths(k).toEpochDay()
                : start + k * every / each;
    rows.put(column, like(last, (int) count, k -> ends.applyAsDouble(k * (int) each)));
    parts.put(column, like(last, (int) (count * each), ends));
  }

  /** Rows that are dated as the last one is. */
  private static List<Series.Count> like(Series.Count last, int count, IntToDoubleFunction ends) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(
            k -> {
              double to = ends.applyAsDouble(k);
              double from = last.to() > last.from() ? ends.applyAsDouble(k - 1) : to;
              return new Series.Count(
                  0,
                  last.time() == last.from() ? from : to - (last.to() - last.time()),
                  from,
                  to,
                  Double.NaN);
            })
        .toList();
  }
}
