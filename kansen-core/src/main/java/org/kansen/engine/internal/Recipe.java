package org.kansen.engine.internal;

import java.util.function.IntFunction;

/**
 * What another process needs to do the jobs of a batch. Compiled models cannot travel, so a recipe
 * is a record of plain values, and so is each result. Neither may hold a lambda.
 */
public interface Recipe<T> {
  /** Compiles what the jobs share. The function may then be called from several threads at once. */
  IntFunction<T> prepare();

  /** How many jobs' results may be held and sent together. */
  default int mostAtOnce() {
    return 2000;
  }
}
