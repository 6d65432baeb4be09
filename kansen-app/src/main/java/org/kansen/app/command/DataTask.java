package org.kansen.app.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.data.internal.SeriesReader;
import org.kansen.model.Model;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that compares a model with data. */
abstract class DataTask extends ModelTask {
  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description = "A CSV file with a row for each date.")
  Path dataFile = Path.of("");

  @Option(
      names = "--date",
      order = 60,
      paramLabel = "COLUMN",
      description = "The column of dates or times.")
  @Nullable String date;

  @Option(
      names = "--count",
      order = 61,
      paramLabel = "COLUMN",
      description = "The column to read for the model's only observed one.")
  @Nullable String count;

  @Option(
      names = "--where",
      order = 62,
      paramLabel = "COLUMN=VALUE",
      description = "Keep only such rows. May be repeated.")
  List<String> filters = new ArrayList<>();

  @Option(
      names = "--from",
      order = 63,
      paramLabel = "DATE",
      description = "Leave out earlier rows.")
  @Nullable String from;

  @Option(names = "--to", order = 64, paramLabel = "DATE", description = "Leave out later rows.")
  @Nullable String to;

  @Option(
      names = "--cumulative",
      order = 65,
      description = "Turn running totals into the increments that new(FLOW) observes.")
  boolean cumulative;

  @Option(
      names = "--missing",
      order = 66,
      paramLabel = "skip|zero",
      description = "What a missing count means (default: skip).")
  DataOptions.@Nullable Missing missing;

  @Option(
      names = "--dated-by",
      order = 67,
      paramLabel = "start|end",
      description = "Which end of its period a row's date is (default: start).")
  DataOptions.DatedBy datedBy = DataOptions.DatedBy.START;

  @Option(
      names = "--period",
      order = 68,
      paramLabel = "DAYS",
      description = "The period that a row covers (default: the rows' spacing).")
  @Nullable Double period;

  @Option(
      names = "--date-order",
      order = 69,
      paramLabel = "dmy|mdy",
      description = "How to read a date such as 03/04/2020.")
  DataOptions.@Nullable DateOrder dateOrder;

  Series data(Session session, Model model) {
    DataOptions options = DataOptions.DEFAULT.withCumulative(cumulative).withDatedBy(datedBy);
    options = date == null ? options : options.withDate(date);
    options = count == null ? options : options.withCount(count);
    options = from == null ? options : options.withFrom(from);
    options = to == null ? options : options.withTo(to);
    options = missing == null ? options : options.withMissing(missing);
    options = period == null ? options : options.withPeriod(period);
    options = dateOrder == null ? options : options.withDateOrder(dateOrder);
    for (String filter : filters) {
      Map.Entry<String, String> pair = pair("--where", filter, "country=Guinea");
      if (options.filters().containsKey(pair.getKey())) {
        throw new KansenException(
            Code.BAD_OPTION,
            "--where names " + Words.quote(pair.getKey()) + " twice",
            "give each column one value");
      }
      options = options.withFilter(pair.getKey(), pair.getValue());
    }
    return session.kansen.data(
        model, dataFile.toString(), session.text(dataFile, SeriesReader.LARGEST_FILE), options);
  }
}
