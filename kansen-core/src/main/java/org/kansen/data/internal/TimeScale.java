package org.kansen.data.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/**
 * How a table's times are written.
 *
 * @param clock what they measure
 * @param form whether dates name days, weeks or months
 * @param order the order of a date's numbers, if their spelling leaves that open
 * @param weeks how weeks are numbered
 * @param notes what was assumed
 */
public record TimeScale(
    Series.Clock clock,
    Dates.Form form,
    DataOptions.@Nullable DateOrder order,
    DataOptions.Weeks weeks,
    List<String> notes) {
  /** A reading with the year first, or last, is dropped if it spans this many times the other. */
  private static final int IMPLAUSIBLE_SPAN = 10;

  /** A written time, and where it stands. */
  record Cell(String text, Line line, int column) {}

  /**
   * The scale that some times show.
   *
   * @param sample the first times, of which there is at least one
   * @param all shows every time to a visitor, until that answers false
   */
  static TimeScale of(
      String heading, List<Cell> sample, Consumer<Predicate<Cell>> all, DataOptions options) {
    List<Dates.Written> dates =
        sample.stream().flatMap(cell -> Dates.parse(cell.text).stream()).toList();
    DataOptions.Weeks weeks =
        options
            .weeks()
            .orElse(Headings.isMmwr(heading) ? DataOptions.Weeks.MMWR : DataOptions.Weeks.ISO);
    Series.Clock headed = Headings.clockWithin(heading);
    double first = Cells.number(sample.get(0).text);
    if (dates.isEmpty() && !Double.isNaN(first)) {
      boolean serials = Dates.isSerial(first) && (headed == Series.Clock.DATES || first > 30_000);
      if (!serials
          && ((headed == Series.Clock.DATES && first % 1 != 0)
              || Math.abs(first) > (headed == Series.Clock.DATES ? 5_000 : 100_000))) {
        Cell cell = sample.get(0);
        throw cell.line.error(
            Code.BAD_DATE,
            cell.column,
            Words.quote(cell.text) + " is neither a date nor a day's number",
            "write dates as in 2020-01-31");
      }
      return new TimeScale(
          serials ? Series.Clock.DATES : headed == Series.Clock.DATES ? Series.Clock.DAYS : headed,
          Dates.Form.DAY,
          DataOptions.DateOrder.DMY,
          weeks,
          serials
              ? List.of("Dates are a spreadsheet's serial numbers, counted from 1900.")
              : List.of());
    }
    List<String> notes = new ArrayList<>();
    Dates.Form form =
        dates.isEmpty() || (dates.get(0).form() == Dates.Form.WEEK && dates.get(0).third() > 0)
            ? Dates.Form.DAY
            : dates.get(0).form();
    DataOptions.DateOrder order = options.dateOrder().orElse(null);
    if (dates.stream().anyMatch(date -> date.form() == Dates.Form.UNORDERED)) {
      order = options.dateOrder().orElseGet(() -> settleOrder(all));
      notes.add(
          "Dates are in the order "
              + switch (order) {
                case DMY -> "day, month, year.";
                case MDY -> "month, day, year.";
                case YMD -> "year, month, day.";
              });
    }
    if (dates.stream().anyMatch(Dates.Written::hasShortYear)) {
      notes.add("Years of two digits lie from 1970 to 2069.");
    }
    if (form == Dates.Form.WEEK) {
      notes.add(
          weeks == DataOptions.Weeks.ISO
              ? "Weeks are ISO weeks, dated by their Mondays."
              : "Weeks are MMWR weeks, dated by their Sundays.");
    } else if (form == Dates.Form.MONTH
        && options.weeks().isPresent()
        && sample.get(0).text.matches("[-/0-9]+")) {
      form = Dates.Form.WEEK;
    }
    return new TimeScale(Series.Clock.DATES, form, order, weeks, List.copyOf(notes));
  }

  /** The one order in which every date exists. */
  private static DataOptions.DateOrder settleOrder(Consumer<Predicate<Cell>> all) {
    Map<DataOptions.DateOrder, DoubleSummaryStatistics> open =
        new EnumMap<>(DataOptions.DateOrder.class);
    for (DataOptions.DateOrder order : DataOptions.DateOrder.values()) {
      open.put(order, new DoubleSummaryStatistics());
    }
    List<Cell> doubtful = new ArrayList<>();
    all.accept(
        cell -> {
          Dates.parse(cell.text)
              .filter(date -> date.form() == Dates.Form.UNORDERED)
              .ifPresent(
                  date -> {
                    ToDoubleFunction<DataOptions.DateOrder> day =
                        order -> date.day(order, DataOptions.Weeks.ISO);
                    // A date that exists in no order is a slip, which is named when its row is
                    // read.
                    if (open.keySet().stream().mapToDouble(day).anyMatch(Double::isFinite)) {
                      open.keySet().removeIf(order -> Double.isNaN(day.applyAsDouble(order)));
                      open.forEach((order, range) -> range.accept(day.applyAsDouble(order)));
                      if (doubtful.isEmpty()
                          && open.keySet().stream().mapToDouble(day).distinct().count() > 1) {
                        doubtful.add(cell);
                      }
                    }
                  });
          return open.size() > 1;
        });
    Map<DataOptions.DateOrder, Double> spans = new EnumMap<>(DataOptions.DateOrder.class);
    open.forEach((order, range) -> spans.put(order, range.getMax() - range.getMin()));
    Double yearFirst = spans.remove(DataOptions.DateOrder.YMD);
    if (yearFirst != null && !spans.isEmpty()) {
      double yearLast = Collections.min(spans.values());
      open.keySet()
          .removeIf(
              order ->
                  order == DataOptions.DateOrder.YMD
                      ? yearFirst > IMPLAUSIBLE_SPAN * yearLast
                      : yearLast > IMPLAUSIBLE_SPAN * yearFirst);
    }
    if (open.size() > 1 && !doubtful.isEmpty()) {
      throw unsettled(doubtful.get(0), open.keySet());
    }
    return open.keySet().iterator().next();
  }

  static KansenException unsettled(Cell cell, Collection<DataOptions.DateOrder> orders) {
    return cell.line.error(
        Code.AMBIGUOUS_DATA,
        cell.column,
        "no row settles the order of day, month and year in " + Words.quote(cell.text),
        "give "
            + orders.stream()
                .map(order -> "--date-order " + Words.spelling(order))
                .collect(Collectors.joining(" or ")));
  }

  /** A written time, or NaN if it is none. A date that is unlike the others in order is none. */
  double parse(String text) {
    if (clock != Series.Clock.DATES) {
      return Cells.number(text);
    }
    Optional<Dates.Written> written = Dates.parse(text);
    if (written.isEmpty()) {
      return Dates.isSerial(Cells.number(text)) ? Dates.ofSerial(Cells.number(text)) : Double.NaN;
    }
    Dates.Written date = written.get();
    if (date.form() == Dates.Form.MONTH && form != Dates.Form.MONTH) {
      return form == Dates.Form.WEEK
          ? Dates.ofWeek(date.first(), date.second(), weeks)
          : Double.NaN;
    } else if (order == null) {
      return date.form() == Dates.Form.UNORDERED
          ? Double.NaN
          : date.day(DataOptions.DateOrder.YMD, weeks);
    }
    return date.day(order, weeks);
  }

  /** The error for a time that cannot be read. */
  KansenException unreadable(Cell cell) {
    Dates.Form written = Dates.parse(cell.text).map(Dates.Written::form).orElse(Dates.Form.DAY);
    if (written == Dates.Form.UNORDERED && order == null && clock == Series.Clock.DATES) {
      return unsettled(cell, List.of(DataOptions.DateOrder.DMY, DataOptions.DateOrder.MDY));
    }
    String remedy =
        switch (written) {
          case WEEK ->
              "that year has no such "
                  + weeks
                  + " week; correct it, or choose with --weeks iso or mmwr";
          case MONTH -> "give its day too; if it is a year and a week, give --weeks iso or mmwr";
          case UNORDERED -> "correct it, or give the order with --date-order";
          case DAY ->
              "correct it, with its year; remove the row if it is a note, or give --header-line if"
                  + " it is the headings";
        };
    return cell.line.error(
        Code.BAD_DATE, cell.column, Words.quote(cell.text) + " is not " + expected(), remedy);
  }

  /** The time that an option names. */
  double limit(String option, String text) {
    String plain = Cells.plain(text);
    double time = parse(plain);
    if (Double.isNaN(time) || (clock == Series.Clock.DATES && Dates.parse(plain).isEmpty())) {
      throw new KansenException(
          Code.BAD_OPTION,
          option + " " + Words.quote(text) + " is not " + expected(),
          "write it like the times in the data");
    }
    return time;
  }

  /** The time that an option names, for data that have been read. */
  public static double limit(Series.Clock clock, String option, String text) {
    return new TimeScale(clock, Dates.Form.DAY, null, DataOptions.Weeks.ISO, List.of())
        .limit(option, text.replaceFirst("^(day|week|year|time) ", ""));
  }

  private String expected() {
    return clock == Series.Clock.DATES ? "a date such as 2020-01-31" : "a number";
  }

  String describe(double time) {
    return describe(clock, time);
  }

  /** A time as it reads in a sentence. */
  public static String describe(Series.Clock clock, double time) {
    return switch (clock) {
      case DATES -> LocalDate.ofEpochDay((long) time).toString();
      case DAYS -> "day " + Words.exact(time);
      case WEEKS -> "week " + Words.exact(time);
      case YEARS -> "year " + Words.exact(time);
      case PLAIN -> "time " + Words.exact(time);
    };
  }
}
