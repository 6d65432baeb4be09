package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Matches the labels of groups between files, where case, spaces and age bands' spellings vary. */
public final class Labels {
  static final String UNDO_DATE =
      "a spreadsheet seems to have turned a band such as 5-9 into a date; format the cells as text,"
          + " and type it again";

  private Labels() {}

  /** Whether a label looks like a date. */
  static boolean isDated(String label) {
    return Dates.isDate(label)
        || label.matches("(?i)\\d+-[a-z]{3}|[a-z]{3}-\\d+|\\d+月\\d+日|4\\d{4}");
  }

  /** What two spellings of one label have in common. */
  public static String key(String label) {
    return AgeBand.of(label)
        .map(Labels::key)
        .orElseGet(() -> Cells.plain(label).toLowerCase(Locale.ROOT).replaceAll("[\\s_]", ""));
  }

  private static String key(AgeBand band) {
    return "\0" + band.from() + "-" + band.to();
  }

  private static List<String> keys(List<String> labels) {
    List<AgeBand> bands = AgeBand.all(labels);
    return bands.isEmpty()
        ? labels.stream().map(Labels::key).toList()
        : bands.stream().map(Labels::key).toList();
  }

  /** For each wanted label, its position among the found ones, or -1. */
  public static int[] positions(List<String> wanted, List<String> found) {
    Map<String, Integer> positions = new HashMap<>();
    List<String> keys = keys(found);
    for (int i = keys.size() - 1; i >= 0; i--) {
      positions.put(keys.get(i), i);
    }
    return keys(wanted).stream().mapToInt(key -> positions.getOrDefault(key, -1)).toArray();
  }

  /** Those of some labels that are not among others. */
  public static List<String> without(List<String> labels, List<String> others) {
    int[] positions = positions(labels, others);
    return IntStream.range(0, positions.length)
        .filter(i -> positions[i] < 0)
        .mapToObj(labels::get)
        .toList();
  }

  /** Whether two lists hold the same labels, in any order. */
  public static boolean agree(List<String> these, List<String> those) {
    return these.size() == those.size()
        && without(these, those).isEmpty()
        && without(those, these).isEmpty();
  }

  /** Whether a heading names a group, as {@code age_group} names {@code age}. */
  static boolean names(String heading, String group) {
    return !group.isEmpty() && stem(heading).equals(stem(group));
  }

  private static String stem(String name) {
    return key(name).replaceFirst("(groups?|bands?|class|name|階級|区分|層|名)$", "");
  }

  /** Some labels in quotes, for a sentence. */
  public static String list(List<String> labels) {
    return Words.list(labels.stream().map(Words::quote).toList());
  }

  /**
   * The error for a file whose labels are not those of something else.
   *
   * @param owner what has the wanted labels, as in "the group 'age'"
   */
  public static KansenException mismatch(
      String file, List<String> found, String owner, List<String> wanted, String remedy) {
    return differing(file, without(found, wanted), owner, without(wanted, found), remedy);
  }

  /** The warning for a file that has every wanted label, and others too. */
  public static Problem unused(String file, List<String> extra, String owner) {
    return new Problem(
        Code.MISMATCHED_GROUPS,
        "this file also has " + list(extra) + ", which " + owner + " lacks; they were left out",
        "nothing need change if the model is of only some of them",
        Place.of(file, 0));
  }

  /**
   * The error for labels that differ, given those that only the file has, and those that only the
   * owner has.
   */
  static KansenException differing(
      String file, List<String> extra, String owner, List<String> lacking, String remedy) {
    List<String> clauses = new ArrayList<>();
    if (!lacking.isEmpty()) {
      clauses.add("it lacks " + list(lacking));
    }
    if (!extra.isEmpty()) {
      clauses.add("only it has " + list(extra));
    }
    boolean dated = extra.stream().anyMatch(Labels::isDated);
    return new KansenException(
        Code.MISMATCHED_GROUPS,
        "this file's labels differ from those of "
            + owner
            + ": "
            + (clauses.isEmpty()
                ? "it spells one of them in two ways"
                : String.join(", and ", clauses)),
        dated ? UNDO_DATE : remedy,
        Place.of(file, 0));
  }
}
