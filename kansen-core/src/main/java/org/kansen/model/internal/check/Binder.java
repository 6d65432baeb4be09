package org.kansen.model.internal.check;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.kansen.model.internal.Group;
import org.kansen.model.internal.Strata;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.syntax.Index;
import org.kansen.model.internal.syntax.Source;
import org.kansen.model.internal.syntax.Span;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/**
 * Puts labels in the place of indices, so that {@code S[a]} becomes the plain name {@code
 * S[child]}. A sum keeps its body, and takes note of the indices around it.
 */
final class Binder {
  private static final List<String> OF_FLOWS = List.of("new", "total", "rate");

  private final Catalogue catalogue;
  private final Source source;
  private final Map<String, Index> scope;
  private final boolean totals;

  /**
   * Prepares for some indices.
   *
   * @param totals whether a compartment or a flow without its subscripts stands for its total. That
   *     is so only where there is no index, because otherwise the subscript was likely forgotten
   */
  Binder(Catalogue catalogue, Map<String, Index> scope, boolean totals) {
    this.catalogue = catalogue;
    this.source = catalogue.source;
    this.scope = scope;
    this.totals = totals;
  }

  Syntax bind(Syntax syntax) {
    if (syntax instanceof Syntax.Name name) {
      return name.subscripts().isEmpty() ? plain(name) : member(name);
    } else if (syntax instanceof Syntax.Sum sum) {
      return new Syntax.Sum(sum.over(), sum.body(), scope, sum.span());
    } else if (syntax instanceof Syntax.Call call) {
      return call(call);
    } else if (syntax instanceof Syntax.Chain chain
        && !scope.isEmpty()
        && Builtins.COMPARISONS.contains(chain.operators().get(0))) {
      return comparison(chain);
    }
    return Trees.withParts(syntax, this::bind);
  }

  private Syntax plain(Syntax.Name name) {
    Index index = scope.get(name.text());
    Strata.Indexed indexed = catalogue.values.get(name.text());
    if (index != null) {
      double number = index.group().numberAt(index.position());
      boolean other =
          (catalogue.declared.contains(name.text()) && indexed == null)
              || Builtins.NAMES.containsKey(name.text());
      if (Double.isNaN(number) != other) {
        throw source.error(
            Code.NOT_ALLOWED_HERE,
            name.span(),
            other
                ? Words.quote(name.text()) + " is both an index and a number here"
                : "the index "
                    + Words.quote(name.text())
                    + " stands for labels, which are not numbers",
            other
                ? "give the index another name"
                : "use it as a subscript, or compare it with a label, as in "
                    + name.text()
                    + " == \""
                    + index.label()
                    + "\"");
      }
      return other ? name : new Syntax.Numeral(number, name.span());
    } else if (indexed == null) {
      return name;
    } else if (!totals || !catalogue.compartments.contains(name.text())) {
      throw forgotten(name, indexed, name.text());
    }
    return total(indexed, name, UnaryOperator.identity());
  }

  private KansenException forgotten(Syntax.Name name, Strata.Indexed indexed, String whole) {
    return source.error(
        Code.BAD_ARGUMENTS,
        name.span(),
        Words.quote(name.text()) + " has a value for each label, as " + indexed.heading(),
        "give its subscripts, or write sum(" + whole + ") for the total");
  }

  /** The sum of an expression over all members of a name. */
  private static Syntax total(
      Strata.Indexed indexed, Syntax.Name name, UnaryOperator<Syntax> around) {
    List<Syntax.Subscript> over = new ArrayList<>();
    indexed
        .groups()
        .forEach(
            group ->
                over.add(
                    new Syntax.Subscript(
                        "#" + over.size(),
                        false,
                        new Syntax.Name(group.name(), name.span()),
                        name.span())));
    List<Syntax.Subscript> subscripts =
        over.stream()
            .map(index -> new Syntax.Subscript(index.text(), false, null, index.span()))
            .toList();
    return new Syntax.Sum(
        over,
        around.apply(new Syntax.Name(name.text(), name.span(), subscripts)),
        Map.of(),
        name.span());
  }

  private Syntax.Name member(Syntax.Name name) {
    String member = nameOf(name, catalogue.values);
    if (!catalogue.members.contains(member)) {
      throw catalogue.unknown(
          name.text(),
          name.span(),
          "no line gives " + Words.quote(member),
          "declare " + Words.quote(name.text()) + " for every label");
    }
    return new Syntax.Name(member, name.span());
  }

  private String nameOf(Syntax.Name name, Map<String, Strata.Indexed> among) {
    for (Syntax.Subscript subscript : name.subscripts()) {
      if (subscript.group() != null) {
        throw source.error(
            Code.NOT_ALLOWED_HERE,
            subscript.span(),
            "an index cannot be opened here",
            "to add up, write sum("
                + subscript.text()
                + " in "
                + subscript.group().text()
                + ": …)");
      }
    }
    List<String> labels = catalogue.labels(name, catalogue.indexed(name, among), scope);
    if (labels == null) {
      throw source.error(
          Code.BAD_VALUE,
          name.span(),
          "at one end of its group, this points to no label",
          "guard it, as in if(a == \"0-4\", 0, I[a - 1])");
    }
    return Strata.nameOf(name.text(), labels);
  }

  private Syntax call(Syntax.Call call) {
    String function = call.function().text();
    List<Syntax.Argument> arguments = call.arguments();
    if (function.equals("sum")) {
      return wholeOf(call);
    } else if (OF_FLOWS.contains(function)
        && arguments.size() == 1
        && arguments.get(0).value() instanceof Syntax.Name flow) {
      return ofFlow(call, flow, totals);
    } else if (function.equals("if")
        && !scope.isEmpty()
        && arguments.size() == 3
        && arguments.stream().allMatch(each -> each.name() == null)) {
      // The branch that an index rules out may point past the end of its group.
      Expr condition = constant(bind(arguments.get(0).value()));
      if (condition instanceof Expr.Constant) {
        return new Syntax.Bracketed(
            bind(arguments.get(condition.is(0) ? 2 : 1).value()), call.span());
      }
    }
    return Trees.withParts(call, this::bind);
  }

  private Syntax wholeOf(Syntax.Call call) {
    Syntax argument = call.arguments().size() == 1 ? call.arguments().get(0).value() : call;
    if (argument instanceof Syntax.Name name && name.subscripts().isEmpty()) {
      Strata.Indexed indexed = catalogue.values.get(name.text());
      return indexed == null ? name : total(indexed, name, UnaryOperator.identity());
    } else if (argument instanceof Syntax.Call inner
        && OF_FLOWS.contains(inner.function().text())
        && inner.arguments().size() == 1
        && inner.arguments().get(0).value() instanceof Syntax.Name flow
        && flow.subscripts().isEmpty()) {
      return ofFlow(inner, flow, true);
    }
    throw source.error(
        Code.BAD_ARGUMENTS,
        call.span(),
        "this sum does not say what it runs over",
        "write sum(b in age: C[a, b] * I[b]), or sum(I) for all of one name");
  }

  private Syntax ofFlow(Syntax.Call call, Syntax.Name flow, boolean whole) {
    Strata.Indexed indexed = catalogue.flows.get(flow.text());
    if (!flow.subscripts().isEmpty()) {
      String member = nameOf(flow, catalogue.flows);
      // Nobody travels from a place to itself, or ages out of the last group.
      return catalogue.flowMembers.contains(member)
          ? Trees.withParts(call, any -> new Syntax.Name(member, flow.span()))
          : new Syntax.Numeral(0, call.span());
    } else if (indexed != null && !whole) {
      throw forgotten(flow, indexed, source.text(call.span()));
    }
    return indexed == null
        ? call
        : total(indexed, flow, member -> Trees.withParts(call, any -> member));
  }

  /** Indices and labels are compared by their order in the group, unless they are numbers. */
  private Syntax comparison(Syntax.Chain chain) {
    Group group =
        chain.operands().stream()
            .map(this::indexAt)
            .filter(Objects::nonNull)
            .map(Index::group)
            .findFirst()
            .orElse(null);
    if (group == null || group.isNumbered()) {
      return Trees.withParts(chain, this::bind);
    }
    List<Syntax> positions = new ArrayList<>();
    for (Syntax operand : chain.operands()) {
      String text =
          operand instanceof Syntax.Quoted quoted
              ? quoted.text()
              : Normalizer.normalize(source.text(operand.span()), Normalizer.Form.NFKC);
      boolean equality = List.of("==", "!=").contains(chain.operators().get(0));
      if (indexAt(operand) != null
          || group.find(text) >= 0
          || operand instanceof Syntax.Quoted
          || (operand instanceof Syntax.Name name
              && !catalogue.declared.contains(name.text())
              && !Builtins.NAMES.containsKey(name.text()))
          || text.matches(equality ? "[-0-9. ]+" : "[0-9]+-[0-9]+")) {
        Syntax.Subscript subscript =
            new Syntax.Subscript(text, operand instanceof Syntax.Quoted, null, operand.span());
        positions.add(
            new Syntax.Numeral(
                catalogue.position(subscript, group, scope),
                new Span(operand.span().start(), operand.span().start())));
      }
    }
    if (positions.size() < chain.operands().size()) {
      doubtCuts(chain, group);
      return Trees.withParts(chain, this::bind);
    } else if (!List.of("==", "!=").containsAll(chain.operators())) {
      catalogue.requireOrder(group, chain.span());
    }
    doubtShifts(chain, group);
    return new Syntax.Chain(positions, chain.operators(), chain.span());
  }

  /** Beside another index or a label, a + 10 is ten bands on, but it reads as ten years. */
  private void doubtShifts(Syntax.Chain chain, Group group) {
    for (Syntax operand : chain.operands()) {
      if (indexAt(operand) != null
          && operand instanceof Syntax.Chain shifted
          && shifted.operands().get(1) instanceof Syntax.Numeral shift
          && shift.value() > 1
          && group.hasWideBands()) {
        catalogue.doubt(
            operand.span(),
            "this moves by " + Words.number(shift.value()) + " age bands, and not by years",
            "for years, compare a difference of indices with a number, as in b - a <= 10");
      }
    }
  }

  /**
   * A band is taken whole, by its first age, even if the age that it is compared with lies within
   * it.
   */
  private void doubtCuts(Syntax.Chain chain, Group group) {
    for (int k = 0; k < chain.operators().size(); k++) {
      boolean left = indexAt(chain.operands().get(k)) != null;
      if (chain.operands().get(left ? k + 1 : k) instanceof Syntax.Numeral age
          && indexAt(chain.operands().get(left ? k : k + 1)) != null) {
        boolean upTo =
            (left ? List.of(">", "<=") : List.of("<", ">=")).contains(chain.operators().get(k));
        group
            .across(age.value() + (upTo ? 1 : 0))
            .ifPresent(
                label ->
                    catalogue.doubt(
                        age.span(),
                        "this cuts through "
                            + Words.quote(label)
                            + ", all of which counts as its first age",
                        "compare with an age at which a band begins, or split that band"));
      }
    }
  }

  /** The index that an operand is, by itself or shifted by a number. */
  private @Nullable Index indexAt(Syntax operand) {
    if (operand instanceof Syntax.Chain chain
        && chain.operators().size() == 1
        && "+-".contains(chain.operators().get(0))
        && chain.operands().get(1) instanceof Syntax.Numeral) {
      return chain.operands().get(0) instanceof Syntax.Name
          ? indexAt(chain.operands().get(0))
          : null;
    }
    return operand instanceof Syntax.Name name && name.subscripts().isEmpty()
        ? scope.get(name.text())
        : null;
  }

  /** The value of what holds only numbers and operators. Anything else is some variable. */
  private static Expr constant(Syntax syntax) {
    if (syntax instanceof Syntax.Bracketed bracketed) {
      return constant(bracketed.inner());
    } else if (syntax instanceof Syntax.Chain chain) {
      List<Expr> operands = chain.operands().stream().map(Binder::constant).toList();
      return operands.contains(Algebra.TIME)
          ? Algebra.TIME
          : Builtins.chain(chain.operators(), operands);
    }
    return syntax instanceof Syntax.Numeral numeral
        ? Algebra.number(numeral.value())
        : Algebra.TIME;
  }
}
