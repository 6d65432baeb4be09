package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * A table with a row for each person, or for each number of like people. Columns are first asked
 * for, and then all read in one pass. Only those are kept, and compactly.
 */
public final class LineList {
  /** The headings of a column that says how many people a row stands for. */
  public static final String FREQUENCY = "counts?|n|freq(uency)?|人数|件数|度数";

  /** Such a word heads a number of cases, or else each case's own number: 1, 2, 3 and so on. */
  private static final String PATIENTS = "患者|症例|感染者|陽性者|発症者";

  /** The headings of {@link #FREQUENCY}, and those that serve only in a list of cases alone. */
  public static final String CASES = FREQUENCY + "|cases|.*[者告例]数|" + PATIENTS;

  private static final Pattern SUBTOTAL =
      Pattern.compile("(?i)subtotal|.*[小県都府道市区町村内域]計|全[県都府道市域]");

  final Table table;
  private final List<Column> columns;
  private final List<Consumer<Line>> readers = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Problem> warnings = new ArrayList<>();
  private final List<Measured> counted = new ArrayList<>();
  private @Nullable Measured weights;
  private double[] people = new double[0];
  private int size;

  private LineList(Table table) {
    this.table = table;
    columns =
        IntStream.range(0, table.header().size()).mapToObj(i -> new Column(table, i)).toList();
    notes.add(table.note(table.file()));
    notes.addAll(table.filterNotes());
  }

  /**
   * Opens any kind of file.
   *
   * @param usual a pattern that one heading is likely to match whole, in any case
   * @param named the headings that the user has named
   */
  public static LineList open(
      DataFile file, DataOptions options, String usual, List<String> named) {
    return new LineList(Table.ofPeople(file, options, usual, named));
  }

  /** Its file's name. */
  public String file() {
    return table.file();
  }

  /** How it is to be read. */
  public DataOptions options() {
    return table.options();
  }

  /** Whether an empty cell or a dash is a zero or a no. */
  public boolean blanksAreZero() {
    return options().missing().equals(Optional.of(DataOptions.Missing.ZERO));
  }

  /** Whether its headings are dates. */
  public boolean hasDatesAcross() {
    return table.header().datesAcross();
  }

  /** Its columns, less those that rows are chosen by. */
  public List<Column> columns() {
    Set<Integer> filtered = table.filters().keySet();
    return columns.stream().filter(column -> !filtered.contains(column.index)).toList();
  }

  /** Whether a column answers to a name. */
  public boolean has(String heading) {
    return table.header().named(heading).length > 0;
  }

  /** The column that an option names. */
  public Column named(String heading, String option) {
    return columns.get(table.header().column(heading, "give " + option + " one of them"));
  }

  /** The column that an option names, or else the only one that suits, if any does. */
  public Optional<Column> find(
      Optional<String> named, Predicate<Column> suits, String what, String option) {
    List<Column> found =
        named
            .map(name -> List.of(named(name, option)))
            .orElseGet(() -> columns().stream().filter(suits).toList());
    if (found.size() > 1) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          what + " could be in any of " + Words.list(found.stream().map(Column::quoted).toList()),
          "name the column with " + option,
          table.header().line().place());
    }
    return found.stream().findFirst();
  }

  /** The same for one that must be there. */
  public Column require(
      Optional<String> named, Predicate<Column> suits, String what, String option) {
    return find(named, suits, what, option)
        .orElseThrow(() -> lacks(what, "name the column with " + option));
  }

  /** The error for a column that was not found. */
  public KansenException lacks(String what, String remedy) {
    return new KansenException(
        Code.MISSING_COLUMN,
        "no column is plainly that of " + what + "; the columns are " + table.header().listAll(),
        remedy,
        table.header().line().place());
  }

  /** Asks for a column's texts. */
  public Coded texts(Column column) {
    Coded coded = new Coded(column);
    readers.add(coded::add);
    return coded;
  }

  /** Asks for a column's numbers. */
  public Measured numbers(Column column) {
    Numbers numbers = table.numbers(column.index, Wanted.Kind.SIGNED);
    return measure(
        row ->
            Cells.isUnknown(row.cell(column.index)) ? Double.NaN : numbers.at(row, column.index));
  }

  /**
   * Asks for a column's numbers of people, which must be there unless the options say otherwise.
   */
  public Measured counts(Column column) {
    Numbers numbers = table.numbers(column.index, Wanted.Kind.COUNTS_OR_RATES);
    Measured counts =
        measure(
            row -> {
              double count = numbers.at(row, column.index);
              if (Double.isNaN(count) ? options().missing().isEmpty() : count != Math.rint(count)) {
                throw Double.isNaN(count)
                    ? row.error(
                        Code.BAD_NUMBER,
                        column.index,
                        "there is no number under " + column.quoted(),
                        "fill it in; or give --missing zero, or --missing skip to leave such rows"
                            + " out")
                    : row.error(
                        Code.BAD_NUMBER,
                        column.index,
                        Words.quote(row.cell(column.index))
                            + " under "
                            + column.quoted()
                            + " is not a whole number of people",
                        "give counts, as an interval cannot come from a rate or a share");
              }
              return Double.isNaN(count) && blanksAreZero() ? 0 : count;
            });
    counted.add(counts);
    return counts;
  }

  /**
   * Asks for a column's shares, which must be there. A percent sign may stand in a cell or in the
   * heading.
   */
  public Measured shares(Column column, boolean percent) {
    return measure(
        row -> {
          String cell = row.cell(column.index);
          String digits = cell.replaceFirst(" ?%$", "");
          double share =
              Cells.number(digits, digits.indexOf(',') >= 0 ? ',' : '.')
                  / (percent || cell.endsWith("%") ? 100 : 1);
          if (!(share >= 0 && share <= 1)) {
            throw row.error(
                Code.BAD_NUMBER,
                column.index,
                Words.quote(cell) + " under " + column.quoted() + " is not a share",
                "write 0.078 or 7.8%, or put % in the heading");
          }
          return share;
        });
  }

  /** Refuses any row in which one column's count is above another's. */
  public void requireWithin(Column some, Column all) {
    Numbers part = table.numbers(some.index, Wanted.Kind.COUNTS_OR_RATES);
    Numbers whole = table.numbers(all.index, Wanted.Kind.COUNTS_OR_RATES);
    readers.add(
        row -> {
          if (part.at(row, some.index) > whole.at(row, all.index)) {
            throw row.error(
                Code.IMPOSSIBLE_DATA,
                some.index,
                "this row has more under "
                    + some.quoted()
                    + " than under "
                    + all.quoted()
                    + ", which includes them",
                "correct it, or check that the columns are the right way round");
          }
        });
  }

  /** Asks for each row's line in the file. */
  public Measured lines() {
    return measure(Line::number);
  }

  Measured measure(ToDoubleFunction<Line> reader) {
    Measured measured = new Measured(reader);
    readers.add(measured::add);
    return measured;
  }

  /**
   * Asks for the column that says how many people each row is, if there is one with such a heading.
   */
  public Optional<Column> weigh(String headings) {
    return weigh(headings, Optional.empty());
  }

  /** The same, where one column is known to be something else. */
  public Optional<Column> weigh(String headings, Optional<Column> except) {
    if (options().lineList() && options().count().isPresent()) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--line-list says that each row is one person, and --count that it is not",
          "leave one of them out");
    }
    Optional<Column> found =
        find(
            options().count(),
            column ->
                !options().lineList()
                    && column.isHeaded(headings)
                    && column.holdsNumbers()
                    && !except.equals(Optional.of(column))
                    && !(column.isHeaded(PATIENTS) && column.isRunning()),
            "the number of people",
            "--count, or give --line-list");
    weights = found.map(this::counts).orElse(null);
    notes.add(
        found
            .map(column -> "Each row is as many people as " + column.quoted() + " says.")
            .orElse("Each row is one person."));
    return found;
  }

  /** Reads all that was asked for, less totals and footnotes. */
  public void read() {
    table.forEachChosen(
        row -> {
          if (isSum(row.cell(0)) || isSum(row.cell(1))) {
            notes.add("Rows of totals are left out.");
          } else if (isFootnote(row)) {
            notes.add("Footnotes are left out.");
          } else {
            table.checkWidth(row);
            for (Consumer<Line> reader : readers) {
              reader.accept(row);
            }
            size++;
          }
        });
    if (size == 0) {
      throw Header.noRows(file());
    }
    doubtTotal(0);
    doubtTotal(size - 1);
    people =
        weights == null
            ? people
            : Arrays.stream(weights.values())
                .map(count -> Double.isNaN(count) ? 0 : count)
                .toArray();
  }

  /** A job such as 会計 or a grade such as "average" is a person's, so only plain totals count. */
  private boolean isSum(String cell) {
    return Cells.isTotal(cell)
        || ((!counted.isEmpty() || cell.equals("小計")) && SUBTOTAL.matcher(cell).matches());
  }

  /** A total under a label that is not known would count everybody twice. */
  private void doubtTotal(int row) {
    if (size > 2
        && counted.stream().anyMatch(own -> own.values()[row] >= 20)
        && counted.stream()
            .allMatch(own -> 2 * own.values()[row] == Arrays.stream(own.values()).sum())) {
      warn(
          new Problem(
              Code.DOUBTFUL_DATA,
              "the "
                  + (row == 0 ? "first" : "last")
                  + " row equals all the others together, so a total may have been counted beside"
                  + " its parts",
              "label that row Total, or remove it",
              Place.of(file(), 0)));
    }
  }

  private boolean isFootnote(Line row) {
    return row.size() <= 2
        && row.size() < columns.size()
        && !row.hasData()
        && (Cells.isFootnote(row.cell(0)) || (row.size() == 1 && row.cell(0).length() >= 24));
  }

  /** The number of rows that were read. */
  public int size() {
    return size;
  }

  /** The people whom a row stands for. */
  public double people(int row) {
    return people.length == 0 ? 1 : people[row];
  }

  /** Adds to what is said of how it was read. */
  public void note(String sentence) {
    notes.add(sentence);
  }

  /** Adds a doubt about how it was read. */
  public void warn(Problem doubt) {
    warnings.add(doubt);
  }

  /** Those doubts, and then some others. */
  public List<Problem> warnings(List<Problem> others) {
    return Stream.concat(warnings.stream(), others.stream()).distinct().toList();
  }

  /** How it was read. */
  public List<String> notes() {
    return List.copyOf(notes);
  }
}
