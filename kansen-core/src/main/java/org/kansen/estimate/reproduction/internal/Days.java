package org.kansen.estimate.reproduction.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.kansen.data.Incidence;
import org.kansen.data.Series;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Words;

/**
 * A curve on whole days. Rows before its first known count and after its last are left off.
 *
 * <p>Counts of longer periods are spread along a smooth curve that keeps each total, for a
 * generation time may be far shorter than a week (compare Nash et al. 2023).
 */
final class Days {
  private static final int MOST_DAYS = 100_000;
  private static final int SMOOTHING_ROUNDS = 60;

  /** The rows, and the index of the first among the curve's own. */
  final List<Incidence.Period> rows;

  final int offset;

  /** The day on which each row begins, and then the number of days. */
  final int[] starts;

  /** Each day's cases, imported ones included. A missing count is bridged. */
  final double[] cases;

  /** The first row with a case, or the number of rows. */
  final int firstCase;

  Days(Incidence data, Incidence.Curve curve) {
    List<Incidence.Period> all = curve.periods();
    int[] known =
        IntStream.range(0, all.size()).filter(i -> !Double.isNaN(all.get(i).count())).toArray();
    offset = known[0];
    rows = all.subList(offset, known[known.length - 1] + 1);
    check(data, curve.name());
    double unit = data.clock() == Series.Clock.WEEKS ? 7 : 1;
    starts = new int[rows.size() + 1];
    for (int i = 0; i < rows.size(); i++) {
      Incidence.Period row = rows.get(i);
      double end = unit * (row.to() - rows.get(0).from());
      if (end > MOST_DAYS
          || end != Math.rint(end)
          || (i > 0 && row.from() != rows.get(i - 1).to())
          || data.clock() == Series.Clock.YEARS) {
        throw new KansenException(
            end > MOST_DAYS ? Code.LIMIT_EXCEEDED : Code.AMBIGUOUS_DATA,
            "the rows must cover whole days, weeks or months, one after another, for at most "
                + Words.count(MOST_DAYS, "day")
                + "; "
                + data.describe(row.time())
                + " does not",
            "check the times, and any --period",
            Place.of(data.file(), 0));
      }
      starts[i + 1] = (int) end;
    }
    double[] counts = bridged();
    cases = isDaily() ? counts : spread(counts);
    firstCase = IntStream.range(0, size()).filter(i -> counts[i] > 0).findFirst().orElse(size());
  }

  private void check(Incidence data, String name) {
    String where = name.isEmpty() ? "" : " in " + Words.quote(name);
    List<String> missing = new ArrayList<>();
    for (Incidence.Period row : rows) {
      if (Double.isNaN(row.count())) {
        missing.add(data.describe(row.time()));
      } else if (row.count() != Math.rint(row.count())) {
        throw new KansenException(
            Code.BAD_NUMBER,
            Words.number(row.count(), 8)
                + " on "
                + data.describe(row.time())
                + where
                + " is not a whole number, and the intervals need counts of cases",
            "use counts, not rates or averages; if the mark is for thousands, give --decimal",
            Place.of(data.file(), 0));
      }
    }
    if (!missing.isEmpty() && !data.gapsAllowed()) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          "there is no count for "
              + Words.list(missing)
              + where
              + ", and this method needs every one",
          "give --missing zero if nobody was counted then, or --missing skip if the counts are"
              + " unknown",
          Place.of(data.file(), 0));
    }
  }

  int size() {
    return rows.size();
  }

  boolean isDaily() {
    return starts[size()] == size();
  }

  int length(int row) {
    return starts[row + 1] - starts[row];
  }

  private double middle(int row) {
    return (starts[row] + starts[row + 1]) / 2.0;
  }

  double count(int row) {
    return rows.get(row).count();
  }

  double perDay(int row) {
    return count(row) / length(row);
  }

  /** A row's cases who were infected here, or NaN. */
  double local(int row) {
    return count(row) - rows.get(row).imported();
  }

  /** From a row on, the first with the most cases a day, or -1 if none is left. */
  int peak(int from) {
    return IntStream.range(from, size())
        .filter(row -> !Double.isNaN(count(row)))
        .reduce((a, b) -> perDay(b) > perDay(a) ? b : a)
        .orElse(-1);
  }

  /** Each row's sum of a number that every day has. */
  double[] byRow(double[] daily) {
    if (isDaily()) {
      return daily;
    }
    double[] sums = new double[size()];
    for (int row = 0; row < sums.length; row++) {
      for (int day = starts[row]; day < starts[row + 1]; day++) {
        sums[row] += daily[day];
      }
    }
    return sums;
  }

  /** The counts, with missing ones on a straight line between their neighbours' square roots. */
  private double[] bridged() {
    double[] counts = rows.stream().mapToDouble(Incidence.Period::count).toArray();
    for (int before = 0, after = 1; after < counts.length; after++) {
      if (!Double.isNaN(counts[after])) {
        for (int i = before + 1; i < after; i++) {
          double share = (middle(i) - middle(before)) / (middle(after) - middle(before));
          double root =
              (1 - share) * Math.sqrt(counts[before] / length(before))
                  + share * Math.sqrt(counts[after] / length(after));
          counts[i] = root * root * length(i);
        }
        before = after;
      }
    }
    return counts;
  }

  /**
   * The log of the daily count runs straight from one row's middle to the next. Those knots move
   * until every row has its total, so steady growth or decline comes out exactly.
   */
  private double[] spread(double[] counts) {
    double[] knots =
        IntStream.range(0, size())
            .mapToDouble(row -> Math.log(Math.max(0.5, counts[row]) / length(row)))
            .toArray();
    double[] daily = new double[starts[size()]];
    for (int round = 0; round < SMOOTHING_ROUNDS; round++) {
      for (int day = 0, left = 0; day < daily.length; day++) {
        left += left + 2 < size() && day + 0.5 > middle(left + 1) ? 1 : 0;
        double slope =
            size() == 1 ? 0 : (knots[left + 1] - knots[left]) / (middle(left + 1) - middle(left));
        daily[day] =
            Math.exp(Math.max(-50, Math.min(50, knots[left] + slope * (day + 0.5 - middle(left)))));
      }
      double[] sums = byRow(daily);
      // A full step would overshoot where a row's neighbours move the same way.
      Arrays.setAll(
          knots,
          row ->
              knots[row]
                  + 0.7
                      * Math.max(
                          -1, Math.min(1, Math.log(Math.max(0.5, counts[row]) / sums[row]))));
    }
    double[] sums = byRow(daily);
    for (int row = 0; row < size(); row++) {
      for (int day = starts[row]; day < starts[row + 1]; day++) {
        daily[day] *= counts[row] / sums[row];
      }
    }
    return daily;
  }
}
