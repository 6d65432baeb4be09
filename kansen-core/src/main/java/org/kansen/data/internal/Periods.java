package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Gives a tally's entries their periods, fills in absent ones, and undoes running totals. */
final class Periods {
  private final Tally tally;
  private final String file;
  private final DataOptions options;
  private final TimeScale scale;
  private final double[] times;
  private final Spacing spacing;
  private final boolean zeros;
  private boolean aligned;

  Periods(Tally tally, String file) {
    this.tally = tally;
    this.file = file;
    options = tally.options();
    scale = tally.scale();
    times = tally.times();
    spacing =
        tally.lineList && options.period().isEmpty()
            ? Spacing.ofCases(times, scale)
            : Spacing.of(times, scale.clock(), options);
    zeros = tally.lineList || options.missing().equals(Optional.of(DataOptions.Missing.ZERO));
    double[] kept = Arrays.stream(times).filter(time -> time >= tally.first()).toArray();
    if (kept.length == 0) {
      throw new KansenException(
          Code.NO_DATA, "no row lies between --from and --to", "widen them", Place.of(file, 0));
    }
    tally.notes.add(
        (tally.lineList ? "Cases fall on " : "Read ")
            + Words.count(kept.length, scale.clock() == Series.Clock.DATES ? "date" : "time")
            + (tally.lineList ? ", and are counted " : ", ")
            + spacing.describe(scale.clock())
            + ", from "
            + scale.describe(kept[0])
            + " to "
            + scale.describe(kept[kept.length - 1])
            + ".");
  }

  /** The name of several files in a message. */
  static String name(List<DataFile> files) {
    return files.get(0).name() + (files.size() == 1 ? "" : " and " + (files.size() - 1) + " more");
  }

  /** The number of periods in a line list. */
  double count() {
    return tally.lineList ? (tally.span()[1] - tally.span()[0]) / spacing.length() : 0;
  }

  /** From now on, a group whose rows begin late or end early lacks those that others have. */
  Periods aligned() {
    aligned = true;
    return this;
  }

  private List<Double> absent(List<Tally.Entry> entries) {
    double[] own = entries.stream().mapToDouble(entry -> entry.time).toArray();
    if (!tally.lineList) {
      List<Double> absent = new ArrayList<>(spacing.absent(own));
      if (aligned && spacing.isEven() && own.length > 0) {
        Arrays.stream(times)
            .filter(time -> time >= tally.first() && (time < own[0] || time > own[own.length - 1]))
            .forEach(absent::add);
        Collections.sort(absent);
      }
      return absent;
    }
    // Every group of a line list spans the whole list.
    double step = spacing.length();
    double before =
        spacing.monthly()
            ? times[0]
            : times[0] - step * Math.floor((times[0] - tally.span()[0]) / step);
    double after =
        spacing.monthly()
            ? times[times.length - 1]
            : times[0] + step * Math.floor((tally.span()[1] - times[0]) / step);
    List<Double> absent =
        new ArrayList<>(
            spacing.absent(
                DoubleStream.concat(DoubleStream.of(before, after), Arrays.stream(own))
                    .sorted()
                    .distinct()
                    .toArray()));
    DoubleStream.of(before, after)
        .distinct()
        .filter(end -> Arrays.binarySearch(own, end) < 0)
        .forEach(absent::add);
    return absent;
  }

  /**
   * One value of each entry, and of each absent row. Those that are not known are NaN.
   *
   * @param subject what the values are, for warnings
   */
  List<Series.Count> counts(List<Tally.Entry> entries, int index, Wanted wanted, String subject) {
    boolean totals = wanted.coversPeriod() && options.cumulative();
    boolean periods = wanted.coversPeriod() && !totals;
    if (periods) {
      checkPeriods();
    }
    double unknown = zeros && !totals ? 0 : Double.NaN;
    List<Series.Count> counts = new ArrayList<>();
    List<Double> empty = new ArrayList<>();
    for (Tally.Entry entry : entries) {
      double value = entry.values[index];
      if (Double.isNaN(value) && entry.time >= tally.first()) {
        empty.add(entry.time);
      }
      counts.add(count(entry.line, entry.time, Double.isNaN(value) ? unknown : value, periods));
    }
    List<Double> absent = absent(entries);
    if (absent.size() >= Spacing.MOST_ABSENT) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "more than "
              + Words.count(Spacing.MOST_ABSENT, "row")
              + " are absent from "
              + scale.describe(times[0])
              + " to "
              + scale.describe(times[times.length - 1]),
          "look for a mistyped time, or leave it out with --from or --to",
          Place.of(file, 0));
    }
    absent.forEach(when -> counts.add(count(0, when, unknown, periods)));
    counts.sort(Comparator.comparingDouble(Series.Count::time));
    if (!tally.lineList) {
      missing(
          "there is no row for ", absent, totals, subject.contains(" of ") ? " in " + subject : "");
      missing(subject + " has no number for ", empty, totals, "");
    }
    return counts;
  }

  private Series.Count count(int line, double when, double value, boolean period) {
    return period
        ? spacing.count(line, when, value, options.datedBy())
        : new Series.Count(line, when, when, when, value);
  }

  private void missing(String lead, List<Double> when, boolean totals, String tail) {
    Problem warning =
        new Problem(
            Code.MISSING_VALUES,
            lead
                + Words.list(when.stream().map(scale::describe).toList())
                + tail
                + (totals
                    ? "; the next total covers the gap"
                    : zeros ? "; taken as zero" : "; left out"),
            totals
                ? "fill in the totals if they are known"
                : zeros
                    ? "use --missing skip if those counts are unknown"
                    : "use --missing zero if nobody was counted then",
            Place.of(file, 0));
    if (!when.isEmpty()
        && !tally
            .warnings
            .subList(Math.max(0, tally.warnings.size() - 4), tally.warnings.size())
            .contains(warning)) {
      tally.warnings.add(warning);
    }
  }

  private void checkPeriods() {
    boolean overlap =
        IntStream.range(1, times.length)
            .anyMatch(i -> times[i] - times[i - 1] < spacing.length() * (1 - 1e-6));
    if (!spacing.isEven() || overlap) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          overlap
              ? "rows are closer together than --period, so their periods would overlap"
              : "the rows are unevenly spaced, so the period that each count covers is not clear",
          "give the period's length with --period (1 if days are absent from a daily table), or use"
              + " --cumulative if the counts are running totals",
          Place.of(file, 0));
    } else if (spacing.monthly()) {
      tally.notes.add("Each count covers its calendar month.");
    } else if (spacing.length() != spacing.day()) {
      tally.notes.add(
          "Each count covers the period that "
              + (options.datedBy() == DataOptions.DatedBy.START ? "begins" : "ends")
              + " with its row.");
    }
  }

  /**
   * The rise to each running total from the one before; the first rises from zero. A later total is
   * trusted over an earlier one, so the last total stands and no increment is negative.
   */
  List<Series.Count> increments(List<Series.Count> totals, String subject) {
    return increments(totals, subject, "earlier totals were lowered to match");
  }

  /**
   * The increments after the first total, for a model. A total that was later revised down is
   * wrong, and lowering it would make a burst and then zeros that never were. So the next covers
   * its time.
   */
  List<Series.Count> trustedIncrements(List<Series.Count> totals, String subject) {
    List<Series.Count> all =
        increments(
            totals,
            subject,
            "higher totals before were left out, and the next increment covers their time");
    List<Series.Count> trusted = new ArrayList<>();
    double running = all.get(0).value();
    double known = running;
    double since = all.get(0).to();
    for (int i = 1; i < all.size(); i++) {
      Series.Count row = all.get(i);
      running += row.value();
      if (running >= totals.get(i).value() * (1 - 1e-12)) {
        trusted.add(new Series.Count(row.line(), row.time(), since, row.to(), running - known));
        known = running;
        since = row.to();
      }
    }
    return List.copyOf(trusted);
  }

  private List<Series.Count> increments(List<Series.Count> totals, String subject, String repair) {
    double[] repaired = totals.stream().mapToDouble(Series.Count::value).toArray();
    List<String> falls = new ArrayList<>();
    for (int i = repaired.length - 1; i > 0; i--) {
      Series.Count total = totals.get(i);
      if (total.value() < totals.get(i - 1).value()) {
        falls.add(scale.describe(total.time()) + " (line " + total.line() + ")");
      }
      repaired[i - 1] = Math.min(repaired[i - 1], repaired[i]);
    }
    Collections.reverse(falls);
    double highest = totals.stream().mapToDouble(Series.Count::value).max().orElse(0);
    if (falls.size() > 2
        && (3 * falls.size() > totals.size() || repaired[repaired.length - 1] < highest / 2)) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          subject
              + " falls on "
              + falls.size()
              + " of its "
              + Words.count(totals.size(), "row")
              + ", so it is no running total",
          "leave out --cumulative",
          Place.of(file, 0));
    } else if (!falls.isEmpty()) {
      tally.warnings.add(
          new Problem(
              Code.REVISED_COUNTS,
              "the running total of " + subject + " falls on " + Words.list(falls) + "; " + repair,
              "correct the rows if the fall is a slip, not a revision",
              Place.of(file, 0)));
    }
    double firstLength =
        spacing.isEven()
            ? spacing.length()
            : totals.size() > 1 ? totals.get(1).time() - totals.get(0).time() : 1;
    return IntStream.range(0, repaired.length)
        .mapToObj(
            i -> {
              Series.Count total = totals.get(i);
              return new Series.Count(
                  total.line(),
                  total.time(),
                  i == 0 ? total.time() - firstLength : totals.get(i - 1).time(),
                  total.time(),
                  repaired[i] - (i == 0 ? 0 : repaired[i - 1]));
            })
        .toList();
  }
}
