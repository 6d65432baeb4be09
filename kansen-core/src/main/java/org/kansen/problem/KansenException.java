package org.kansen.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Thrown when an input is wrong or a computation fails. It holds every problem that was found. */
public final class KansenException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient List<Problem> problems;

  /** Reports one or more problems. */
  public KansenException(List<Problem> problems) {
    super(String.join("\n", problems.stream().map(Problem::toString).toList()));
    this.problems = List.copyOf(problems);
  }

  /** Reports a problem at a place. */
  public KansenException(Code code, String message, String remedy, @Nullable Place place) {
    this(List.of(new Problem(code, message, remedy, place)));
  }

  /** Reports a problem that lies in no one place. */
  public KansenException(Code code, String message, String remedy) {
    this(code, message, remedy, null);
  }

  /** The problems, in the order of their places. There is at least one. */
  public List<Problem> problems() {
    return problems;
  }
}
