package org.kansen.model.internal;

import org.kansen.problem.Place;

/**
 * A flow as the user sees it, between compartments.
 *
 * @param name its name, or "" if it has none
 * @param from its source compartment, or {@link #OUTSIDE}
 * @param to its target compartment, or {@link #OUTSIDE}
 * @param infects whether it makes new infections
 * @param written its rate, or its stay, as written
 * @param term its rate as a term of an equation, in brackets if it needs them
 * @param label what to call it in a message
 * @param place where its rate is written
 */
public record Flow(
    String name,
    int from,
    int to,
    boolean infects,
    String written,
    String term,
    String label,
    Place place) {
  /** The other end of a birth or a death. */
  public static final int OUTSIDE = -1;
}
