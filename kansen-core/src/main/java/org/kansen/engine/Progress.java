package org.kansen.engine;

/** Hears how far long work has come. It may be called from several threads at once. */
@FunctionalInterface
public interface Progress {
  /** Says that so many of a task's parts are done. */
  void advanced(String task, int done, int total);
}
