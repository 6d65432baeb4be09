package org.kansen.model.internal.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kansen.data.DataFile;
import org.kansen.model.TimeUnit;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Compartment;
import org.kansen.model.internal.Draws;
import org.kansen.model.internal.Environment;
import org.kansen.model.internal.Family;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.Habitat;
import org.kansen.model.internal.Observation;
import org.kansen.model.internal.Origin;
import org.kansen.model.internal.Output;
import org.kansen.model.internal.Start;
import org.kansen.model.internal.Stepping;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.syntax.Parser;
import org.kansen.model.internal.syntax.Source;
import org.kansen.model.internal.syntax.Span;
import org.kansen.model.internal.syntax.Statement;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Turns a model's text into a checked model, or reports all of its mistakes at once. */
public final class Checker {
  /** The size of the largest model file, in bytes. */
  public static final int LARGEST_FILE = 1 << 20;

  static final int MOST_STATES = 10_000;
  static final int MOST_TRANSITIONS = 250_000;
  static final int MOST_STAGES = 200;
  static final int LONGEST_CHAIN = 150;

  private final Source source;
  private final List<Problem> problems = new ArrayList<>();
  private final TimeUnit unit;
  private final List<Statement> written;
  private final Expansion expansion;
  private final Habitats habitats;
  private final List<Statement> statements;

  private Checker(Source source, Function<String, DataFile> files) {
    this.source = source;
    List<Statement> parsed = Parser.statements(source, problems);
    unit = unit(parsed);
    written = new ArrayList<>();
    habitats = new Habitats(source, parsed, files, problems);
    for (Statement statement : parsed) {
      if (!attempt(
          () ->
              habitats
                  .mapped(statement)
                  .forEach(each -> written.addAll(new Knotting(source, unit).expand(each))))) {
        written.add(new Statement.Broken(Members.headOf(statement)));
      }
    }
    written.addAll(habitats.builtIns(written));
    expansion = new Expansion(source, written, files, problems);
    statements = expansion.statements;
  }

  /** Reads and checks a model, given a way to find the files that it names. */
  public static CheckedModel check(String file, String text, Function<String, DataFile> files) {
    if (text.length() > LARGEST_FILE) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "this model is longer than " + Words.count(LARGEST_FILE, "character"),
          "shorten it",
          Place.of(file, 0));
    }
    return new Checker(new Source(file, text), files).model();
  }

  /** The value of an expression of a model's parameters and dates. */
  public static double evaluate(CheckedModel model, Source text) {
    return Tape.valueOf(constant(model, text), model.values());
  }

  static Expr constant(CheckedModel model, Source text) {
    Syntax syntax = Parser.expression(text);
    Expr value = new Resolver(text, new ParameterScope(model, text)).resolve(syntax);
    return Context.CONSTANT.admit(value, text, syntax.span());
  }

  private CheckedModel model() {
    if (problems.size() >= Parser.MOST_PROBLEMS) {
      throwProblems();
    }
    Statement.Title title = single(Statement.Title.class, "'title'", Statement.Title::span);
    single(Statement.Unit.class, "'unit'", each -> each.word().span());
    List<Statement.Move> moves = all(Statement.Move.class);
    Set<String> unreadable = new HashSet<>();
    all(Statement.Broken.class).forEach(broken -> unreadable.add(broken.name().text()));
    Flows layout = new Flows(source, moves, unreadable);
    List<Integer> indices = IntStream.range(0, moves.size()).boxed().toList();
    Function<Integer, Span> flowLine = flow -> moves.get(flow).span();
    forEach(indices, flowLine, layout::register);
    Statement.Start started = single(Statement.Start.class, "'start'", s -> s.date().span());
    Statement.Step stepped = single(Statement.Step.class, "'step'", s -> s.length().span());
    Names names = new Names(source, unit, started, stepped, layout, expansion.sums);
    List<Statement.Declaration> settings = declare(names, layout);

    forEach(
        all(Statement.Declaration.class), d -> d.name().span(), d -> names.definitionOf(d.name()));
    attempt(names::start);
    attempt(names::step);
    List<List<Expr>> bounds =
        each(settings, setting -> setting.name().span(), setting -> bounds(setting, names));
    List<Flow> flows = each(indices, flowLine, flow -> layout.flow(flow, stepped != null));
    List<Transition> transitions = transitions(indices, flowLine, layout, names);
    List<Observation> observations = observations(names);
    Randomness randomness = new Randomness(source, names, layout);
    List<Environment.Noise> noises =
        each(all(Statement.Noise.class), noise -> noise.size().span(), randomness::noise);
    List<Environment.RandomProcess> processes =
        each(all(Statement.RandomProcess.class), p -> p.name().span(), randomness::process);
    Scripting scripting = scripting(names, layout);
    List<Habitat> habitat = new ArrayList<>();
    attempt(() -> habitat.add(habitats.habitat(names)));
    requireCompartments();

    Settings values = new Settings(source, settings, bounds, names);
    problems.addAll(values.problems());
    List<Compartment> compartments =
        all(Statement.Stock.class).stream()
            .map(s -> layout.compartment(s, names.definitionOf(s.name())))
            .toList();
    Expr step = names.step();
    Environment environment =
        new Environment(
            noises,
            processes,
            step == null ? transitions : Draws.of(transitions, step),
            names.summaries(),
            observations);
    return reviewed(
        new CheckedModel(
                source,
                title == null ? source.file() : title.text(),
                unit,
                names.start(),
                step == null || stepped == null
                    ? null
                    : new Stepping(step, source.place(stepped.length().span())),
                values.parameters(),
                names.parameterOrder(),
                compartments,
                flows,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                environment,
                Wording.definitions(source, written),
                expansion.strata(),
                scripting.script(environment, compartments, outputs(names), habitat.get(0)),
                new Origin(
                    values.parameters(),
                    started != null,
                    Collections.unmodifiableList(expansion.tables.notes),
                    Collections.unmodifiableList(expansion.tables.warnings),
                    Wording.descriptions(statements)),
                null)
            .scripted(),
        scripting);
  }

  private Scripting scripting(Names names, Flows layout) {
    Scripting scripting = new Scripting(source, names, layout);
    forEach(all(Statement.Action.class), action -> action.amount().span(), scripting::add);
    forEach(all(Statement.Change.class), change -> change.value().span(), scripting::add);
    return scripting;
  }

  private void requireCompartments() {
    if (problems.isEmpty() && all(Statement.Stock.class).isEmpty()) {
      problems.add(
          new Problem(
              Code.INCOMPLETE_MODEL,
              "there are no compartments",
              "add some, as in: compartment S = 999, I = 1, R",
              Place.of(source.file(), 0)));
    }
    throwProblems();
  }

  /** The checks that need a whole model. */
  private CheckedModel reviewed(CheckedModel given, Scripting scripting) {
    problems.addAll(scripting.review(given));
    throwProblems();
    CheckedModel model = Habitats.reviewed(given, expansion.tables);
    Orientation.check(model, written, expansion.tables.warnings);
    if (model.step() != null) {
      model.step().at(model.values());
    }
    return model;
  }

  /** Declares every name, and returns the declarations of parameters and unknowns. */
  private List<Statement.Declaration> declare(Names names, Flows layout) {
    List<Statement.Declaration> settings = new ArrayList<>();
    int[] processes = {0};
    for (Statement.Declaration declaration : all(Statement.Declaration.class)) {
      if (declaration instanceof Statement.Known || declaration instanceof Statement.Unknown) {
        attempt(() -> names.declare(declaration, Expr.Kind.PARAMETER.at(settings.size())));
        settings.add(declaration);
      } else if (declaration instanceof Statement.Stock) {
        Expr sum = layout.layOut(declaration.name());
        attempt(() -> names.declare(declaration, sum));
      } else if (declaration instanceof Statement.RandomProcess process) {
        attempt(() -> names.declare(process, Expr.Kind.PROCESS.at(processes[0]++)));
      } else if (!(declaration instanceof Statement.Broken)) {
        attempt(() -> names.declare(declaration, null));
      }
    }
    all(Statement.Broken.class).forEach(broken -> names.declare(broken, null));
    return settings;
  }

  private TimeUnit unit(List<Statement> parsed) {
    Statement.Unit statement =
        (Statement.Unit)
            parsed.stream().filter(Statement.Unit.class::isInstance).findFirst().orElse(null);
    if (statement == null) {
      return TimeUnit.DAY;
    }
    String word = statement.word().text();
    for (TimeUnit each : TimeUnit.values()) {
      if (word.equals(Words.spelling(each)) || word.equals(Words.spelling(each) + "s")) {
        return each;
      }
    }
    problems.add(
        new Problem(
            Code.BAD_VALUE,
            "there is no unit " + Words.quote(word),
            "use day, week, year or generation",
            source.place(statement.word().span())));
    return TimeUnit.DAY;
  }

  private static List<Expr> bounds(Statement.Declaration setting, Names names) {
    names.prior(setting);
    return setting instanceof Statement.Unknown unknown
        ? unknown.bounds().stream().map(bound -> names.resolve(bound, Context.CONSTANT)).toList()
        : List.of();
  }

  private List<Transition> transitions(
      List<Integer> flows, Function<Integer, Span> lines, Flows layout, Names names) {
    List<Transition> transitions = new ArrayList<>();
    forEach(
        flows,
        lines,
        flow ->
            transitions.addAll(
                transitions.size() > MOST_TRANSITIONS
                    ? List.of()
                    : layout.transitions(flow, names)));
    if (transitions.size() > MOST_TRANSITIONS) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "counting each stage, the model has more than " + Words.count(MOST_TRANSITIONS, "flow"),
          "use fewer flows or stages",
          Place.of(source.file(), 0));
    }
    return List.copyOf(transitions);
  }

  private List<Observation> observations(Names names) {
    Map<String, Span> seen = new HashMap<>();
    return each(
        all(Statement.Observe.class),
        observe -> observe.column().span(),
        observe -> {
          Syntax.Name column = observe.column();
          Span earlier = seen.putIfAbsent(column.text(), column.span());
          if (earlier != null) {
            String what = "the column " + Words.quote(column.text());
            throw duplicate(source, what, column.span(), earlier);
          }
          return observation(observe, names);
        });
  }

  private Observation observation(Statement.Observe observe, Names names) {
    Syntax syntax = observe.distribution();
    Distributions.Written distribution =
        Distributions.read(source, syntax, List.of(Family.values()), "poisson(I)");
    return new Observation(
        observe.column().text(),
        distribution.family(),
        each(
            distribution.arguments(),
            Syntax::span,
            argument -> names.resolve(argument, Context.OBSERVED)),
        observe.description(),
        source.place(syntax.span()));
  }

  private List<Output> outputs(Names names) {
    return all(Statement.Result.class).stream()
        .map(
            output ->
                new Output(
                    output.name().text(),
                    names.definitionOf(output.name()),
                    output.description(),
                    source.place(output.value().span())))
        .toList();
  }

  private <T extends Statement> List<T> all(Class<T> kind) {
    return statements.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private <T extends Statement> @Nullable T single(
      Class<T> kind, String what, Function<T, Span> span) {
    List<T> found = all(kind);
    if (found.size() > 1) {
      problems.addAll(
          duplicate(source, what, span.apply(found.get(1)), span.apply(found.get(0))).problems());
    }
    return found.isEmpty() ? null : found.get(0);
  }

  /** Checks each item, and returns the results of those that had no mistake. */
  private <T, R> List<R> each(List<T> items, Function<T, Span> origin, Function<T, R> check) {
    List<R> results = new ArrayList<>();
    forEach(items, origin, item -> results.add(check.apply(item)));
    return List.copyOf(results);
  }

  /**
   * Items that come from one place in the text share their mistakes, so the first speaks for all.
   */
  private <T> void forEach(List<T> items, Function<T, Span> origin, Consumer<T> check) {
    Set<Span> failed = new HashSet<>();
    for (T item : items) {
      if ((failed.isEmpty() || !failed.contains(origin.apply(item)))
          && !attempt(() -> check.accept(item))) {
        failed.add(origin.apply(item));
      }
    }
  }

  private boolean attempt(Runnable check) {
    try {
      check.run();
      return true;
    } catch (KansenException e) {
      e.problems().stream().filter(problem -> !problems.contains(problem)).forEach(problems::add);
      if (problems.size() >= 2 * Parser.MOST_PROBLEMS) {
        throwProblems();
      }
      return false;
    }
  }

  private void throwProblems() {
    if (!problems.isEmpty()) {
      Comparator<Place> byPlace =
          Comparator.comparing(Place::file).thenComparing(Place::line).thenComparing(Place::column);
      throw new KansenException(
          problems.stream()
              .distinct()
              .sorted(
                  Comparator.comparing(
                      p -> Objects.requireNonNullElse(p.place(), Place.of("", 0)), byPlace))
              .limit(Parser.MOST_PROBLEMS)
              .toList());
    }
  }

  static KansenException duplicate(Source source, String what, Span second, Span first) {
    String message = what + " is already given on line " + source.place(first).line();
    return source.error(Code.DUPLICATE, second, message, "rename or remove one of them");
  }

  static Expr timeOf(Syntax.Day day, @Nullable Start start, TimeUnit unit, Source source) {
    if (start == null) {
      throw source.error(
          Code.BAD_DATE,
          day.span(),
          "a date has no time in a model without a start date",
          "add a line to the model such as: start " + day.date());
    }
    return start.timeOf(day.date(), unit);
  }
}
