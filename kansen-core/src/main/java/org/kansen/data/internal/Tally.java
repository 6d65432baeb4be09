package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Gathers counts by group and time while files are read, so that no row need be kept. */
final class Tally {
  /** The most counts, over all groups and times. */
  static final int MOST_COUNTS = 2_000_000;

  /** One group's numbers at one time. */
  static final class Entry {
    final double time;
    final double[] values;
    final Table table;
    final int line;
    private final int column;

    /** A bit for each label of the row that says "total". */
    private final long totals;

    /** The sum of the rows with no such label. */
    private double parts;

    /** How many rows were added up, and the largest of them. */
    private int rows = 1;

    private double largest;
    private @Nullable Entry twin;

    Entry(double time, double[] values, Table table, int line, int column, long totals) {
      this.time = time;
      this.values = values;
      this.table = table;
      this.line = line;
      this.column = column;
      this.totals = totals;
      parts = totals == 0 ? values[0] : 0;
      largest = values[0];
    }
  }

  final Set<String> notes = new LinkedHashSet<>();
  final List<Problem> warnings = new ArrayList<>();

  /** What the values are, as the first file calls them. */
  final List<String> names = new ArrayList<>();

  /** Whether rows are cases, so that a date with no row had none. */
  boolean lineList;

  private final Map<String, Map<Double, Entry>> groups = new LinkedHashMap<>();
  private final boolean keepsEarlier;
  private @Nullable TimeScale scale;
  private DataOptions options;
  private double first = Double.NEGATIVE_INFINITY;
  private double last = Double.POSITIVE_INFINITY;
  private double earliest = Double.POSITIVE_INFINITY;
  private double latest = Double.NEGATIVE_INFINITY;
  private int size;
  private boolean summed;

  /** Rows before --from are kept if running totals are to be counted from them. */
  private Tally(DataOptions options, boolean keepsEarlier) {
    this.options = options;
    this.keepsEarlier = keepsEarlier;
  }

  /** Reads files of any shape. */
  static Tally of(
      List<DataFile> files, List<Wanted> wanted, DataOptions options, boolean keepsEarlier) {
    requireFiles(files);
    Tally tally = new Tally(options, keepsEarlier);
    for (DataFile file : files) {
      Table table = Table.of(file, options);
      tally.notes.add(table.note(files.size() > 1 ? "A file" : file.name()));
      if (table.header().datesAcross()) {
        DatesAcross.read(table, wanted, tally);
      } else {
        DatesDown.read(table, wanted, tally);
      }
    }
    tally.check(files.get(0).name());
    return tally;
  }

  static void requireFiles(List<DataFile> files) {
    if (files.isEmpty()) {
      throw new KansenException(Code.BAD_OPTION, "no data file was named", "name at least one");
    } else if (files.stream().map(DataFile::name).distinct().count() < files.size()) {
      throw new KansenException(Code.BAD_OPTION, "a data file is named twice", "name each once");
    }
  }

  /** Begins a table. It must be of a kind with those before it. */
  void begin(Table table, TimeScale its, List<String> valueNames, boolean cases) {
    if (scale == null) {
      scale = its;
      options = table.options();
      names.addAll(valueNames);
      lineList = cases;
      first = options.from().map(text -> its.limit("--from", text)).orElse(first);
      last = options.to().map(text -> its.limit("--to", text)).orElse(last);
    } else if (scale.clock() != its.clock()
        || lineList != cases
        || !names.get(0).equalsIgnoreCase(valueNames.get(0))) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          "this file differs from the first in its shape, its times or its column of counts",
          "read files of one kind together",
          Place.of(table.file(), 0));
    }
    notes.addAll(its.notes());
    notes.addAll(table.filterNotes());
  }

  TimeScale scale() {
    return Objects.requireNonNull(scale);
  }

  /** The options, with what the files' kind adds to them. */
  DataOptions options() {
    return scale().form() == Dates.Form.WEEK
        ? options.withPeriod(options.period().orElse(7.0)).withDatedBy(DataOptions.DatedBy.START)
        : options;
  }

  /** The time that --from names. */
  double first() {
    return first;
  }

  /** Whether a time lies between --from and --to. */
  boolean admits(double time) {
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
    return (time >= first || keepsEarlier) && time <= last;
  }

  /** Takes a row's numbers. A row of totals is taken in place of its parts, never beside them. */
  void add(String group, Entry entry, boolean summing) {
    Map<Double, Entry> entries = groups.computeIfAbsent(group, name -> new HashMap<>());
    Entry held = entries.putIfAbsent(entry.time, entry);
    if (held == null) {
      requireRoom(++size, entry.table.file());
    } else if (held.totals != entry.totals) {
      notes.add("Where a row of totals stands beside its parts, only the total is counted.");
      held.parts += entry.parts;
      if (Long.bitCount(entry.totals) > Long.bitCount(held.totals)) {
        entry.parts = held.parts;
        entries.put(entry.time, entry);
      }
    } else {
      held.parts += entry.parts;
      if (summing && (lineList || options.sum() || held.table.file().equals(entry.table.file()))) {
        summed = true;
        held.rows++;
        held.largest = Math.max(held.largest, entry.values[0]);
        Arrays.setAll(held.values, i -> held.values[i] + entry.values[i]);
      } else if (held.twin == null) {
        held.twin = entry;
      }
    }
  }

  static void requireRoom(double counts, String file) {
    if (counts > MOST_COUNTS) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "there are more than "
              + Words.count(MOST_COUNTS, "count")
              + ", over all groups and dates",
          "keep fewer with --where, --from or --to",
          Place.of(file, 0));
    }
  }

  private void check(String file) {
    if (groups.isEmpty() || first > Math.min(last, latest)) {
      throw earliest > latest
          ? Header.noRows(file)
          : new KansenException(
              Code.NO_DATA,
              "no row lies between --from and --to",
              "the rows run from " + scale().describe(earliest) + " to " + scale().describe(latest),
              Place.of(file, 0));
    }
    if (groups.keySet().stream().anyMatch(name -> !Cells.isTotal(name))) {
      for (String name : groups.keySet().stream().filter(Cells::isTotal).toList()) {
        groups.remove(name);
        notes.add(Words.quote(name) + " is a total of the other groups, and is left out.");
      }
    }
    List<Entry> all =
        groups.values().stream().flatMap(entries -> entries.values().stream()).toList();
    all.stream()
        .filter(entry -> entry.twin != null)
        .min(Comparator.comparingInt(entry -> entry.line))
        .ifPresent(
            entry -> {
              throw duplicate(entry, Objects.requireNonNull(entry.twin));
            });
    all.stream()
        .filter(
            entry ->
                entry.totals != 0
                    && entry.parts > entry.values[0]
                    && entry.parts % 1 == 0
                    && entry.values[0] % 1 == 0)
        .findFirst()
        .ifPresent(
            entry ->
                warnings.add(
                    new Problem(
                        Code.DOUBTFUL_DATA,
                        "this row of totals has "
                            + Words.number(entry.values[0])
                            + " for "
                            + scale().describe(entry.time)
                            + ", but its parts add up to "
                            + Words.number(entry.parts)
                            + "; the total was used",
                        "choose the rows that you mean with --where",
                        Place.of(entry.table.file(), entry.line))));
    if (summed && !lineList) {
      groups().values().forEach(this::doubtSums);
    }
  }

  private void doubtSums(List<Entry> entries) {
    int most = entries.stream().mapToInt(entry -> entry.rows).max().orElse(0);
    List<Entry> fewer = entries.stream().filter(entry -> entry.rows < most).toList();
    if (!fewer.isEmpty()) {
      warnings.add(
          new Problem(
              Code.MISSING_VALUES,
              "up to "
                  + most
                  + " rows were added up for a date, but fewer for "
                  + Words.list(fewer.stream().map(entry -> scale().describe(entry.time)).toList())
                  + "; the absent ones count as zero",
              "add those rows if their counts are not zero",
              Place.of(fewer.get(0).table.file(), fewer.get(0).line)));
    }
    List<Entry> sums = entries.stream().filter(entry -> entry.values[0] > 0).toList();
    if (most > 2
        && sums.stream().mapToDouble(entry -> entry.values[0]).sum() > 10
        && sums.stream().allMatch(entry -> entry.values[0] == 2 * entry.largest)) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_DATA,
              "on every date one row equals all the others together, so a total may have been"
                  + " counted beside its parts",
              "label that row Total, or choose it with --where",
              Place.of(sums.get(0).table.file(), 0)));
    }
  }

  private KansenException duplicate(Entry held, Entry twin) {
    Line one = held.table.line(held.line);
    Line other = twin.table.line(twin.line);
    boolean sameFile = one.file().equals(other.file());
    String remedy =
        "remove one of them, or add them up with --sum; give --line-list if each row is one case";
    for (int i = 0; i < Math.min(one.size(), held.table.header().size()) && sameFile; i++) {
      String cell = one.cell(i);
      if (!cell.equals(other.cell(i)) && !Cells.isVoid(cell) && !Cells.isData(cell)) {
        remedy =
            "choose one series, as with --where "
                + Words.quote(held.table.header().usableName(i) + "=" + cell)
                + "; or add them up with --sum; read and rt can split them with --by";
        break;
      }
    }
    return other.error(
        Code.DUPLICATE_DATE,
        twin.column,
        scale().describe(twin.time)
            + " already has a row, on line "
            + one.number()
            + (sameFile ? "" : " of " + one.file()),
        remedy);
  }

  /** Each group's entries, in order of time. */
  Map<String, List<Entry>> groups() {
    Map<String, List<Entry>> sorted = new LinkedHashMap<>();
    groups.forEach(
        (name, entries) ->
            sorted.put(
                name,
                entries.values().stream()
                    .sorted(Comparator.comparingDouble(entry -> entry.time))
                    .toList()));
    return sorted;
  }

  /** The times that have a row in any group, in order. */
  double[] times() {
    return groups.values().stream()
        .flatMap(entries -> entries.keySet().stream())
        .distinct()
        .mapToDouble(time -> time)
        .sorted()
        .toArray();
  }

  /** The first and the last time that a line list speaks of, within --from and --to. */
  double[] span() {
    return new double[] {Math.max(first, earliest), Math.min(last, latest)};
  }
}
