package org.kansen.estimate.trace.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.kansen.analysis.Sweep;
import org.kansen.engine.internal.Workers;
import org.kansen.estimate.trace.Trace;
import org.kansen.estimate.trace.TraceOptions;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Roots;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Choices;
import org.kansen.problem.internal.Words;

/** Answers the questions about an imported infection, each by the exact method where one holds. */
public final class Tracer {
  /** An outbreak of up to this share of the population does not feel its limit. */
  private static final double UNFELT = 1e-3;

  /** With more ways through the infectious stages than this, simulation is the faster. */
  private static final int MOST_WAYS = 400;

  /** In a larger population, an outbreak that nears a tenth of it is past ending by chance. */
  private static final double CROWD = 1e6;

  private static final int LISTED = 100;
  private static final int LEVELS = 20;
  private static final int LONGEST = 3650;
  private static final int RUNS = 20_000;
  private static final int MOST_POINTS = 250_000;
  private static final List<String> AXES = List.of("r0", "tracing", "response-day");

  private final TraceOptions options;
  private final Histories read;
  private final Outbreak outbreak;
  private final R0Law r0;
  private final List<R0Law.Node> nodes;
  private final List<Problem> warnings;

  /** Reads the natural history. */
  public Tracer(TraceOptions options) {
    this.options = options;
    r0 = R0Law.of(options.r0());
    nodes = r0.nodes(5);
    read = new Histories(options);
    outbreak = Outbreak.of(read, options);
    warnings = new ArrayList<>(read.warnings);
  }

  private Trace.Setting setting() {
    return new Trace.Setting(
        IntStream.range(0, read.history.stages()).mapToObj(read.history::describe).toList(),
        read.history.names().get(read.indexStage),
        read.departure,
        r0.estimate(options.level()));
  }

  private static double mean(List<R0Law.Node> nodes, DoubleUnaryOperator value) {
    double sum = 0;
    for (R0Law.Node node : nodes) {
      sum += node.weight() * value.applyAsDouble(node.r0());
    }
    return sum;
  }

  /** The recursion's means. If any R0 that is allowed makes them infinite, they are. */
  private Trace.Day means(Outbreak own, List<R0Law.Node> over) {
    boolean endless =
        r0.isUncertain()
            && over.size() > 1
            && Double.isInfinite(own.days())
            && Double.isInfinite(own.population())
            && Double.isInfinite(Recursion.of(own, Math.min(1e6, r0.quantile(1))).infected());
    return endless
        ? new Trace.Day(0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0)
        : mixed(over, i -> Recursion.of(own, over.get(i).r0()));
  }

  private static Trace.Day mixed(List<R0Law.Node> over, IntFunction<Trace.Day> days) {
    Trace.Day sum = new Trace.Day(0, 0, 0, 0);
    for (int i = 0; i < over.size(); i++) {
      Trace.Day day = days.apply(i);
      double weight = over.get(i).weight();
      sum =
          new Trace.Day(
              day.day(),
              sum.infected() + weight * day.infected(),
              sum.patients() + weight * day.patients(),
              sum.free() + weight * day.free());
    }
    return sum;
  }

  private boolean isExactUpTo(double cases) {
    return outbreak.local().size() <= MOST_WAYS && cases <= UNFELT * outbreak.population();
  }

  /** The chances of up to so many cases, which are all that need be right. */
  private Sizes upTo(Outbreak own, int cases) {
    return isExactUpTo(cases)
        ? new ExactSizes(own, nodes, cases <= 30 ? cases : 0)
        : new SimulatedSizes(own, r0, RUNS / 4, cases, options.seed());
  }

  private Sizes whole() {
    if (isExactUpTo(LISTED / 10.0)) {
      Sizes exact = new ExactSizes(outbreak, nodes, LISTED + 1);
      if (Double.isInfinite(outbreak.population())
          || exact.atLeast(Math.ceil(UNFELT * outbreak.population())) < 1e-4) {
        return exact;
      }
    }
    return new SimulatedSizes(outbreak, r0, RUNS, Double.POSITIVE_INFINITY, options.seed());
  }

  /** Everything about one importation. */
  public Trace trace(Workers workers) {
    Sizes sizes = whole();
    Trace.Day means = means(outbreak, r0.nodes(20));
    double mean = means.infected();
    double patients = means.patients();
    if (r0.beyond(r -> Recursion.of(outbreak, r).infected()) > 0.002 * mean) {
      warnings.add(
          new Problem(
              Code.UNDEFINED_OUTPUT,
              "the mean rests on values of R0 that have a chance of one in a million, so the true"
                  + " mean is higher",
              "quote the interval and the chances; or give R0 an upper limit, as triangular(…)"
                  + " does"));
    }
    if (sizes instanceof SimulatedSizes simulated
        && Double.isFinite(outbreak.population())
        && !simulated.mean().holds(mean)
        && simulated.mean().value() < 0.98 * mean) {
      mean = simulated.mean().value();
      patients = Double.NaN;
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "susceptibles run short, so the recursion's mean of "
                  + Words.number(means.infected())
                  + " is too high: it lets no outbreak die out or lag by chance",
              "rely on 'infected', which is from simulation; the day-by-day means are the"
                  + " recursion's"));
    } else if (Double.isInfinite(outbreak.population())
        && Double.isFinite(outbreak.days())
        && mean > 1e5) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "so large an outbreak would run short of susceptibles, and here nobody does",
              "give --population"));
    }
    Trace.Setting setting = setting();
    return new Trace(
        setting,
        setting.r0().value() * outbreak.tracedShare(),
        new Estimate(
            mean,
            sizes.quantile((1 - options.level()) / 2),
            sizes.quantile((1 + options.level()) / 2)),
        means.infected(),
        patients,
        none(outbreak, nodes),
        none(outbreak.responding(0, 1), nodes),
        control(sizes),
        isLarge() ? Optional.of(ending(sizes)) : Optional.empty(),
        course(),
        rows(sizes),
        workers.map("levels of tracing", LEVELS + 1, level -> point((double) level / LEVELS)),
        sizes instanceof SimulatedSizes simulated ? simulated.runs() : 0,
        List.copyOf(warnings));
  }

  private boolean isLarge() {
    return Double.isInfinite(outbreak.population()) || isExactUpTo(outbreak.indexCases());
  }

  private static double none(Outbreak own, List<R0Law.Node> over) {
    return mean(over, r -> new Lines(own, r).none());
  }

  private Trace.Point point(double tracing) {
    Outbreak own = outbreak.responding(tracing, outbreak.responseDay());
    Sizes sizes = upTo(own, Collections.max(Trace.COUNTS));
    return new Trace.Point(
        tracing,
        means(own, nodes).infected(),
        Trace.COUNTS.stream().map(cases -> sizes.atLeast(cases)).toList(),
        Trace.COUNTS.stream()
            .map(cases -> r0.reaches(r -> Recursion.of(own, r).infected(), cases))
            .toList());
  }

  private Trace.Ending ending(Sizes sizes) {
    Outbreak own = outbreak.unbounded();
    double endless = mean(r0.nodes(40), r -> new Lines(own, r).endless());
    // Susceptibles can run short before a late response, even if that would have ended the
    // outbreak.
    double large =
        Double.isFinite(outbreak.population())
            ? Math.max(
                endless,
                new ExactSizes(own, nodes, 0).atLeast(Math.ceil(outbreak.population() / 10)))
            : 0;
    if (large > UNFELT) {
      // That chance leaves out the shortage itself, which ends some outbreaks sooner.
      double tenth = Math.ceil(outbreak.population() / 10);
      return new Trace.Ending(
          outbreak.population() > CROWD
              ? large
              : (Double.isInfinite(outbreak.days())
                      ? sizes
                      : new SimulatedSizes(
                          outbreak.toTheEnd(), r0, RUNS / 4, tenth, options.seed()))
                  .atLeast(tenth),
          Double.NaN,
          Estimate.of(Double.NaN));
    }
    DoubleUnaryOperator lastDay =
        share ->
            endless >= 1 - share
                ? Double.POSITIVE_INFINITY
                : first(
                    0, LONGEST, day -> mean(nodes, r -> new Lines(own, r).after(day)) <= 1 - share);
    return new Trace.Ending(
        endless,
        means(own, r0.nodes(20)).infected(),
        new Estimate(
            lastDay.applyAsDouble(0.5),
            lastDay.applyAsDouble((1 - options.level()) / 2),
            lastDay.applyAsDouble((1 + options.level()) / 2)));
  }

  /** The first day from which a test passes, or infinity. Early days cost least, and go first. */
  private static double first(int from, int last, IntPredicate passes) {
    int below = from - 1;
    int above = from;
    while (!passes.test(above)) {
      if (above >= last) {
        return Double.POSITIVE_INFINITY;
      }
      below = above;
      above = Math.min(last, 2 * above + 4);
    }
    while (above - below > 1) {
      int middle = (below + above) / 2;
      boolean passed = passes.test(middle);
      below = passed ? below : middle;
      above = passed ? middle : above;
    }
    return above;
  }

  /** Whether a response leaves too high a risk of an outbreak of the size that is to be avoided. */
  private boolean fails(double tracing, int day) {
    Outbreak own = outbreak.responding(tracing, day);
    int cases = options.atLeast();
    return isExactUpTo(cases)
        ? upTo(own, cases).atLeast(cases) > options.risk()
        : SimulatedSizes.reach(options.risk(), own, r0, RUNS / 4, cases, options.seed());
  }

  private Trace.Control control(Sizes sizes) {
    int day = outbreak.responseDay();
    boolean exact = isExactUpTo(options.atLeast());
    double chance = (exact ? upTo(outbreak, options.atLeast()) : sizes).atLeast(options.atLeast());
    if (!exact && options.risk() * RUNS / 4 < 25) {
      warnings.add(
          new Problem(
              Code.MONTE_CARLO_ERROR,
              "so small a risk is seen in few of the simulated outbreaks, so the least tracing and"
                  + " the latest response are rough",
              "compare another --seed"));
    }
    double reaches = r0.reaches(r -> Recursion.of(outbreak, r).infected(), options.atLeast());
    if (!fails(0, day)) {
      return new Trace.Control(chance, reaches, 0, Double.POSITIVE_INFINITY);
    }
    double least =
        fails(1, day)
            ? Double.NaN
            : Roots.least(tracing -> !fails(tracing, day), 0, 1, exact ? 1e-5 : 4e-3);
    double tooLate =
        first(1, (int) Math.min(LONGEST, outbreak.days()), own -> fails(outbreak.tracing(), own));
    return new Trace.Control(chance, reaches, least, tooLate == 1 ? Double.NaN : tooLate - 1);
  }

  /** A run to the end is shown until its cases have faded, or for a year. */
  private List<Trace.Day> course() {
    List<Recursion> each = nodes.stream().map(node -> new Recursion(outbreak, node.r0())).toList();
    List<Trace.Day> days = new ArrayList<>();
    for (boolean more = true; more; ) {
      Trace.Day day = mixed(nodes, i -> each.get(i).today());
      days.add(day);
      each.forEach(own -> own.advance(true));
      more =
          Double.isFinite(outbreak.days())
              ? day.day() < outbreak.days()
              : day.day() <= read.history.states()
                  || (day.free() > 1e-3
                      && day.day() < (Double.isFinite(outbreak.population()) ? LONGEST : 365));
    }
    return List.copyOf(days);
  }

  /** Each size up to a hundred, and then ever wider rows, until next to nothing is left to tell. */
  private List<Trace.Size> rows(Sizes sizes) {
    double beyond = sizes.atLeast(Sizes.LARGEST);
    List<Trace.Size> rows = new ArrayList<>();
    double cases = 0;
    double atLeast = 1;
    while (atLeast > beyond + 1e-6 && cases < Sizes.LARGEST) {
      double next = cases < LISTED ? cases + 1 : Words.rounded(cases * 1.6, 1);
      double rest = Math.min(atLeast, sizes.atLeast(next));
      rows.add(new Trace.Size(cases, next - 1, atLeast - rest, atLeast));
      cases = next;
      atLeast = rest;
    }
    rows.add(new Trace.Size(cases, Double.POSITIVE_INFINITY, atLeast, atLeast));
    return List.copyOf(rows);
  }

  /** The recursion's means, and the chance of no case, over a grid. */
  public Trace.Grid grid(List<Sweep.Axis> axes, Workers workers) {
    List<String> names = axes.stream().map(Sweep.Axis::parameter).toList();
    double points =
        axes.stream().mapToDouble(axis -> axis.values().size()).reduce(1, (a, b) -> a * b);
    if (axes.isEmpty()
        || axes.size() > 2
        || !AXES.containsAll(names)
        || Set.copyOf(names).size() < names.size()
        || points == 0) {
      throw new KansenException(
          Code.BAD_OPTION,
          "a grid cannot vary " + Words.list(names),
          "vary one or two of " + Words.list(AXES));
    } else if (points > MOST_POINTS) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "this grid has more than " + Words.count(MOST_POINTS, "point"),
          "take longer steps");
    }
    for (Sweep.Axis axis : axes) {
      axis.values().forEach(value -> check(axis.parameter(), value));
    }
    List<Double> inner = axes.get(axes.size() - 1).values();
    List<Trace.Row> rows =
        workers
            .map(
                "grid",
                (int) points / inner.size(),
                outer ->
                    inner.stream()
                        .map(
                            value ->
                                row(
                                    names,
                                    axes.size() == 1
                                        ? List.of(value)
                                        : List.of(axes.get(0).values().get(outer), value)))
                        .toList())
            .stream()
            .flatMap(List::stream)
            .toList();
    double highest = rows.stream().mapToDouble(Trace.Row::infected).max().orElseThrow();
    if (highest > 0.02 * outbreak.population()) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "at some points susceptibles run short, and the recursion's mean is then too high",
              "run such a point without --vary, which simulates it"));
    }
    return new Trace.Grid(setting(), List.copyOf(axes), rows, List.copyOf(warnings));
  }

  private static void check(String name, double value) {
    switch (name) {
      case "r0" -> Choices.NONE.within(name, value, 0, 1000);
      case "tracing" -> Choices.NONE.share(name, value);
      default -> Choices.NONE.within(name, value, 1, LONGEST);
    }
    if (name.equals("response-day") && value % 1 != 0) {
      throw new KansenException(
          Code.BAD_OPTION, "--response-day cannot be " + Words.number(value), "give whole days");
    }
  }

  private Trace.Row row(List<String> names, List<Double> values) {
    ToDoubleBiFunction<String, Double> value =
        (name, usual) -> names.contains(name) ? values.get(names.indexOf(name)) : usual;
    Outbreak own =
        outbreak.responding(
            value.applyAsDouble("tracing", outbreak.tracing()),
            (int) value.applyAsDouble("response-day", (double) outbreak.responseDay()));
    List<R0Law.Node> over =
        names.contains("r0") ? List.of(new R0Law.Node(value.applyAsDouble("r0", 0.0), 1)) : nodes;
    Trace.Day means = means(own, over);
    return new Trace.Row(values, means.infected(), means.patients(), none(own, over));
  }
}
