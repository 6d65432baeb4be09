package org.kansen.engine.internal.network;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Who infected whom in one run, and how many each case infected. */
public final class Cases {
  /** The infector of a case that began infected, or was imported. */
  public static final int NOBODY = -1;

  private static final int MOST_LISTED = 2_000_000;

  /**
   * In a person's tally: whether it is open, and whether for an early case. The rest counts their
   * secondary cases.
   */
  private static final int OPEN = 1;

  private static final int EARLY = 2;
  private static final int CHILD = 4;

  /** The first so many infections count as early: too few to have used up many susceptibles. */
  public final int earlyLimit;

  /** By their number of secondary cases, the cases that have ended: all, and the early ones. */
  public final Map<Integer, int[]> secondary = new TreeMap<>();

  private final int[] tallies;
  private final boolean lists;

  /** What {@link #secondary} will hold for the usual, small numbers. It saves a look-up a case. */
  private final int[][] few = new int[64][2];

  /**
   * For each listed case, the person (with its bits flipped if by a link) and then the infector.
   */
  private int[] log = {};

  private double[] times = {};
  private int listed;
  private long infections;
  private long byLink;
  private int unfinished;

  Cases(int people, boolean lists) {
    this.lists = lists;
    tallies = new int[people];
    earlyLimit = Math.max(5, people / 500);
  }

  void infect(double time, int person, int infector, boolean linked) {
    close(person);
    tallies[person] = OPEN | (infector != NOBODY && infections < earlyLimit ? EARLY : 0);
    if (infector != NOBODY) {
      tallies[infector] += CHILD;
      infections++;
      byLink += linked ? 1 : 0;
    }
    if (lists && listed < MOST_LISTED) {
      if (listed == times.length) {
        times = Arrays.copyOf(times, 1024 + 2 * listed);
        log = Arrays.copyOf(log, 2 * times.length);
      }
      times[listed] = time;
      log[2 * listed] = linked ? ~person : person;
      log[2 * listed++ + 1] = infector;
    }
  }

  int tally(int person) {
    return tallies[person];
  }

  private void close(int person) {
    int tally = tallies[person];
    if ((tally & OPEN) != 0) {
      int[] counts =
          tally / CHILD < few.length
              ? few[tally / CHILD]
              : secondary.computeIfAbsent(tally / CHILD, any -> new int[2]);
      counts[0]++;
      counts[1] += (tally & EARLY) == 0 ? 0 : 1;
    }
  }

  /** Counts the cases that are over. One who is still infected may infect more. */
  void finish(IntPredicate infected) {
    for (int person = 0; person < tallies.length; person++) {
      if (infected.test(person)) {
        unfinished++;
      } else {
        close(person);
      }
    }
    IntStream.range(0, few.length)
        .filter(k -> few[k][0] > 0)
        .forEach(k -> secondary.put(k, few[k]));
  }

  /** The cases that had not ended. */
  public int unfinished() {
    return unfinished;
  }

  /** The infections that have an infector. */
  public double infections() {
    return (double) infections;
  }

  /** Those of them that passed along a link. */
  public double byLink() {
    return (double) byLink;
  }

  /** The number of cases that were listed, in order of time. */
  public int listed() {
    return listed;
  }

  /** When one of them began. */
  public double time(int index) {
    return times[index];
  }

  /** Who it was. */
  public int person(int index) {
    return isLinked(index) ? ~log[2 * index] : log[2 * index];
  }

  /** Who infected them. */
  public int infector(int index) {
    return log[2 * index + 1];
  }

  /** Whether that was along a link. */
  public boolean isLinked(int index) {
    return log[2 * index] < 0;
  }
}
