package org.kansen.model.internal.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.data.internal.Combinations;
import org.kansen.data.internal.LabelledTable;
import org.kansen.data.internal.SeriesReader;
import org.kansen.data.internal.StrataReader;
import org.kansen.data.internal.TimeScale;
import org.kansen.data.internal.Wanted;
import org.kansen.model.internal.Group;
import org.kansen.model.internal.Strata;
import org.kansen.model.internal.syntax.Span;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Reads the series that a model takes from files. */
final class DatedTables {
  private static final int MOST_ROWS = 5000;

  private DatedTables() {}

  /** A series for each combination of labels, with the last changing fastest. */
  static List<Syntax> read(
      DataFile data,
      String name,
      List<Group> groups,
      Syntax.Tabled file,
      List<String> notes,
      List<Problem> warnings) {
    boolean totals = file.clauses().containsKey("totals");
    boolean zeros = totals || file.clauses().containsKey("missing");
    boolean linear = file.clauses().containsKey("linear");
    if (totals && linear) {
      throw new KansenException(
          Code.SYNTAX,
          "lines through totals would not add up to them",
          "leave out 'linear' or 'totals'",
          Place.of(data.name(), 0));
    }
    DataOptions options =
        Tables.options(file)
            .withMissing(zeros ? DataOptions.Missing.ZERO : DataOptions.Missing.SKIP);
    Series series =
        series(
            data,
            file.clauses().getOrDefault("column", name),
            !file.clauses().containsKey("column"),
            groups,
            options);
    series.warnings().stream()
        .filter(
            warning ->
                !file.clauses().containsKey("missing") || warning.code() != Code.MISSING_VALUES)
        .map(
            warning ->
                warning.code() == Code.MISSING_VALUES
                    ? new Problem(
                        warning.code(),
                        warning
                            .message()
                            .replace(
                                "left out",
                                linear ? "the line goes across" : "the value before holds"),
                        "add 'missing zero' to the line of "
                            + Words.quote(name)
                            + " if it was 0 then",
                        warning.place())
                    : warning)
        .forEach(warnings::add);
    List<Series.Count> first = series.columns().values().iterator().next();
    if (first.size() > MOST_ROWS) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "this series has more than " + Words.count(MOST_ROWS, "row"),
          "average it over weeks or months",
          Place.of(data.name(), 0));
    }
    if (zeros
        && !totals
        && !linear
        && first.size() > 1
        && first.get(1).time() - first.get(0).time() > 1) {
      warnings.add(perhapsTotals(name, first.get(1).time() - first.get(0).time(), data));
    }
    notes.add(
        Words.quote(name)
            + " follows "
            + data.name()
            + " from "
            + TimeScale.describe(series.clock(), first.get(0).time())
            + " to "
            + TimeScale.describe(series.clock(), first.get(first.size() - 1).time())
            + (linear
                ? ", in straight lines between its rows"
                : totals
                    ? "; each total is spread evenly until the next row"
                    : "; each value holds until the next row, and is not divided by the time"
                        + " between them")
            + (zeros && !linear
                ? ". Before and after, it is 0."
                : ". Before and after, the nearest value holds."));
    return series.columns().values().stream()
        .<Syntax>map(
            rows -> dated(series.clock(), rows, linear, zeros && !linear, totals, file.span()))
        .toList();
  }

  private static Problem perhapsTotals(String name, double spacing, DataFile data) {
    return new Problem(
        Code.DOUBTFUL_ASSUMPTION,
        "the rows of "
            + Words.quote(name)
            + " are "
            + Words.number(spacing)
            + " apart, and each value is taken as a rate that holds all that time",
        "if each is the total of its period, write 'totals' in place of 'missing zero'",
        Place.of(data.name(), 0));
  }

  private static Series series(
      DataFile data, String heading, boolean mayGuess, List<Group> groups, DataOptions options) {
    Wanted wanted = new Wanted(heading, false, Wanted.Kind.SIGNED);
    Map<String, List<String>> members = new LinkedHashMap<>();
    List<List<String>> labels = Group.labelsOf(groups);
    IntStream.range(0, (int) Combinations.count(labels))
        .mapToObj(i -> Combinations.at(labels, i))
        .forEach(own -> members.put(Strata.nameOf(heading, own), own));
    try {
      return groups.isEmpty()
          ? SeriesReader.read(List.of(data), List.of(wanted), List.of(), options)
          : SeriesReader.read(
              List.of(data),
              List.of(),
              List.of(
                  new StrataReader.Request(
                      wanted,
                      groups.stream()
                          .map(group -> new LabelledTable.Axis(group.name(), group.labels()))
                          .toList(),
                      members)),
              options);
    } catch (KansenException e) {
      if (mayGuess && e.problems().get(0).code() == Code.MISSING_COLUMN) {
        return series(data, "", false, groups, options);
      }
      // The reader's remedies are options, and those are for the counts.
      throw new KansenException(
          e.problems().stream()
              .map(
                  each ->
                      each.remedy().contains("--")
                          ? new Problem(
                              each.code(),
                              each.message(),
                              "a series has one column of times, with dates as 2020-01-31; its line"
                                  + " may add column \"HEADING\", sheet \"NAME\" or where; an array"
                                  + " with no times needs its groups, as in "
                                  + (heading.isEmpty() ? "N" : heading)
                                  + "[age]",
                              each.place())
                          : each)
              .toList());
    }
  }

  private static Syntax.Dated dated(
      Series.Clock clock,
      List<Series.Count> rows,
      boolean linear,
      boolean zeros,
      boolean totals,
      Span span) {
    List<Double> times = new ArrayList<>();
    List<Double> values = new ArrayList<>();
    for (Series.Count row : rows) {
      times.add(row.time());
      values.add(row.value());
    }
    if (zeros) {
      int last = times.size() - 1;
      times.add(times.get(last) + (last == 0 ? 1 : times.get(last) - times.get(last - 1)));
      values.add(0.0);
    }
    return new Syntax.Dated(clock, times, values, zeros ? 0 : values.get(0), linear, totals, span);
  }
}
