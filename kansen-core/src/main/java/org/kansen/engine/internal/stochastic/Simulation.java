package org.kansen.engine.internal.stochastic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.engine.internal.ode.SwitchTimes;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.InitialState;
import org.kansen.model.internal.Stepping;
import org.kansen.model.internal.Summary;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** A model compiled for runs with chance. It may be shared between threads. */
public final class Simulation {
  /** The most steps in a run. */
  private static final double MOST_STEPS = 2e7;

  final Summaries summaries;
  final Dynamics dynamics;
  final WholeCounts counts;
  final Happenings happenings;

  private final Ledger ledger;
  private final ChanceOptions options;
  private final @Nullable SwitchTimes switches;
  private final MeanField.Source meanField;

  /** Compiles a model as a ledger lays it out. */
  public Simulation(Ledger ledger, ChanceOptions options) {
    this.ledger = ledger;
    this.options = options;
    Stepping stepping = ledger.model.step();
    if (stepping != null && options.engine() != Engine.BINOMIAL) {
      throw new KansenException(
          Code.BAD_OPTION,
          "this model moves in steps, but the "
              + Words.spelling(options.engine())
              + " engine needs continuous time",
          "use --engine binomial, which makes the model's own draws",
          stepping.place());
    }
    summaries = new Summaries(ledger);
    counts = new WholeCounts(ledger.model);
    happenings = new Happenings(ledger);
    meanField = new MeanField.Source(ledger.model);
    dynamics =
        switch (options.engine()) {
          case BINOMIAL -> new ChainBinomial(ledger, summaries);
          case EXACT -> new Gillespie(ledger, true);
          case SDE -> new Langevin(ledger, summaries, options.demographicNoise());
          case NETWORK ->
              throw new KansenException(
                  Code.BAD_OPTION,
                  "the network engine is for 'run', 'sweep' and 'scenarios' only",
                  "use another engine, which takes everyone as evenly mixed");
        };
    List<Expr> others = new ArrayList<>(ledger.summaries.stream().map(Summary::quantity).toList());
    ledger.model.environment().noises().forEach(noise -> others.add(ledger.place(noise.size())));
    others.addAll(happenings.conditions);
    switches = stepping == null ? new SwitchTimes(ledger.model, ledger.transitions, others) : null;
  }

  /** Its layout. */
  public Ledger ledger() {
    return ledger;
  }

  /** What was asked for. */
  public ChanceOptions options() {
    return options;
  }

  /**
   * Prepares runs at some parameter values.
   *
   * @param until the latest time that they will reach
   * @param spacing the time between rows, which no step can exceed
   */
  public Course course(double[] parameters, double until, double spacing) {
    CheckedModel model = ledger.model;
    Stepping stepping = model.step();
    if (stepping != null) {
      double own = stepping.at(parameters);
      if (Math.abs(options.step().orElse(own) - own) > 1e-9 * own) {
        throw new KansenException(
            Code.BAD_OPTION,
            "this model's draws are for its own steps of " + Words.number(own),
            "leave out --dt, or change the model's step",
            stepping.place());
      }
      return withStep(parameters, until, own);
    } else if (options.engine() == Engine.EXACT) {
      requireFewEvents(parameters, until);
      double usual = Math.min(model.day(), StepChoice.memory(model, parameters)) / 4;
      return withStep(
          parameters,
          until,
          dynamics.needsSteps() ? options.step().orElse(usual) : Double.POSITIVE_INFINITY);
    }
    Optional<MeanField> truth = meanField.at(parameters, until);
    double stay = truth.map(MeanField::shortestStay).orElse(Double.POSITIVE_INFINITY);
    Clock clock =
        clock(
            Math.min(
                spacing,
                options.step().orElseGet(() -> StepChoice.suited(ledger, parameters, stay, until))),
            parameters,
            until);
    Course unmeasured = new Course(this, parameters, clock, Double.NaN);
    return truth.isEmpty()
        ? unmeasured
        : new Course(this, parameters, clock, StepChoice.error(unmeasured, truth.get(), until));
  }

  /** Prepares runs with steps that the caller answers for. */
  public Course withStep(double[] parameters, double until, double step) {
    return new Course(this, parameters, clock(step, parameters, until), Double.NaN);
  }

  /** Only a population that is large, can grow or moves very fast is worth solving for this. */
  private void requireFewEvents(double[] parameters, double until) {
    double people = Arrays.stream(InitialState.of(ledger.model, parameters)).sum();
    boolean suspect =
        people > 1e7
            || ledger.transitions.stream().anyMatch(each -> each.from() == Flow.OUTSIDE)
            || !(crowdedRate(parameters, people) * until < Gillespie.MOST_EVENTS);
    double events = suspect ? meanField.at(parameters, until).map(MeanField::moves).orElse(0.0) : 0;
    if (events > Gillespie.MOST_EVENTS) {
      throw Gillespie.tooMany(
          ledger.model,
          "a run would have about " + Words.number(Words.rounded(events, 2)) + " events");
    }
  }

  /** The sum of all rates, were everyone in every state at once. */
  private double crowdedRate(double[] parameters, double people) {
    double[] crowded = new double[ledger.width()];
    Arrays.fill(crowded, 0, ledger.model.stateCount(), people);
    return Arrays.stream(
            new Tape(Transition.rates(ledger.transitions)).evaluate(parameters, crowded))
        .map(Math::abs)
        .sum();
  }

  /** Throws if steps of some length are too many for a run. */
  public static void requireFewSteps(double step, double until) {
    if (until / step > MOST_STEPS) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          Words.count(Math.ceil(until / step), "step")
              + " are past the limit of "
              + Words.number(MOST_STEPS),
          "end the run sooner, or take longer steps");
    }
  }

  private Clock clock(double step, double[] parameters, double until) {
    requireFewSteps(step, until);
    return new Clock(
        step,
        switches == null ? new double[0] : switches.upTo(until, parameters),
        ledger.model.isDiscrete());
  }
}
