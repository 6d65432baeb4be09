package org.kansen.data.internal;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/**
 * Which columns hold the counts of a table whose dates run downwards.
 *
 * @param columns by group, the columns of its values; the group is "" unless each has its own
 * @param names what the values are
 * @param by the column that names each row's group, or -1
 * @param lineList whether each row is one case, so that there is no column of counts
 */
record Picks(Map<String, int[]> columns, List<String> names, int by, boolean lineList) {
  private static final String COUNT_REMEDY = "name the one to use with --count";

  static Picks of(Table table, TimeColumn time, List<Wanted> wanted) {
    Header header = table.header();
    DataOptions options = table.options();
    Optional<String> by = options.by();
    String asked = options.count().orElse(wanted.get(0).name());
    if (by.isEmpty() && !options.lineList() && !asked.isEmpty() && header.named(asked).length > 0) {
      return named(table, time, wanted, -1);
    }
    int[] numeric = numeric(table, time);
    boolean repeats =
        table.sample().stream()
            .map(time::timeOf)
            .filter(Double::isFinite)
            .collect(Collectors.groupingBy(each -> each, Collectors.counting()))
            .values()
            .stream()
            .anyMatch(rows -> rows > 1);
    if (by.isPresent()
        && header.named(by.get()).length == 0
        && numeric.length > 1
        && !options.lineList()
        && (!repeats || !options.filters().isEmpty())) {
      return eachColumn(table, numeric);
    }
    int group = by.map(name -> header.column(name, "give --by one of them")).orElse(-1);
    if (options.lineList()
        || (options.count().isEmpty()
            && wanted.size() == 1
            && wanted.get(0).coversPeriod()
            && (asked.isEmpty() || header.named(asked).length == 0)
            && isLineList(table, numeric, repeats))) {
      if (options.count().isPresent() || options.cumulative() || wanted.size() > 1) {
        throw new KansenException(
            Code.BAD_OPTION,
            "each row of this table is one case, so it gives one series and has no column of counts"
                + " or running totals",
            "leave out --count, --cumulative or --line-list",
            header.line().place());
      }
      return new Picks(Map.of("", imported(table).toArray()), List.of("cases"), group, true);
    }

    boolean unlabelled =
        IntStream.range(0, header.size())
            .allMatch(i -> time.uses(i) || table.mostly(i, Cells::isData));
    boolean personal = header.columns(Headings::isPersonal).length > 0;
    if (asked.isEmpty()
        && !options.sum()
        && header.columns(Headings::isCount).length == 0
        && ((repeats && unlabelled) || personal)) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          "each row could be one case, or hold a count",
          "give --line-list, or name the column of counts with --count",
          header.line().place());
    }
    return asked.isEmpty()
        ? of(table, time, new int[] {guess(table, numeric)}, group)
        : named(table, time, wanted, group);
  }

  private static Picks named(Table table, TimeColumn time, List<Wanted> wanted, int group) {
    String remedy =
        wanted.size() == 1 ? COUNT_REMEDY : "rename it here, or in the model's 'observe' line";
    return of(
        table,
        time,
        wanted.stream()
            .mapToInt(
                each ->
                    table
                        .header()
                        .column(
                            wanted.size() > 1
                                ? each.name()
                                : table.options().count().orElse(each.name()),
                            remedy))
            .toArray(),
        group);
  }

  private static Picks of(Table table, TimeColumn time, int[] counts, int group) {
    Header header = table.header();
    if (IntStream.of(counts).anyMatch(time::uses)) {
      throw header
          .line()
          .error(
              Code.BAD_OPTION,
              counts[0],
              "one column cannot hold both the times and the counts",
              "check --date and --count");
    }
    return new Picks(
        Map.of("", IntStream.concat(IntStream.of(counts), imported(table)).toArray()),
        IntStream.of(counts).mapToObj(header::name).toList(),
        group,
        false);
  }

  private static IntStream imported(Table table) {
    return table.options().imported().stream()
        .mapToInt(name -> table.header().column(name, "give --imported one of them"));
  }

  /** The columns that could hold counts. */
  private static int[] numeric(Table table, TimeColumn time) {
    Header header = table.header();
    Set<Integer> taken = new HashSet<>(table.filters().keySet());
    imported(table).forEach(taken::add);
    Stream.concat(table.options().by().stream(), table.options().ignored().stream())
        .forEach(name -> IntStream.of(header.named(name)).forEach(taken::add));
    return IntStream.range(0, header.size())
        .filter(i -> !time.uses(i) && !taken.contains(i) && !Headings.isAside(header.name(i)))
        .filter(
            i ->
                table.mostly(i, Cells::isNumberLike)
                    || (header.says(i, Headings::isCount)
                        && (header.size() == 2 || table.values(i).isEmpty())))
        .toArray();
  }

  private static boolean isLineList(Table table, int[] numeric, boolean repeats) {
    Header header = table.header();
    if (table.options().sum()
        || IntStream.of(numeric).anyMatch(i -> header.says(i, Headings::isCount))) {
      return false;
    }
    boolean identified =
        IntStream.range(0, header.size())
            .anyMatch(
                i ->
                    !header.name(i).isEmpty()
                        && Headings.isIdentifier(header.name(i))
                        && Set.copyOf(table.values(i)).size() == table.values(i).size());
    boolean personal = header.columns(Headings::isPersonal).length > 0;
    // "No." may head a number of cases as well as a case's number.
    boolean miscounted =
        !identified
            && IntStream.of(header.columns(Headings::isIdentifier))
                .anyMatch(i -> table.mostly(i, Cells::isNumber));
    if (miscounted && !personal) {
      return false;
    }
    if (numeric.length == 0) {
      return repeats || header.size() == 1 || personal;
    }
    return repeats && identified && personal;
  }

  private static int guess(Table table, int[] numeric) {
    Header header = table.header();
    int[] totals = IntStream.of(numeric).filter(i -> Cells.isTotal(header.name(i))).toArray();
    int[] whole =
        IntStream.of(numeric)
            .filter(
                i ->
                    table.values(i).stream()
                        .noneMatch(
                            cell ->
                                cell.matches("[0-9]*[.,]([0-9]{1,2}|[0-9]{4,})")
                                    && Cells.number(cell) % 1 > 0))
            .toArray();
    if (whole.length == 1 || numeric.length == 1) {
      return whole.length == 1 ? whole[0] : numeric[0];
    } else if (totals.length == 1
        && numeric.length > 2
        && IntStream.of(numeric).noneMatch(i -> i != totals[0] && Headings.isCount(header.name(i)))
        && isSumOfOthers(table, totals[0], numeric)) {
      return totals[0];
    }
    throw new KansenException(
        numeric.length == 0 ? Code.MISSING_COLUMN : Code.AMBIGUOUS_DATA,
        numeric.length == 0
            ? "no column holds counts; the columns are " + header.listAll()
            : "the counts could be in any of " + header.list(numeric),
        "name one with --count; "
            + (numeric.length > 2 ? "give --by place if each is a place, or " : "give ")
            + "--line-list if each row is one case",
        header.line().place());
  }

  /** A column headed "total" may just as well be a running total. */
  private static boolean isSumOfOthers(Table table, int total, int[] numeric) {
    ToDoubleFunction<String> value = cell -> Cells.isNumber(cell) ? Cells.number(cell) : 0;
    double whole = table.values(total).stream().mapToDouble(value).sum();
    double parts =
        IntStream.of(numeric)
            .filter(i -> i != total)
            .mapToDouble(i -> table.values(i).stream().mapToDouble(value).sum())
            .sum();
    return Math.abs(whole - parts) <= 0.05 * whole;
  }

  /** Each column is a group. With --count, only those whose headings hold its words are. */
  private static Picks eachColumn(Table table, int[] numeric) {
    Header header = table.header();
    String measure = Cells.plain(table.options().count().orElse(""));
    Pattern words = Pattern.compile(Pattern.quote(measure), Pattern.CASE_INSENSITIVE);
    Map<String, int[]> columns = new LinkedHashMap<>();
    for (int column : numeric) {
      Matcher found = words.matcher(header.name(column));
      if (found.find()) {
        String group =
            measure.isEmpty()
                ? header.name(column)
                : found.replaceFirst("").replaceAll("^[ _,:;.-]+|[ _,:;.-]+$", "");
        if (columns.put(group, new int[] {column}) != null) {
          throw header
              .line()
              .error(
                  Code.BAD_TABLE,
                  column,
                  "two columns stand for " + Words.quote(group),
                  "rename one of them");
        }
      }
    }
    long measures =
        columns.keySet().stream()
            .filter(name -> Headings.isCount(name) && !Cells.isTotal(name))
            .count();
    if (columns.size() < 2
        || columns.containsKey("")
        || measures > 1
        || table.options().imported().isPresent()) {
      throw new KansenException(
          Code.MISSING_COLUMN,
          "there is no column "
              + Words.quote(table.options().by().orElse(""))
              + ", nor one kind of count with a column for each group; the columns are "
              + header.listAll(),
          "give --by a column; or give --count the words that the groups' headings share, as in"
              + " --count Cases",
          header.line().place());
    }
    return new Picks(columns, List.of(measure.isEmpty() ? "counts" : measure), -1, false);
  }
}
