package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** A table with a row for each thing, such as a place, whose columns are read one by one. */
public final class Records {
  private static final int MOST_ROWS = 10_000;

  private final Table table;
  private final List<Line> rows = new ArrayList<>();

  /**
   * Reads one from any kind of file, less its totals and footnotes.
   *
   * @param heading a pattern that one of its headings should match whole, in any case
   */
  public Records(DataFile file, DataOptions options, String heading) {
    table =
        Table.of(
            file,
            options,
            head -> Header.ofThings(file.name(), head, options, Headings.like(heading)));
    table.forEachChosen(
        row -> {
          if ((row.filled() > 1 || row.hasData() || isShort(row.cell(0)))
              && row.cells().stream().limit(2).noneMatch(LabelledTable::isSum)) {
            table.checkWidth(row);
            rows.add(row);
          }
          if (rows.size() > MOST_ROWS) {
            throw new KansenException(
                Code.LIMIT_EXCEEDED,
                "this table has more than " + Words.count(MOST_ROWS, "row"),
                "check that it is the right file, or choose rows with --where",
                row.place());
          }
        });
    if (rows.isEmpty()) {
      throw Header.noRows(file.name());
    }
  }

  /** A name that stands alone is a row that lacks its values. A sentence is a footnote. */
  private static boolean isShort(String cell) {
    return cell.length() < 25 && cell.matches("[\\p{L} '-]+") && !Cells.isFootnote(cell);
  }

  /** The number of rows. */
  public int size() {
    return rows.size();
  }

  /** A column's heading. */
  public String heading(int column) {
    return table.header().name(column);
  }

  /** Whether a column holds dates. */
  public boolean holdsDates(int column) {
    return table.mostly(column, Dates::isDate) || table.holdsSerials(column);
  }

  /** Whether it holds numbers that do more than tell one row from another. */
  public boolean holdsNumbers(int column) {
    return table.mostly(column, Cells::isNumber)
        && !Headings.isIdentifier(heading(column))
        && !holdsDates(column);
  }

  /** Whether it holds words. */
  public boolean holdsText(int column) {
    return table.mostly(column, cell -> !Cells.isData(cell));
  }

  /** The columns whose headings hold a match of a pattern, in any case. */
  public int[] headed(String pattern) {
    Pattern words = Pattern.compile(pattern, Pattern.CASE_INSENSITIVE);
    return table.header().columns(heading -> words.matcher(heading).find());
  }

  /**
   * The column that was named; or else the only one that suits, or whose heading sounds right too.
   *
   * @param what what it holds, for a message
   * @param option the option that names it
   */
  public int column(
      Optional<String> named, IntPredicate suits, String pattern, String what, String option) {
    Header header = table.header();
    if (named.isPresent()) {
      return header.column(named.get(), "give " + option + " one of them");
    }
    int[] suited =
        IntStream.range(0, header.size())
            .filter(suits)
            .filter(i -> !table.filters().containsKey(i))
            .toArray();
    int[] likely =
        IntStream.of(headed(pattern))
            .filter(i -> IntStream.of(suited).anyMatch(own -> own == i))
            .toArray();
    int[] found = likely.length > 0 ? likely : suited;
    if (found.length != 1) {
      throw new KansenException(
          found.length == 0 ? Code.MISSING_COLUMN : Code.AMBIGUOUS_DATA,
          found.length == 0
              ? "no column holds " + what + "; the columns are " + header.listAll()
              : what + " could be in any of " + header.list(found),
          "name the column with " + option,
          header.line().place());
    }
    return found[0];
  }

  /** A cell as it is written, or "" if it holds no value. */
  public String text(int row, int column) {
    return Cells.isVoid(rows.get(row).cell(column)) ? "" : rows.get(row).cell(column);
  }

  /** Whether a cell says yes. */
  public boolean isYes(int row, int column) {
    if (!text(row, column).isEmpty() && Double.isNaN(Cells.answer(text(row, column)))) {
      throw error(
          Code.BAD_VALUE,
          row,
          column,
          Words.quote(text(row, column)) + " is neither yes nor no",
          "write yes, or leave the cell empty");
    }
    return Cells.answer(text(row, column)) == 1;
  }

  /** A column's numbers, which may not be negative. One that is missing is NaN. */
  public double[] amounts(int column) {
    Numbers numbers = table.numbers(column, Wanted.Kind.AMOUNTS);
    return rows.stream().mapToDouble(row -> numbers.at(row, column)).toArray();
  }

  /** A column's dates, in days since 1970. One that is missing is NaN. */
  public double[] days(int column) {
    TimeColumn times = table.times(column);
    if (times.scale().clock() != Series.Clock.DATES
        || times.scale().form() == Dates.Form.WEEK
        || times.scale().form() == Dates.Form.MONTH) {
      throw error(
          Code.BAD_DATE,
          0,
          column,
          Words.quote(heading(column)) + " does not hold the dates of days",
          "write them as 2020-01-31");
    }
    double[] days = new double[rows.size()];
    for (int row = 0; row < days.length; row++) {
      days[row] = text(row, column).isEmpty() ? Double.NaN : times.timeOf(rows.get(row));
      if (Double.isNaN(days[row]) && !text(row, column).isEmpty()) {
        throw times.scale().unreadable(times.cell(rows.get(row)));
      }
    }
    return days;
  }

  /** An error that shows a row, with one cell marked. */
  public KansenException error(Code code, int row, int column, String message, String remedy) {
    return rows.get(row).error(code, column, message, remedy);
  }
}
