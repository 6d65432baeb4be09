package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * How many others each case infected: from a table of frequencies, a row for each case, or who
 * infected whom.
 *
 * @param counts by the number infected, the cases
 * @param linked whether they were counted from links, so that each infection is one of the cases
 *     too
 */
public record SecondaryCases(
    Map<Integer, Double> counts, boolean linked, List<String> notes, List<Problem> warnings) {
  private static final String SECONDARY = "(?i).*(secondar|offspring|onward|二次感染).*";
  private static final String FREQUENCY =
      "(?i)counts?|n|freq.*|cases|index.cases|primary.cases|number(.of.cases)?|人数|件数|度数|症例数";
  private static final String INFECTOR =
      "(?i)from|source(.id|.case)?|infector(.id)?|infected.by|parent|感染元|感染源";
  private static final String INFECTEE = "(?i)to|target|infectee(.id)?|child|感染先";
  private static final String CASE = "(?i)id|case(.id)?|name|no\\.?|(患者|症例|事例)?(番号|id|no\\.?)";
  private static final int MOST = 1_000_000;

  /**
   * Reads a table in any of those forms. The options' count names the column of secondary cases.
   */
  public static SecondaryCases read(DataFile file, DataOptions options) {
    Table table =
        Table.of(
            file,
            options,
            head ->
                Header.ofPairs(
                        head,
                        options,
                        Headings.like(INFECTOR),
                        Headings.like(INFECTEE + "|" + CASE))
                    .orElseGet(
                        () ->
                            Header.ofThings(file.name(), head, options, Headings.like(SECONDARY))));
    Header header = table.header();
    Function<String, int[]> headed = pattern -> header.columns(name -> name.matches(pattern));
    int[] secondary =
        options
            .count()
            .map(name -> new int[] {header.column(name, "give --count one of them")})
            .orElseGet(() -> headed.apply(SECONDARY));
    int[] infectee =
        headed.apply(INFECTEE).length > 0 ? headed.apply(INFECTEE) : headed.apply(CASE);
    if (secondary.length == 0 && headed.apply(INFECTOR).length == 1 && infectee.length == 1) {
      return linked(table, headed.apply(INFECTOR)[0], infectee[0]);
    } else if (secondary.length != 1 && header.size() > 1) {
      throw new KansenException(
          secondary.length == 0 ? Code.MISSING_COLUMN : Code.AMBIGUOUS_DATA,
          secondary.length == 0
              ? "no column holds secondary cases or infectors; the columns are " + header.listAll()
              : "the secondary cases could be in any of " + header.list(secondary),
          "name their column with --count; or head two columns infector and infectee",
          header.line().place());
    }
    int column = secondary.length == 1 ? secondary[0] : 0;
    int[] others = table.numeric(column);
    int[] weights = IntStream.of(headed.apply(FREQUENCY)).filter(i -> i != column).toArray();
    // A column that lists each number once is more likely a table of frequencies than a row for
    // each case.
    boolean listed =
        Set.copyOf(table.values(column)).size() == table.values(column).size() && others.length > 0;
    if (!options.lineList() && (weights.length > 1 || (weights.length == 0 && listed))) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          "each row could be one case, or "
              + header.list(weights.length > 1 ? weights : others)
              + " could say how many",
          "head one column 'count', or give --line-list if each row is one case",
          header.line().place());
    }
    return counted(table, column, options.lineList() || weights.length == 0 ? -1 : weights[0]);
  }

  private static boolean isCase(Line row) {
    return row.cells().stream().limit(2).noneMatch(Cells::isTotal)
        && (row.filled() > 1
            || row.hasData()
            || (row.cell(0).length() < 16 && !Cells.isFootnote(row.cell(0))));
  }

  private static SecondaryCases counted(Table table, int column, int weight) {
    Numbers numbers = table.numbers(column, Wanted.Kind.COUNTS);
    Numbers weights = weight < 0 ? numbers : table.numbers(weight, Wanted.Kind.COUNTS);
    Map<Integer, Double> counts = new TreeMap<>();
    double[] unknown = {0};
    table.forEachChosen(
        row -> {
          if (isCase(row)) {
            table.checkWidth(row);
            double infected = numbers.at(row, column);
            double cases = weight < 0 ? 1 : weights.at(row, weight);
            if (infected > MOST || Double.isNaN(cases)) {
              throw row.error(
                  Code.BAD_NUMBER,
                  infected > MOST ? column : weight,
                  infected > MOST
                      ? "no case infects so many"
                      : "this row does not say how many cases it stands for",
                  "correct it, or remove the row");
            } else if (Double.isNaN(infected)) {
              unknown[0] += cases;
            } else if (cases > 0) {
              counts.merge((int) infected, cases, Double::sum);
            }
          }
        });
    return new SecondaryCases(
        counts,
        false,
        List.of(
            "Secondary cases are under "
                + Words.quote(table.header().name(column))
                + " in "
                + table.file()
                + ", and each row is "
                + (weight < 0
                    ? "one case."
                    : "as many cases as " + Words.quote(table.header().name(weight)) + " says.")),
        unknown[0] == 0
            ? List.of()
            : List.of(
                new Problem(
                    Code.MISSING_VALUES,
                    "the secondary cases of "
                        + Words.count(unknown[0], "case")
                        + " are not known; left out",
                    "write 0 where a case infected nobody",
                    Place.of(table.file(), 0))));
  }

  /** A spreadsheet drops the zeros of 001 in one column and not in another. */
  private static String name(String cell) {
    return Cells.isUnknown(cell) ? "" : cell.replaceFirst("(?i)^(no\\.? ?|#)?0*(?=[0-9]+$)", "");
  }

  private static SecondaryCases linked(Table table, int from, int to) {
    Map<String, Double> infected = new HashMap<>();
    Set<String> listed = new HashSet<>();
    Map<String, Set<String>> infectors = new HashMap<>();
    table.forEachChosen(
        row -> {
          if (!isCase(row)) {
            return;
          }
          table.checkWidth(row);
          String infector = name(row.cell(from));
          String infectee = name(row.cell(to));
          listed.add(infectee);
          if (infector.equals(infectee)) {
            throw row.error(
                Code.BAD_TABLE,
                to,
                infector.isEmpty() ? "this row names no case" : "this case is their own infector",
                "correct it; leave the infector empty if it is not known");
          }
          Stream.of(infector, infectee)
              .filter(name -> !name.isEmpty())
              .forEach(name -> infected.putIfAbsent(name, 0.0));
          if (!infector.isEmpty() && !infectee.isEmpty()) {
            infectors.computeIfAbsent(infectee, any -> new LinkedHashSet<>(2)).add(infector);
          }
        });
    infectors.values().forEach(own -> infected.merge(own.iterator().next(), 1.0, Double::sum));
    long doubtful = infectors.values().stream().filter(own -> own.size() > 1).count();
    // A list of pairs has no row for a first case, but a list of cases has one for each.
    long strangers =
        table.header().name(to).matches(CASE)
            ? infected.keySet().stream().filter(name -> !listed.contains(name)).count()
            : 0;
    List<Problem> warnings = new ArrayList<>();
    if (strangers > 0) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_DATA,
              Words.count((double) strangers, "infector")
                  + " with no row of their own "
                  + (strangers == 1 ? "is" : "are")
                  + " counted among the cases",
              "write one case's id in each cell, and leave it empty for a place or an unknown"
                  + " infector",
              Place.of(table.file(), 0)));
    }
    if (doubtful > 0) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_DATA,
              "more than one infector is given for "
                  + Words.count((double) doubtful, "case")
                  + "; only the first is counted",
              "keep the likeliest for each",
              Place.of(table.file(), 0)));
    }
    return new SecondaryCases(
        infected.values().stream()
            .collect(Collectors.toMap(Double::intValue, any -> 1.0, Double::sum, TreeMap::new)),
        true,
        List.of(
            "In "
                + table.file()
                + ", the case under "
                + Words.quote(table.header().name(from))
                + " infected the one under "
                + Words.quote(table.header().name(to))
                + ". It names "
                + Words.count(infected.size(), "case")
                + ", of whom "
                + Words.number(infectors.size())
                + " have an infector."),
        List.copyOf(warnings));
  }
}
