package org.kansen.analysis.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.analysis.ArrivalOptions;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.stochastic.Course;
import org.kansen.engine.internal.stochastic.Ledger;
import org.kansen.engine.internal.stochastic.Population;
import org.kansen.engine.internal.stochastic.Simulation;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Compartment;
import org.kansen.model.internal.Damping;
import org.kansen.model.internal.Habitat;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.Start;
import org.kansen.model.internal.Strata;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/** The number who can travel on each day, in each of some runs of a model. */
public final class Prevalence {
  private static final int DRAWS = 400;
  private static final double CENTURY = 36_500;
  private static final double MOST_NUMBERS = 2e7;

  private final CheckedModel model;
  private final ArrivalOptions options;
  private final Workers workers;
  private final Spread spread;
  private final List<double[]> draws;
  private final double unit;
  private final int[] members;
  private final Set<Problem> warnings = new LinkedHashSet<>();
  private double step = Double.NaN;
  private boolean begun;

  /** Finds the compartments that travel. */
  public Prevalence(CheckedModel model, ArrivalOptions options, Workers workers) {
    this.model = model;
    this.options = options;
    this.workers = workers;
    Habitat.refuseSpace(model, "'arrival' takes a source that is evenly mixed");
    unit = model.unit().days();
    if (!(unit > 0)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "travel is by the day, and this model's time is in generations",
          "write the model in days",
          Place.of(model.source().file(), 0));
    }
    int runs = options.chance().map(ChanceOptions::runs).orElse(DRAWS);
    if ((double) runs * options.days() > MOST_NUMBERS) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "the runs would have more than " + Words.count(MOST_NUMBERS, "day") + " in all",
          "give fewer --runs, or an earlier --until");
    }
    spread = new Spread(model);
    draws = spread.sample(Math.min(runs, DRAWS), options.seed());
    members = members();
    warnings.addAll(spread.warnings());
    warnings.addAll(spread.sketchDoubts());
    if (options.chance().isEmpty()) {
      warnings.addAll(model.leftOut());
      warnings.addAll(spread.chanceLeftOut());
    }
  }

  private int[] members() {
    List<Compartment> all = model.compartments();
    List<String> known =
        all.stream()
            .flatMap(each -> Stream.of(Strata.stem(each.name()), each.name()))
            .distinct()
            .toList();
    List<String> named = options.travellers().stream().map(model.strata()::meant).toList();
    for (String name : named) {
      if (!known.contains(name)) {
        throw new KansenException(
            Code.UNKNOWN_NAME,
            "there is no compartment " + Words.quote(name) + " in " + model.source().file(),
            Suggestions.remedy(name, known, "it has " + Words.list(known)));
      }
    }
    BitSet infected = Infected.states(model);
    int[] chosen =
        IntStream.range(0, all.size())
            .filter(
                i ->
                    named.isEmpty()
                        ? infected.get(all.get(i).firstState())
                        : named.contains(all.get(i).name())
                            || named.contains(Strata.stem(all.get(i).name())))
            .toArray();
    if (chosen.length == 0) {
      throw new KansenException(
          Code.INCOMPLETE_MODEL,
          "the model has no 'infect' flow, so it does not show who is infected",
          "write 'infect' for the flow that makes new infections",
          Place.of(model.source().file(), 0));
    }
    BitSet susceptible = Infected.susceptible(model);
    susceptible.andNot(infected);
    IntStream.of(chosen)
        .filter(i -> susceptible.get(all.get(i).firstState()))
        .limit(1)
        .forEach(
            i ->
                warnings.add(
                    new Problem(
                        Code.DOUBTFUL_ASSUMPTION,
                        "everyone in "
                            + Words.quote(all.get(i).name())
                            + " is taken to carry the infection, but they are susceptible",
                        "give --travellers only the infected who can travel")));
    if (infected.isEmpty()) {
      warnings.add(
          new Problem(
              Code.NO_R0,
              "the model has no 'infect' flow, so help at the source has nothing to cut",
              "write 'infect' for the flow that makes new infections"));
    }
    return chosen;
  }

  /** The names of the compartments that travel, each without its labels if all of those do. */
  public List<String> travellers() {
    List<String> names =
        IntStream.of(members).mapToObj(i -> model.compartments().get(i).name()).toList();
    Set<String> all = Set.copyOf(names);
    Set<String> partial =
        model.compartments().stream()
            .map(Compartment::name)
            .filter(name -> !all.contains(name))
            .map(Strata::stem)
            .collect(Collectors.toSet());
    return names.stream()
        .map(name -> partial.contains(Strata.stem(name)) ? name : Strata.stem(name))
        .distinct()
        .toList();
  }

  /** What a user should know of the runs with no cut. */
  public List<Problem> warnings() {
    return List.copyOf(warnings);
  }

  /** The length of their steps, or NaN. */
  public double step() {
    return step;
  }

  private CheckedModel damped(double cut) {
    Start start = model.start();
    // The response keeps its date when a fit's draws move the start.
    Expr later =
        start == null
            ? Algebra.ZERO
            : Algebra.subtract(
                Algebra.number(Tape.valueOf(start.offset(), spread.best())), start.offset());
    Expr begins = Algebra.add(Algebra.number((options.responseDay() - 1) / unit), later);
    return cut == 0
        ? model
        : Damping.of(
            model,
            Algebra.choose(
                Algebra.less(Algebra.TIME, begins), Algebra.ONE, Algebra.number(1 - cut)));
  }

  /**
   * Roughly, the days that people who can travel add up to in the century after a day. A run may
   * end in a lull: before a seeding, under a lockdown, or between seasons.
   */
  public double afterwards(double cut, int day) {
    int rows = (int) Math.max(50, Math.min(5000, 2e6 / model.stateCount()));
    double spacing = CENTURY / rows;
    double[] times =
        IntStream.rangeClosed(1, rows).mapToDouble(row -> (day + row * spacing) / unit).toArray();
    try {
      return spacing
          * Arrays.stream(solved(new Simulator(damped(cut)), spread.best(), times)).sum();
    } catch (KansenException unknown) {
      return Double.POSITIVE_INFINITY;
    }
  }

  private double[] solved(Simulator simulator, double[] parameters, double[] times) {
    double[] numbers = simulator.once(parameters, times, times[times.length - 1]).numbers();
    int lead = model.outputs().size() + 1;
    int width = (numbers.length - lead) / times.length;
    return IntStream.range(0, times.length)
        .mapToDouble(
            row ->
                IntStream.of(members)
                    .mapToDouble(member -> Math.max(0, numbers[lead + row * width + member]))
                    .sum())
        .toArray();
  }

  /** Each run's numbers on days 1, 2, …, with transmission cut by a share from the response day. */
  public List<double[]> runs(double cut, int days) {
    CheckedModel damped = damped(cut);
    if (options.chance().isPresent()) {
      return withChance(damped, options.chance().get(), days);
    }
    Simulator simulator = new Simulator(damped);
    return workers
        .silent()
        .map(
            "",
            draws.size(),
            index -> {
              double[] times = times(draws.get(index), days);
              double[] path = new double[days];
              double[] counts =
                  times.length > 0 ? solved(simulator, draws.get(index), times) : times;
              for (int row = 0; row < times.length; row++) {
                path[dayOf(row, times, days)] += counts[row];
              }
              return path;
            });
  }

  /** The ends of the days, on the clock of a run whose start may differ from the best fit's. */
  private double[] times(double[] parameters, int days) {
    double later = unit * model.headStart(parameters, model.timeline(spread.best()));
    return IntStream.rangeClosed((int) Math.floor(1e-9 - later) + 1, days)
        .mapToDouble(day -> (day + later) / unit)
        .toArray();
  }

  /** Days before the first are added to it. */
  private static int dayOf(int row, double[] times, int days) {
    return Math.max(0, days - times.length + row);
  }

  private List<double[]> withChance(CheckedModel damped, ChanceOptions chance, int days) {
    Ledger ledger = new Ledger(damped, List.of(), List.of());
    Simulation simulation = new Simulation(ledger, chance);
    int[] states =
        IntStream.of(members)
            .mapToObj(model.compartments()::get)
            .flatMapToInt(
                each -> IntStream.range(each.firstState(), each.firstState() + each.stages()))
            .toArray();
    if (!begun) {
      // Every cut takes the steps of the first runs, so that the differences are its own.
      Course usual =
          simulation.course(
              spread.best(), days / unit, (chance.step().isPresent() ? 1 : 0.25) / unit);
      begun = true;
      step = usual.step();
      warnings.addAll(usual.warnings());
    }
    Workers inner = draws.size() == 1 ? workers.silent() : Workers.ALONE;
    return workers
        .silent()
        .map(
            "",
            draws.size(),
            lot -> {
              double[] times = times(draws.get(lot), days);
              int size =
                  (int)
                      ((lot + 1L) * chance.runs() / draws.size()
                          - (long) lot * chance.runs() / draws.size());
              double[][] paths = new double[size][days];
              if (times.length > 0) {
                Course course =
                    simulation.withStep(
                        draws.get(lot),
                        times[times.length - 1],
                        Double.isNaN(step) ? Double.POSITIVE_INFINITY : step);
                new Population(
                        simulation,
                        course,
                        chance.withRuns(size).withSeed(chance.seed() + lot * 0x9E3779B9L),
                        Population.BATCHES,
                        ledger.width(),
                        days,
                        inner)
                    .forEach(
                        "runs",
                        (batch, mover) -> {
                          course.begin(batch);
                          for (int row = 0; row < times.length; row++) {
                            mover.advance(batch, row == 0 ? 0 : times[row - 1], times[row]);
                            for (int state : states) {
                              for (int lane = 0; lane < batch.lanes(); lane++) {
                                paths[batch.first() + lane][dayOf(row, times, days)] +=
                                    batch.columns()[state][lane];
                              }
                            }
                          }
                        });
              }
              return List.of(paths);
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }
}
