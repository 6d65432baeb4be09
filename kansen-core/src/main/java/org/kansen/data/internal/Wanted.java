package org.kansen.data.internal;

/**
 * A column to read.
 *
 * @param name its heading, or "" if it is to be found
 * @param coversPeriod whether it counts events during a period, as opposed to a state on a date
 * @param kind what it may hold
 */
public record Wanted(String name, boolean coversPeriod, Kind kind) {
  /** What a column may hold. */
  public enum Kind {
    /** Whole numbers from zero. */
    COUNTS,
    /** Most likely counts, but perhaps rates. */
    COUNTS_OR_RATES,
    /** Any number from zero. */
    AMOUNTS,
    /** Any number. */
    SIGNED
  }
}
