package org.kansen.analysis;

import java.util.List;
import org.kansen.math.Estimate;

/**
 * Who infected whom in runs on a network.
 *
 * @param network the first run's graph
 * @param cases the first run's cases in order of time, up to 2,000,000
 * @param secondary over all runs, the cases that have ended, by the number that each infected
 * @param earlyLimit how many of each run's first infections count as early; its index cases do not
 * @param earlyR the mean number that an early case infected, with the interval of its Monte Carlo
 *     error
 * @param byLink the share of infections that passed along links, and not by mixing
 */
public record Transmission(
    Connectivity network,
    List<Case> cases,
    List<Secondary> secondary,
    int earlyLimit,
    Estimate earlyR,
    double byLink) {
  /**
   * One case. People have their names from an edge list, or else numbers from 1.
   *
   * @param infector who infected them, or "" for a case that began infected or was imported
   * @param generation 0 for such a case, and otherwise one more than the infector's
   * @param degree their number of links
   */
  public record Case(
      double time, String person, String infector, boolean byLink, int generation, int degree) {}

  /** The cases that infected so many others: all, and the early ones. */
  public record Secondary(int infected, double cases, double early) {}
}
