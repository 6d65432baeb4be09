package org.kansen.model.internal;

import java.util.List;
import java.util.Locale;

/** The distributions that an {@code observe} statement can name. */
public enum Family {
  POISSON,
  NEGBIN,
  BINOMIAL,
  NORMAL,
  LOGNORMAL;

  /** Its name in a model. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The names of its arguments, in order. */
  public List<String> arguments() {
    return switch (this) {
      case POISSON -> List.of("mean");
      case NEGBIN -> List.of("mean", "k");
      case BINOMIAL -> List.of("n", "p");
      case NORMAL -> List.of("mean", "sd");
      case LOGNORMAL -> List.of("meanlog", "sdlog");
    };
  }

  /** Whether its arguments must be named, because R, Stan and the textbooks disagree on them. */
  public boolean needsNames() {
    return this == NEGBIN || this == LOGNORMAL;
  }

  /** Whether it describes whole numbers. */
  public boolean counts() {
    return this != NORMAL && this != LOGNORMAL;
  }
}
