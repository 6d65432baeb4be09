package org.kansen.model.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.data.internal.Combinations;
import org.kansen.model.internal.Group;
import org.kansen.model.internal.Strata;
import org.kansen.model.internal.syntax.Index;
import org.kansen.model.internal.syntax.Source;
import org.kansen.model.internal.syntax.Span;
import org.kansen.model.internal.syntax.Statement;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Words;

/**
 * Expands the statements that declare or observe one indexed name. Where two give the same member,
 * the narrower holds, so that {@code I[child] = 10} may stand beside {@code I[age] = 0}.
 */
final class Members {
  /** One member's statement, and its place among those that the statement stands for. */
  private record Claim(Template template, Map<String, Index> scope, int ordinal) {}

  final Strata.Indexed indexed;
  final List<Template> templates = new ArrayList<>();

  private final Catalogue catalogue;
  private final Source source;
  private final Map<String, Claim> claims = new HashMap<>();
  private final IdentityHashMap<Syntax, List<Syntax>> arrays = new IdentityHashMap<>();

  Members(List<Statement> statements, Catalogue catalogue) {
    this.catalogue = catalogue;
    source = catalogue.source;
    Syntax.Name first = headOf(statements.get(0));
    for (Statement other : statements) {
      if (headOf(other).subscripts().size() != first.subscripts().size()
          || (other instanceof Statement.Stock) != (statements.get(0) instanceof Statement.Stock)) {
        throw Checker.duplicate(
            source,
            Words.quote(first.text()) + ", with other subscripts or as another kind of thing,",
            headOf(other).span(),
            first.span());
      }
    }
    indexed =
        new Strata.Indexed(
            first.text(),
            IntStream.range(0, first.subscripts().size())
                .mapToObj(
                    k ->
                        groupOf(
                            statements.stream()
                                .map(each -> headOf(each).subscripts().get(k))
                                .toList()))
                .toList());
    statements.forEach(
        statement -> templates.add(Template.of(statement, catalogue, any -> indexed)));
  }

  static Syntax.Name headOf(Statement statement) {
    return Trees.heads(statement).get(0);
  }

  /** The widest group that any of the statements names for a subscript. */
  private Group groupOf(List<Syntax.Subscript> subscripts) {
    return subscripts.stream()
        .map(catalogue::stated)
        .filter(Objects::nonNull)
        .max(Comparator.comparingInt(Group::size))
        .orElseGet(() -> catalogue.implied(subscripts.get(0)));
  }

  Statement first() {
    return templates.get(0).statement();
  }

  /** How many members there can be. */
  double size() {
    return Combinations.count(Group.labelsOf(indexed.groups()));
  }

  /** Settles which statement gives each member, and returns the names of all. */
  List<String> claim() {
    List<Template> narrowestFirst =
        templates.stream().sorted(Comparator.comparingDouble(Template::size)).toList();
    IdentityHashMap<Template, Set<String>> covered = new IdentityHashMap<>();
    for (Template template : narrowestFirst) {
      Syntax.Name head = headOf(template.statement());
      Set<String> own = new LinkedHashSet<>();
      int[] ordinal = {0};
      template.forEach(
          scope -> {
            List<String> labels = catalogue.labels(head, indexed, scope);
            if (labels != null) {
              String member = Strata.nameOf(head.text(), labels);
              own.add(member);
              claims.putIfAbsent(member, new Claim(template, scope, ordinal[0]));
            }
            ordinal[0]++;
          });
      // Each earlier statement is judged once, at the first member that it takes from this one.
      Set<Template> judged = Collections.newSetFromMap(new IdentityHashMap<>());
      for (String member : own) {
        Template holder = Objects.requireNonNull(claims.get(member)).template;
        if (covered.containsKey(holder) && judged.add(holder)) {
          requireWithin(member, holder, Objects.requireNonNull(covered.get(holder)), head, own);
        }
      }
      covered.put(template, own);
    }
    return all().stream()
        .map(labels -> Strata.nameOf(indexed.name(), labels))
        .filter(name -> claims.containsKey(name) || first() instanceof Statement.Stock)
        .toList();
  }

  /** A statement overrides another only if all of its members are among that one's, and fewer. */
  private void requireWithin(
      String shared, Template holder, Set<String> held, Syntax.Name head, Set<String> wider) {
    Span first = headOf(holder.statement()).span();
    if (!wider.containsAll(held)) {
      throw source.error(
          Code.DUPLICATE,
          head.span(),
          Words.quote(shared)
              + " is also given on line "
              + source.place(first).line()
              + ", and neither line lies within the other",
          "add a line for the members that they share, to say which value those have");
    } else if (held.size() == wider.size()) {
      throw Checker.duplicate(source, Words.quote(shared), head.span(), first);
    }
  }

  private List<List<String>> all() {
    List<List<String>> labels = Group.labelsOf(indexed.groups());
    return IntStream.range(0, (int) size()).mapToObj(i -> Combinations.at(labels, i)).toList();
  }

  /** A plain statement for each member. A compartment that none gives begins empty. */
  List<Statement> expand(Tables tables, Map<String, Strata.Member> members) {
    List<Statement> expanded = new ArrayList<>();
    for (List<String> labels : all()) {
      String name = Strata.nameOf(indexed.name(), labels);
      Claim claim = claims.get(name);
      String[] file = {""};
      if (claim != null) {
        Binder binder = new Binder(catalogue, claim.scope, false);
        expanded.add(
            Trees.rebuilt(
                claim.template.statement(),
                head -> new Syntax.Name(name, head.span()),
                value -> {
                  file[0] = value instanceof Syntax.Tabled tabled ? tabled.path() : file[0];
                  return binder.bind(
                      value instanceof Syntax.Tabled || value instanceof Syntax.Listed
                          ? array(value, claim.template, tables).get(claim.ordinal)
                          : value);
                }));
      } else if (first() instanceof Statement.Stock stock) {
        expanded.add(
            new Statement.Stock(
                new Syntax.Name(name, stock.name().span()), null, stock.description()));
      } else {
        continue;
      }
      members.put(name, new Strata.Member(indexed, labels, file[0]));
    }
    return expanded;
  }

  private List<Syntax> array(Syntax value, Template template, Tables tables) {
    return arrays.computeIfAbsent(
        value,
        any -> {
          List<Group> groups = List.copyOf(template.indices().values());
          if (value instanceof Syntax.Tabled file
              && Stream.of("dated", "linear", "totals").anyMatch(file.clauses()::containsKey)) {
            return tables.series(indexed.name(), groups, file);
          } else if (groups.isEmpty()) {
            throw Resolver.notAnArray(source, value);
          }
          return value instanceof Syntax.Tabled file
              ? Arrays.stream(tables.values(indexed.name(), groups, file))
                  .<Syntax>mapToObj(number -> new Syntax.Numeral(number, file.span()))
                  .toList()
              : flattened(value, groups);
        });
  }

  private List<Syntax> flattened(Syntax value, List<Group> groups) {
    if (groups.isEmpty()) {
      return List.of(value);
    } else if (value instanceof Syntax.Listed list && list.items().size() == groups.get(0).size()) {
      return list.items().stream()
          .flatMap(item -> flattened(item, groups.subList(1, groups.size())).stream())
          .toList();
    }
    throw source.error(
        Code.BAD_VALUE,
        value.span(),
        "this must be a list of "
            + groups.get(0).size()
            + ", one for each label of "
            + Words.quote(groups.get(0).name()),
        "write [1, 0.5] for two labels, and a matrix row by row, as [[8, 2], [0.5, 5]]");
  }
}
