package org.kansen.engine.internal.grid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.engine.internal.ColumnProgram;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.ode.SwitchTimes;
import org.kansen.engine.internal.stochastic.Ledger;
import org.kansen.engine.internal.stochastic.Patches;
import org.kansen.math.internal.Lattice;
import org.kansen.math.internal.Streams;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Dispersal;
import org.kansen.model.internal.Draws;
import org.kansen.model.internal.Event;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.Localities;
import org.kansen.model.internal.Nearness;
import org.kansen.model.internal.Space;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** A model in space, compiled. It may be shared between threads. */
public final class GridModel {
  /** The error allowed in a step, as a share of each cell's value. */
  public static final double ACCURACY = 1e-6;

  /**
   * A flow that does not slow by itself drains the last of its source in about so many days.
   * Stopping it dead would make a switch in every cell.
   */
  private static final double DRAINING = 0.02;

  final CheckedModel model;
  final Space space;
  final Ledger ledger;
  final Patches patches;
  final Quantities quantities;

  /** Each {@code near}'s operand, its column, and whether that holds still during a run. */
  final ColumnProgram[] operands;

  final int[] nearColumns;
  final boolean[] nearStill;

  /**
   * The initial states and then what depends on the place, from the coordinates and maps; and the
   * columns of those results.
   */
  final ColumnProgram beginning;

  final int[] begun;

  /** The columns that flows change, and for each, whether anything reads it. */
  final int[] moving;

  final boolean[] read;

  /** The slope of each of those, and then each transition's rate. */
  final ColumnProgram slopes;

  /** Whether a rate or an event switches on a cell's own state, which no step can foresee. */
  final boolean hasCorners;

  final boolean eventsWatch;
  final boolean eventsFeel;
  private final SwitchTimes switches;

  /**
   * Compiles a model.
   *
   * @param whole whether it is for the binomial engine
   * @param wanted what will be read from the cells. Without any, the model's summaries are followed
   */
  public GridModel(CheckedModel model, boolean whole, List<Expr> wanted) {
    this.model = model;
    space = Objects.requireNonNull(model.space());
    Localities localities = new Localities(model);
    CheckedModel kept = Nearness.kept(model);
    List<Transition> written = kept.environment().transitions();
    Registers registers = new Registers(kept, localities);
    Quantities.Plan plan =
        Quantities.plan(
            kept, localities, wanted.isEmpty() ? kept.environment().summaries() : List.of());
    // Which exits compete is decided while the rates still look as they were written.
    CheckedModel local =
        Nearness.rewritten(
            Nearness.moving(
                kept,
                model.isDiscrete()
                    ? written
                    : whole
                        ? Draws.of(written, ColumnProgram.STEP)
                        : written.stream().map(this::draining).toList()),
            registers::rewrite);
    List<Expr> parts = registers.rewrite(plan.parts());
    List<Expr> demands = registers.rewrite(written.stream().map(Transition::demand).toList());
    ledger =
        new Ledger(
            local,
            List.of(),
            Stream.of(
                    parts,
                    demands,
                    wanted,
                    registers.nears.keySet(),
                    registers.nears.values(),
                    registers.places.values())
                .<Expr>flatMap(Collection::stream)
                .toList());
    patches = new Patches(ledger, whole || model.isDiscrete());
    nearColumns = columns(registers.nears.values());
    List<Expr> felt = ledger.place(List.copyOf(registers.nears.keySet()));
    operands =
        felt.stream().map(each -> new ColumnProgram(List.of(each))).toArray(ColumnProgram[]::new);
    int[] placeColumns = columns(registers.places.values());
    nearStill = new boolean[operands.length];
    IntStream.range(0, operands.length)
        .forEach(
            k ->
                nearStill[k] =
                    !felt.get(k).uses(Expr.Kind.TIME)
                        && Walk.indices(List.of(felt.get(k)), Expr.Kind.STATE).stream()
                            .allMatch(column -> has(placeColumns, column)));
    beginning = beginning(localities, registers);
    begun =
        IntStream.concat(IntStream.range(0, model.stateCount()), IntStream.of(placeColumns))
            .toArray();
    Map<Integer, Expr> net = net(written, ledger.place(demands));
    moving = net.keySet().stream().mapToInt(column -> column).toArray();
    List<Expr> roots =
        whole || model.isDiscrete()
            ? List.of()
            : Stream.concat(net.values().stream(), Transition.rates(ledger.transitions()).stream())
                .toList();
    slopes = new ColumnProgram(roots);
    BitSet inputs =
        Walk.indices(Stream.concat(roots.stream(), felt.stream()).toList(), Expr.Kind.STATE);
    read = new boolean[moving.length];
    IntStream.range(0, moving.length).forEach(k -> read[k] = inputs.get(moving[k]));
    quantities =
        new Quantities(
            plan, ledger.place(parts), column -> has(moving, column) || has(placeColumns, column));
    List<Expr> conditions = local.script().events().stream().map(Event::due).toList();
    eventsWatch = watches(kept, localities);
    eventsFeel = Nearness.occursIn(Event.expressions(kept.script().events()));
    hasCorners = hasCorners(written, localities);
    List<Expr> timed =
        Stream.of(
                ledger.place(demands),
                felt,
                ledger.place(parts),
                plan.results(),
                ledger.place(conditions),
                space.kernel())
            .flatMap(List::stream)
            .toList();
    switches = new SwitchTimes(model, List.of(), timed);
  }

  private static boolean watches(CheckedModel model, Localities localities) {
    return model.script().events().stream()
        .anyMatch(
            event ->
                event.watchesState(model.flows().size()) || localities.vary(List.of(event.due())));
  }

  private static boolean hasCorners(List<Transition> transitions, Localities localities) {
    return Walk.postOrder(Transition.rates(transitions)).stream()
        .anyMatch(
            part ->
                part instanceof Expr.Apply apply
                    && (apply.op().compares() || apply.op() == Op.FLOOR)
                    && (part.uses(Expr.Kind.STATE)
                        || part.uses(Expr.Kind.TOTAL)
                        || (part.uses(Expr.Kind.TIME) && localities.vary(List.of(part)))));
  }

  private ColumnProgram beginning(Localities localities, Registers registers) {
    List<Integer> placed = IntStream.of(space.placed()).boxed().toList();
    return new ColumnProgram(
        Walk.substitute(
            Stream.concat(
                    localities.expanded(model.initialStates()).stream(),
                    registers.places.keySet().stream())
                .toList(),
            v -> placed.contains(v.index()) ? Expr.Kind.STATE.at(placed.indexOf(v.index())) : v));
  }

  private static boolean has(int[] columns, int column) {
    return IntStream.of(columns).anyMatch(own -> own == column);
  }

  private int[] columns(Collection<Expr> registers) {
    return registers.stream()
        .mapToInt(register -> ledger.totalOf(((Expr.Variable) register).index()))
        .toArray();
  }

  private Transition draining(Transition transition) {
    // The sum keeps the ledger from taking it for a flow that stops by itself.
    return transition.stopsByItself()
        ? transition
        : transition.at(
            Algebra.add(
                Algebra.number(Double.MIN_NORMAL),
                Algebra.apply(
                    Op.MIN,
                    transition.demand(),
                    Algebra.multiply(
                        Algebra.number(1 / (DRAINING * model.day())),
                        Expr.Kind.STATE.at(transition.from())))));
  }

  private Map<Integer, Expr> net(List<Transition> written, List<Expr> demands) {
    Map<Integer, Expr> net = new TreeMap<>();
    IntStream.concat(IntStream.range(0, model.stateCount()), IntStream.of(ledger.infections()))
        .forEach(column -> net.put(column, Algebra.ZERO));
    for (int j = 0; j < written.size(); j++) {
      Transition transition = ledger.transitions().get(j);
      IntStream.of(ledger.gains(transition))
          .forEach(column -> net.merge(column, transition.rate(), Algebra::add));
      if (transition.from() != Flow.OUTSIDE) {
        net.merge(transition.from(), transition.rate(), Algebra::subtract);
      }
      Integer unmet = ledger.unmet().get(transition.flow());
      if (unmet != null && !written.get(j).stopsByItself()) {
        net.merge(unmet, Algebra.subtract(demands.get(j), transition.rate()), Algebra::add);
      }
    }
    return net;
  }

  /** Which column holds what. */
  public Ledger ledger() {
    return ledger;
  }

  /** The times at which something switches in all cells at once, and then the end. */
  double[] stops(double[] parameters, double until) {
    double[] all =
        DoubleStream.concat(Arrays.stream(switches.upTo(until, parameters)), DoubleStream.of(until))
            .toArray();
    return IntStream.range(0, all.length)
        .filter(
            k ->
                k == all.length - 1
                    || (all[k] > View.margin(all[k])
                        && all[k] < all[k + 1] - View.margin(all[k + 1])))
        .mapToDouble(k -> all[k])
        .toArray();
  }

  /** Solves the equations, or the recursion of the means, and shows the watchers each step. */
  public Pace solve(
      double[] parameters,
      double until,
      double accuracy,
      Optional<Pace> like,
      Workers workers,
      Consumer<View> watcher) {
    try (Grid grid = new Grid(this, parameters, workers.threads(), Optional.empty())) {
      return model.step() != null
          ? new GridSteps(grid).run(model.step().at(parameters), new double[] {until}, watcher)
          : new GridSolver(grid, accuracy, watcher).run(until, like, workers.progress());
    }
  }

  /**
   * Makes one run in whole numbers. Steps end at each of some times, of which the last is the end.
   */
  public void draw(
      double[] parameters,
      double step,
      double[] times,
      long seed,
      int run,
      int threads,
      Consumer<View> watcher) {
    try (Grid grid =
        new Grid(this, parameters, threads, Optional.of(new Streams(seed, run, 1).nextLong()))) {
      new GridSteps(grid).run(step, times, watcher);
    }
  }

  /** Keeps the log of a run that is shown to it. */
  public Keeper keeper(double[] times) {
    return new Keeper(this, times);
  }

  /** How many runs can be under way at once. */
  public int room(double[] parameters, boolean whole) {
    Lattice lattice = space.lattice(parameters);
    int copies =
        ledger.width()
            + (whole || model.isDiscrete() ? 0 : 9 * moving.length)
            + operands.length * (space.shape() == Dispersal.Shape.GAUSSIAN ? 1 : 9)
            + 8;
    double bytes =
        8.0 * (lattice.columns() + 2) * lattice.rows() * copies
            + 8.0 * lattice.columns() * 4 * moving.length;
    double room = 0.8 * Runtime.getRuntime().maxMemory() / bytes;
    if (room < 1) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          Words.count(lattice.size(), "cell")
              + " of this model need about "
              + Words.number(Words.rounded(bytes / 1e6, 2))
              + " MB, which is more than Java may use",
          "use fewer, wider cells, or allow more, as with KANSEN_OPTS=-Xmx8g",
          space.place());
    }
    return (int) Math.min(1024, room);
  }
}
