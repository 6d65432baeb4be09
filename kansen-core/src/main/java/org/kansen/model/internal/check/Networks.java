package org.kansen.model.internal.check;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.internal.Degrees;
import org.kansen.data.internal.Links;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Habitat;
import org.kansen.model.internal.Network;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.syntax.Parser;
import org.kansen.model.internal.syntax.Source;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.Place;

/** Checks a {@code network} statement, or the same given as an option. */
public final class Networks {
  private Networks() {}

  /** A model on the network that a text spells, such as {@code random(degree=10)}. */
  public static CheckedModel on(CheckedModel model, String spelling) {
    Source text = new Source("--network", spelling);
    Resolver resolver = new Resolver(text, new ParameterScope(model, text));
    return Habitat.on(
        model,
        spelled(
            text,
            Parser.expression(text),
            each -> Context.CONSTANT.admit(resolver.resolve(each), text, each.span())));
  }

  /** A model on the links, or the degrees, of a file. */
  public static CheckedModel on(CheckedModel model, DataFile file) {
    return Habitat.on(
        model, read(file, DataOptions.DEFAULT, Optional.empty(), Place.of(file.name(), 0)));
  }

  static Network of(Source source, Syntax graph, Names names, Function<String, DataFile> files) {
    if (!(graph instanceof Syntax.Tabled file)) {
      return spelled(source, graph, each -> names.resolve(each, Context.CONSTANT));
    } else if (!Set.of("sheet", "population").containsAll(file.clauses().keySet())
        || !file.filters().isEmpty()) {
      throw source.error(
          Code.NOT_ALLOWED_HERE,
          file.span(),
          "a network's file takes only 'sheet' and 'population'",
          "remove the other clauses");
    }
    return read(
        Tables.opened(source, files, file.path(), file.span()),
        Tables.options(file),
        Optional.ofNullable(file.clauses().get("population"))
            .map(path -> Tables.opened(source, files, path, file.span())),
        source.place(file.span()));
  }

  private static Network read(
      DataFile file, DataOptions options, Optional<DataFile> people, Place place) {
    Degrees degrees = people.isPresent() ? null : Degrees.read(file, options).orElse(null);
    return degrees != null
        ? new Network(
            Network.Kind.DEGREES, List.of(), null, degrees, "the degrees of " + file.name(), place)
        : new Network(
            Network.Kind.LINKS,
            List.of(),
            new Links(file, options, people),
            null,
            "the links of " + file.name(),
            place);
  }

  private static Network spelled(Source source, Syntax graph, Function<Syntax, Expr> resolve) {
    Syntax.Call call =
        graph instanceof Syntax.Call given
            ? given
            : new Syntax.Call(
                graph instanceof Syntax.Name name ? name : new Syntax.Name("", graph.span()),
                List.of(),
                graph.span());
    Network.Kind kind =
        Stream.of(Network.Kind.values())
            .filter(
                each ->
                    each != Network.Kind.LINKS
                        && each != Network.Kind.DEGREES
                        && each.word().equals(call.function().text()))
            .findFirst()
            .orElseThrow(
                () ->
                    source.error(
                        Code.UNKNOWN_FUNCTION,
                        graph.span(),
                        "this is no kind of network",
                        "write random(degree=10), scale_free(degree=10), small_world(degree=10,"
                            + " rewire=0.1), regular(degree=10), negbin(mean=10, k=1) or"
                            + " complete(); or in a model, from \"links.csv\""));
    return new Network(
        kind,
        Arguments.match(source, call, kind.arguments(), kind.arguments().size() > 1).stream()
            .map(resolve)
            .toList(),
        null,
        null,
        source.text(graph.span()),
        source.place(graph.span()));
  }
}
