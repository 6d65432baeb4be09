package org.kansen.data.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/**
 * Reads one kind of count for each of a model's strata: from a long table, with a column for each
 * group's labels, or from a wide one, with a column for each stratum.
 */
public final class StrataReader {
  /**
   * What a model observes by stratum.
   *
   * @param measure the count's name and kind
   * @param axes the groups
   * @param members by the name of each observation, its labels
   */
  public record Request(
      Wanted measure, List<LabelledTable.Axis> axes, Map<String, List<String>> members) {}

  private final List<DataFile> files;
  private final Request request;
  private final DataOptions options;
  private final Table table;
  private final Header header;
  private final String measure;

  private StrataReader(List<DataFile> files, Request request, DataOptions options) {
    this.files = files;
    this.request = request;
    this.options = options;
    table = Table.of(files.get(0), options);
    header = table.header();
    measure = options.count().orElse(request.measure.name());
  }

  /**
   * Reads the counts.
   *
   * @param alone whether they are all that the model observes, so that headings may be bare labels
   */
  static Series read(List<DataFile> files, Request request, DataOptions options, boolean alone) {
    StrataReader reader = new StrataReader(files, request, options);
    Map<String, Integer> wide = reader.wideColumns(alone);
    return wide.isEmpty() ? reader.fromLong() : reader.fromWide(wide);
  }

  private static String squeezed(String text) {
    return Cells.plain(text)
        .toLowerCase(Locale.ROOT)
        .replaceAll("(?<=[0-9])[ _.,]+(?=[0-9])", "-")
        .replaceAll("[\\s_.,:;/\\[\\]()]", "");
  }

  /** By observation, the column whose heading is its labels, with or without the count's name. */
  private Map<String, Integer> wideColumns(boolean alone) {
    String name = squeezed(measure);
    Map<String, Integer> columns = new HashMap<>();
    for (int i = 0; i < header.size(); i++) {
      String heading = squeezed(header.name(i));
      String rest =
          heading.startsWith(name)
              ? heading.substring(name.length())
              : heading.endsWith(name)
                  ? heading.substring(0, heading.length() - name.length())
                  : "";
      for (String labels : alone ? List.of(rest, heading) : List.of(rest)) {
        Integer earlier = labels.isEmpty() ? null : columns.putIfAbsent(Labels.key(labels), i);
        if (earlier != null && earlier != i) {
          columns.put(Labels.key(labels), -1);
        }
      }
    }
    Map<String, Integer> found = new LinkedHashMap<>();
    request.members.forEach(
        (member, labels) -> {
          Integer column = columns.get(Labels.key(squeezed(String.join("_", labels))));
          if (column != null && (column < 0 || found.containsValue(column))) {
            throw new KansenException(
                Code.AMBIGUOUS_DATA,
                "the headings do not say which column is " + Words.quote(member),
                "give each stratum one column, headed as in the model",
                header.line().place());
          } else if (column != null) {
            found.put(member, column);
          }
        });
    return found;
  }

  private Series fromWide(Map<String, Integer> found) {
    if (found.size() < request.members.size()) {
      throw Labels.differing(
          table.file(),
          IntStream.range(0, header.size())
              .filter(
                  i ->
                      !found.containsValue(i)
                          && table.mostly(i, Cells::isNumber)
                          && !Headings.isAside(header.name(i)))
              .mapToObj(header::name)
              .toList(),
          Words.quote(request.measure.name()) + " in the model",
          request.members.entrySet().stream()
              .filter(member -> !found.containsKey(member.getKey()))
              .map(member -> String.join(",", member.getValue()))
              .toList(),
          "give each a column, headed by its label");
    }
    List<Wanted> wanted =
        found.values().stream()
            .map(
                i ->
                    new Wanted(
                        header.name(i), request.measure.coversPeriod(), request.measure.kind()))
            .toList();
    Tally tally = Tally.of(files, wanted, options.withCount(wanted.get(0).name()), false);
    SeriesReader series = new SeriesReader(tally, files);
    List<Tally.Entry> entries = tally.groups().values().iterator().next();
    List<String> members = List.copyOf(found.keySet());
    for (int i = 0; i < members.size(); i++) {
      series.add(members.get(i), entries, i, wanted.get(i), Words.quote(tally.names.get(i)));
    }
    return series.series();
  }

  private Series fromLong() {
    List<String> headings = new ArrayList<>();
    request.axes.forEach(axis -> headings.add(labelColumn(axis, headings)));
    Wanted wanted = request.measure;
    Tally tally =
        Tally.of(
            files,
            List.of(
                new Wanted(
                    wanted.name(),
                    wanted.coversPeriod(),
                    wanted.kind(),
                    headings.subList(1, headings.size()))),
            options.withBy(headings.get(0)),
            false);
    Map<List<String>, List<Tally.Entry>> groups = new LinkedHashMap<>();
    tally
        .groups()
        .forEach(
            (key, entries) ->
                groups.put(List.of(key.split(DatesDown.BETWEEN_LABELS, -1)), entries));
    groups.keySet().removeIf(labels -> labels.stream().anyMatch(Cells::isTotal));
    List<Map<String, String>> spellings =
        IntStream.range(0, headings.size())
            .mapToObj(
                k ->
                    spellings(
                        k,
                        groups.keySet().stream().map(labels -> labels.get(k)).distinct().toList(),
                        tally))
            .toList();
    SeriesReader series = new SeriesReader(tally, files);
    tally.notes.add("Each row's group is in " + Labels.list(headings) + ".");
    request.members.forEach(
        (member, labels) -> {
          List<Tally.Entry> entries =
              groups.get(
                  IntStream.range(0, labels.size())
                      .mapToObj(k -> spellings.get(k).getOrDefault(labels.get(k), ""))
                      .toList());
          if (entries == null && !tally.lineList) {
            throw Labels.differing(
                table.file(),
                List.of(),
                Words.quote(wanted.name()) + " in the model",
                List.of(String.join(",", labels)),
                "add its rows, with zeros if nobody was counted");
          }
          series.add(
              member,
              entries == null ? List.of() : entries,
              0,
              wanted,
              Words.quote(tally.names.get(0)) + " of " + Words.quote(String.join(",", labels)));
        });
    return series.series();
  }

  /** By each label of a group, how the file spells it. */
  private Map<String, String> spellings(int axis, List<String> found, Tally tally) {
    LabelledTable.Axis group = request.axes.get(axis);
    int[] positions = Labels.positions(group.labels(), found);
    Map<String, String> spellings = new HashMap<>();
    IntStream.range(0, positions.length)
        .filter(i -> positions[i] >= 0)
        .forEach(i -> spellings.put(group.labels().get(i), found.get(positions[i])));
    List<String> lacking =
        request.members.values().stream()
            .map(labels -> labels.get(axis))
            .distinct()
            .filter(label -> !spellings.containsKey(label))
            .toList();
    List<String> extra = found.stream().filter(label -> !spellings.containsValue(label)).toList();
    if (lacking.isEmpty() && !extra.isEmpty() && AgeBand.all(group.labels()).isEmpty()) {
      tally.warnings.add(
          Labels.unused(table.file(), extra, "the group " + Words.quote(group.name())));
    } else if (!extra.isEmpty() || (!lacking.isEmpty() && !tally.lineList)) {
      throw Labels.differing(
          table.file(),
          extra,
          "the group " + Words.quote(group.name()),
          lacking,
          "use the same labels in both, and remove rows of no known group");
    }
    return spellings;
  }

  /** The column that holds most of a group's labels, or else the one that is named after it. */
  private String labelColumn(LabelledTable.Axis axis, List<String> taken) {
    Set<String> keys = axis.labels().stream().map(Labels::key).collect(Collectors.toSet());
    int best = -1;
    long most = 0;
    for (int i = 0; i < header.size(); i++) {
      boolean named = Labels.names(header.name(i), axis.name());
      List<String> cells = table.values(i).stream().distinct().toList();
      long known = cells.stream().filter(cell -> keys.contains(Labels.key(cell))).count();
      boolean text = !table.mostly(i, Cells::isData);
      long score =
          (named ? 2L * keys.size() : 0)
              + (text || named || known == cells.size() ? 2 * known : 0)
              + (text && cells.size() > 1 ? 1 : 0);
      if (score > most
          && !taken.contains(header.name(i))
          && (named || Headings.clock(header.name(i)).isEmpty())) {
        most = score;
        best = i;
      }
    }
    if (best < 0) {
      throw new KansenException(
          Code.MISMATCHED_GROUPS,
          "no column holds the labels of "
              + Words.quote(axis.name())
              + ", which are "
              + Labels.list(axis.labels())
              + ", and no heading has both "
              + Words.quote(measure)
              + " and one of them; the columns are "
              + header.listAll(),
          "add a column headed "
              + Words.quote(axis.name())
              + ", or give each label a column, as in "
              + Words.quote(measure + "_" + axis.labels().get(0)),
          header.line().place());
    }
    return header.usableName(best);
  }
}
