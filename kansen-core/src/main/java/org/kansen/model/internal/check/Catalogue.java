package org.kansen.model.internal.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.kansen.data.internal.Labels;
import org.kansen.model.internal.Group;
import org.kansen.model.internal.Strata;
import org.kansen.model.internal.syntax.Index;
import org.kansen.model.internal.syntax.Source;
import org.kansen.model.internal.syntax.Span;
import org.kansen.model.internal.syntax.Statement;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/** A model's groups and indexed names, and what a subscript means among them. */
final class Catalogue {
  private static final Pattern SHIFTED =
      Pattern.compile("([\\p{L}_][^-+ ]*) ?([-+]) ?([0-9]{1,6})");

  /** Any other word that was never given a group is more likely a misspelt label. */
  private static final Pattern LETTER =
      Pattern.compile("[\\p{IsLatin}\\p{IsGreek}][\\p{IsLatin}0-9]?");

  final Source source;
  final Map<String, Group> groups = new LinkedHashMap<>();
  final Map<String, Strata.Indexed> values = new HashMap<>();
  final Map<String, Strata.Indexed> flows = new HashMap<>();

  /** Every declared name, without its subscripts; and those among them that are compartments. */
  final Set<String> declared = new LinkedHashSet<>();

  final Set<String> compartments = new HashSet<>();

  /** The members that some statement gives. Those of flows have their own namespace. */
  final Set<String> members = new HashSet<>();

  final Set<String> flowMembers = new HashSet<>();

  /** Names whose own lines have mistakes, and so raise no further errors. */
  final Set<String> broken = new HashSet<>();

  /** What is doubtful in the statements. A line that stands for many is doubted once. */
  final Set<Problem> doubts = new LinkedHashSet<>();

  /** By an index's name, the groups that it is given anywhere in the file. */
  private final Map<String, Set<String>> indices = new HashMap<>();

  Catalogue(Source source, List<Statement> statements) {
    this.source = source;
    for (Statement statement : statements) {
      Trees.heads(statement).forEach(head -> note(head.subscripts()));
      Trees.expressions(statement)
          .forEach(
              expression ->
                  Trees.visit(
                      expression,
                      part -> note(part instanceof Syntax.Sum sum ? sum.over() : List.of())));
      if (statement instanceof Statement.Declaration declaration) {
        (statement instanceof Statement.Broken ? broken : declared).add(declaration.name().text());
      }
      if (statement instanceof Statement.Stock stock) {
        compartments.add(stock.name().text());
      }
    }
  }

  private void note(List<Syntax.Subscript> subscripts) {
    for (Syntax.Subscript subscript : subscripts) {
      if (subscript.group() != null) {
        indices
            .computeIfAbsent(subscript.text(), any -> new HashSet<>())
            .add(subscript.group().text());
      }
    }
  }

  /** An error, unless it only follows from a mistake on the named thing's own line. */
  KansenException unknown(String name, Span span, String message, String remedy) {
    return broken.contains(name)
        ? new KansenException(List.of())
        : source.error(Code.UNKNOWN_NAME, span, message, remedy);
  }

  Group group(Syntax.Name name) {
    Group group = groups.get(name.text());
    if (group == null) {
      throw unknown(
          name.text(),
          name.span(),
          "there is no group " + Words.quote(name.text()),
          Suggestions.remedy(
              name.text(),
              groups.keySet(),
              "add a line such as: group " + name.text() + " = child, adult"));
    }
    return group;
  }

  /** The group that a subscript itself names, if any. */
  @Nullable Group stated(Syntax.Subscript subscript) {
    return subscript.group() != null
        ? group(subscript.group())
        : subscript.quoted() ? null : groups.get(subscript.text());
  }

  /** The one group that a declaration's subscript can belong to, by its label or its index. */
  Group implied(Syntax.Subscript subscript) {
    List<Group> holders =
        groups.values().stream().filter(group -> group.find(subscript.text()) >= 0).toList();
    List<Group> widest =
        holders.stream().filter(group -> holders.stream().allMatch(group::admits)).toList();
    Set<String> given = indices.getOrDefault(subscript.text(), Set.of());
    if (!widest.isEmpty()) {
      return widest.get(0);
    } else if (holders.isEmpty() && given.size() == 1) {
      return group(new Syntax.Name(given.iterator().next(), subscript.span()));
    } else if (holders.isEmpty() && groups.size() == 1 && !broken.contains(subscript.text())) {
      return groups.values().iterator().next();
    }
    throw unknown(
        subscript.text(),
        subscript.span(),
        "it is not clear which group " + Words.quote(subscript.text()) + " belongs to",
        groups.isEmpty()
            ? "add a line such as: group age = child, adult"
            : Suggestions.remedy(
                subscript.text(),
                groups.keySet(),
                "declare the name with its groups, as in x["
                    + groups.keySet().iterator().next()
                    + "] or x[a in "
                    + groups.keySet().iterator().next()
                    + "]"));
  }

  /** The indexed thing that a name with subscripts refers to. */
  Strata.Indexed indexed(Syntax.Name name, Map<String, Strata.Indexed> among) {
    Strata.Indexed indexed = among.get(name.text());
    if (indexed == null) {
      boolean plain = among.equals(values) && declared.contains(name.text());
      throw unknown(
          name.text(),
          name.span(),
          plain
              ? Words.quote(name.text()) + " has no groups, so it takes no subscripts"
              : "there is no " + Words.quote(name.text()) + " with subscripts in this model",
          plain
              ? "leave them out, or declare it with its groups, as in " + name.text() + "[age]"
              : Suggestions.remedy(
                  name.text(),
                  among.keySet(),
                  flows.containsKey(name.text())
                      ? "write new(x), total(x) or rate(x) for a flow x"
                      : "declare it with its groups, as in " + name.text() + "[age]"));
    } else if (indexed.groups().size() != name.subscripts().size()) {
      throw source.error(
          Code.BAD_ARGUMENTS,
          name.span(),
          Words.quote(name.text())
              + " takes "
              + Words.count(indexed.groups().size(), "subscript")
              + ", not "
              + name.subscripts().size(),
          "it is declared as " + indexed.heading());
    }
    return indexed;
  }

  /** The word that a subscript begins with: the a of {@code a + 1}. */
  static String indexIn(Syntax.Subscript subscript) {
    Matcher shifted = SHIFTED.matcher(subscript.text());
    return shifted.matches() ? shifted.group(1) : subscript.text();
  }

  /** Whether a word that is no label may open an index without naming its group. */
  boolean mayBeIndex(String word) {
    return indices.containsKey(word) || LETTER.matcher(word).matches();
  }

  /** A subscript's position in a group. A shifted index may lie outside the group. */
  int position(Syntax.Subscript subscript, Group group, Map<String, Index> scope) {
    Index index = subscript.quoted() ? null : scope.get(subscript.text());
    int shift = 0;
    if (index == null) {
      int label = group.find(subscript.text());
      if (label >= 0) {
        return label;
      }
      Matcher shifted = SHIFTED.matcher(subscript.text());
      index = !subscript.quoted() && shifted.matches() ? scope.get(shifted.group(1)) : null;
      if (index == null) {
        throw noLabel(subscript.text(), subscript.span(), group);
      }
      shift = Integer.parseInt(shifted.group(2) + shifted.group(3));
      requireOrder(group, subscript.span());
    }
    if (!group.admits(index.group())) {
      throw source.error(
          Code.MISMATCHED_GROUPS,
          subscript.span(),
          Words.quote(indexIn(subscript))
              + " runs over "
              + Words.quote(index.group().name())
              + ", but this subscript is for "
              + Words.quote(group.name()),
          "check the order of the subscripts, or use another index");
    }
    return (group.equals(index.group()) ? index.position() : group.find(index.label())) + shift;
  }

  /** Sorted as text, 5-9 comes after 10-14, and people would age backwards. */
  void requireOrder(Group group, Span span) {
    if (!group.isInOrder()) {
      throw source.error(
          Code.MISMATCHED_GROUPS,
          span,
          "this uses the order of "
              + Words.quote(group.name())
              + ", but its labels do not ascend: "
              + Labels.list(group.labels()),
          "put them in order, in the file or on the group's line");
    }
  }

  void doubt(Span span, String message, String remedy) {
    doubts.add(new Problem(Code.DOUBTFUL_ASSUMPTION, message, remedy, source.place(span)));
  }

  KansenException noLabel(String text, Span span, Group group) {
    boolean index = mayBeIndex(text) && !group.hasInAnotherCase(text);
    String remedy =
        index || groups.containsKey(text)
            ? "to add up over the group, write sum(" + text + " in " + group.name() + ": …)"
            : "its labels are "
                + Labels.list(group.labels())
                + "; for all of them, write: "
                + (text.matches("\\p{L}+") ? text : "a")
                + " in "
                + group.name();
    return source.error(
        Code.UNKNOWN_NAME,
        span,
        Words.quote(text) + " is neither an index here nor a label of " + Words.quote(group.name()),
        index ? remedy : Suggestions.remedy(text, group.labels(), remedy));
  }

  /** The labels that a name's subscripts stand for, or null if one lies outside its group. */
  @Nullable List<String> labels(
      Syntax.Name name, Strata.Indexed indexed, Map<String, Index> scope) {
    List<String> labels = new ArrayList<>(name.subscripts().size());
    for (Syntax.Subscript subscript : name.subscripts()) {
      Group group = indexed.groups().get(labels.size());
      int position = position(subscript, group, scope);
      if (position < 0 || position >= group.size()) {
        return null;
      }
      labels.add(group.labels().get(position));
    }
    return labels;
  }

  /** Refuses an index that could be taken for something else. */
  void requireDistinct(Syntax.Subscript index, Group group, Set<String> taken) {
    if (taken.contains(index.text()) || group.find(index.text()) >= 0) {
      throw source.error(
          Code.DUPLICATE,
          index.span(),
          Words.quote(index.text())
              + " is already "
              + (taken.contains(index.text())
                  ? "an index here"
                  : "a label of " + Words.quote(group.name())),
          "give this index another name");
    }
  }
}
