package org.kansen.data.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Words;

/** A distribution of the number of contacts, with a weight for each number. */
public record Degrees(String file, List<Integer> degrees, List<Double> weights) {
  private static final String HEADING = "(?i)degrees?|k|contacts|次数|接触数";
  private static final int MOST = 1_000_000;

  /**
   * A table with a column of degrees, and perhaps one of their counts or shares; unless there is no
   * such column.
   */
  public static Optional<Degrees> read(DataFile file, DataOptions options) {
    if (Rows.of(file, options).head().stream()
        .limit(5)
        .flatMap(row -> row.cells().stream())
        .noneMatch(cell -> cell.matches(HEADING) && !cell.equals("K"))) {
      return Optional.empty();
    }
    Table table = Table.of(file, options);
    Header header = table.header();
    int[] found = header.columns(name -> name.matches(HEADING));
    if (found.length == 0 || !table.mostly(found[0], Cells::isNumber)) {
      return Optional.empty();
    }
    int[] weighing =
        header.columns(
            name ->
                name.matches(
                    "(?i)count|n|people|persons|number|share|p|prob.*|proportion|percent|freq.*|weight|人数|割合|度数"));
    int[] others = table.numeric(found[0]);
    if (weighing.length > 1 || (weighing.length == 0 && others.length > 0)) {
      throw new KansenException(
          Code.AMBIGUOUS_DATA,
          "it is not clear whether " + header.list(others) + " says how common each degree is",
          "head that column 'count' or 'share', and remove the others",
          header.line().place());
    }
    Numbers counts = table.numbers(found[0], Wanted.Kind.COUNTS);
    Optional<Numbers> amounts =
        IntStream.of(weighing)
            .mapToObj(column -> table.numbers(column, Wanted.Kind.AMOUNTS))
            .findFirst();
    Map<Integer, Double> weights = new TreeMap<>();
    table.forEachChosen(
        row -> {
          if (!Cells.isTotal(row.cell(0)) && (row.filled() > 1 || row.hasData())) {
            table.checkWidth(row);
            double degree = counts.at(row, found[0]);
            double weight = amounts.map(own -> own.at(row, weighing[0])).orElse(1.0);
            if (!(degree <= MOST) || Double.isNaN(weight)) {
              throw row.error(
                  Code.BAD_NUMBER,
                  degree <= MOST ? weighing[0] : found[0],
                  "this row needs a degree from 0 to "
                      + Words.number(MOST)
                      + (weighing.length > 0 ? ", and a weight" : ""),
                  "fill it in, or remove it");
            }
            weights.merge((int) degree, weight, Double::sum);
          }
        });
    if (weights.entrySet().stream().noneMatch(each -> each.getKey() * each.getValue() > 0)) {
      throw new KansenException(
          Code.NO_DATA,
          "nobody in this table has a contact",
          "give some weight to a degree above 0",
          Place.of(file.name(), 0));
    }
    return Optional.of(
        new Degrees(file.name(), List.copyOf(weights.keySet()), List.copyOf(weights.values())));
  }
}
