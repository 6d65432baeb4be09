package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;

/**
 * A row of a file. Its cells are tidied only when asked for, as most of a line list's never are.
 *
 * @param file the file's name
 * @param number its line there
 * @param fields its cells as written, up to the last that holds anything
 * @param separator what stands between them
 */
record Line(String file, int number, List<String> fields, char separator) {
  private static final int SHOWN = 60;

  static Line of(String file, long number, List<String> fields, char separator) {
    int size = fields.size();
    while (size > 0 && Cells.plain(fields.get(size - 1)).isEmpty()) {
      size--;
    }
    return new Line(
        file, (int) number, size == fields.size() ? fields : fields.subList(0, size), separator);
  }

  /** The same place in the file, with other cells. */
  Line with(List<String> others) {
    return new Line(file, number, others, separator);
  }

  int size() {
    return fields.size();
  }

  /** A cell, trimmed and with full-width digits and letters made plain. */
  String cell(int column) {
    return column < fields.size() ? Cells.plain(fields.get(column)) : "";
  }

  List<String> cells() {
    List<String> cells = new ArrayList<>(fields.size());
    for (String field : fields) {
      cells.add(Cells.plain(field));
    }
    return cells;
  }

  /** Whether any cell passes a test. */
  boolean has(Predicate<String> test) {
    for (int i = 0; i < size(); i++) {
      if (test.test(cell(i))) {
        return true;
      }
    }
    return false;
  }

  /** Whether any cell is a number or a date. */
  boolean hasData() {
    return has(Cells::isData);
  }

  /** The number of cells that hold anything. */
  int filled() {
    return size() - Collections.frequency(cells(), "");
  }

  /** Whether it is a comment, or Excel's line that names the separator. */
  boolean isRemark() {
    String first = cell(0);
    if (first.startsWith("#")) {
      // A case's number, a spreadsheet's error and a date too wide for its column are data.
      return size() == 1 || !first.matches("#[0-9]+|#{4,}|#[A-Z/0]+[!?]|#N/A");
    }
    return first.startsWith("sep=") && first.length() <= "sep=,".length();
  }

  Place place() {
    return Place.of(file, number);
  }

  /** An error that shows this row, with one cell marked. */
  KansenException error(Code code, int column, String message, String remedy) {
    String gap = separator == '\t' ? " " : String.valueOf(separator);
    StringBuilder before = new StringBuilder();
    for (int i = 0; i < column; i++) {
      before.append(cell(i)).append(gap);
    }
    List<String> rest = cells().subList(Math.min(column + 1, size()), size());
    String after = rest.isEmpty() ? "" : gap + String.join(gap, rest);
    String shown =
        before.length() > SHOWN
            ? "…" + before.substring(before.length() - SHOWN)
            : before.toString();
    return new KansenException(
        code,
        message,
        remedy,
        new Place(file, number, before.length() + 1, shown, cut(cell(column)), cut(after)));
  }

  private static String cut(String text) {
    return text.length() > SHOWN ? text.substring(0, SHOWN) + "…" : text;
  }
}
