package org.kansen.app.report;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kansen.problem.internal.Words;

/**
 * A table. A cell is a string or a number, and NaN or "" if it is empty. Rows are made on demand,
 * so that a long table is never held twice.
 *
 * @param name its name in JSON, and its CSV file's
 * @param title what it holds
 * @param columns its headings
 * @param size its number of rows
 * @param row gives a row's cells
 * @param prominent whether people should see it without asking
 * @param listing whether each row is a thing of its own, so that a sample cannot stand for the rest
 */
public record Table(
    String name,
    String title,
    List<String> columns,
    int size,
    IntFunction<List<Object>> row,
    boolean prominent,
    boolean listing) {
  /** A table whose rows follow a course, so that some of them show its shape. */
  public Table(
      String name,
      String title,
      List<String> columns,
      int size,
      IntFunction<List<Object>> row,
      boolean prominent) {
    this(name, title, columns, size, row, prominent, false);
  }

  /** A table of ready rows. */
  public static Table of(
      String name, String title, List<String> columns, List<List<Object>> rows, boolean prominent) {
    return new Table(name, title, columns, rows.size(), rows::get, prominent);
  }

  /** This table under another name. */
  public Table named(String other) {
    return new Table(other, title, columns, size, row, prominent, listing);
  }

  /** This table as a listing. */
  public Table asListing() {
    return new Table(name, title, columns, size, row, prominent, true);
  }

  /**
   * The indices of at most so many rows, evenly spread from the first to the last. Of a ranking
   * they are the first rows, and so they are of a grid, because every nth would read as a curve
   * that is not there.
   */
  public int[] sample(int most) {
    if (size > most
        && (columns.get(0).equals("rank") || row.apply(0).get(0).equals(row.apply(1).get(0)))) {
      return IntStream.range(0, most).toArray();
    }
    int stride = Math.max(1, (size + most - 3) / (most - 1));
    return IntStream.range(0, size).filter(i -> i % stride == 0 || i == size - 1).toArray();
  }

  /** A cell as people read it. */
  public static String text(Object cell) {
    return cell instanceof Double number
        ? (number.isNaN() ? "" : Words.number(number, 5))
        : cell.toString();
  }

  /** Whether a column holds numbers, which line up on the right. */
  public boolean isNumeric(int column) {
    return size > 0 && row.apply(0).get(column) instanceof Number;
  }
}
