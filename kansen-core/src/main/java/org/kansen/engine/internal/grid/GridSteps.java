package org.kansen.engine.internal.grid;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.stochastic.Simulation;
import org.kansen.model.internal.Draws;

/**
 * Moves a grid in steps: by the binomial engine, or by a discrete-time model's own draws or their
 * means.
 */
record GridSteps(Grid grid) {
  /**
   * Runs to the last of some times. In continuous time, steps also end at each of them, and at
   * every switch.
   */
  Pace run(double step, double[] times, Consumer<View> watcher) {
    double until = times[times.length - 1];
    boolean rigid = grid.plan.model.isDiscrete();
    Simulation.requireFewSteps(step, until);
    double[] stops =
        rigid
            ? new double[] {until}
            : DoubleStream.concat(
                    Arrays.stream(times), Arrays.stream(grid.plan.stops(grid.parameters, until)))
                .sorted()
                .toArray();
    grid.happen(0);
    double time = 0;
    int steps = 0;
    for (double stop : stops) {
      while (time < stop - View.margin(stop)) {
        Workers.stopIfInterrupted();
        double even = Draws.timeAfter((long) ((time + View.margin(time)) / step) + 1, step);
        double end = even < stop - View.margin(stop) ? even : stop;
        watcher.accept(grid.held(time, end));
        if (!rigid || even <= end + View.margin(end)) {
          grid.step(time, Math.abs(end - time - step) < View.margin(end) ? step : end - time);
          grid.happen(end);
          steps++;
        }
        time = end;
      }
    }
    watcher.accept(grid.held(until, until));
    return new Pace(List.of(), steps, List.of());
  }
}
