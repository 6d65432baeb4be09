package org.kansen.data.internal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Words;

/** Reads the columns that a model observes. */
public final class SeriesReader {
  private SeriesReader() {}

  /** Reads them from files of any shape. */
  public static Series read(List<DataFile> files, List<Wanted> wanted, DataOptions options) {
    if (options.count().isPresent() && wanted.size() != 1) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--count names one column, but the model observes " + wanted.size(),
          "give the columns the names that the model uses");
    } else if (options.cumulative() && wanted.stream().noneMatch(Wanted::coversPeriod)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--cumulative turns running totals into increments, but the model observes no increments",
          "observe a named flow, as in: observe cases ~ negbin(mean=new(onset), k=k)");
    } else if (options.by().isPresent() || options.imported().isPresent()) {
      throw new KansenException(
          Code.BAD_OPTION,
          "a model's data cannot be split by group, or into imported and local cases",
          "choose rows with --where");
    }
    Tally tally = Tally.of(files, wanted, options, false);
    String file = Periods.name(files);
    Periods periods = new Periods(tally, file);
    List<Tally.Entry> entries = tally.groups().values().iterator().next();
    Map<String, List<Series.Count>> columns = new LinkedHashMap<>();
    for (int i = 0; i < wanted.size(); i++) {
      Wanted column = wanted.get(i);
      String heading = Words.quote(tally.names.get(i));
      boolean totals = column.coversPeriod() && options.cumulative();
      List<Series.Count> counts =
          periods.counts(entries, i, column, heading).stream()
              .filter(count -> !Double.isNaN(count.value()))
              .toList();
      if (counts.size() < (totals ? 2 : 1)) {
        throw new KansenException(
            Code.NO_DATA,
            "the column "
                + heading
                + (counts.isEmpty()
                    ? " has no numbers in these rows"
                    : " has one total, which gives no increment"),
            "check the column, and any --from, --to or --where",
            Place.of(file, 0));
      } else if (totals) {
        tally.notes.add(
            heading
                + " was turned into increments, each over the time since the row before; its first"
                + " row is only their baseline.");
      }
      columns.put(
          column.name(),
          totals ? periods.increments(counts, heading).subList(1, counts.size()) : counts);
    }
    return new Series(
        file,
        tally.scale().clock(),
        Collections.unmodifiableMap(columns),
        List.copyOf(tally.notes),
        List.copyOf(tally.warnings));
  }
}
