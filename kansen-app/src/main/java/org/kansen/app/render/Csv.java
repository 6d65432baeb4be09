package org.kansen.app.render;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** Renders a table as CSV that a spreadsheet opens safely. */
public final class Csv {
  private Csv() {}

  /** A report's values as a table. */
  public static Table values(Report report) {
    Estimate none = Estimate.of(Double.NaN);
    List<List<Object>> rows =
        report.values().stream()
            .map(
                value ->
                    List.<Object>of(
                        value.name(),
                        value.estimate().value(),
                        value.estimate().lower(),
                        value.estimate().upper(),
                        value.widened().orElse(none).lower(),
                        value.widened().orElse(none).upper(),
                        value.label()))
            .toList();
    return Table.of(
        Report.VALUES,
        "Values",
        List.of(
            "name", "estimate", "lower", "upper", "widened_lower", "widened_upper", "description"),
        rows,
        false);
  }

  /** Every table of a report, its values first. */
  public static List<Table> tables(Report report) {
    return Stream.concat(
            Stream.of(values(report)).filter(table -> table.size() > 0),
            report.allTables().stream())
        .toList();
  }

  /**
   * Writes a table, without closing the writer.
   *
   * @param marked whether text beyond ASCII gets a byte-order mark, without which Excel garbles it
   */
  public static void write(Table table, Writer into, boolean marked) throws IOException {
    if (marked && !isAscii(table)) {
      into.write('\ufeff');
    }
    CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(into);
    csv.writeRecord(table.columns().stream().map(Csv::cell).toList());
    for (int index = 0; index < table.size(); index++) {
      List<String> cells = new ArrayList<>();
      for (Object cell : table.row().apply(index)) {
        cells.add(cell(cell));
      }
      csv.writeRecord(cells);
    }
    csv.flush();
  }

  private static boolean isAscii(Table table) {
    boolean ascii = table.columns().stream().allMatch(Csv::isAscii);
    for (int index = 0; ascii && index < table.size(); index++) {
      for (Object cell : table.row().apply(index)) {
        ascii &= !(cell instanceof String text) || isAscii(text);
      }
    }
    return ascii;
  }

  private static boolean isAscii(String text) {
    return text.getBytes(StandardCharsets.UTF_8).length == text.length();
  }

  /** Text that a spreadsheet would take for a formula is marked as text by an apostrophe. */
  private static String cell(Object cell) {
    if (cell instanceof Double number) {
      return Double.isFinite(number) ? Words.exact(number) : "";
    }
    String text = cell.toString();
    String start = text.stripLeading();
    return cell instanceof String && !start.isEmpty() && "=+-@＝＋－＠".indexOf(start.charAt(0)) >= 0
        ? "'" + text
        : text;
  }
}
