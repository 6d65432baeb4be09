package org.kansen.app.command;

import picocli.CommandLine.Option;

/**
 * The option that sets the level of intervals. Where it is a share of runs, a command declares its
 * own.
 */
final class LevelChoice {
  @Option(
      names = "--level",
      order = 49,
      paramLabel = "P",
      description = "The level of intervals (default: 0.95).")
  double share = 0.95;
}
