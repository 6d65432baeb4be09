package org.kansen.data.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** Reads numbers by place: a table with columns x and y, or a bare matrix. */
public final class RasterReader {
  private static final int MOST = 1 << 24;

  private RasterReader() {}

  /** The column of a coordinate, headed {@code x} or as in {@code x (km)}; or -1. */
  static int coordinate(Header header, String axis) {
    int[] found = header.columns(name -> name.matches("(?i)" + axis + "(座標|[ _.(\\[].*)?"));
    int[] exact = header.named(axis);
    return exact.length == 1 ? exact[0] : found.length == 1 ? found[0] : -1;
  }

  /** The file's numbers, unless it is in neither form. The heading may be "". */
  public static Optional<Raster> read(
      DataFile file,
      DataOptions options,
      String name,
      String heading,
      boolean plane,
      boolean totals,
      boolean zeros) {
    Rows rows = Rows.of(file, options);
    List<Line> head = rows.head().stream().filter(row -> !row.isRemark()).toList();
    if (plane
        && head.size() > 1
        && head.get(0).size() > 2
        && head.get(0).cells().stream()
            .allMatch(cell -> Cells.isNumber(cell) || Cells.isMissing(cell))) {
      return Optional.of(matrix(file.name(), rows, head, options, totals, zeros));
    }
    Table table = Table.of(file, options);
    int x = coordinate(table.header(), "x");
    if (x < 0) {
      if (table.header().columns(each -> each.matches("(?i)lon(g|gitude)?|経度")).length > 0) {
        throw new KansenException(
            Code.MISSING_COLUMN,
            "longitude and latitude are not distances",
            "project them to a plane, in the kernel's unit, and head the columns x and y",
            table.header().line().place());
      }
      return Optional.empty();
    }
    int y =
        !plane
            ? -1
            : coordinate(table.header(), "y") >= 0
                ? coordinate(table.header(), "y")
                : table.header().column("y", "a plane needs both x and y");
    int[] columns = {x, plane ? y : x, values(table, name, heading, x)};
    List<Numbers> numbers =
        IntStream.of(columns)
            .mapToObj(
                column ->
                    table.numbers(
                        column,
                        column == columns[2] && totals ? Wanted.Kind.AMOUNTS : Wanted.Kind.SIGNED))
            .toList();
    List<DoubleStream.Builder> read =
        List.of(DoubleStream.builder(), DoubleStream.builder(), DoubleStream.builder());
    Set<List<Double>> seen = new HashSet<>();
    table.forEachChosen(
        row -> {
          if (row.cells().stream().limit(2).anyMatch(Cells::isTotal)
              || (row.filled() == 1 && !row.hasData())) {
            return;
          }
          table.checkWidth(row);
          double[] own =
              IntStream.range(0, 3).mapToDouble(k -> numbers.get(k).at(row, columns[k])).toArray();
          for (int k = 0; k < 3; k++) {
            if (Double.isNaN(own[k]) && !(k == 2 && zeros)) {
              throw row.error(
                  Code.MISSING_VALUES,
                  columns[k],
                  "this row has nothing under " + Words.quote(table.header().name(columns[k])),
                  k == 2 ? "fill it in, or add 'missing zero'" : "fill it in");
            }
            read.get(k).add(own[k]);
          }
          if (!totals && !seen.add(List.of(own[0], own[1]))) {
            throw row.error(
                Code.DUPLICATE,
                x,
                "this place already has a row",
                "remove one, choose rows with 'where', or add 'totals' to add them up");
          }
        });
    double[] xs = read.get(0).build().toArray();
    double[] ys = read.get(1).build().toArray();
    double width = spacing(xs);
    double height = plane ? spacing(ys) : 1;
    boolean tiled =
        width > 0
            && height > 0
            && 2.0 * xs.length > count(xs, width) * (plane ? count(ys, height) : 1);
    return Optional.of(
        new Raster(
            file.name(),
            xs,
            ys,
            read.get(2).build().toArray(),
            tiled ? width : 0,
            tiled ? height : 0,
            totals,
            zeros));
  }

  private static int values(Table table, String name, String heading, int x) {
    Header header = table.header();
    if (!heading.isEmpty() || header.named(name).length > 0) {
      return header.column(heading.isEmpty() ? name : heading, "name it with: column \"…\"");
    }
    int[] others = table.numeric(x, coordinate(header, "y"));
    if (others.length != 1) {
      throw new KansenException(
          others.length == 0 ? Code.MISSING_COLUMN : Code.AMBIGUOUS_DATA,
          others.length == 0
              ? "no column holds the numbers of " + Words.quote(name)
              : Words.quote(name) + " could be in any of " + header.list(others),
          "name its column with: column \"…\"",
          header.line().place());
    }
    return others[0];
  }

  private static double count(double[] positions, double spacing) {
    DoubleSummaryStatistics range = Arrays.stream(positions).summaryStatistics();
    return Math.rint((range.getMax() - range.getMin()) / spacing) + 1;
  }

  /** The even spacing that some positions keep to, as far as rounding allows; or 0. */
  private static double spacing(double[] positions) {
    double[] sorted = Arrays.stream(positions).sorted().distinct().toArray();
    double least =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .min()
            .orElse(0);
    double steps =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> Math.rint((sorted[i] - sorted[i - 1]) / least))
            .sum();
    double even = steps == 0 ? 0 : (sorted[sorted.length - 1] - sorted[0]) / steps;
    return Arrays.stream(sorted)
            .map(each -> (each - sorted[0]) / even)
            .allMatch(k -> Math.abs(k - Math.rint(k)) < 0.02)
        ? even
        : 0;
  }

  private static Raster matrix(
      String file, Rows rows, List<Line> head, DataOptions options, boolean totals, boolean zeros) {
    int width = head.stream().mapToInt(Line::size).max().orElseThrow();
    Numbers numbers =
        new Numbers(
            "matrix",
            head.stream().flatMap(row -> row.cells().stream()).limit(2000).toList(),
            rows.typed(),
            totals ? Wanted.Kind.AMOUNTS : Wanted.Kind.SIGNED,
            options);
    DoubleStream.Builder read = DoubleStream.builder();
    int[] count = {0};
    rows.scan(
        row -> {
          if (row.size() > width || count[0] > MOST) {
            throw new KansenException(
                count[0] > MOST ? Code.LIMIT_EXCEEDED : Code.BAD_TABLE,
                count[0] > MOST
                    ? "this matrix has more than " + Words.count(MOST, "number")
                    : "this row is longer than the first rows",
                "give a matrix with one number for each cell",
                row.place());
          }
          for (int column = 0; column < width && !row.isRemark(); column++) {
            double value = numbers.at(row, column);
            if (Double.isNaN(value) && !zeros) {
              throw row.error(
                  Code.MISSING_VALUES,
                  column,
                  "this matrix has a gap",
                  "fill it in, or add 'missing zero'");
            }
            read.add(value);
            count[0]++;
          }
          return true;
        });
    int height = count[0] / width;
    return new Raster(
        file,
        IntStream.range(0, count[0]).mapToDouble(i -> (i % width + 0.5) / width).toArray(),
        IntStream.range(0, count[0])
            .mapToDouble(i -> 1 - (Math.floorDiv(i, width) + 0.5) / height)
            .toArray(),
        read.build().toArray(),
        Double.NaN,
        Double.NaN,
        totals,
        zeros);
  }
}
