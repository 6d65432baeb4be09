package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** A column of ages: in years, in smaller units, or as bands such as {@code 40代}. */
public final class Ages {
  /** The usual headings. */
  public static final String HEADING =
      "(patient.?)?age(["
          + " _.-]?\\(?(in.)?(years?|yrs?|y|months?|days?|groups?|bands?|class|cat(egory)?|range)\\)?)?|.*(年齢|年代|月齢).*";

  private static final int OLDEST = 130;
  private static final Pattern YOUNG =
      Pattern.compile(
          "(?:([0-9]{1,2}) ?(?:歳|才|y|years?) ?)?([0-9]{1,3})"
              + " ?(?:(m|mos?|months?|[ヶかカケヵ箇]月)|(w|wks?|weeks?|週)|d|days?|日)");
  private static final Pattern DECADE = Pattern.compile("([0-9]+) ?歳代");

  private final Coded cells;

  /** By text, its ages, or null if they are not known. One age is a band of no width. */
  private final List<@Nullable AgeBand> bands = new ArrayList<>();

  private final List<AgeBand> known;

  /** Reads a column's texts. Its heading may give their unit. */
  public Ages(Coded cells) {
    this.cells = cells;
    double unit = unit(cells.column());
    // In 0-5, 5-10, 10-15 each band ends where the next begins, which only all together show.
    List<String> labels =
        IntStream.range(0, cells.texts().size())
            .filter(code -> !cells.isUnknown(code))
            .mapToObj(cells.texts()::get)
            .toList();
    List<AgeBand> together =
        labels.stream().allMatch(Cells::isNumber) ? List.of() : AgeBand.all(labels);
    for (int code = 0; code < cells.texts().size(); code++) {
      AgeBand band = cells.isUnknown(code) ? null : band(code, unit);
      bands.add(
          band != null && band.from() < band.to() && !together.isEmpty() && unit == 1
              ? together.get(labels.indexOf(cells.texts().get(code)))
              : band);
    }
    known = bands.stream().filter(Objects::nonNull).distinct().toList();
  }

  /** The years in the unit that a heading ends with. An age at the last birthday is in years. */
  private static double unit(Column column) {
    if (column.isHeaded(".*(months?\\)?|月齢)")) {
      return 1 / 12.0;
    } else if (column.isHeaded(".*((weeks?|wks?)\\)?|週齢)")) {
      return 7 / 365.25;
    }
    return column.isHeaded(".*((?<!birth.?|to)days?\\)?|日齢)") ? 1 / 365.25 : 1;
  }

  /** The column of ages that is named, or else that is headed so. Years are preferred to bands. */
  public static Optional<Column> column(LineList list, Optional<String> named) {
    Predicate<Column> aged = column -> column.isHeaded(HEADING) && !column.isEmpty();
    boolean inYears = list.columns().stream().filter(aged).anyMatch(Column::holdsNumbers);
    return list.find(
        named, aged.and(column -> !inYears || column.holdsNumbers()), "the age", "--age");
  }

  private AgeBand band(int code, double unit) {
    String text = cells.texts().get(code).toLowerCase(Locale.ROOT);
    double years = unit * Cells.number(text.replaceFirst(" ?(歳|才|y|yo|yrs?|years?)$", ""));
    Matcher young = YOUNG.matcher(text);
    if (young.matches()) {
      years =
          (young.group(1) == null ? 0 : Integer.parseInt(young.group(1)))
              + Integer.parseInt(young.group(2))
                  / (young.group(3) != null ? 12 : young.group(4) != null ? 365.25 / 7 : 365.25);
    }
    if (years >= 0 && years <= OLDEST) {
      return new AgeBand(years, years);
    }
    return AgeBand.of(DECADE.matcher(text).replaceAll("$1代"))
        .filter(any -> !Cells.isNumber(text))
        .map(band -> new AgeBand(unit * band.from(), unit * band.to()))
        .orElseThrow(
            () ->
                cells.error(
                    Code.BAD_VALUE,
                    code,
                    "is not an age",
                    Labels.isDated(text)
                        ? Labels.UNDO_DATE
                        : "write years, or a band such as 20-29, 80+ or 40代; leave the cell empty"
                            + " if the age is not known"));
  }

  /** Whether each is one age, and none a band. */
  public boolean areSingle() {
    return known.stream().allMatch(band -> band.from() == band.to());
  }

  /** The ages at which groups begin, from 0: those that are given, or else ones that suit. */
  public List<Double> starts(List<Double> given) {
    List<AgeBand> wide = known.stream().filter(band -> band.from() < band.to()).toList();
    TreeSet<Double> cuts = new TreeSet<>(given);
    if (given.isEmpty()) {
      int step = known.stream().allMatch(band -> band.from() < 15) ? 1 : 10;
      (2 * wide.size() > known.size()
              ? known.stream().mapToDouble(band -> Math.floor(band.from()))
              : DoubleStream.iterate(0, age -> age <= (step > 1 ? 80 : 14), age -> age + step))
          .forEach(cuts::add);
      cuts.removeIf(cut -> wide.stream().anyMatch(band -> band.from() < cut && cut < band.to()));
    }
    cuts.add(0.0);
    return List.copyOf(cuts);
  }

  /** A row's ages, if they are known. */
  public Optional<AgeBand> at(int row) {
    return Optional.ofNullable(bands.get(cells.at(row)));
  }

  /**
   * The people in groups that begin at some ages. With none given, bands stay as they are, and
   * single ages go by decades.
   */
  public Groups grouped(List<Double> starts) {
    List<Double> all = starts(starts);
    TreeSet<Double> cuts = new TreeSet<>(all);
    int[] groups = new int[bands.size()];
    double oldest =
        known.stream()
            .mapToDouble(band -> band.from() < band.to() ? band.to() : Double.POSITIVE_INFINITY)
            .max()
            .orElse(0);
    for (int code = 0; code < groups.length; code++) {
      AgeBand band = bands.get(code);
      groups[code] = band == null ? -1 : cuts.headSet(band.from(), true).size() - 1;
      if (band != null && groups[code] + 1 < all.size() && band.to() > all.get(groups[code] + 1)) {
        throw cells.error(
            Code.MISMATCHED_GROUPS,
            code,
            "lies on both sides of the age " + Words.number(all.get(groups[code] + 1)),
            "give --ages only ages at which the file's own bands begin");
      }
    }
    int first = IntStream.of(groups).filter(group -> group >= 0).min().orElse(0);
    int last = IntStream.of(groups).max().orElse(-1);
    return new Groups(
        cells,
        IntStream.rangeClosed(first, last)
            .mapToObj(
                k -> new AgeBand(all.get(k), k + 1 < all.size() ? all.get(k + 1) : oldest).label())
            .toList(),
        IntStream.of(groups).map(group -> group < 0 ? -1 : group - first).toArray());
  }

  /** Checks the ages at which groups are to begin. */
  public static List<Double> checked(List<Double> ages) {
    if (ages.isEmpty()
        || IntStream.range(0, ages.size())
            .anyMatch(
                i ->
                    !(ages.get(i) >= 0 && ages.get(i) <= OLDEST)
                        || (i > 0 && ages.get(i) <= ages.get(i - 1)))) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--ages must rise, and lie from 0 to " + OLDEST,
          "give the age at which each group begins, as in: --ages 0,5,15,65");
    }
    return List.copyOf(ages);
  }
}
