package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/**
 * Headings, and the rows below them.
 *
 * @param header its headings
 * @param rows all of the file's rows
 * @param sample the first rows of data, of which there is at least one
 * @param options how it is to be read
 */
record Table(Header header, Rows rows, List<Line> sample, DataOptions options) {
  /** A file's table, whose headings stand above its first numbers. */
  static Table of(DataFile file, DataOptions options) {
    return of(file, options, head -> Header.find(file.name(), head, options));
  }

  /** The same, with another way to find the headings among the first rows. */
  static Table of(DataFile file, DataOptions options, Function<List<Line>, Header> finder) {
    Rows rows = Rows.of(file, options);
    List<Line> head = rows.head();
    return Idwr.recognises(head)
        ? Idwr.table(rows, options)
        : of(finder.apply(head), rows, head, options);
  }

  static Table of(Header header, Rows rows, List<Line> head, DataOptions options) {
    List<Line> sample = head.stream().filter(row -> isData(header, row)).toList();
    if (sample.isEmpty()) {
      throw Header.noRows(header.line().file());
    }
    return new Table(header, rows, sample, options);
  }

  /**
   * A file's list of people.
   *
   * @param usual a pattern that one heading is likely to match whole, in any case
   * @param named the headings that the user has named
   */
  static Table ofPeople(DataFile file, DataOptions options, String usual, List<String> named) {
    Predicate<String> known = Headings.ofPeople(usual, named);
    return of(file, options, head -> Header.ofPeople(file.name(), head, options, known));
  }

  /** Files that were joined end to end repeat their headings. */
  private static boolean isData(Header header, Line row) {
    return row.number() > header.lastLine()
        && !row.isRemark()
        && !(row.cell(0).equals(header.name(0)) && row.cells().equals(header.line().cells()));
  }

  String file() {
    return header.line().file();
  }

  String note(String name) {
    return name + " is " + rows.form() + "; " + header.note() + ".";
  }

  /** A sentence for each filter. */
  List<String> filterNotes() {
    return options.filters().entrySet().stream()
        .map(
            filter ->
                "Only rows with "
                    + Words.quote(filter.getValue())
                    + " under "
                    + Words.quote(filter.getKey())
                    + " were kept.")
        .toList();
  }

  /** Shows each row of data to a visitor, until that answers false. */
  void scan(Predicate<Line> visitor) {
    rows.scan(row -> !isData(header, row) || visitor.test(row));
  }

  /** The columns that the options filter by, each with the value that it must hold. */
  Map<Integer, String> filters() {
    Map<Integer, String> filters = new LinkedHashMap<>();
    options
        .filters()
        .forEach(
            (heading, value) ->
                filters.put(
                    header.column(heading, "give --where one of them"), Cells.plain(value)));
    return filters;
  }

  /** Shows a visitor each row that passes the filters. */
  void forEachChosen(Consumer<Line> visitor) {
    List<Map.Entry<Integer, String>> filters = List.copyOf(filters().entrySet());
    int[] mostPassed = {0};
    scan(
        row -> {
          if (row.number() % 65_536 == 0 && Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
          }
          int passed = 0;
          while (passed < filters.size()
              && row.cell(filters.get(passed).getKey()).equals(filters.get(passed).getValue())) {
            passed++;
          }
          mostPassed[0] = Math.max(mostPassed[0], passed);
          if (passed == filters.size()) {
            visitor.accept(row);
          }
          return true;
        });
    if (mostPassed[0] < filters.size()) {
      throw unmatched(filters.get(mostPassed[0]), mostPassed[0] > 0);
    }
  }

  private KansenException unmatched(Map.Entry<Integer, String> filter, boolean withOthers) {
    Set<String> values = new LinkedHashSet<>();
    scan(
        row -> {
          values.add(row.cell(filter.getKey()));
          return values.size() < 2000;
        });
    String message =
        (withOthers ? "no row that the other filters keep has " : "no row has ")
            + Words.quote(filter.getValue())
            + " in the column "
            + Words.quote(header.name(filter.getKey()));
    values.remove(filter.getValue());
    return new KansenException(
        Code.NO_DATA,
        message,
        Suggestions.remedy(
            filter.getValue(),
            values,
            "it holds " + Words.list(values.stream().map(Words::quote).toList())),
        Place.of(file(), 0));
  }

  /** The row on a line. */
  Line line(int number) {
    List<Line> found = new ArrayList<>();
    scan(row -> row.number() != number || !found.add(row));
    return found.get(0);
  }

  /** A column's first cells, less those that hold no value. */
  List<String> values(int column) {
    return values(column, Integer.MAX_VALUE);
  }

  /** At most so many of them. */
  List<String> values(int column, int most) {
    List<String> values = new ArrayList<>();
    for (int i = 0; i < sample.size() && values.size() < most; i++) {
      String cell = sample.get(i).cell(column);
      if (!Cells.isVoid(cell)) {
        values.add(cell);
      }
    }
    return values;
  }

  /** Whether most of a column's first values pass a test. */
  boolean mostly(int column, Predicate<String> test) {
    List<String> values = values(column, 50);
    return !values.isEmpty() && 2 * values.stream().filter(test).count() >= values.size();
  }

  /** The columns of numbers that do more than tell rows apart or choose them, less some others. */
  int[] numeric(int... except) {
    Set<Integer> taken = new HashSet<>(filters().keySet());
    IntStream.of(except).forEach(taken::add);
    return IntStream.range(0, header.size())
        .filter(
            i ->
                !taken.contains(i)
                    && !Headings.isIdentifier(header.name(i))
                    && mostly(i, Cells::isNumber))
        .toArray();
  }

  /** Whether a column is headed as dates are, and holds a spreadsheet's numbers for them. */
  boolean holdsSerials(int column) {
    return Headings.clockWithin(header.name(column)) == Series.Clock.DATES
        && mostly(column, cell -> Dates.isSerial(Cells.number(cell)));
  }

  /** A reader of one column's dates or times, whichever the options name. */
  TimeColumn times(int column) {
    return new TimeColumn(new Table(header, rows, sample, options.withDate(header.name(column))));
  }

  Numbers numbers(int column, Wanted.Kind kind) {
    return new Numbers(header.name(column), values(column), rows.typed(), kind, options);
  }

  /** Refuses a row with more cells than there are headings. */
  void checkWidth(Line row) {
    checkWidth(header, row);
  }

  static void checkWidth(Header header, Line row) {
    if (row.size() > header.size()) {
      throw row.error(
          Code.BAD_TABLE,
          header.size(),
          "this row has "
              + Words.count(row.size(), "cell")
              + ", but line "
              + header.line().number()
              + " has "
              + Words.count(header.size(), "heading"),
          "write 1234 or \"1,234\" for a thousand and more; if the headings are on another line,"
              + " give --header-line");
    }
  }
}
