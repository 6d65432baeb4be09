package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/**
 * A table with no times: numbers by one or more kinds of label. Each kind has a column, or one of
 * them runs across the headings, as in a matrix.
 */
public final class LabelledTable {
  private static final int MOST_CELLS = 2_000_000;

  /** A kind of label: the name of its group, and labels by which to recognise it. */
  public record Axis(String name, List<String> labels) {}

  private final Header header;
  private final List<Line> rows;
  private final Set<Integer> filtered;
  private final boolean typed;

  private LabelledTable(Header header, List<Line> rows, Set<Integer> filtered, boolean typed) {
    this.header = header;
    this.rows = rows;
    this.filtered = filtered;
    this.typed = typed;
  }

  /** Reads one from any kind of file, less its titles and footnotes. */
  public static LabelledTable of(DataFile file, String sheet) {
    try {
      return of(
          file,
          Rows.of(
              file, sheet.isEmpty() ? DataOptions.DEFAULT : DataOptions.DEFAULT.withSheet(sheet)));
    } catch (KansenException e) {
      // --sheet is for the counts.
      throw new KansenException(
          e.problems().stream()
              .map(
                  each ->
                      each.remedy().contains("--sheet")
                          ? new Problem(
                              each.code(),
                              each.message(),
                              "in a model, add to the line: sheet \"NAME\"; otherwise save that"
                                  + " sheet as a file of its own",
                              each.place())
                          : each)
              .toList());
    }
  }

  private static LabelledTable of(DataFile file, Rows source) {
    List<Line> lines = new ArrayList<>();
    long[] cells = {0};
    source.scan(
        row -> {
          cells[0] += row.size();
          if (cells[0] > MOST_CELLS) {
            throw new KansenException(
                Code.LIMIT_EXCEEDED,
                "this table has more than " + Words.count(MOST_CELLS, "cell"),
                "check that it is the right file",
                row.place());
          }
          return row.isRemark() || lines.add(row);
        });
    int width =
        lines.isEmpty()
            ? 0
            : lines.stream().mapToInt(Line::size).sorted().toArray()[lines.size() / 2];
    int first = 0;
    while (first < lines.size() - 1 && isTitle(lines.get(first), lines.get(first + 1), width)) {
      first++;
    }
    int end = lines.size();
    while (end > first && width > 1 && isFootnote(lines.get(end - 1))) {
      end--;
    }
    if (end - first < 2) {
      throw new KansenException(
          Code.NO_DATA,
          "there are no rows of data",
          "give a row of headings, then a row for each label",
          Place.of(file.name(), 0));
    }
    Line top = lines.get(first);
    List<Line> body =
        lines.subList(first + 1, end).stream()
            .filter(row -> !row.fields().equals(top.fields()))
            .toList();
    Line headings = top;
    if (top.size() == 2 && width == 2 && Cells.isNumber(top.cell(1)) && !top.cell(0).isEmpty()) {
      body = lines.subList(first, end);
      headings = top.with(List.of("column 1", "column 2"));
    } else if (body.stream().allMatch(row -> row.size() == top.size() + 1)) {
      // R's write.table gives its row names no heading.
      headings = top.with(Stream.concat(Stream.of(""), top.cells().stream()).toList());
    }
    return new LabelledTable(Header.of(headings, ""), body, Set.of(), source.typed());
  }

  /** A title has fewer cells than the table, and no numbers follow it at once. */
  private static boolean isTitle(Line row, Line next, int width) {
    return width > 1
        && (row.filled() == 1
            || (row.filled() < width && next.filled() >= width - 1 && !next.hasData()));
  }

  private static boolean isFootnote(Line row) {
    return row.size() == 1 && (Cells.isFootnote(row.cell(0)) || row.cell(0).length() >= 30);
  }

  /** Its file's name. */
  public String file() {
    return header.line().file();
  }

  /** Whether a column has this heading. */
  public boolean has(String heading) {
    return header.named(heading).length > 0;
  }

  /** The rows that have the given values under those of the headings that this table has. */
  public LabelledTable where(Map<String, String> filters) {
    List<Line> kept = rows;
    Set<Integer> columns = new HashSet<>(filtered);
    for (Map.Entry<String, String> filter : filters.entrySet()) {
      if (has(filter.getKey())) {
        int column = column(filter.getKey());
        List<String> values = distinct(kept, column);
        kept =
            kept.stream()
                .filter(row -> row.cell(column).equals(Cells.plain(filter.getValue())))
                .toList();
        if (kept.isEmpty()) {
          throw new KansenException(
              Code.NO_DATA,
              "no row has "
                  + Words.quote(filter.getValue())
                  + " in the column "
                  + Words.quote(header.name(column)),
              Suggestions.remedy(filter.getValue(), values, "it holds " + Labels.list(values)),
              Place.of(file(), 0));
        }
        columns.add(column);
      }
    }
    return new LabelledTable(header, kept, columns, typed);
  }

  /** The column with a heading. */
  public int column(String heading) {
    return header.column(heading, "name one of them");
  }

  private static List<String> distinct(List<Line> rows, int column) {
    return rows.stream().map(row -> row.cell(column)).distinct().toList();
  }

  /** A group's labels in the file's order, from the named column or else the one that suits it. */
  public List<String> labels(String group, String heading) {
    int[] named =
        heading.isEmpty()
            ? header.columns(name -> Labels.names(name, group))
            : new int[] {column(heading)};
    int[] texts =
        free().filter(i -> !isNumeric(i) && (header.size() > 1 || named.length > 0)).toArray();
    if (named.length != 1 && texts.length != 1) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          "no one column is plainly that of "
              + Words.quote(group)
              + "; the columns are "
              + header.listAll(),
          "head it with the group's name, or add to the model's line: column \"HEADING\"",
          header.line().place());
    }
    int column = named.length == 1 ? named[0] : texts[0];
    rows.forEach(row -> label(row, column));
    return distinct(rows, column).stream().filter(label -> !isSum(label)).toList();
  }

  static boolean isSum(String label) {
    return Cells.isTotal(label) || Cells.isSummary(label);
  }

  /** A row's label in a column. */
  String label(Line row, int column) {
    if (row.cell(column).isEmpty()) {
      throw row.error(
          Code.BAD_TABLE,
          column,
          "this row has no label under " + Words.quote(header.name(column)),
          "write the label in every row, even where cells were merged");
    }
    return row.cell(column);
  }

  Header header() {
    return header;
  }

  List<Line> rows() {
    return rows;
  }

  /** The columns that no filter uses. */
  IntStream free() {
    return IntStream.range(0, header.size()).filter(i -> !filtered.contains(i));
  }

  boolean isNumeric(int column) {
    List<String> cells =
        rows.stream()
            .map(row -> row.cell(column))
            .filter(cell -> !Cells.isVoid(cell))
            .limit(200)
            .toList();
    return 2 * cells.stream().filter(Cells::isNumber).count() > cells.size();
  }

  /** A reader of some columns' numbers, which all have one decimal mark. */
  Numbers numbers(String heading, int[] columns, boolean dashesAreZero) {
    List<String> sample =
        rows.stream()
            .flatMap(row -> IntStream.of(columns).mapToObj(row::cell))
            .limit(2000)
            .toList();
    return new Numbers(
        heading,
        sample,
        typed,
        Headings.isPopulation(heading) ? Wanted.Kind.COUNTS_OR_RATES : Wanted.Kind.SIGNED,
        DataOptions.DEFAULT.withMissing(
            dashesAreZero ? DataOptions.Missing.ZERO : DataOptions.Missing.SKIP));
  }

  /**
   * Its numbers by some kinds of label, with the labels that the file itself has.
   *
   * @param name what the numbers are, which a column may be headed with
   * @param heading the column of numbers, or "" if it is to be found
   * @param zeros whether an absent or empty cell is zero
   */
  public Block block(List<Axis> axes, String name, String heading, boolean zeros) {
    return new BlockReader(this, axes, zeros).read(name, heading);
  }
}
