package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.kansen.analysis.Outcome;
import org.kansen.analysis.Run;
import org.kansen.analysis.Spatial;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.ode.Field;
import org.kansen.engine.internal.ode.Needs;
import org.kansen.engine.internal.ode.Observer;
import org.kansen.engine.internal.ode.Peaks;
import org.kansen.engine.internal.ode.Samples;
import org.kansen.engine.internal.ode.Solver;
import org.kansen.engine.internal.ode.Step;
import org.kansen.math.Estimate;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Output;
import org.kansen.model.internal.Summary;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * Runs a model and works out its outputs. It is compiled once, and may be shared between threads.
 */
public final class Simulator {

  /** A summary that would move by this share of its peak over another such run is unfinished. */
  private static final double UNFINISHED = 0.01;

  /**
   * One run.
   *
   * @param numbers the outputs, the infections, and then each tally at each time
   */
  record Result(
      double[] numbers, Map<String, Double> unmet, Solver.Effort effort, List<Problem> warnings) {}

  private record Both(Samples samples, Peaks peaks) implements Observer {
    @Override
    public void see(Step step, Field field) {
      samples.see(step, field);
      peaks.see(step, field);
    }
  }

  private final CheckedModel model;
  private final Solver solver;
  private final Tape outputs;
  private final Tape finals;
  private final List<BitSet> summariesOf;
  private final Spread spread;
  private final Tallies tallies;
  private final @Nullable GridRuns inSpace;

  /** Compiles a model. */
  public Simulator(CheckedModel model) {
    this.model = model;
    List<Expr> quantities = model.summaries().stream().map(Summary::quantity).toList();
    BitSet integrated = new BitSet();
    for (int i = 0; i < quantities.size(); i++) {
      integrated.set(i, model.summaries().get(i).kind() == Summary.Kind.INTEGRAL);
    }
    solver = new Solver(model, new Needs(new BitSet(), quantities, integrated, true, List.of()));
    outputs = new Tape(model.outputs().stream().map(Output::value).toList());
    finals = new Tape(solver.layout().place(quantities));
    summariesOf =
        model.outputs().stream()
            .map(output -> Walk.indices(List.of(output.value()), Expr.Kind.SUMMARY))
            .toList();
    spread = new Spread(model);
    tallies = new Tallies(model);
    inSpace = model.hasSpace() ? new GridRuns(model, tallies) : null;
  }

  /** Runs from t = 0, with the compartments recorded at even times and at the end. */
  public Run run(double until, double every) {
    return run(until, every, Workers.ALONE);
  }

  /** The same, with threads for a grid. */
  public Run run(double until, double every, Workers workers) {
    Rows rows = new Rows(model, until, every);
    double[] times = rows.times;
    double[] best = spread.best();
    Optional<Atlas> atlas =
        Optional.ofNullable(inSpace)
            .filter(runs -> runs.grid.room(best, false) > 0)
            .map(any -> new Atlas(model, best));
    Result result =
        inSpace == null
            ? once(best, times, until)
            : mapped(inSpace, atlas.orElseThrow(), best, times, workers);
    IntFunction<Estimate> estimates =
        spread.over(result.numbers, other -> onSameDates(other, best, times, until));
    int count = model.outputs().size();
    List<Outcome> outcomes = Outcomes.of(model, estimates);
    List<Problem> warnings = new ArrayList<>(spread.warnings());
    warnings.addAll(model.leftOut());
    warnings.addAll(result.warnings);
    for (Outcome outcome : outcomes) {
      spread.doubt("'" + outcome.name() + "'", outcome.estimate()).ifPresent(warnings::add);
    }
    Optional<Spatial> spatial = atlas.map(own -> own.spatial(Double.NaN, warnings));
    return new Run(
        tallies.trajectory(
            rows,
            cell -> onCurve(result.numbers[count + 1 + cell], estimates.apply(count + 1 + cell))),
        outcomes,
        estimates.apply(count),
        result.unmet,
        result.effort.steps(),
        result.effort.stiffSteps(),
        spatial,
        List.copyOf(warnings));
  }

  private static Result mapped(
      GridRuns runs, Atlas atlas, double[] parameters, double[] times, Workers workers) {
    double until = times[times.length - 1];
    Mapper mapper = atlas.mapper(runs.grid, until, true);
    Result result = runs.once(parameters, times, until, workers, mapper);
    atlas.add(atlas.page(mapper));
    return result;
  }

  /**
   * A curve is one of those that fit, so it stays whole even where its band is vague. What is below
   * zero is within the solver's tolerance of it.
   */
  private static Estimate onCurve(double best, Estimate band) {
    return new Estimate(
        Math.max(0, band.isKnown() ? band.value() : best),
        Math.max(0, band.lower()),
        Math.max(0, band.upper()));
  }

  /** The numbers of a run whose start date may differ from the best fit's, on the same dates. */
  double[] onSameDates(double[] parameters, double[] best, double[] times, double until) {
    double later = model.headStart(parameters, model.timeline(best));
    double[] shifted = Arrays.stream(times).map(time -> time + later).toArray();
    double[] numbers = once(parameters, shifted, Math.max(0, until + later)).numbers;
    for (int i = 0; i < model.outputs().size(); i++) {
      numbers[i] -= Outcomes.isTime(model, model.outputs().get(i)) ? later : 0;
    }
    return numbers;
  }

  Result once(double[] parameters, double[] times, double until) {
    if (inSpace != null) {
      return inSpace.once(parameters, times, until, Workers.ALONE, view -> {});
    }
    int states = model.stateCount();
    int lead = model.outputs().size() + 1;
    Solver.Solved<Both> solved =
        solver.solve(
            parameters,
            until,
            Solver.ACCURACY,
            own -> new Both(new Samples(times, states, until, lead), own.peaks()));
    Peaks peaks = solved.observer().peaks;
    double[] last = solved.observer().samples.last();
    for (int i = 0; i < states; i++) {
      // What is below zero is within the solver's tolerance of it.
      last[i] = Math.max(0, last[i]);
    }
    double[] summaries = finals.evaluate(until, last, parameters, parameters);
    for (int i = 0; i < summaries.length; i++) {
      summaries[i] =
          switch (model.summaries().get(i).kind()) {
            case FINAL -> summaries[i];
            case PEAK -> peaks.height(i);
            case TIME_OF_PEAK -> peaks.time(i);
            case INTEGRAL -> last[Objects.requireNonNull(solved.layout().integrals().get(i))];
          };
    }
    double[] values = outputs.evaluate(until, last, parameters, summaries);
    double[] numbers = tallied(solved.observer().samples.values(), lead);
    numbers[values.length] = last[solved.layout().infections()];

    List<Problem> warnings = new ArrayList<>(solved.warnings());
    for (int i = 0; i < values.length; i++) {
      numbers[i] = Double.isFinite(values[i]) ? values[i] : Double.NaN;
      doubt(i, values[i], peaks, until).ifPresent(warnings::add);
    }
    Map<String, Double> unmet =
        Outcomes.unmet(model, solved.layout().shortfalls(), place -> last[place], warnings);
    return new Result(numbers, unmet, solved.effort(), warnings);
  }

  /** The recorded numbers, with the tallies in the place of the states. */
  private double[] tallied(double[] states, int lead) {
    int width = model.stateCount();
    return tallies.all.size() == width && model.compartments().size() == width
        ? states
        : tallies.of(states, lead, width);
  }

  private Optional<Problem> doubt(int index, double value, Peaks peaks, double until) {
    Output output = model.outputs().get(index);
    if (!Double.isFinite(value)) {
      return Optional.of(Outcomes.undefined(output, "comes to " + Words.number(value)));
    }
    BitSet used = summariesOf.get(index);
    for (int i = used.nextSetBit(0); i >= 0; i = used.nextSetBit(i + 1)) {
      double change = peaks.lastSlope(i) * until / Math.abs(peaks.height(i));
      boolean unfinished =
          model.summaries().get(i).kind() == Summary.Kind.FINAL
              ? Math.abs(change) > UNFINISHED
              : change > UNFINISHED && peaks.last(i) >= peaks.height(i);
      boolean level =
          peaks.time(i) > 0 && peaks.last(i) >= peaks.height(i) - 1e-6 * Math.abs(peaks.height(i));
      if (!unfinished && level && model.summaries().get(i).kind() == Summary.Kind.TIME_OF_PEAK) {
        return Optional.of(
            new Problem(
                Code.UNDEFINED_OUTPUT,
                "what '"
                    + output.name()
                    + "' follows levels off and never falls, so the time of its peak means little",
                "use final(…), or follow a rate",
                output.place()));
      } else if (unfinished && model.summaries().get(i).kind() != Summary.Kind.INTEGRAL) {
        return Optional.of(Outcomes.unfinished(output));
      }
    }
    return Optional.empty();
  }
}
