package org.kansen.model.internal.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Compartment;
import org.kansen.model.internal.Draws;
import org.kansen.model.internal.Environment;
import org.kansen.model.internal.Event;
import org.kansen.model.internal.Habitat;
import org.kansen.model.internal.Output;
import org.kansen.model.internal.Parameter;
import org.kansen.model.internal.Scenario;
import org.kansen.model.internal.Script;
import org.kansen.model.internal.Start;
import org.kansen.model.internal.Stepping;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Sums;
import org.kansen.model.internal.expr.Walk;
import org.kansen.model.internal.syntax.Source;
import org.kansen.model.internal.syntax.Statement;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/** Checks a model's events and scenarios. */
final class Scripting {
  /** Keeps an event that rounding puts just after its time on that time. */
  private static final Expr ROUNDING = Algebra.number(1e-9);

  private final Map<Integer, Integer> registers = new TreeMap<>();

  private final Source source;
  private final Names names;
  private final Flows flows;
  private final Map<List<Object>, Event> events = new LinkedHashMap<>();
  private final Map<String, Scenario> scenarios = new LinkedHashMap<>();
  private final Map<Integer, Place> setAt = new TreeMap<>();
  private int next;

  Scripting(Source source, Names names, Flows flows) {
    this.source = source;
    this.names = names;
    this.flows = flows;
    next = flows.count();
  }

  /** The script of a model with these parts, yet to be written into it. */
  Script script(
      Environment environment,
      List<Compartment> compartments,
      List<Output> outputs,
      Habitat habitat) {
    return new Script(
        new Script.Written(
            environment,
            compartments,
            outputs,
            List.copyOf(events.values()),
            names.delays(),
            registers,
            habitat),
        List.copyOf(scenarios.values()),
        Optional.empty(),
        List.of(),
        List.of(),
        Set.of(),
        habitat);
  }

  /**
   * Adds an action to its line's event. With groups, labels that share a trigger share an event.
   */
  void add(Statement.Action action) {
    Statement.Trigger trigger = action.trigger();
    Expr count = count(trigger);
    Event event = events.get(List.of(trigger.span(), count));
    event = event != null ? event : open(trigger, count);
    Expr amount = names.resolve(action.amount(), Context.INSTANT);
    if (action.sets()) {
      Syntax.Name target = Objects.requireNonNull(action.to());
      int parameter = parameter(target, "an event can set", "change a compartment with 'move'");
      next += registers.putIfAbsent(parameter, next) == null ? 2 : 0;
      int register = Objects.requireNonNull(registers.get(parameter));
      setAt.putIfAbsent(parameter, source.place(target.span()));
      event.settings().put(register, Algebra.ONE);
      if (event.settings().put(register + 1, amount) != null) {
        throw source.error(
            Code.DUPLICATE,
            target.span(),
            "this event sets " + Words.quote(target.text()) + " twice",
            "set it once");
      }
    } else {
      event.moves().add(flows.move(action.from(), action.to(), amount));
    }
  }

  private Event open(Statement.Trigger trigger, Expr count) {
    int memory = next++;
    Expr remembered = Expr.Kind.TOTAL.at(memory);
    boolean timed = trigger.cue() == Statement.Cue.AT || trigger.cue() == Statement.Cue.EVERY;
    Expr due =
        timed
            ? Algebra.choose(Algebra.apply(Op.EQUAL, count, remembered), Algebra.ZERO, Algebra.ONE)
            : Algebra.choose(remembered, Algebra.ZERO, count);
    Event event =
        new Event(
            due,
            new LinkedHashMap<>(Map.of(memory, timed ? count : Algebra.ONE)),
            new ArrayList<>(),
            next++,
            source.text(trigger.span()),
            source.place(trigger.span()));
    events.put(List.of(trigger.span(), count), event);
    if (trigger.cue() == Statement.Cue.WHENEVER) {
      events.put(
          List.of(memory),
          new Event(
              Algebra.choose(count, Algebra.ZERO, remembered),
              Map.of(memory, Algebra.ZERO),
              List.of(),
              event.unmet(),
              event.written(),
              event.place()));
    }
    return event;
  }

  /** A condition, or the number of a timed event's times that have come. */
  private Expr count(Statement.Trigger trigger) {
    if (trigger.cue() == Statement.Cue.WHEN || trigger.cue() == Statement.Cue.WHENEVER) {
      return condition(trigger.parts().get(0));
    }
    List<Expr> parts =
        trigger.parts().stream().map(part -> names.resolve(part, Context.CONSTANT)).toList();
    if (trigger.cue() == Statement.Cue.AT) {
      return Algebra.sum(
          parts.stream().map(time -> Algebra.apply(Op.AT_MOST, time, Algebra.TIME)).toList());
    }
    if (parts.get(0) instanceof Expr.Constant period && !(period.value() > 0)) {
      throw source.error(
          Code.BAD_VALUE,
          trigger.parts().get(0).span(),
          "an event cannot repeat every " + Words.number(period.value()),
          "give a time above zero");
    }
    UnaryOperator<Expr> upTo =
        time -> {
          Expr capped =
              parts.get(2).is(Double.POSITIVE_INFINITY)
                  ? time
                  : Algebra.apply(Op.MIN, time, parts.get(2));
          Expr periods =
              Algebra.add(
                  Algebra.divide(Algebra.subtract(capped, parts.get(1)), parts.get(0)), ROUNDING);
          return Algebra.apply(Op.FLOOR, Algebra.apply(Op.MAX, Algebra.number(-0.5), periods));
        };
    // Repeats before the start are not made up for.
    Expr repeats =
        Algebra.subtract(
            upTo.apply(Algebra.TIME),
            upTo.apply(Algebra.multiply(parts.get(0), Algebra.number(-2e-9))));
    // A parameter's value is not known yet. An infinite count is refused as the run begins.
    return Algebra.choose(
        Algebra.less(Algebra.ZERO, parts.get(0)),
        repeats,
        Algebra.number(Double.POSITIVE_INFINITY));
  }

  private Expr condition(Syntax syntax) {
    Expr condition = names.resolve(syntax, Context.INSTANT);
    boolean exact =
        Walk.postOrder(List.of(condition)).stream()
            .anyMatch(
                part ->
                    Sums.is(Op.EQUAL, part)
                        && (part.uses(Expr.Kind.TIME) || part.uses(Expr.Kind.STATE)));
    if (exact || !(Walk.isCondition(condition) || !condition.uses(Expr.Kind.STATE))) {
      throw source.error(
          Code.BAD_VALUE,
          syntax.span(),
          exact
              ? "a quantity that changes may pass a value without ever being found equal to it"
              : "this is no condition",
          "write a comparison such as I > 100 or I < 0.5; for a time, write 'event at'");
    }
    return condition;
  }

  private int parameter(Syntax.Name name, String who, String otherwise) {
    Integer index = names.parameterIndex(name);
    if (index == null) {
      boolean declared = names.names().contains(name.text());
      throw source.error(
          declared ? Code.NOT_ALLOWED_HERE : Code.UNKNOWN_NAME,
          name.span(),
          (declared
                  ? Words.quote(name.text()) + " is no parameter"
                  : "there is no parameter " + Words.quote(name.text()))
              + ", and "
              + who
              + " only parameters and unknowns",
          declared
              ? otherwise
              : Suggestions.remedy(
                  name.text(), names.names(), "declare it with 'parameter', and use it in a rate"));
    }
    return index;
  }

  void add(Statement.Change change) {
    String name = change.scenario().text();
    if (name.equals(Scenario.BASELINE)) {
      throw source.error(
          Code.DUPLICATE,
          change.scenario().span(),
          "'baseline' is the model with no scenario",
          "give this one another name");
    }
    int parameter =
        parameter(
            change.target(),
            "a scenario can change",
            "give it, or multiply it, by a parameter, and change that");
    Expr begun =
        change.from() == null
            ? Algebra.ONE
            : Algebra.apply(
                Op.AT_MOST, names.resolve(change.from(), Context.CONSTANT), Algebra.TIME);
    Expr during =
        change.until() == null
            ? begun
            : Algebra.choose(
                begun,
                Algebra.less(Algebra.TIME, names.resolve(change.until(), Context.CONSTANT)),
                Algebra.ZERO);
    String written =
        source.text(change.target().span().to(change.value().span()))
            + (change.from() == null ? "" : " from " + source.text(change.from().span()))
            + (change.until() == null ? "" : " until " + source.text(change.until().span()));
    Scenario earlier = scenarios.get(name);
    List<Scenario.Change> changes = earlier == null ? new ArrayList<>() : earlier.changes();
    changes.add(
        new Scenario.Change(
            parameter,
            names.resolve(change.value(), Context.VARYING),
            during,
            written,
            source.place(change.target().span())));
    scenarios.put(
        name,
        new Scenario(
            name,
            changes,
            earlier == null || earlier.description().isEmpty()
                ? change.description()
                : earlier.description()));
  }

  /** Refuses a change that would have no effect, or one that would move the model's clock. */
  List<Problem> review(CheckedModel model) {
    if (setAt.isEmpty() && scenarios.isEmpty()) {
      return List.of();
    }
    Script.Written written = model.script().written();
    Environment environment = written.environment();
    List<Expr> running = new ArrayList<>(Transition.rates(environment.transitions()));
    running.addAll(model.isDiscrete() ? Draws.arguments(environment.transitions()) : List.of());
    running.addAll(Event.expressions(written.events()));
    environment.noises().forEach(each -> running.add(each.size()));
    environment.summaries().forEach(each -> running.add(each.quantity()));
    environment.observations().forEach(each -> running.addAll(each.arguments()));
    Stream.ofNullable(written.habitat().space()).forEach(space -> running.addAll(space.kernel()));
    scenarios
        .values()
        .forEach(each -> each.changes().forEach(change -> running.add(change.value())));
    BitSet acting = reach(model, running);
    BitSet clock =
        reach(
            model,
            Stream.concat(
                    Stream.ofNullable(model.start()).map(Start::offset),
                    Stream.ofNullable(model.step()).map(Stepping::length))
                .toList());
    List<Problem> problems = new ArrayList<>();
    BiConsumer<Integer, Place> timed =
        (parameter, place) -> {
          // A member of an array may well be unused, as the diagonal of a matrix of travel is.
          if (!acting.get(parameter) && !model.parameters().get(parameter).name().contains("[")) {
            problems.add(
                new Problem(
                    Code.NOT_ALLOWED_HERE,
                    Words.quote(model.parameters().get(parameter).name())
                        + " is not read during a run, so changing it then does nothing",
                    "use it in a rate; to move people at some time, write an event with 'move'",
                    place));
          }
        };
    setAt.forEach(timed);
    Map<Integer, Place> all = new TreeMap<>(setAt);
    scenarios.values().stream()
        .flatMap(each -> each.changes().stream())
        .forEach(
            change -> {
              all.put(change.parameter(), change.place());
              if (!change.during().is(1)) {
                timed.accept(change.parameter(), change.place());
              }
            });
    all.forEach(
        (parameter, place) -> {
          if (clock.get(parameter)) {
            problems.add(
                new Problem(
                    Code.NOT_ALLOWED_HERE,
                    Words.quote(model.parameters().get(parameter).name())
                        + " sets the start or the step, which no event or scenario can change",
                    "compare runs with --set instead",
                    place));
          }
        });
    return problems;
  }

  /** The parameters that some expressions read, and those that they are defined by. */
  private static BitSet reach(CheckedModel model, List<Expr> expressions) {
    BitSet read = Walk.indices(expressions, Expr.Kind.PARAMETER);
    for (int k = model.order().size() - 1; k >= 0; k--) {
      Parameter parameter = model.parameters().get(model.order().get(k));
      Expr definition = Objects.requireNonNullElse(parameter.course(), parameter.value());
      if (read.get(model.order().get(k)) && definition.uses(Expr.Kind.PARAMETER)) {
        read.or(Walk.indices(List.of(definition), Expr.Kind.PARAMETER));
      }
    }
    return read;
  }
}
