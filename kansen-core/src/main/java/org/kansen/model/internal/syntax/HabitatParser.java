package org.kansen.model.internal.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/** Reads {@code space} and {@code network} statements. */
final class HabitatParser {
  private static final String FORM = "write: space 400 by 400 cell 0.25 kernel gaussian(sd=1)";
  private static final List<String> CLAUSES = List.of("cell", "kernel", "boundary", "origin");

  private final Tokens tokens;
  private final ExpressionParser expressions;

  HabitatParser(Tokens tokens) {
    this.tokens = tokens;
    expressions = new ExpressionParser(tokens);
  }

  Statement space(Token keyword) {
    List<Syntax> sides = new ArrayList<>(List.of(expressions.expression()));
    if (tokens.accept("by")) {
      sides.add(expressions.expression());
    }
    Map<String, List<Syntax>> clauses = new HashMap<>();
    while (tokens.peek().kind() == Token.Kind.WORD) {
      Token word = tokens.next();
      List<Syntax> parts =
          switch (word.text()) {
            case "cell", "kernel" -> List.of(expressions.expression());
            case "boundary" -> List.of(tokens.name("write: boundary periodic"));
            case "origin" -> origin(sides.size());
            default ->
                throw tokens
                    .source()
                    .error(
                        Code.SYNTAX,
                        word.span(),
                        "a space has no clause " + Words.quote(word.text()),
                        Suggestions.remedy(word.text(), CLAUSES, FORM));
          };
      if (clauses.put(word.text(), parts) != null) {
        throw tokens.repeated(word);
      }
    }
    if (!clauses.containsKey("kernel")) {
      throw tokens.unexpected("'kernel'", FORM);
    }
    return new Statement.Space(
        sides,
        clauses.getOrDefault("cell", List.of(new Syntax.Numeral(1, keyword.span()))).get(0),
        Objects.requireNonNull(clauses.get("kernel")).get(0),
        clauses.containsKey("boundary") ? (Syntax.Name) clauses.get("boundary").get(0) : null,
        clauses.getOrDefault("origin", List.of()),
        keyword.span().to(tokens.peek(-1).span()));
  }

  private List<Syntax> origin(int axes) {
    if (axes == 1) {
      return List.of(expressions.expression());
    }
    String form = "write: origin (-50, -50)";
    tokens.expect("(", form);
    Syntax x = expressions.expression();
    tokens.expect(",", form);
    Syntax y = expressions.expression();
    tokens.expect(")", form);
    return List.of(x, y);
  }

  Statement network() {
    return new Statement.Network(
        tokens.peek().is("from") ? new GroupParser(tokens).file() : expressions.expression());
  }
}
