package org.kansen.model.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Walk;

/**
 * Writes series, events and a scenario into a model's expressions, so that no engine need know of
 * them. A parameter's meaning is built from the inside: its definition or its course; a scenario's
 * change throughout; what an event set; and last a scenario's change from some time on.
 */
final class Variation {
  private final CheckedModel model;
  private final Script.Written written;

  /** By parameter, its meaning before a run, during one, and during one short of timed changes. */
  private final Expr[] fixed;

  private final Expr[] live;
  private final Expr[] inner;

  /** Whether nothing changes any parameter, as in most models. */
  private final boolean idle;

  private Variation(CheckedModel model, List<Scenario.Change> changes, @Nullable Variation plain) {
    this.model = model;
    written = model.script().written();
    fixed =
        IntStream.range(0, model.parameters().size())
            .mapToObj(Expr.Kind.PARAMETER::at)
            .toArray(Expr[]::new);
    live = fixed.clone();
    inner = fixed.clone();
    Map<Integer, List<Scenario.Change>> byParameter =
        changes.stream().collect(Collectors.groupingBy(Scenario.Change::parameter));
    for (int index : model.order()) {
      Parameter parameter = model.parameters().get(index);
      fixed[index] = following(parameter.value(), fixed, index);
      live[index] =
          parameter.course() == null
              ? following(parameter.value(), live, index)
              : read(parameter.course(), live);
      List<Scenario.Change> own = byParameter.getOrDefault(index, List.of());
      Expr[] others = plain == null ? live : plain.live;
      for (Scenario.Change change : own.stream().filter(each -> each.during().is(1)).toList()) {
        fixed[index] =
            Walk.substitute(
                change.value(),
                v ->
                    v.kind() == Expr.Kind.TIME
                        ? Algebra.ZERO
                        : v.index() == index ? fixed[index] : v);
        live[index] = changed(change, others);
      }
      Integer register = written.registers().get(index);
      inner[index] =
          register == null
              ? live[index]
              : Algebra.choose(
                  Expr.Kind.TOTAL.at(register), Expr.Kind.TOTAL.at(register + 1), live[index]);
      live[index] = inner[index];
      for (Scenario.Change change : own.stream().filter(each -> !each.during().is(1)).toList()) {
        live[index] = Algebra.choose(change.during(), changed(change, others), live[index]);
      }
    }
    idle = IntStream.range(0, live.length).allMatch(i -> live[i].equals(Expr.Kind.PARAMETER.at(i)));
  }

  /** The model as its script and its present parameters make it. */
  static CheckedModel of(CheckedModel model) {
    Variation plain = new Variation(model, List.of(), null);
    return model
        .script()
        .chosen()
        .map(scenario -> new Variation(model, scenario.changes(), plain))
        .orElse(plain)
        .model();
  }

  /** A change reads its own parameter as it is so far, and the others as they are without it. */
  private Expr changed(Scenario.Change change, Expr[] others) {
    return Walk.substitute(
        change.value(),
        v ->
            v.kind() != Expr.Kind.PARAMETER
                ? v
                : v.index() == change.parameter() ? live[v.index()] : others[v.index()]);
  }

  /** A parameter stays itself unless what it is defined by has changed. */
  private static Expr following(Expr definition, Expr[] meanings, int index) {
    Expr followed = definition.uses(Expr.Kind.PARAMETER) ? read(definition, meanings) : definition;
    return followed.equals(definition) ? Expr.Kind.PARAMETER.at(index) : followed;
  }

  private static Expr read(Expr expression, Expr[] meanings) {
    return read(List.of(expression), meanings).get(0);
  }

  private static List<Expr> read(List<Expr> expressions, Expr[] meanings) {
    return Walk.substitute(
        expressions, v -> v.kind() == Expr.Kind.PARAMETER ? meanings[v.index()] : v);
  }

  private CheckedModel model() {
    if (idle) {
      return model.with(
          written.environment(),
          written.compartments(),
          written.outputs(),
          new Script(
              written,
              model.script().scenarios(),
              model.script().chosen(),
              written.events(),
              written.delays(),
              Set.of(),
              written.habitat()));
    }
    return model.with(
        written.environment().rewritten(all -> read(all, fixed), all -> read(all, live)),
        written.compartments().stream()
            .map(each -> each.beginningAt(read(each.initial(), fixed)))
            .toList(),
        written.outputs().stream()
            .map(
                each ->
                    new Output(
                        each.name(), read(each.value(), fixed), each.description(), each.place()))
            .toList(),
        new Script(
            written,
            model.script().scenarios(),
            model.script().chosen(),
            written.events().stream().map(this::event).toList(),
            written.delays().stream()
                .map(
                    each ->
                        new Delay(
                            each.flow(), each.law().with(read(each.law().arguments(), fixed))))
                .toList(),
            overridden(),
            written.habitat().rewritten(all -> read(all, fixed), all -> read(all, live))));
  }

  private Set<Integer> overridden() {
    return IntStream.range(0, live.length)
        .filter(
            i ->
                !live[i].equals(Expr.Kind.PARAMETER.at(i))
                    && !Walk.indices(List.of(live[i]), Expr.Kind.PARAMETER).get(i))
        .boxed()
        .collect(Collectors.toUnmodifiableSet());
  }

  /** What an event sets must not take in a timed change, which would then act twice. */
  private Event event(Event event) {
    Expr[] meanings = live.clone();
    written
        .registers()
        .forEach(
            (parameter, register) ->
                meanings[parameter] =
                    event.settings().containsKey(register) ? inner[parameter] : live[parameter]);
    return event.rewritten(expression -> read(expression, meanings));
  }
}
