package org.kansen.data;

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
    MDY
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

  /** Names the column to read, where a model observes one column under another name. */
  public DataOptions withCount(String column) {
    return with("count", column);
  }

  /** The column that stands in for a model's only observed one. */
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

  /** Says whether the counts that are observed with {@code new} are running totals. */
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
}
