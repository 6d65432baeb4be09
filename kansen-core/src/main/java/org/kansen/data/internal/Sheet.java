package org.kansen.data.internal;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/**
 * A table of text with one row of headings. Cells are trimmed, and their full-width digits and
 * letters made plain.
 */
record Sheet(String file, char separator, Line header, List<Line> rows) {
  private static final List<Character> SEPARATORS = List.of(',', '\t', ';', '|');

  /** A row, and its line in the file. */
  record Line(int number, List<String> cells) {
    /** A spreadsheet may leave the empty cells off a row's end. */
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  static Sheet parse(String file, String text) {
    String first =
        text.lines().filter(line -> !line.isBlank() && !isRemark(line)).findFirst().orElse("");
    char separator = ',';
    for (char candidate : SEPARATORS) {
      separator =
          occurrences(first, candidate) > occurrences(first, separator) ? candidate : separator;
    }
    List<Line> lines = new ArrayList<>();
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .trimWhitespacesAroundQuotes(true)
            .ofCsvRecord(text)) {
      for (CsvRecord record : reader) {
        List<String> cells = new ArrayList<>();
        for (String field : record.getFields()) {
          cells.add(plain(field));
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
        if (!cells.isEmpty() && !isRemark(cells.get(0))) {
          lines.add(new Line((int) record.getStartingLineNumber(), cells));
        }
      }
    } catch (CsvParseException | IOException e) {
      int line = lines.isEmpty() ? 1 : lines.get(lines.size() - 1).number + 1;
      throw new KansenException(
          Code.BAD_TABLE,
          "the table cannot be read from here on",
          "look for a quotation mark that is not closed",
          Place.of(file, line));
    }
    if (lines.size() < 2) {
      throw new KansenException(
          Code.NO_DATA,
          "there are no rows of data",
          "give a row of headings, then a row for each date",
          Place.of(file, 0));
    }
    return new Sheet(file, separator, lines.get(0), lines.subList(1, lines.size())).checked();
  }

  private static boolean isRemark(String line) {
    return line.startsWith("#") || (line.startsWith("sep=") && line.length() <= "sep=,".length());
  }

  private static long occurrences(String line, char character) {
    return line.chars().filter(each -> each == character).count();
  }

  static String plain(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) > '~') {
        return Normalizer.normalize(cell, Normalizer.Form.NFKC)
            .replace('\u2212', '-')
            .replace("\u200b", "")
            .strip();
      }
    }
    return cell.strip();
  }

  private Sheet checked() {
    for (Line row : rows) {
      if (row.cells.size() > header.cells.size()) {
        throw error(
            Code.BAD_TABLE,
            row,
            header.cells.size(),
            "this row has "
                + Words.count(row.cells.size(), "cell")
                + ", but line "
                + header.number
                + " has "
                + Words.count(header.cells.size(), "heading"),
            "put the headings on the first line, and write 1234 or \"1,234\" for a thousand and"
                + " more");
      }
    }
    return this;
  }

  /** The position of the column with a heading, in any case if that leaves no doubt. */
  int column(String heading, String remedy) {
    String wanted = plain(heading);
    int[] found = headed(wanted::equals);
    found = found.length > 0 ? found : headed(wanted::equalsIgnoreCase);
    if (found.length == 0) {
      throw new KansenException(
          Code.MISSING_COLUMN,
          "there is no column "
              + Words.quote(heading)
              + "; the columns are "
              + Words.list(header.cells.stream().map(Words::quote).toList()),
          Suggestions.remedy(wanted, header.cells, remedy),
          Place.of(file, header.number));
    } else if (found.length > 1) {
      throw error(
          Code.BAD_TABLE,
          header,
          found[1],
          "two columns are headed " + Words.quote(heading),
          "rename one of them");
    }
    return found[0];
  }

  int[] headed(Predicate<String> test) {
    return IntStream.range(0, header.cells.size()).filter(i -> test.test(header.cell(i))).toArray();
  }

  /** The rows that have a value in a column. */
  Sheet where(String heading, String value) {
    int column = column(heading, "give --where one of them");
    List<Line> kept = rows.stream().filter(row -> row.cell(column).equals(plain(value))).toList();
    if (kept.isEmpty()) {
      List<String> values = rows.stream().map(row -> row.cell(column)).distinct().toList();
      throw new KansenException(
          Code.NO_DATA,
          "no row has " + Words.quote(value) + " in the column " + Words.quote(heading),
          Suggestions.remedy(
              value, values, "it holds " + Words.list(values.stream().map(Words::quote).toList())),
          Place.of(file, 0));
    }
    return new Sheet(file, separator, header, kept);
  }

  /** An error that shows a row, with one cell marked. */
  KansenException error(Code code, Line row, int column, String message, String remedy) {
    String gap = separator == '\t' ? " " : String.valueOf(separator);
    StringBuilder before = new StringBuilder();
    for (int i = 0; i < column; i++) {
      before.append(row.cell(i)).append(gap);
    }
    List<String> rest = row.cells.subList(Math.min(column + 1, row.cells.size()), row.cells.size());
    String after = rest.isEmpty() ? "" : gap + String.join(gap, rest);
    String shown =
        before.length() > 60 ? "…" + before.substring(before.length() - 60) : before.toString();
    Place place =
        new Place(file, row.number, before.length() + 1, shown, cut(row.cell(column)), cut(after));
    return new KansenException(code, message, remedy, place);
  }

  private static String cut(String text) {
    return text.length() > 60 ? text.substring(0, 60) + "…" : text;
  }
}
