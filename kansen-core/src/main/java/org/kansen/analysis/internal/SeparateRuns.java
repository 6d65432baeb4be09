package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kansen.analysis.Spatial;
import org.kansen.analysis.Transmission;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.engine.internal.Logbook;
import org.kansen.engine.internal.Recipe;
import org.kansen.engine.internal.Remote;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.grid.GridModel;
import org.kansen.engine.internal.grid.Keeper;
import org.kansen.engine.internal.network.Campaign;
import org.kansen.engine.internal.network.Graph;
import org.kansen.engine.internal.network.NetworkModel;
import org.kansen.engine.internal.stochastic.Course;
import org.kansen.engine.internal.stochastic.Ledger;
import org.kansen.engine.internal.stochastic.Simulation;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.Localities;
import org.kansen.model.internal.Output;
import org.kansen.model.internal.Space;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * Runs in space or on a network. Each is large, so a thread makes one at a time, from start to end.
 */
final class SeparateRuns implements Harvest.Source {
  /** The numbers that the bands may hold. Past that, they come from the first runs only. */
  private static final int HELD = 1 << 23;

  /** A run's log, and its details if they are wanted. */
  private record Made(Logbook log, Optional<Atlas.Page> maps, Optional<Genealogy.Counts> cases) {}

  /** Runs in space, with steps of a given length. */
  private record InSpace(
      CheckedModel model, double[] parameters, Rows rows, double step, long seed, boolean detail)
      implements Recipe<Made> {
    @Override
    public IntFunction<Made> prepare() {
      return by(new GridModel(model, true, List.of()), atlas(), 1);
    }

    /** A run's maps have a few numbers for every cell. */
    @Override
    public int mostAtOnce() {
      int cells = detail ? Objects.requireNonNull(model.space()).lattice(parameters).size() : 0;
      return Math.max(1, Remote.HELD / (3 * cells + rows.size() * model.stateCount()));
    }

    Optional<Atlas> atlas() {
      return detail ? Optional.of(new Atlas(model, parameters)) : Optional.empty();
    }

    IntFunction<Made> by(GridModel plan, Optional<Atlas> atlas, int threads) {
      return run -> {
        Keeper keeper = plan.keeper(rows.times);
        Optional<Mapper> mapper = atlas.map(own -> own.mapper(plan, rows.end(), run == 0));
        plan.draw(
            parameters,
            step,
            rows.times,
            seed,
            run,
            threads,
            mapper.map(keeper::andThen).orElse(keeper));
        return new Made(
            keeper.log(), atlas.flatMap(own -> mapper.map(own::page)), Optional.empty());
      };
    }
  }

  /** Runs on a network. */
  private record OnNetwork(
      CheckedModel model, double[] parameters, Rows rows, long seed, boolean detail)
      implements Recipe<Made> {
    @Override
    public IntFunction<Made> prepare() {
      return by(new NetworkModel(model));
    }

    @Override
    public int mostAtOnce() {
      return Math.max(1, Remote.HELD / (rows.size() * model.stateCount()));
    }

    IntFunction<Made> by(NetworkModel plan) {
      IntFunction<Graph> graphs = plan.graphs(parameters, seed);
      return run -> {
        Graph graph = graphs.apply(run);
        boolean lists = detail && run == 0;
        NetworkModel.Result result =
            plan.run(parameters, graph, rows.times, Campaign.NONE, seed, run, lists);
        Optional<Genealogy.Portrait> portrait =
            lists
                ? Optional.of(
                    new Genealogy.Portrait(
                        new Connectivities(model, plan, parameters).of(graph, seed),
                        Genealogy.listed(model, graph, result.cases())))
                : Optional.empty();
        return new Made(
            result.log(),
            Optional.empty(),
            Optional.of(Genealogy.Counts.of(result.cases(), portrait)));
      };
    }
  }

  private final CheckedModel model;
  private final Optional<Branching> branching;
  private final Tallies tallies;
  private final Tape outputs;
  private final BitSet infected;
  private final @Nullable GridModel grid;
  private final @Nullable NetworkModel network;

  SeparateRuns(CheckedModel model, ChanceOptions options, Optional<Branching> branching) {
    this.model = model;
    this.branching = branching;
    Space space = model.space();
    if (space != null && options.engine() != Engine.BINOMIAL) {
      throw new KansenException(
          Code.BAD_OPTION,
          "the " + Words.spelling(options.engine()) + " engine cannot run a model in space",
          "use the deterministic or the binomial engine",
          space.place());
    } else if (space != null && space.diffusion()) {
      throw new KansenException(
          Code.BAD_OPTION,
          "the diffusion approximation gives negative rates beside a single case, so it cannot move"
              + " whole numbers",
          "leave out --approximate, or the engine");
    } else if (space == null && options.step().isPresent()) {
      throw new KansenException(
          Code.BAD_OPTION, "the network engine takes no steps", "leave out --dt");
    }
    grid = space == null ? null : new GridModel(model, true, List.of());
    network = space == null ? new NetworkModel(model) : null;
    tallies = new Tallies(model);
    outputs = new Tape(model.outputs().stream().map(Output::value).toList());
    infected = Infected.states(model);
  }

  @Override
  public Harvest gather(
      double[] parameters, Rows rows, ChanceOptions options, boolean detail, Workers workers) {
    return grid != null
        ? inSpace(grid, parameters, rows, options, detail, workers)
        : onNetwork(Objects.requireNonNull(network), parameters, rows, options, detail, workers);
  }

  private Harvest inSpace(
      GridModel plan,
      double[] parameters,
      Rows rows,
      ChanceOptions options,
      boolean detail,
      Workers workers) {
    int room = plan.room(parameters, true);
    // The step is chosen, and its error measured, as if the most infected cell stood alone.
    double[] seeded = new Localities(model).mostInfected(parameters);
    Course alone =
        new Simulation(new Ledger(model, List.of(), List.of()), options)
            .course(seeded, rows.end(), rows.spacing());
    InSpace runs = new InSpace(model, parameters, rows, alone.step(), options.seed(), detail);
    Optional<Atlas> atlas = runs.atlas();
    int threads = Math.min(room, options.runs()) < workers.threads() ? workers.threads() : 1;
    Gatherer gatherer =
        new Gatherer(
            parameters,
            rows,
            options,
            made -> atlas.ifPresent(own -> own.add(made.maps.orElseThrow())));
    workers
        .withThreads(workers.threads() / threads)
        .forEach("runs", options.runs(), runs.by(plan, atlas, threads), runs, gatherer::offer);
    gatherer.warnings.addAll(Objects.requireNonNull(model.space()).doubts(parameters));
    gatherer.warnings.addAll(alone.warnings());
    return gatherer.harvest(
        seeded,
        alone.step(),
        alone.stepError(),
        atlas.map(own -> own.spatial(options.level(), gatherer.warnings)),
        Optional.empty());
  }

  private Harvest onNetwork(
      NetworkModel plan,
      double[] parameters,
      Rows rows,
      ChanceOptions options,
      boolean detail,
      Workers workers) {
    OnNetwork runs = new OnNetwork(model, parameters, rows, options.seed(), detail);
    Genealogy genealogy = new Genealogy();
    Gatherer gatherer =
        new Gatherer(parameters, rows, options, made -> made.cases.ifPresent(genealogy::add));
    workers
        .withThreads(Math.min(workers.threads(), plan.room(parameters)))
        .forEach("runs", options.runs(), runs.by(plan), runs, gatherer::offer);
    gatherer.warnings.addAll(model.environment().leftOut());
    return gatherer.harvest(
        parameters,
        Double.NaN,
        Double.NaN,
        Optional.empty(),
        detail
            ? Optional.of(genealogy.transmission(options.level(), gatherer.warnings))
            : Optional.empty());
  }

  /** Takes in runs in their order, wherever they were made. */
  private final class Gatherer {
    final List<Problem> warnings = new ArrayList<>();
    private final double[] parameters;
    private final Rows rows;
    private final ChanceOptions options;
    private final Consumer<Made> details;
    private final double[][] columns;
    private final List<double[]> curves = new ArrayList<>();
    private final Map<Integer, Double> unmet = new TreeMap<>();
    private final Map<Integer, Made> waiting = new HashMap<>();
    private double[] first = {};
    private int taken;

    Gatherer(double[] parameters, Rows rows, ChanceOptions options, Consumer<Made> details) {
      this.parameters = parameters;
      this.rows = rows;
      this.options = options;
      this.details = details;
      columns = new double[model.outputs().size() + 2][options.runs()];
    }

    void offer(Made made, int run) {
      waiting.put(run, made);
      for (Made next = waiting.remove(taken); next != null; next = waiting.remove(++taken)) {
        Logbook log = next.log;
        details.accept(next);
        double[] values = outputs.evaluate(0, parameters, parameters, log.summaries());
        IntStream.range(0, values.length)
            .forEach(i -> columns[i][taken] = Double.isFinite(values[i]) ? values[i] : Double.NaN);
        columns[values.length][taken] = log.infections();
        columns[values.length + 1][taken] =
            infected.stream()
                .mapToDouble(state -> log.rows()[log.rows().length - model.stateCount() + state])
                .sum();
        log.unmet()
            .forEach((key, amount) -> unmet.merge(key, amount / options.runs(), Double::sum));
        first = taken == 0 ? log.rows() : first;
        if (curves.size() < 2 || (curves.size() + 1L) * curves.get(0).length <= HELD) {
          curves.add(tallies.of(log.rows(), 0, model.stateCount()));
        }
      }
    }

    Harvest harvest(
        double[] seeded,
        double step,
        double stepError,
        Optional<Spatial> spatial,
        Optional<Transmission> transmission) {
      Recorder recorder = new Recorder(tallies, rows, options.withRuns(curves.size()));
      recorder.record(curves);
      if (curves.size() < options.runs()) {
        warnings.add(
            new Problem(
                Code.MONTE_CARLO_ERROR,
                "the curves and their bands are of the first "
                    + Words.count(curves.size(), "run")
                    + " only; the other results are of all",
                "space the rows more widely with --every"));
      }
      double limit =
          branching
              .filter(each -> each.hasOneStart(seeded))
              .map(each -> each.takeOffFrom(first))
              .orElse(Double.NaN);
      return new Harvest(
          recorder,
          List.of(columns),
          unmet,
          limit,
          Double.NaN,
          step,
          stepError,
          spatial,
          transmission,
          warnings);
    }
  }
}
