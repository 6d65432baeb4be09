package org.kansen.model.internal.syntax;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/** Reads what groups add to the language: labels, subscripts, lists of values and files. */
final class GroupParser {
  private static final String FORM = "write: group age = child, adult";
  private static final String FILE_FORM = "write: parameter N[age] from \"population.csv\"";
  private static final List<String> CLAUSES =
      List.of(
          "column",
          "sheet",
          "where",
          "missing",
          "population",
          "reciprocal",
          "transposed",
          "dated",
          "linear",
          "totals");

  private final Tokens tokens;

  GroupParser(Tokens tokens) {
    this.tokens = tokens;
  }

  Statement group() {
    Syntax.Name name = tokens.name(FORM);
    if (tokens.peek().is("from")) {
      return new Statement.Grouping(name, List.of(), file());
    }
    tokens.expect("=", FORM);
    boolean bracketed = tokens.accept("(") || tokens.accept("[");
    List<Syntax.Subscript> labels = labels();
    if (bracketed && !tokens.accept("]")) {
      tokens.expect(")", FORM);
    }
    return new Statement.Grouping(name, labels, null);
  }

  /** A name, with its subscripts if it has any. */
  Syntax.Name subscripted(Syntax.Name name) {
    if (!tokens.accept("[")) {
      return name;
    }
    List<Syntax.Subscript> subscripts = labels();
    Token close =
        tokens.expect("]", "write subscripts as in S[a], S[child], S[\"0-4\"] or C[a, b]");
    return new Syntax.Name(name.text(), name.span().to(close.span()), subscripts);
  }

  /** Whether what follows is an index with its group, as in {@code b in age}. */
  boolean atIndex() {
    return tokens.peek().kind() == Token.Kind.WORD
        && tokens.peek(1).is("in")
        && tokens.peek(2).kind() == Token.Kind.WORD;
  }

  Syntax.Subscript index() {
    if (!atIndex()) {
      throw tokens.unexpected("an index and its group", "write: sum(b in age: C[a, b] * I[b])");
    }
    Token index = tokens.next();
    tokens.next();
    return new Syntax.Subscript(index.text(), false, tokens.name(""), index.span());
  }

  private List<Syntax.Subscript> labels() {
    List<Syntax.Subscript> labels = new ArrayList<>();
    do {
      labels.add(atIndex() ? index() : label());
    } while (tokens.accept(","));
    return labels;
  }

  /** A string, or all up to the next comma or bracket, so that {@code 0-4} needs no quotes. */
  private Syntax.Subscript label() {
    Token first = tokens.peek();
    if (first.kind() == Token.Kind.STRING) {
      return new Syntax.Subscript(
          Normalizer.normalize(tokens.next().text(), Normalizer.Form.NFKC).strip(),
          true,
          null,
          first.span());
    } else if (endsLabel(first)) {
      throw tokens.unexpected("a label", "put a label in quotes if it holds a comma or a bracket");
    }
    StringBuilder text = new StringBuilder();
    Span span = new Span(first.span().start(), first.span().start());
    while (!endsLabel(tokens.peek())) {
      Token token = tokens.next();
      text.append(token.span().start() > span.end() ? " " : "").append(token.text());
      span = span.to(token.span());
    }
    return new Syntax.Subscript(text.toString(), false, null, span);
  }

  private static boolean endsLabel(Token token) {
    return token.kind() == Token.Kind.END
        || token.kind() == Token.Kind.STRING
        || (token.kind() == Token.Kind.SYMBOL && ",[]()".contains(token.text()));
  }

  /** {@code from "file.csv"}, and the clauses that say how to read it. */
  Syntax.Tabled file() {
    tokens.expect("from", FILE_FORM);
    Span span = tokens.peek().span();
    String path = string();
    Map<String, String> clauses = new HashMap<>();
    Map<String, String> filters = new LinkedHashMap<>();
    while (tokens.peek().kind() == Token.Kind.WORD) {
      Token word = tokens.next();
      String earlier =
          switch (word.text()) {
            case "column", "sheet", "population" -> clauses.put(word.text(), string());
            case "reciprocal", "transposed", "dated", "linear", "totals" ->
                clauses.put(word.text(), "");
            case "missing" ->
                clauses.put(word.text(), tokens.expect("zero", "write: missing zero").text());
            case "where" -> filters.put(word(), after("="));
            default ->
                throw tokens
                    .source()
                    .error(
                        Code.SYNTAX,
                        word.span(),
                        "a file has no clause " + Words.quote(word.text()),
                        Suggestions.remedy(
                            word.text(), CLAUSES, "the clauses are " + Words.list(CLAUSES)));
          };
      if (earlier != null) {
        throw tokens.repeated(word);
      }
    }
    return new Syntax.Tabled(path, clauses, filters, span);
  }

  private String after(String symbol) {
    tokens.expect(symbol, "write: where country = \"Japan\"");
    return word();
  }

  private String word() {
    if (tokens.peek().kind() == Token.Kind.END || tokens.peek().kind() == Token.Kind.SYMBOL) {
      throw tokens.unexpected("a word or a string", "write: where country = \"Japan\"");
    }
    return tokens.next().text();
  }

  private String string() {
    if (tokens.peek().kind() != Token.Kind.STRING) {
      throw tokens.unexpected("a string", FILE_FORM);
    }
    return tokens.next().text();
  }
}
