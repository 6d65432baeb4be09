package org.kansen.analysis;

import org.kansen.math.Estimate;

/**
 * The value of an {@code output} statement.
 *
 * @param name its name
 * @param estimate its value
 * @param isTime whether it is a point in time, as {@code time_of_peak} gives
 */
public record Outcome(String name, Estimate estimate, boolean isTime) {}
