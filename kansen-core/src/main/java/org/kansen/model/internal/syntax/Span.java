package org.kansen.model.internal.syntax;

/** A stretch of a model's text, from one offset up to another. */
public record Span(int start, int end) {
  /** From the start of this to the end of another. */
  public Span to(Span last) {
    return new Span(start, last.end);
  }
}
