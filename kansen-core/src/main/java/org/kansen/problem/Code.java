package org.kansen.problem;

import org.kansen.problem.internal.Words;

/** The catalogue of errors and warnings. {@code docs/errors.md} explains each. */
public enum Code {
  // Files and options.
  UNREADABLE_FILE,
  UNWRITABLE_FOLDER,
  BAD_OPTION,
  BAD_SAVED_FIT,
  LIMIT_EXCEEDED,

  // The text of a model.
  SYNTAX,
  UNKNOWN_STATEMENT,
  UNKNOWN_NAME,
  UNKNOWN_FUNCTION,
  DUPLICATE,
  BAD_ARGUMENTS,
  CIRCULAR_DEFINITION,
  NOT_ALLOWED_HERE,
  BAD_DATE,
  BAD_VALUE,
  BAD_FLOW,
  INCOMPLETE_MODEL,

  // Data.
  BAD_TABLE,
  MISSING_COLUMN,
  AMBIGUOUS_DATA,
  BAD_NUMBER,
  NEGATIVE_COUNT,
  DUPLICATE_DATE,
  NO_DATA,
  DATA_BEFORE_START,
  IMPOSSIBLE_DATA,
  MISMATCHED_GROUPS,

  // Solving.
  INVALID_RATE,
  ENDLESS_SWITCHING,
  SOLVER_FAILED,
  CLUSTER_FAILED,
  INTERNAL_ERROR,

  // Warnings.
  ABSURD_R0,
  NO_R0,
  NO_THRESHOLD,
  DISEASE_FREE_STATE,
  RATES_VARY,
  SOURCE_EMPTY,
  ROUNDED_COUNTS,
  COARSE_STEP,
  COARSE_GRID,
  NEGATIVE_DENSITY,
  NO_FRONT,
  NETWORK_LEFT_OUT,
  NOISE_LEFT_OUT,
  MONTE_CARLO_ERROR,
  UNFINISHED_OUTBREAK,
  UNDEFINED_OUTPUT,
  NOT_IDENTIFIABLE,
  AT_BOUND,
  CUMULATIVE_COUNTS,
  OVERDISPERSION,
  CORRELATED_RESIDUALS,
  SEVERAL_OPTIMA,
  NOT_CONVERGED,
  DIVERGENCES,
  MISSING_VALUES,
  REVISED_COUNTS,
  DOUBTFUL_DATA,
  GENERATION_TIME,
  NOT_ESTIMABLE,
  PROVISIONAL,
  DOUBTFUL_ASSUMPTION,
  CONTACT_MATRIX,
  POOR_FIT,
  IMPLAUSIBLE,
  SHOWS_HOMES,
  ASSUMED_START,
  CHANGED_MODEL;

  /** The spelling used in messages and JSON, such as {@code unknown-name}. */
  public String id() {
    return Words.spelling(this);
  }

  /** Whether the remedy is to change the input, as opposed to a computation that failed. */
  public boolean blamesInput() {
    return this != SOLVER_FAILED && this != CLUSTER_FAILED && this != INTERNAL_ERROR;
  }
}
