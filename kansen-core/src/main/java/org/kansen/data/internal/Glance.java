package org.kansen.data.internal;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;

/**
 * The top of a table, as the reader sees it.
 *
 * @param note its form, and where its headings are
 * @param rows its first rows, each after its line's number
 */
public record Glance(String note, List<String> headings, List<List<String>> rows) {
  private static final int ROWS = 12;
  private static final int COLUMNS = 200;

  /** Looks at a file. */
  public static Glance of(DataFile file, DataOptions options) {
    Table table = Table.ofPeople(file, options, Question.OUTCOME, List.of());
    UnaryOperator<List<String>> cut =
        cells ->
            cells.stream()
                .limit(COLUMNS)
                .map(cell -> cell.length() > 200 ? cell.substring(0, 200) + "…" : cell)
                .toList();
    return new Glance(
        table.note(file.name()),
        cut.apply(table.header().line().cells()),
        table.sample().stream()
            .limit(ROWS)
            .map(
                row ->
                    Stream.concat(
                            Stream.of(String.valueOf(row.number())),
                            cut.apply(row.cells()).stream())
                        .toList())
            .toList());
  }
}
