package org.kansen.engine.internal.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.engine.Progress;
import org.kansen.engine.internal.ColumnProgram;
import org.kansen.engine.internal.FlowFaults;
import org.kansen.engine.internal.Workers;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.Localities;
import org.kansen.model.internal.Transition;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Chooses the steps of a deterministic run on a grid, and says what went wrong in one. */
final class GridSolver {
  private static final int MOST_STEPS = 50_000;

  /**
   * In days: the longest step while cells watch for an event, and the shortest where rates switch
   * cell by cell.
   */
  private static final double WATCHING = 0.05;

  private static final double CORNERED = 0.01;

  /** A value below zero by less than this share of its column's largest is the solver's error. */
  private static final double SLIGHT = 1e-4;

  private final Grid grid;
  private final GridModel plan;
  private final GridStep step;
  private final double accuracy;
  private final double day;
  private final Consumer<View> watcher;
  private final List<Problem> warnings = new ArrayList<>();
  private double length;
  private int steps;

  GridSolver(Grid grid, double accuracy, Consumer<View> watcher) {
    this.grid = grid;
    this.accuracy = accuracy;
    this.watcher = watcher;
    plan = grid.plan;
    day = plan.model.day();
    step = new GridStep(grid);
    length = 0.1 * day;
  }

  Pace run(double until, Optional<Pace> like, Progress progress) {
    double[] stops = until > 0 ? plan.stops(grid.parameters, until) : new double[0];
    List<double[]> given =
        like.map(Pace::ends).filter(ends -> ends.size() == stops.length).orElse(List.of());
    List<double[]> taken = new ArrayList<>();
    grid.happen(0);
    for (int k = 0; k < stops.length; k++) {
      taken.add(
          stretch(
              k == 0 ? 0 : stops[k - 1],
              stops[k],
              given.isEmpty() ? new double[0] : given.get(k),
              time -> progress.advanced("the grid", (int) (100 * time / until), 100)));
    }
    watcher.accept(grid.held(until, until));
    return new Pace(List.copyOf(taken), steps, List.copyOf(warnings));
  }

  /** Goes from one switch to the next, by the given steps if there are any. */
  private double[] stretch(double start, double stop, double[] given, DoubleConsumer reached) {
    // A quiet spell says nothing of the pace after a switch.
    length = Math.min(length, day);
    step.restart(start);
    check(start);
    DoubleStream.Builder ends = DoubleStream.builder();
    double time = start;
    for (int count = 0; time < stop; ) {
      Workers.stopIfInterrupted();
      length = plan.eventsWatch ? Math.min(length, WATCHING * day) : length;
      double wanted = count < given.length ? start + given[count] * (stop - start) : time + length;
      double end =
          wanted > stop - (count < given.length ? View.margin(stop) : 0.01 * length)
              ? stop
              : wanted;
      double error = step.attempt(time, end) / accuracy;
      boolean shortest = plan.hasCorners && end - time <= 1.02 * CORNERED * day;
      boolean accepted =
          error <= 1
              || (Double.isFinite(error) && (count < given.length || (shortest && error < 1e5)));
      double factor =
          Double.isNaN(error) ? 0.1 : Math.max(0.2, Math.min(5, 0.9 * Math.pow(error, -0.2)));
      length =
          accepted && end == stop ? Math.max(length, (end - time) * factor) : (end - time) * factor;
      length =
          plan.hasCorners && (accepted || !shortest) ? Math.max(length, CORNERED * day) : length;
      if (++steps > MOST_STEPS
          || (!accepted && (length < View.margin(time) || count < given.length))) {
        throw stuck(time);
      } else if (accepted) {
        watcher.accept(step);
        step.accept();
        time = end;
        count++;
        ends.add((time - start) / (stop - start));
        check(time);
        if (grid.happen(time) && time < stop) {
          step.restart(time);
        }
        reached.accept(time);
      }
    }
    return ends.build().toArray();
  }

  private boolean isNegative(int position) {
    return step.ranges[2 * position]
        < -SLIGHT * step.ranges[2 * position + 1] - FlowFaults.ROUNDING;
  }

  private void check(double time) {
    for (int j = 0; j < plan.ledger.transitions().size(); j++) {
      if (isNegative(plan.moving.length + j) && warnings.isEmpty()) {
        double least = step.ranges[2 * (plan.moving.length + j)];
        Optional<Problem> fault = fault(time, j, rate -> rate <= least * (1 - 1e-3));
        Transition transition = plan.ledger.transitions().get(j);
        if (plan.space.diffusion()) {
          fault.ifPresent(
              found ->
                  warnings.add(
                      new Problem(
                          Code.NEGATIVE_DENSITY,
                          "the diffusion approximation turns negative, as it can at a sharp peak: "
                              + found.message(),
                          "leave out --approximate, as the kernel form cannot; or begin with a peak"
                              + " wider than the kernel",
                          plan.model.flows().get(transition.flow()).place())));
        } else if (fault.isPresent() && !isEmptied(j)) {
          throw new KansenException(List.of(fault.get()));
        }
      }
    }
  }

  /** A source that a step took just below zero gives a rate that is so too. */
  private boolean isEmptied(int index) {
    Transition written = plan.model.transitions().get(index);
    return written.from() != Flow.OUTSIDE
        && step.ranges[2 * written.from()] < 0
        && !written.stopsByItself();
  }

  /** What is wrong with a transition's rate, in the first cell where it passes a test. */
  private Optional<Problem> fault(double time, int transition, DoublePredicate wrong) {
    grid.feel(time, grid.cells, (row, thread) -> {}, (row, thread) -> {});
    int width = grid.lattice.columns();
    ColumnProgram.Bound program = plan.slopes.bind(grid.parameters, width);
    for (int row = 0; row < grid.cells.length; row++) {
      program.evaluate(time + 2 * View.margin(time), 0, grid.cells[row], width);
      double[] rates = program.result(plan.moving.length + transition);
      for (int i = 0; i < width; i++) {
        if (wrong.test(rates[i])) {
          int index = i;
          Problem problem =
              new FlowFaults(
                      plan.model,
                      new Localities(plan.model).parameters(grid.parameters).apply(row * width + i))
                  .rate(
                      plan.model.transitions().get(transition),
                      rates[i] > 0 ? Double.POSITIVE_INFINITY : rates[i],
                      time,
                      Stream.of(grid.cells[row]).mapToDouble(column -> column[index]).toArray())
                  .problems()
                  .get(0);
          return Optional.of(
              new Problem(
                  problem.code(),
                  "in the cell at "
                      + grid.lattice.describe(row * width + i)
                      + ", "
                      + problem.message(),
                  problem.remedy(),
                  problem.place()));
        }
      }
    }
    return Optional.empty();
  }

  private KansenException stuck(double time) {
    return IntStream.range(0, plan.ledger.transitions().size())
        .mapToObj(j -> fault(time, j, rate -> !(Math.abs(rate) < 1e150)))
        .flatMap(Optional::stream)
        .findFirst()
        .map(problem -> new KansenException(List.of(problem)))
        .orElseGet(
            () ->
                new KansenException(
                    Code.SOLVER_FAILED,
                    "after "
                        + Words.count(steps, "step")
                        + ", the grid has reached only "
                        + plan.model.timeline(grid.parameters).describe(time),
                    plan.space.diffusion()
                        ? "the diffusion approximation is unstable here; leave out --approximate,"
                            + " or use wider cells"
                        : "look for a rate that is very fast, or that grows without limit; a grid"
                            + " has no method for stiff equations",
                    plan.space.place()));
  }
}
