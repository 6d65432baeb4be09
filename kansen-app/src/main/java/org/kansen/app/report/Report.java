package org.kansen.app.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.kansen.analysis.internal.Structure;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * All that a command has to say.
 *
 * @param command the command's name
 * @param title what it is about
 * @param answer the result in a sentence or two
 * @param context paragraphs that follow the answer
 * @param level the confidence level of the intervals, or NaN if there are none
 * @param values the numbers
 * @param charts the charts
 * @param tables the tables
 * @param mainTable the name of the table that holds the result, which may be {@link #VALUES}
 * @param structure the model's flows and equations, where they are part of the result
 * @param warnings all that should temper trust in it
 * @param method how it was worked out
 * @param files further files for an output folder, by name
 * @param parts further analyses that belong with it
 */
public record Report(
    String command,
    String title,
    String answer,
    List<String> context,
    double level,
    List<Value> values,
    List<Chart> charts,
    List<Table> tables,
    String mainTable,
    Optional<Structure> structure,
    List<Problem> warnings,
    List<String> method,
    Map<String, Supplier<String>> files,
    List<Part> parts) {
  /** The name of the values, where they are given as a table. */
  public static final String VALUES = "values";

  /** How a note on method begins if it explains intervals that come from a saved fit. */
  public static final String CARRIED = "Intervals carry the uncertainty of a fit: ";

  /**
   * A further analysis.
   *
   * @param name its name in JSON, and the start of its files' names
   * @param report what it says
   */
  public record Part(String name, Report report) {}

  /** Its own tables, then those of its parts under the parts' names. */
  public List<Table> allTables() {
    List<Table> all = new ArrayList<>(tables);
    for (Part part : parts) {
      part.report.tables.forEach(
          table ->
              all.add(
                  table.named(
                      part.name.equals(table.name())
                          ? part.name
                          : part.name + "_" + table.name())));
    }
    return all;
  }

  /** Whether any value has an interval. */
  public boolean hasIntervals() {
    return values.stream().anyMatch(value -> value.estimate().hasInterval());
  }

  /** Whether any value has a widened interval. */
  public boolean hasWidened() {
    return values.stream().anyMatch(value -> value.widened().isPresent());
  }

  /** The heading of the intervals, such as {@code 95% interval}. */
  public String intervalHeading() {
    return (hasWidened() ? "plain " : "") + Words.number(100 * level) + "% interval";
  }
}
