package org.kansen.problem;

import org.jspecify.annotations.Nullable;

/**
 * An error or a warning.
 *
 * @param code its kind
 * @param message the cause
 * @param remedy what to do about it
 * @param place where it lies, if in a file
 */
public record Problem(Code code, String message, String remedy, @Nullable Place place) {
  /** A problem that lies in no one place. */
  public Problem(Code code, String message, String remedy) {
    this(code, message, remedy, null);
  }

  @Override
  public String toString() {
    return (place == null ? "" : place + ": ") + "[" + code.id() + "] " + message + "; " + remedy;
  }
}
