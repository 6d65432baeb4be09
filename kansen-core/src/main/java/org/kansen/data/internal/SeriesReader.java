package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Reads the columns that a model observes from a table with a row for each date. */
public final class SeriesReader {
  /** The size of the largest table, in bytes. */
  public static final int LARGEST_FILE = 32 << 20;

  /**
   * A column to read.
   *
   * @param name its heading
   * @param coversPeriod whether it counts events during a period, as opposed to a state on a date
   * @param whole whether it holds whole numbers
   * @param signed whether it may hold negative numbers
   */
  public record Wanted(String name, boolean coversPeriod, boolean whole, boolean signed) {}

  private record Row(double time, Sheet.Line line) {}

  private final Sheet sheet;
  private final DataOptions options;
  private final TimeColumn time;
  private final List<Row> rows;
  private final double[] times;
  private final Spacing spacing;
  private final boolean zeros;
  private final List<String> notes = new ArrayList<>();
  private final List<Problem> warnings = new ArrayList<>();

  private SeriesReader(Sheet sheet, DataOptions options) {
    this.sheet = sheet;
    this.options = options;
    time = new TimeColumn(sheet, options);
    rows = rows();
    times = rows.stream().mapToDouble(Row::time).toArray();
    spacing = Spacing.of(times, time.clock(), options);
    zeros = options.missing().orElse(DataOptions.Missing.SKIP) == DataOptions.Missing.ZERO;
  }

  /** Reads a table's text. The file's name appears in messages. */
  public static Series read(String file, String text, List<Wanted> wanted, DataOptions options) {
    if (options.count().isPresent() && wanted.size() != 1) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--count names one column, but the model observes " + wanted.size(),
          "give the columns the names that the model uses");
    } else if (options.cumulative() && wanted.stream().noneMatch(Wanted::coversPeriod)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--cumulative turns running totals into increments, but the model observes no increments",
          "observe a named flow, as in: observe cases ~ negbin(mean=new(onset), k=k)");
    }
    Sheet sheet = Sheet.parse(file, text);
    for (Map.Entry<String, String> filter : options.filters().entrySet()) {
      sheet = sheet.where(filter.getKey(), filter.getValue());
    }
    return new SeriesReader(sheet, options).series(wanted);
  }

  private List<Row> rows() {
    double first =
        options.from().map(text -> time.limit("--from", text)).orElse(Double.NEGATIVE_INFINITY);
    double last =
        options.to().map(text -> time.limit("--to", text)).orElse(Double.POSITIVE_INFINITY);
    List<Row> written =
        sheet.rows().stream().map(line -> new Row(time.timeOf(line), line)).toList();
    Predicate<Row> wanted = row -> row.time >= first && row.time <= last;
    refuseNewYear(written.stream().filter(wanted).toList());
    List<Row> all = written.stream().sorted(Comparator.comparingDouble(Row::time)).toList();
    List<Row> kept = all.stream().filter(wanted).toList();
    if (kept.isEmpty()) {
      throw new KansenException(
          Code.NO_DATA,
          "no row lies between --from and --to",
          "the rows run from "
              + time.describe(all.get(0).time)
              + " to "
              + time.describe(all.get(all.size() - 1).time),
          Place.of(sheet.file(), 0));
    }
    for (int i = 1; i < kept.size(); i++) {
      if (kept.get(i).time == kept.get(i - 1).time) {
        throw duplicate(kept.get(i - 1), kept.get(i));
      }
    }
    return kept;
  }

  /** Sorting weeks 36 to 52 and then 1 to 35 would put the end of a season before its start. */
  private void refuseNewYear(List<Row> written) {
    int[] falls =
        IntStream.range(1, written.size())
            .filter(i -> written.get(i).time < written.get(i - 1).time)
            .toArray();
    if (time.clock() != Series.Clock.DATES
        && falls.length == 1
        && written.size() > 3
        && written.get(written.size() - 1).time < written.get(0).time) {
      throw sheet.error(
          Code.AMBIGUOUS_DATA,
          written.get(falls[0]).line,
          time.column(),
          "the numbering begins again here, as at a new year, so the rows' order is not clear",
          "give the rows dates, or number them straight on");
    }
  }

  private KansenException duplicate(Row first, Row second) {
    String remedy = "remove one of them, or add them together";
    for (int i = 0; i < first.line.cells().size(); i++) {
      String cell = first.line.cell(i);
      if (!cell.equals(second.line.cell(i))
          && i != time.column()
          && !Cells.isMissing(cell)
          && Double.isNaN(Cells.number(cell, true, true))) {
        remedy =
            "choose one series, as with --where "
                + Words.quote(sheet.header().cell(i) + "=" + cell);
        break;
      }
    }
    String message =
        time.describe(second.time) + " already has a row, on line " + first.line.number();
    return sheet.error(Code.DUPLICATE_DATE, second.line, time.column(), message, remedy);
  }

  private Series series(List<Wanted> wanted) {
    notes.add(
        "Read "
            + Words.count(rows.size(), "row")
            + " of "
            + sheet.file()
            + ", "
            + spacing.describe(time.clock())
            + ", from "
            + time.describe(times[0])
            + " to "
            + time.describe(times[times.length - 1])
            + ".");
    List<Double> absent = spacing.absent(times);
    if (!absent.isEmpty() && !options.cumulative()) {
      missing("there is no row for ", absent, zeros);
    }
    Map<String, List<Series.Count>> columns = new LinkedHashMap<>();
    for (Wanted column : wanted) {
      String remedy =
          wanted.size() == 1
              ? "name the one to use with --count"
              : "rename it here, or in the model's 'observe' line";
      columns.put(
          column.name,
          counts(column, sheet.column(options.count().orElse(column.name), remedy), absent));
    }
    return new Series(
        sheet.file(),
        time.clock(),
        Collections.unmodifiableMap(columns),
        List.copyOf(notes),
        List.copyOf(warnings));
  }

  private void missing(String lead, List<Double> when, boolean asZero) {
    warnings.add(
        new Problem(
            Code.MISSING_VALUES,
            lead
                + Words.list(when.stream().map(time::describe).toList())
                + (asZero ? "; taken as zero" : "; left out"),
            asZero
                ? "use --missing skip if those counts are unknown"
                : "use --missing zero if nobody was counted then",
            Place.of(sheet.file(), 0)));
  }

  private List<Series.Count> counts(Wanted wanted, int column, List<Double> absent) {
    boolean totals = wanted.coversPeriod && options.cumulative();
    boolean periods = wanted.coversPeriod && !totals;
    String heading = Words.quote(sheet.header().cell(column));
    if (periods) {
      checkPeriods(heading);
    }
    List<Series.Count> counts = new ArrayList<>();
    List<Double> empty = new ArrayList<>();
    for (Row row : rows) {
      double value = value(row.line, column, wanted);
      if (Double.isNaN(value)) {
        empty.add(row.time);
      }
      if (!Double.isNaN(value) || (zeros && !totals)) {
        counts.add(count(row.line.number(), row.time, Double.isNaN(value) ? 0 : value, periods));
      }
    }
    if (zeros && !totals) {
      absent.forEach(when -> counts.add(count(0, when, 0, periods)));
      counts.sort(Comparator.comparingDouble(Series.Count::time));
    }
    if (counts.size() < (totals ? 2 : 1)) {
      throw new KansenException(
          Code.NO_DATA,
          "the column "
              + heading
              + (counts.isEmpty()
                  ? " has no numbers in these rows"
                  : " has one total, which gives no increment"),
          "check the column, and any --from, --to or --where",
          Place.of(sheet.file(), 0));
    } else if (!empty.isEmpty()) {
      missing(heading + " has no number for ", empty, zeros && !totals);
    }
    return totals ? increments(counts, heading) : List.copyOf(counts);
  }

  private void checkPeriods(String heading) {
    boolean overlap =
        IntStream.range(1, times.length)
            .anyMatch(i -> times[i] - times[i - 1] < spacing.length() * (1 - 1e-6));
    if (!spacing.isEven() || overlap) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          overlap
              ? "rows are closer together than --period, so their periods would overlap"
              : "the rows are unevenly spaced, so the period that each count of "
                  + heading
                  + " covers is not clear",
          "give the period's length with --period, or use --cumulative if the counts are running"
              + " totals",
          Place.of(sheet.file(), 0));
    }
    String end = options.datedBy() == DataOptions.DatedBy.START ? "begins" : "ends";
    notes.add(
        "Each count of "
            + heading
            + " covers "
            + (spacing.monthly()
                ? "its calendar month."
                : "the period that " + end + " with its row."));
  }

  private Series.Count count(int line, double when, double value, boolean period) {
    return period
        ? spacing.count(line, when, value, options.datedBy())
        : new Series.Count(line, when, when, when, value);
  }

  private double value(Sheet.Line line, int column, Wanted wanted) {
    String cell = line.cell(column);
    if (Cells.isMissing(cell) || (Cells.isDash(cell) && options.missing().isPresent())) {
      return Double.NaN;
    }
    double value = Cells.number(cell, sheet.separator() == ';', wanted.whole);
    String subject =
        Words.quote(cell) + " in the column " + Words.quote(sheet.header().cell(column));
    if (Cells.isDash(cell)) {
      throw sheet.error(
          Code.AMBIGUOUS_DATA,
          line,
          column,
          subject + " could mean zero or unknown",
          "give --missing zero or --missing skip");
    } else if (Double.isNaN(value)) {
      throw sheet.error(
          Code.BAD_NUMBER,
          line,
          column,
          subject + " is not a number",
          "correct it, or leave the cell empty if the count is unknown");
    } else if (value < 0 && !wanted.signed) {
      throw sheet.error(
          Code.NEGATIVE_COUNT,
          line,
          column,
          subject + " is a negative count",
          "take a correction off the earlier rows that it corrects, or leave the cell empty");
    } else if (wanted.whole && value != Math.rint(value)) {
      throw sheet.error(
          Code.BAD_NUMBER,
          line,
          column,
          subject + " is not a whole number",
          "give counts, or observe this column with normal(…) or lognormal(…)");
    }
    return value;
  }

  /**
   * The rise from each running total to the next. A later total is trusted over an earlier one, so
   * the last total stands and no increment is negative.
   */
  private List<Series.Count> increments(List<Series.Count> totals, String heading) {
    double[] repaired = totals.stream().mapToDouble(Series.Count::value).toArray();
    List<String> falls = new ArrayList<>();
    for (int i = repaired.length - 1; i > 0; i--) {
      Series.Count total = totals.get(i);
      if (total.value() < totals.get(i - 1).value()) {
        falls.add(0, time.describe(total.time()) + " (line " + total.line() + ")");
      }
      repaired[i - 1] = Math.min(repaired[i - 1], repaired[i]);
    }
    double highest = totals.stream().mapToDouble(Series.Count::value).max().orElse(0);
    if (falls.size() > 2
        && (3 * falls.size() > totals.size() || repaired[repaired.length - 1] < highest / 2)) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          heading
              + " falls on "
              + falls.size()
              + " of its "
              + Words.count(totals.size(), "row")
              + ", so it is no running total",
          "leave out --cumulative",
          Place.of(sheet.file(), 0));
    } else if (!falls.isEmpty()) {
      warnings.add(
          new Problem(
              Code.REVISED_COUNTS,
              "the running total of "
                  + heading
                  + " falls on "
                  + Words.list(falls)
                  + "; earlier totals were lowered to match",
              "correct the rows if the fall is a slip, not a revision",
              Place.of(sheet.file(), 0)));
    }
    notes.add(
        heading
            + " was turned into increments, each over the time since the row before; its first row"
            + " is only their baseline.");
    return IntStream.range(1, repaired.length)
        .mapToObj(
            i -> {
              Series.Count total = totals.get(i);
              return new Series.Count(
                  total.line(),
                  total.time(),
                  totals.get(i - 1).time(),
                  total.time(),
                  repaired[i] - repaired[i - 1]);
            })
        .toList();
  }
}
