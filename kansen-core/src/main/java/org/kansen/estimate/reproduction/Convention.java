package org.kansen.estimate.reproduction;

/** Whose conventions an estimate follows. {@code docs/from-r.md} lists the differences. */
public enum Convention {
  /** Kansen's own. */
  KANSEN,
  /** Those of the R package R0 (Obadia, Haneef and Boëlle 2012). */
  R0_PACKAGE,
  /** Those of the R package EpiEstim (Cori et al. 2013). */
  EPIESTIM
}
