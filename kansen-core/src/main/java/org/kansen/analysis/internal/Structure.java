package org.kansen.analysis.internal;

import java.util.List;

/**
 * A model's compartments and flows, for display.
 *
 * @param compartments the compartments' names
 * @param infected those among them that span the next-generation matrix
 * @param arrows the flows, each once however many labels its indices run over
 * @param equations the definitions, then an equation for each compartment, then any processes
 */
public record Structure(
    List<String> compartments, List<String> infected, List<Arrow> arrows, List<String> equations) {
  /**
   * A flow.
   *
   * @param from its source, or "" for a birth
   * @param to its target, or "" for a death
   * @param name its name, or ""
   * @param rate its rate or its stay, as written
   * @param infects whether it makes new infections
   */
  public record Arrow(String from, String to, String name, String rate, boolean infects) {}
}
