package org.kansen.data.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;

/** A population by group, perhaps in finer age bands than those that are asked for. */
public record Census(String file, List<String> labels, double[] sizes) {

  /** The larger come first, as their spellings hold those of the smaller. */
  private static final List<Map.Entry<String, Double>> UNITS =
      List.of(
          Map.entry("(百|100)万人|million|1,?000,?000", 1e6),
          Map.entry("(十|10)万人|100,?000", 1e5),
          Map.entry("万人|10,?000", 1e4),
          Map.entry("千人|thousand|1,?000", 1e3));

  /** Reads one. The axis says how to recognise its labels. */
  public static Census of(LabelledTable table, LabelledTable.Axis axis) {
    Block block = table.block(List.of(axis), "population", "", false);
    double unit = unit(block.heading());
    return new Census(
        block.file(),
        block.labels().get(0),
        Arrays.stream(block.values()).map(size -> unit * size).toArray());
  }

  /** The people that 1 stands for under a heading. */
  private static double unit(String heading) {
    return UNITS.stream()
        .filter(unit -> heading.matches("(?is).*(" + unit.getKey() + ").*"))
        .mapToDouble(Map.Entry::getValue)
        .findFirst()
        .orElse(1);
  }

  /** Reads one by age, from the rows that have the given values in those columns that it has. */
  public static Census byAge(DataFile file, Map<String, String> filters) {
    LabelledTable table = LabelledTable.of(file, "").where(filters);
    return of(table, new LabelledTable.Axis("age", table.labels("age", "")));
  }

  /**
   * The population of each of some groups, which are its own or unions of its age bands.
   *
   * @param owner what has those groups, for a message
   */
  public double[] in(List<String> groups, String owner) {
    if (Labels.agree(groups, labels)) {
      return IntStream.of(Labels.positions(groups, labels)).mapToDouble(i -> sizes[i]).toArray();
    }
    List<AgeBand> own = AgeBand.all(labels);
    List<AgeBand> wanted = AgeBand.all(groups);
    if (own.isEmpty() || wanted.isEmpty()) {
      List<String> overlapping =
          labels.stream()
              .filter(
                  label ->
                      AgeBand.of(label)
                          .filter(
                              band ->
                                  labels.stream()
                                          .flatMap(other -> AgeBand.of(other).stream())
                                          .filter(band::holds)
                                          .count()
                                      > 1)
                          .isPresent())
              .toList();
      throw Labels.mismatch(
          file,
          labels,
          owner,
          groups,
          !overlapping.isEmpty()
              ? "remove " + Labels.list(overlapping) + ", which overlaps other bands"
              : "use the same labels in both"
                  + (wanted.isEmpty() ? "" : "; only age bands can be added up"));
    }
    List<AgeBand> made = wanted.stream().filter(band -> band.isMadeOf(own)).toList();
    List<String> lacking =
        IntStream.range(0, groups.size())
            .filter(i -> !made.contains(wanted.get(i)))
            .mapToObj(groups::get)
            .toList();
    List<String> extra =
        IntStream.range(0, own.size())
            .filter(i -> made.stream().noneMatch(band -> band.holds(own.get(i))))
            .mapToObj(labels::get)
            .toList();
    if (!lacking.isEmpty() || !extra.isEmpty()) {
      throw Labels.differing(
          file,
          extra,
          owner,
          lacking,
          "give a population whose age bands add up to those groups, and cover the same ages");
    }
    return wanted.stream()
        .mapToDouble(
            band ->
                IntStream.range(0, sizes.length)
                    .filter(i -> band.holds(own.get(i)))
                    .mapToDouble(i -> sizes[i])
                    .sum())
        .toArray();
  }

  /** The people whose age lies in both of two bands. A band that must be cut is spread evenly. */
  double within(List<AgeBand> own, AgeBand one, AgeBand other) {
    double people = 0;
    for (int i = 0; i < sizes.length; i++) {
      AgeBand band = own.get(i);
      double from = Math.max(band.from(), Math.max(one.from(), other.from()));
      double to = Math.min(band.to(), Math.min(one.to(), other.to()));
      double end = band.end();
      people += sizes[i] * Math.max(0, Math.min(to, end) - from) / (end - band.from());
    }
    return people;
  }
}
