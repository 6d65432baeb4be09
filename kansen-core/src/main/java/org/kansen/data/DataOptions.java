package org.kansen.data;

import java.nio.charset.Charset;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** How to read a table. It is immutable: each {@code with} method gives a changed copy. */
public final class DataOptions {
  /** Guess whatever has only one reading, and leave missing counts out. */
  public static final DataOptions DEFAULT = new DataOptions(Map.of(), Map.of());

  /** What a missing count means. */
  public enum Missing {
    /** Nothing is known of it, and it is left out. */
    SKIP,
    /** Nobody was counted. */
    ZERO
  }

  /** Which end of its period a row's date is. */
  public enum DatedBy {
    START,
    END
  }

  /** The order of day and month in a date such as 03/04/2020. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  /** How weeks are numbered. */
  public enum Weeks {
    /** From Monday, as in Europe and Japan. */
    ISO,
    /** From Sunday, as in the United States. */
    MMWR
  }

  /** The mark before a number's decimals. */
  public enum Decimal {
    POINT,
    COMMA
  }

  private final Map<String, Object> choices;
  private final Map<String, String> filters;

  private DataOptions(Map<String, Object> choices, Map<String, String> filters) {
    this.choices = choices;
    this.filters = filters;
  }

  private DataOptions with(String key, Object choice) {
    Map<String, Object> changed = new HashMap<>(choices);
    changed.put(key, choice);
    return new DataOptions(changed, filters);
  }

  private <T> Optional<T> chosen(String key, Class<T> type) {
    return Optional.ofNullable(choices.get(key)).map(type::cast);
  }

  /** Names the column of dates or times. */
  public DataOptions withDate(String column) {
    return with("date", column);
  }

  /** The column of dates or times, if it is not to be guessed. */
  public Optional<String> date() {
    return chosen("date", String.class);
  }

  /** Names the column of counts. It stands in for a model's only observed one. */
  public DataOptions withCount(String column) {
    return with("count", column);
  }

  /** The column of counts, if it is not to be guessed. */
  public Optional<String> count() {
    return chosen("count", String.class);
  }

  /** Keeps only the rows that have a value in a column. */
  public DataOptions withFilter(String column, String value) {
    Map<String, String> changed = new LinkedHashMap<>(filters);
    changed.put(column, value);
    return new DataOptions(choices, Collections.unmodifiableMap(changed));
  }

  /** By column, the value that a row must have. */
  public Map<String, String> filters() {
    return filters;
  }

  /** Leaves out the rows before a date or a time. */
  public DataOptions withFrom(String first) {
    return with("from", first);
  }

  /** The first date or time to keep. */
  public Optional<String> from() {
    return chosen("from", String.class);
  }

  /** Leaves out the rows after a date or a time. */
  public DataOptions withTo(String last) {
    return with("to", last);
  }

  /** The last date or time to keep. */
  public Optional<String> to() {
    return chosen("to", String.class);
  }

  /** Says whether the counts are running totals: for a model, those observed with {@code new}. */
  public DataOptions withCumulative(boolean cumulative) {
    return with("cumulative", cumulative);
  }

  /** Whether running totals are to be turned into increments. */
  public boolean cumulative() {
    return chosen("cumulative", Boolean.class).orElse(false);
  }

  /** Says what a missing count means. */
  public DataOptions withMissing(Missing missing) {
    return with("missing", missing);
  }

  /** What a missing count means, if that was said. */
  public Optional<Missing> missing() {
    return chosen("missing", Missing.class);
  }

  /** Says which end of its period a row's date is. */
  public DataOptions withDatedBy(DatedBy end) {
    return with("dated-by", end);
  }

  /** Which end of its period a row's date is. */
  public DatedBy datedBy() {
    return chosen("dated-by", DatedBy.class).orElse(DatedBy.START);
  }

  /** Gives the length of a row's period: in days for dates, and else in the column's own unit. */
  public DataOptions withPeriod(double length) {
    if (!(length > 0 && Double.isFinite(length))) {
      throw new KansenException(
          Code.BAD_OPTION,
          "a row cannot cover a period of " + Words.number(length),
          "give a length above zero");
    }
    return with("period", length);
  }

  /** The length of a row's period, if it is not to be read from their spacing. */
  public Optional<Double> period() {
    return chosen("period", Double.class);
  }

  /** Settles the order of day and month. */
  public DataOptions withDateOrder(DateOrder order) {
    return with("date-order", order);
  }

  /** The order of day and month, if the dates are not to settle it. */
  public Optional<DateOrder> dateOrder() {
    return chosen("date-order", DateOrder.class);
  }

  /** Settles how weeks are numbered. */
  public DataOptions withWeeks(Weeks weeks) {
    return with("weeks", weeks);
  }

  /** How weeks are numbered, if the table is not to settle it. */
  public Optional<Weeks> weeks() {
    return chosen("weeks", Weeks.class);
  }

  /** Settles the decimal mark. */
  public DataOptions withDecimal(Decimal mark) {
    return with("decimal", mark);
  }

  /** The decimal mark, if the numbers are not to settle it. */
  public Optional<Decimal> decimal() {
    return chosen("decimal", Decimal.class);
  }

  /** Settles a text file's encoding. */
  public DataOptions withEncoding(Charset charset) {
    return with("encoding", charset);
  }

  /** The encoding, if it is not to be found from the bytes. */
  public Optional<Charset> encoding() {
    return chosen("encoding", Charset.class);
  }

  /** Names a workbook's sheet. */
  public DataOptions withSheet(String name) {
    return with("sheet", name);
  }

  /** The sheet to read, if a workbook has several. */
  public Optional<String> sheet() {
    return chosen("sheet", String.class);
  }

  /** Says on which line, from 1, the headings stand. */
  public DataOptions withHeaderLine(int line) {
    return with("header-line", line);
  }

  /** The line of the headings, if it is not to be found. */
  public Optional<Integer> headerLine() {
    return chosen("header-line", Integer.class);
  }

  /** Says that each row is one case. */
  public DataOptions withLineList(boolean lineList) {
    return with("line-list", lineList);
  }

  /** Whether each row is known to be one case. */
  public boolean lineList() {
    return chosen("line-list", Boolean.class).orElse(false);
  }

  /** Says that rows with the same date are parts of one count. */
  public DataOptions withSum(boolean sum) {
    return with("sum", sum);
  }

  /** Whether rows with the same date are to be added up. */
  public boolean sum() {
    return chosen("sum", Boolean.class).orElse(false);
  }

  /** Says that in space, each place counts all the cells that are nearest to it. */
  public DataOptions withCatchments(boolean catchments) {
    return with("catchments", catchments);
  }

  /** Whether it does, or counts only the cell that it lies in. */
  public boolean catchments() {
    return chosen("catchments", Boolean.class).orElse(false);
  }

  /** Splits the counts by a column. If each group has a column of its own, this names the kind. */
  public DataOptions withBy(String column) {
    return with("by", column);
  }

  /** What to split the counts by. */
  public Optional<String> by() {
    return chosen("by", String.class);
  }

  /** Names a column that is no count and no group, however it looks. */
  public DataOptions withIgnored(String column) {
    return with("ignored", column);
  }

  /** That column. */
  public Optional<String> ignored() {
    return chosen("ignored", String.class);
  }

  /** Names the column of imported cases: their number, or in a line list a yes or a no. */
  public DataOptions withImported(String column) {
    return with("imported", column);
  }

  /** The column of the imported cases, who are among those counted. */
  public Optional<String> imported() {
    return chosen("imported", String.class);
  }
}
