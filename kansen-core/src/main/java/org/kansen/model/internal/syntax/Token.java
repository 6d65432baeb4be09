package org.kansen.model.internal.syntax;

/** A word, number, date, string or symbol, or the end of a statement. */
record Token(Kind kind, String text, Span span) {
  /** The sorts of token. */
  enum Kind {
    WORD,
    NUMBER,
    DATE,
    STRING,
    SYMBOL,
    END
  }

  /** Whether this is the given word or symbol. */
  boolean is(String spelling) {
    return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equals(spelling);
  }
}
