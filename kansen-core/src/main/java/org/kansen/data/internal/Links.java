package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** An edge list: who is in contact with whom. Each row joins two people, both ways. */
public final class Links {
  private static final int MOST = 100_000_000;
  private static final Pattern FIRST =
      Pattern.compile(
          "(?i)from|source|src|ego|infector|起点|始点|感染元|感染源|患者|(person|node|id|vertex|v|case|name|人)["
              + " _.]?[1a]?");
  private static final Pattern SECOND =
      Pattern.compile(
          "(?i)to|target|dst|alter|contact|infectee|終点|接触者|感染先|濃厚接触者|(person|node|id|vertex|v|case|name|人)["
              + " _.]?[2b]");

  private final String file;
  private final Map<String, Integer> people = new LinkedHashMap<>();
  private final Map<Integer, String> compartments = new LinkedHashMap<>();
  private final List<Problem> warnings = new ArrayList<>();
  private final DataFile edges;
  private final DataOptions options;
  private final String roll;
  private final int[] ends;
  private final int[] columns = {0, 1};
  private final int headings;
  private int count;

  /** The first row, if it is of words and was taken for a link. */
  private @Nullable Line unheaded;

  /** Reads one, with the table of everyone if there is one. */
  public Links(DataFile edges, DataOptions options, Optional<DataFile> everyone) {
    file = edges.name();
    roll = everyone.map(DataFile::name).orElse("");
    everyone.ifPresent(this::enrol);
    this.edges = edges;
    this.options = options;
    Rows rows = Rows.of(edges, options);
    headings = headings(rows);
    IntStream.Builder read = IntStream.builder();
    forEach(rows, row -> take(row, read));
    ends = read.build().toArray();
    if (unheaded != null
        && roll.isEmpty()
        && ends.length > 2
        && IntStream.of(ends).skip(2).allMatch(person -> person > 1)) {
      throw unheaded.error(
          Code.AMBIGUOUS_DATA,
          0,
          "these two are in no other row, so this could be a link or the headings",
          "begin the file with the headings from,to");
    }
    Map<String, String> spellings = new HashMap<>();
    people.keySet().stream()
        .filter(
            name ->
                roll.isEmpty()
                    && !Cells.isNumber(name)
                    && spellings.putIfAbsent(plain(name), name) != null)
        .findFirst()
        .ifPresent(
            name ->
                warnings.add(
                    new Problem(
                        Code.DOUBTFUL_DATA,
                        Words.quote(name)
                            + " and "
                            + Words.quote(spellings.getOrDefault(plain(name), ""))
                            + " are taken to be two people",
                        "if they are one, spell them alike",
                        Place.of(file, 0))));
    if (ends.length == 0) {
      throw new KansenException(
          Code.NO_DATA,
          "there are no links in this file",
          "give each link a row with its two ends, as in: 1,2",
          Place.of(file, 0));
    }
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replace(" ", "");
  }

  private static Line split(Line row) {
    return row.size() == 1 && row.cell(0).matches("\\S+\\s+\\S+(\\s+[0-9.]+)?")
        ? row.with(List.of(row.cell(0).split("\\s+", -1)))
        : row;
  }

  private void forEach(Rows rows, Consumer<Line> visitor) {
    rows.scan(
        row -> {
          if (row.number() > headings && !row.isRemark()) {
            visitor.accept(split(row));
          }
          return true;
        });
  }

  /**
   * The last line before the links. Names look like headings, so only familiar words, or words
   * above numbers, are.
   */
  private int headings(Rows rows) {
    List<Line> head = rows.head().stream().filter(row -> !row.isRemark()).toList();
    boolean spaced = head.stream().allMatch(row -> row.size() == 1);
    List<Line> wide =
        head.stream()
            .map(row -> spaced ? split(row) : row)
            .filter(row -> row.filled() > 1)
            .toList();
    if (wide.isEmpty()) {
      return Integer.MAX_VALUE;
    }
    Line top = wide.get(0);
    int first =
        IntStream.range(0, top.size())
            .filter(i -> FIRST.matcher(top.cell(i)).matches())
            .findFirst()
            .orElse(-1);
    int second =
        IntStream.range(0, top.size())
            .filter(i -> SECOND.matcher(top.cell(i)).matches())
            .findFirst()
            .orElse(-1);
    boolean familiar = first >= 0 && second >= 0;
    columns[0] = familiar ? first : top.cell(0).isEmpty() ? 1 : 0;
    columns[1] = familiar ? second : columns[0] + 1;
    if (IntStream.range(0, top.size())
        .anyMatch(i -> top.cell(i).matches("(?i)weights?|duration|重み"))) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_DATA,
              "the links' weights are left out, and every link counts alike",
              "keep only the rows of contacts that are close enough to matter",
              top.place()));
    }
    boolean words =
        wide.size() > 1
            && IntStream.of(columns)
                .allMatch(
                    i ->
                        !top.cell(i).matches(".*[0-9]")
                            && !people.containsKey(top.cell(i))
                            && wide.stream()
                                .skip(1)
                                .limit(5)
                                .allMatch(row -> row.cell(i).matches(".*[0-9]")));
    boolean strangers =
        !roll.isEmpty()
            && IntStream.of(columns)
                .noneMatch(i -> people.containsKey(top.cell(i)) || Cells.isNumber(top.cell(i)));
    boolean headed = familiar || words || strangers || top.cell(0).isEmpty();
    unheaded = headed || top.cell(0).matches(".*[0-9]") ? null : top;
    return headed ? top.number() : top.number() - 1;
  }

  private void enrol(DataFile everyone) {
    Table table = Table.of(everyone, DataOptions.DEFAULT);
    int[] named = table.header().columns(name -> name.matches("(?i)id|name|person|node|番号|氏名"));
    int[] states = table.header().columns(name -> name.matches("(?i)compartment|state|状態"));
    int column = named.length > 0 ? named[0] : 0;
    table.forEachChosen(
        row -> {
          if (Cells.isVoid(row.cell(column))
              || people.putIfAbsent(key(row.cell(column)), people.size()) != null) {
            throw row.error(
                Code.BAD_TABLE,
                column,
                Cells.isVoid(row.cell(column))
                    ? "this row names nobody"
                    : Words.quote(row.cell(column)) + " is listed twice",
                "give each person one row, with a name or a number");
          } else if (states.length > 0 && !Cells.isVoid(row.cell(states[0]))) {
            compartments.put(people.size() - 1, row.cell(states[0]));
          }
        });
  }

  /** A spreadsheet may write the person 7 as 7.0. */
  private static String key(String cell) {
    return cell.endsWith(".0") && cell.matches("[0-9]+\\.0")
        ? cell.substring(0, cell.length() - 2)
        : cell;
  }

  private void take(Line row, IntStream.Builder read) {
    if (++count > MOST) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "there are more than " + Words.count(MOST, "link"),
          "use a smaller network",
          row.place());
    }
    for (int column : columns) {
      String name = key(row.cell(column));
      if (Cells.isVoid(name) && !people.containsKey(name)) {
        throw row.error(
            Code.BAD_TABLE,
            column,
            "one end of this link is not known",
            "name both ends, or remove the row");
      } else if (!roll.isEmpty() && !people.containsKey(name)) {
        throw row.error(
            Code.UNKNOWN_NAME,
            column,
            Words.quote(name) + " is not among the people of " + roll,
            "add a row there, or correct this one");
      }
      read.add(people.computeIfAbsent(name, any -> people.size()));
    }
  }

  /** The file's name. */
  public String file() {
    return file;
  }

  /** What is doubtful in it. */
  public List<Problem> warnings() {
    return List.copyOf(warnings);
  }

  /** How it was read. */
  public String note() {
    return file
        + " has "
        + Words.count(count, "link")
        + " from line "
        + (headings + 1)
        + " on, with their ends in columns "
        + (columns[0] + 1)
        + " and "
        + (columns[1] + 1)
        + ".";
  }

  /** The people that it knows of. Each one's number is their place here. */
  public List<String> names() {
    return List.copyOf(people.keySet());
  }

  /** By person, the compartment in which the table of everyone has them begin. */
  public Map<Integer, String> compartments() {
    return Collections.unmodifiableMap(compartments);
  }

  /** The two ends of each link in turn, in a population of a given size. It must not be changed. */
  public int[] ends(int population) {
    if (!roll.isEmpty() && people.size() != population) {
      throw new KansenException(
          Code.MISMATCHED_GROUPS,
          "this lists "
              + Words.number(people.size())
              + " people, but the model's compartments begin with "
              + Words.number(population),
          "make the two agree",
          Place.of(roll, 0));
    }
    boolean numbered =
        roll.isEmpty() && people.keySet().stream().allMatch(name -> name.matches("-?[0-9]{1,15}"));
    int first = people.containsKey("0") ? 0 : 1;
    // Numbers need not be consecutive if there is just one for each person.
    Predicate<String> unknown =
        name ->
            (numbered && people.size() != population)
                ? Long.parseLong(name) < first || Long.parseLong(name) >= (long) first + population
                : people.getOrDefault(name, 0) >= population;
    if (people.keySet().stream().anyMatch(unknown)) {
      forEach(
          Rows.of(edges, options),
          row ->
              IntStream.of(columns)
                  .filter(column -> unknown.test(key(row.cell(column))))
                  .forEach(
                      column -> {
                        throw row.error(
                            Code.UNKNOWN_NAME,
                            column,
                            numbered
                                ? "there is no person "
                                    + row.cell(column)
                                    + ": the model's compartments begin with people "
                                    + first
                                    + " to "
                                    + Words.number(population - 1.0 + first)
                                : "with "
                                    + Words.quote(row.cell(column))
                                    + ", the links name more people than the "
                                    + Words.number(population)
                                    + " that the model's compartments begin with",
                            "correct the link or the population, or list everyone with: population"
                                + " \"people.csv\"");
                      }));
    }
    return ends;
  }
}
