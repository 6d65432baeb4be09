package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/**
 * A table's headings, found below any titles.
 *
 * @param line the headings. Those of two rows are joined by a space
 * @param parts for each column, the other names that it answers to
 * @param lastLine the line after which the data begin
 * @param datesAcross whether the headings are dates
 * @param note how they were found, in words
 */
record Header(Line line, List<List<String>> parts, int lastLine, boolean datesAcross, String note) {
  private static final int MOST_TITLES = 60;

  /** Headings that need no finding. */
  static Header of(Line line, String note) {
    return new Header(
        line, Collections.nCopies(line.size(), List.of()), line.number(), false, note);
  }

  /** Finds the headings among a file's first rows. */
  static Header find(String file, List<Line> head, DataOptions options) {
    List<Line> rows =
        head.stream()
            .filter(
                row -> !row.isRemark() || options.headerLine().equals(Optional.of(row.number())))
            .toList();
    if (rows.isEmpty()) {
      throw noRows(file);
    }
    for (int i = 0; i < rows.size() && (i < MOST_TITLES || options.headerLine().isPresent()); i++) {
      Line row = rows.get(i);
      if (options.headerLine().isEmpty()
          && i > 0
          && rows.get(i - 1).size() > 2
          && rows.get(i - 1).hasData()) {
        break;
      }
      boolean across = i + 1 < rows.size() && isAcross(row, rows.get(i + 1));
      if (options.headerLine().map(number -> number == row.number()).orElse(across)) {
        return new Header(row, of(row, "").parts, row.number(), across, where(row, row, i > 0));
      }
    }
    if (options.headerLine().isPresent()) {
      throw new KansenException(
          Code.BAD_OPTION,
          "line " + options.headerLine().get() + " holds no headings",
          "give --header-line a line that does, among the first 1,000",
          Place.of(file, 0));
    }
    int first = firstData(rows);
    if (first == 0) {
      return withoutHeadings(head, rows);
    }
    Line lower = rows.get(first - 1);
    if (first > 1 && isUpperRow(rows.get(first - 2), lower)) {
      return joined(rows.get(first - 2), lower, first > 2);
    }
    // R's write.table gives its row numbers no heading.
    List<Line> data = rows.subList(first, rows.size());
    if (data.size() > 2
        && IntStream.range(0, data.size())
            .allMatch(
                i ->
                    data.get(i).size() == lower.size() + 1
                        && data.get(i).cell(0).equals(String.valueOf(i + 1)))
        && !Headings.clock(lower.cell(0)).equals(Optional.of(Series.Clock.DAYS))) {
      return of(
          lower.with(Stream.concat(Stream.of(""), lower.cells().stream()).toList()),
          where(lower, lower, first > 1));
    }
    return of(lower, where(lower, lower, first > 1));
  }

  /**
   * Those of a list of people. It may have no number to show where its titles end, and a person's
   * answers may hold a known word too, so the first wide row with such a word is taken.
   */
  static Header ofPeople(
      String file, List<Line> head, DataOptions options, Predicate<String> known) {
    Header found = find(file, head, options);
    int width = head.stream().mapToInt(Line::filled).sorted().toArray()[head.size() / 2];
    return head.stream()
        .limit(MOST_TITLES)
        .filter(
            row ->
                !row.isRemark()
                    && !row.hasData()
                    && row.filled() >= Math.min(width, Math.max(2, width / 2))
                    && row.has(known))
        .findFirst()
        .filter(row -> !found.includes(row, head))
        .flatMap(row -> at(row, head, options))
        .orElse(found);
  }

  /** Whether these headings end with a row, or with a later one that is no person's. */
  private boolean includes(Line row, List<Line> head) {
    return lastLine == row.number()
        || (lastLine > row.number()
            && last(head)
                .filter(
                    last ->
                        !last.hasData()
                            && last.cell(0).isEmpty()
                            && !last.has(cell -> Answers.of(cell) >= 0))
                .isPresent());
  }

  /**
   * Those of a table of things, such as places. A first row that lacks its number could pass for
   * headings. So if those found have no known word, the nearest row above that has one is taken.
   */
  static Header ofThings(
      String file, List<Line> head, DataOptions options, Predicate<String> known) {
    Header found = find(file, head, options);
    if (found.last(head).filter(last -> !last.cell(0).isEmpty() && !last.has(known)).isEmpty()) {
      return found;
    }
    return head.stream()
        .filter(
            row ->
                row.number() < found.lastLine
                    && row.filled() > 1
                    && !row.hasData()
                    && !row.cell(0).isEmpty()
                    && row.has(known))
        .reduce((upper, lower) -> lower)
        .flatMap(row -> at(row, head, options))
        .orElse(found);
  }

  /** Those of a table of pairs of names: the first row with a known word for each of the two. */
  static Optional<Header> ofPairs(
      List<Line> head, DataOptions options, Predicate<String> one, Predicate<String> other) {
    return head.stream()
        .filter(row -> row.has(one) && row.has(other))
        .findFirst()
        .flatMap(row -> at(row, head, options));
  }

  /** The headings in a row, unless the options name their line. */
  private static Optional<Header> at(Line row, List<Line> head, DataOptions options) {
    return options.headerLine().isPresent()
        ? Optional.empty()
        : Optional.of(find(row.file(), head, options.withHeaderLine(row.number())));
  }

  /** Their last row as the file has it, if it has any. */
  private Optional<Line> last(List<Line> head) {
    return head.stream().filter(row -> row.number() == lastLine).findFirst();
  }

  static KansenException noRows(String file) {
    return new KansenException(
        Code.NO_DATA,
        "there are no rows of data",
        "give a row of headings, then a row for each date or each case",
        Place.of(file, 0));
  }

  private static String where(Line upper, Line lower, boolean titled) {
    return (upper.number() == lower.number()
            ? "its headings are on line " + lower.number()
            : "its headings are on lines " + upper.number() + " and " + lower.number())
        + (titled ? ", below a title" : "");
  }

  /** Whether a row has several dates, each above something that is no date. */
  private static boolean isAcross(Line row, Line next) {
    int[] dated =
        IntStream.range(0, row.size()).filter(i -> Dates.parse(row.cell(i)).isPresent()).toArray();
    return dated.length > 1
        && IntStream.range(0, row.size())
            .noneMatch(i -> Cells.isNumber(row.cell(i)) && Dates.parse(row.cell(i)).isEmpty())
        && IntStream.of(dated).noneMatch(i -> Dates.parse(next.cell(i)).isPresent())
        && IntStream.of(dated).anyMatch(i -> Cells.isNumber(next.cell(i)));
  }

  /** The first row that is like a typical row of data. A title may hold a date or a number too. */
  private static int firstData(List<Line> rows) {
    List<Line> data = rows.stream().limit(2L * MOST_TITLES).filter(Line::hasData).toList();
    if (data.isEmpty()) {
      return 1;
    }
    Line typical = data.get(data.size() / 2);
    int[] keys =
        IntStream.range(0, typical.size()).filter(i -> Cells.isData(typical.cell(i))).toArray();
    int first = 0;
    for (; ; first++) {
      Line row = rows.get(first);
      long alike =
          IntStream.of(keys)
              .filter(
                  i ->
                      Cells.isData(row.cell(i))
                          && Dates.isDate(row.cell(i)) == Dates.isDate(typical.cell(i)))
              .count();
      boolean headingsFollow =
          rows.stream()
              .skip(first + 1L)
              .limit(10)
              .anyMatch(
                  later ->
                      later.number() < typical.number()
                          && later.filled() >= typical.filled()
                          && later.cells().stream()
                              .noneMatch(cell -> Cells.isData(cell) || Cells.isVoid(cell)));
      if (alike == keys.length
          || (alike > 0
              && !headingsFollow
              && !(first == 0
                  && row.cells().stream().anyMatch(cell -> Headings.clock(cell).isPresent())))) {
        break;
      }
    }
    // A first row of data may have no number at all, as in: unknown,NA
    while (first > 1 && resembles(rows.get(first - 1), data)) {
      first--;
    }
    return first;
  }

  /** Whether a row says that something is unknown, or has a label like those below it. */
  private static boolean resembles(Line row, List<Line> data) {
    UnaryOperator<String> shape = cell -> cell.replaceAll("[0-9]+", "0");
    return IntStream.range(0, row.size())
        .filter(i -> !row.cell(i).isEmpty())
        .anyMatch(
            i ->
                Cells.isVoid(row.cell(i))
                    || (!Cells.isData(row.cell(i))
                        && data.stream()
                            .filter(below -> below.number() > row.number())
                            .anyMatch(
                                below ->
                                    shape.apply(below.cell(i)).equals(shape.apply(row.cell(i))))));
  }

  private static Header withoutHeadings(List<Line> head, List<Line> rows) {
    Line first = rows.get(0);
    int at = head.indexOf(first);
    if (at > 0 && head.get(at - 1).size() >= first.size() && first.size() > 1) {
      List<String> cells = new ArrayList<>(head.get(at - 1).cells());
      cells.set(0, cells.get(0).replaceFirst("^#+ *", ""));
      return of(head.get(at - 1).with(cells), where(head.get(at - 1), head.get(at - 1), false));
    }
    int width = rows.stream().mapToInt(Line::size).max().orElse(1);
    Line named = first.with(IntStream.rangeClosed(1, width).mapToObj(i -> "column " + i).toList());
    return new Header(
        named,
        of(named, "").parts,
        0,
        false,
        "it has no headings, so its columns are called 'column 1' and so on");
  }

  /** A title fills only its first cell, or stands apart. */
  private static boolean isUpperRow(Line upper, Line lower) {
    if (upper.number() + 1 != lower.number() || upper.size() < 2) {
      return false;
    }
    List<String> cells = lower.cells();
    return upper.cell(0).isEmpty()
        || cells.contains("")
        || Set.copyOf(cells).size() < cells.size()
        || upper.size() >= lower.size();
  }

  /** A merged cell of the upper row is written only in its first column. */
  private static Header joined(Line upper, Line lower, boolean titled) {
    List<String> names = new ArrayList<>();
    List<List<String>> parts = new ArrayList<>();
    String above = "";
    for (int i = 0; i < Math.max(upper.size(), lower.size()); i++) {
      above = upper.cell(i).isEmpty() ? above : upper.cell(i);
      List<String> both =
          Stream.of(above, lower.cell(i)).filter(part -> !part.isEmpty()).distinct().toList();
      names.add(String.join(" ", both));
      parts.add(both);
      above = lower.cell(i).isEmpty() ? "" : above;
    }
    return new Header(lower.with(names), parts, lower.number(), false, where(upper, lower, titled));
  }

  int size() {
    return line.size();
  }

  String name(int column) {
    return line.cell(column);
  }

  /** What an option can call a column, even if it has no heading. */
  String usableName(int column) {
    return name(column).isEmpty() ? "column " + (column + 1) : name(column);
  }

  /** Whether a column's heading, or a part of it, passes a test. */
  boolean says(int column, Predicate<String> test) {
    return test.test(name(column)) || parts.get(column).stream().anyMatch(test);
  }

  int[] columns(Predicate<String> test) {
    return IntStream.range(0, size()).filter(i -> says(i, test)).toArray();
  }

  /** The columns that answer to a name: exactly, or else in any case or by a part. */
  int[] named(String heading) {
    String wanted = Cells.plain(heading);
    int[] exact = IntStream.range(0, size()).filter(i -> name(i).equals(wanted)).toArray();
    if (exact.length == 0 && wanted.matches("column [1-9][0-9]{0,3}")) {
      return IntStream.of(Integer.parseInt(wanted.substring("column ".length())) - 1)
          .filter(i -> i < size())
          .toArray();
    }
    return exact.length > 0
        ? exact
        : columns(name -> name.replaceAll("\\s+", " ").equalsIgnoreCase(wanted));
  }

  /** The one column with a name. */
  int column(String heading, String remedy) {
    int[] found = named(heading);
    if (found.length == 0) {
      throw new KansenException(
          Code.MISSING_COLUMN,
          "there is no column " + Words.quote(heading) + "; the columns are " + listAll(),
          Suggestions.remedy(Cells.plain(heading), line.cells(), remedy),
          line.place());
    } else if (found.length > 1 && name(found[0]).equalsIgnoreCase(name(found[1]))) {
      throw line.error(
          Code.BAD_TABLE,
          found[1],
          "two columns are headed " + Words.quote(heading),
          "rename one of them");
    } else if (found.length > 1) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          Words.quote(heading) + " could be any of " + list(found),
          "give the whole heading",
          line.place());
    }
    return found[0];
  }

  /** Every column's name, for a sentence. */
  String listAll() {
    return list(IntStream.range(0, size()).toArray());
  }

  /** Some columns' names, for a sentence. */
  String list(int[] columns) {
    return Words.list(IntStream.of(columns).mapToObj(i -> Words.quote(name(i))).toList());
  }
}
