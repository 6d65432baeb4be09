package org.kansen.engine.internal.ode;

/** Sees a solution as it is made, so that nothing need be stored but what is wanted. */
public interface Observer {
  /** Takes in a step. The first has no length, and holds the initial state. */
  void see(Step step, Field field);
}
