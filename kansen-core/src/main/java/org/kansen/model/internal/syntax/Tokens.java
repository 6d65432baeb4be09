package org.kansen.model.internal.syntax;

import java.util.List;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** A cursor over the tokens of one statement. */
final class Tokens {
  private final Source source;
  private final List<Token> tokens;
  private final Token end;
  private int at;

  Tokens(Source source, List<Token> tokens) {
    this.source = source;
    this.tokens = tokens;
    int last = tokens.isEmpty() ? 0 : tokens.get(tokens.size() - 1).span().end();
    this.end = new Token(Token.Kind.END, "", new Span(last, last));
  }

  Source source() {
    return source;
  }

  Token peek() {
    return peek(0);
  }

  Token peek(int ahead) {
    return at + ahead >= 0 && at + ahead < tokens.size() ? tokens.get(at + ahead) : end;
  }

  Token next() {
    Token token = peek();
    at++;
    return token;
  }

  /** Steps over the given word or symbol if it is next, and says whether it was. */
  boolean accept(String spelling) {
    boolean found = peek().is(spelling);
    at += found ? 1 : 0;
    return found;
  }

  Token expect(String spelling, String remedy) {
    if (!peek().is(spelling)) {
      throw unexpected("'" + spelling + "'", remedy);
    }
    return next();
  }

  Syntax.Name name(String remedy) {
    if (peek().kind() != Token.Kind.WORD) {
      throw unexpected("a name", remedy);
    }
    Token word = next();
    return new Syntax.Name(word.text(), word.span());
  }

  KansenException repeated(Token clause) {
    return source.error(Code.DUPLICATE, clause.span(), "this is said twice", "remove one of them");
  }

  KansenException unexpected(String wanted, String remedy) {
    Token found = peek();
    String seen =
        found.kind() == Token.Kind.END ? "the line ends" : "found " + Words.quote(found.text());
    return source.error(Code.SYNTAX, found.span(), "expected " + wanted + ", but " + seen, remedy);
  }
}
