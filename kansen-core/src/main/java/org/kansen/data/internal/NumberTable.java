package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Words;

/**
 * A small table of numbers, such as a distribution or pairs of cases.
 *
 * @param file its file's name
 * @param headings its headings, in lower case
 * @param lines each row's line in the file
 * @param rows each row's numbers. A date is its days since 1970, and any other cell is NaN
 * @param dated the columns that hold dates
 */
public record NumberTable(
    String file,
    List<String> headings,
    List<Integer> lines,
    List<double[]> rows,
    Set<Integer> dated) {
  private static final int MOST_CELLS = 1_000_000;

  /** Reads one from any kind of file. */
  public static NumberTable of(DataFile file) {
    Table table = Table.of(file, DataOptions.DEFAULT);
    Map<Integer, TimeColumn> dates = new HashMap<>();
    List<Numbers> numbers = new ArrayList<>();
    for (int i = 0; i < table.header().size(); i++) {
      numbers.add(table.numbers(i, Wanted.Kind.SIGNED));
      if (table.mostly(i, Dates::isDate)) {
        dates.put(i, table.times(i));
      }
    }
    List<Integer> lines = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    table.forEachChosen(
        row -> {
          if (row.hasData() && !Cells.isTotal(row.cell(0))) {
            table.checkWidth(row);
            lines.add(row.number());
            rows.add(
                IntStream.range(0, numbers.size())
                    .mapToDouble(
                        i ->
                            dates.containsKey(i)
                                ? dates.get(i).timeOf(row)
                                : Cells.isNumber(row.cell(i))
                                    ? numbers.get(i).at(row, i)
                                    : Double.NaN)
                    .toArray());
          }
          if (rows.size() * numbers.size() > MOST_CELLS) {
            throw new KansenException(
                Code.LIMIT_EXCEEDED,
                "this table has more than " + Words.count(MOST_CELLS, "cell"),
                "check that it is the right file",
                row.place());
          }
        });
    return new NumberTable(
        file.name(),
        table.header().line().cells().stream().map(name -> name.toLowerCase(Locale.ROOT)).toList(),
        lines,
        rows,
        dates.keySet());
  }

  /** A cell that must hold a number. */
  public double at(int row, int column) {
    if (Double.isNaN(rows.get(row)[column])) {
      throw error(
          row,
          "there is no number under " + Words.quote(headings.get(column)),
          "fill it in, or remove the row");
    }
    return rows.get(row)[column];
  }

  /** An error about a row's numbers. */
  public KansenException error(int row, String message, String remedy) {
    return new KansenException(Code.BAD_NUMBER, message, remedy, Place.of(file, lines.get(row)));
  }
}
