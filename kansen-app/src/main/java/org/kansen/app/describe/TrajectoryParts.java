package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.analysis.Ensemble;
import org.kansen.analysis.Trajectory;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Table;
import org.kansen.math.Estimate;
import org.kansen.model.internal.Strata;
import org.kansen.problem.internal.Words;

/** What reports show of compartments over time. */
final class TrajectoryParts {
  private static final int MOST_LINES = 8;
  private static final int MOST_FANS = 6;
  private static final int MOST_TRACES = 6;

  /** A compartment that peaks below this share of the largest gets a chart at its own scale. */
  private static final double SMALL = 0.25;

  final Times times;
  private final ModelDraft draft;
  private final Trajectory members;

  /** What is drawn: the compartments, each summed over its labels if it has any. */
  private final Trajectory trajectory;

  private final List<String> compartments;
  private final boolean banded;

  TrajectoryParts(ModelDraft draft, Trajectory trajectory) {
    this.draft = draft;
    members = trajectory;
    this.trajectory = drawn(trajectory);
    compartments =
        this.trajectory.compartments().stream()
            .takeWhile(name -> Strata.stem(name).equals(name))
            .toList();
    times = new Times(draft.model.timeline(), trajectory.time(trajectory.size() - 1));
    banded = trajectory.at(0, 0).hasInterval();
  }

  private static Trajectory drawn(Trajectory trajectory) {
    return trajectory.totals().orElse(trajectory);
  }

  /**
   * The tables {@code trajectory} and {@code totals}, and those of their bands if they have any.
   */
  void addTables(String title) {
    members
        .totals()
        .ifPresent(totals -> addTables("totals", title + ", summed over labels", totals, true));
    addTables("trajectory", title, members, members.totals().isEmpty());
  }

  private void addTables(String name, String title, Trajectory of, boolean prominent) {
    draft.addMain(table(name, title, of, Estimate::value, prominent));
    if (banded) {
      draft.tables.add(
          table(
              name + "_lower", title + ": lower end of the interval", of, Estimate::lower, false));
      draft.tables.add(
          table(
              name + "_upper", title + ": upper end of the interval", of, Estimate::upper, false));
    }
  }

  /** The tables of an ensemble's medians and of its first runs. */
  void addTables(Ensemble ensemble) {
    draft.tables.add(
        table(
            "trajectory_median",
            "Median of each compartment",
            ensemble.median(),
            Estimate::value,
            false));
    int rows = trajectory.size();
    int width = members.compartments().size();
    draft.tables.add(
        new Table(
            "paths",
            "The first " + Words.count(ensemble.paths().size(), "run"),
            columns(List.of("run"), members),
            ensemble.paths().size() * rows,
            index -> {
              List<Object> cells =
                  cells(ensemble.paths().get(index / rows), index % rows, width, Estimate::value);
              cells.add(0, Math.floorDiv(index, rows) + 1.0);
              return cells;
            },
            false));
  }

  private Table table(
      String name,
      String title,
      Trajectory of,
      ToDoubleFunction<Estimate> part,
      boolean prominent) {
    int width = of.compartments().size();
    return new Table(
        name,
        title,
        columns(List.of(), of),
        of.size(),
        row -> cells(of, row, width, part),
        prominent);
  }

  private List<String> columns(List<String> first, Trajectory of) {
    List<String> columns = new ArrayList<>(first);
    columns.addAll(times.timeline().isDated() ? List.of("t", "date") : List.of("t"));
    columns.replaceAll(own -> compartments.contains(own) ? "derived." + own : own);
    columns.addAll(of.compartments());
    return columns;
  }

  private List<Object> cells(Trajectory of, int row, int width, ToDoubleFunction<Estimate> part) {
    List<Object> cells = new ArrayList<>(List.of(of.time(row)));
    if (times.timeline().isDated()) {
      cells.add(times.date(of.time(row)));
    }
    for (int i = 0; i < width; i++) {
      cells.add(part.applyAsDouble(of.at(row, i)));
    }
    return cells;
  }

  static double[] column(Trajectory of, int compartment, ToDoubleFunction<Estimate> part) {
    double[] values = new double[of.size()];
    Arrays.setAll(values, row -> part.applyAsDouble(of.at(row, compartment)));
    return values;
  }

  private double[] positions() {
    double[] x = new double[trajectory.size()];
    Arrays.setAll(x, row -> times.position(trajectory.time(row)));
    return x;
  }

  private static Chart.Band band(
      String name, int colour, double[] x, Trajectory of, int compartment) {
    return new Chart.Band(
        name,
        colour,
        x,
        column(of, compartment, Estimate::lower),
        column(of, compartment, Estimate::upper));
  }

  /** Charts with a line for each compartment. */
  void addLines() {
    double[] peaks = new double[compartments.size()];
    Arrays.setAll(
        peaks, i -> Arrays.stream(column(trajectory, i, Estimate::value)).max().orElse(0));
    List<Integer> bySize =
        IntStream.range(0, peaks.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -peaks[i]))
            .toList();
    List<Integer> small =
        bySize.stream()
            .filter(i -> peaks[i] > 0 && peaks[i] < SMALL * peaks[bySize.get(0)])
            .toList();
    addLines("Compartments over time", bySize);
    if (!small.isEmpty()) {
      addLines(
          small.size() == 1
              ? draft.label(compartments.get(small.get(0))) + ", enlarged"
              : "The smaller compartments, enlarged",
          small);
      if (peaks[small.get(0)] < 0.02 * peaks[bySize.get(0)] && small.size() == peaks.length - 1) {
        // The first chart is then only flat lines.
        Collections.reverse(draft.charts);
      }
    }
    addGroups();
  }

  private void addGroups() {
    members.totals().ifPresent(totals -> GroupParts.addCourses(draft, members, totals, times));
  }

  private void addLines(String title, List<Integer> bySize) {
    double[] x = positions();
    List<Chart.Layer> layers = new ArrayList<>();
    List<Integer> shown = bySize.stream().limit(MOST_LINES).sorted().toList();
    for (int compartment : shown) {
      String name = compartments.get(compartment);
      int colour = compartments.size() <= MOST_LINES ? compartment : shown.indexOf(compartment);
      if (banded) {
        layers.add(band(name, colour, x, trajectory, compartment));
      }
      layers.add(new Chart.Line(name, colour, x, column(trajectory, compartment, Estimate::value)));
    }
    List<String> meanings =
        shown.stream()
            .map(compartments::get)
            .filter(name -> !draft.model.description(name).isEmpty())
            .map(name -> name + ": " + draft.model.description(name))
            .toList();
    String caption =
        (meanings.isEmpty() ? "" : String.join("; ", meanings) + ". ")
            + (bySize.size() > MOST_LINES
                ? "The " + MOST_LINES + " largest of " + bySize.size() + " are shown. "
                : "")
            + (banded ? "Shading carries the uncertainty of the fit." : "");
    addChart("trajectory", title, caption.strip(), layers);
  }

  /** A chart of bands and sample paths for each of a few compartments, the infected first. */
  void addFans(Ensemble ensemble, List<String> infectedMembers) {
    List<String> infected = infectedMembers.stream().map(Strata::stem).distinct().toList();
    Trajectory median = drawn(ensemble.median());
    double[] x = positions();
    List<String> shown =
        Stream.concat(infected.stream(), compartments.stream())
            .distinct()
            .limit(MOST_FANS)
            .toList();
    for (String name : shown) {
      int compartment = compartments.indexOf(name);
      List<Chart.Layer> layers = new ArrayList<>();
      layers.add(band("median", 0, x, trajectory, compartment));
      layers.add(band("median", 0, x, median, compartment));
      layers.add(new Chart.Line("median", 0, x, column(median, compartment, Estimate::value)));
      layers.add(new Chart.Line("mean", 1, x, column(trajectory, compartment, Estimate::value)));
      ensemble.paths().stream()
          .limit(MOST_TRACES)
          .forEach(
              path ->
                  layers.add(
                      new Chart.Trace(x, column(drawn(path), compartment, Estimate::value))));
      String caption =
          "At each time, half of the runs lie in the darker band, and "
              + Words.number(100 * draft.level)
              + "% in the lighter. Thin lines are single runs."
              + (compartments.size() > MOST_FANS
                  ? " The tables have all " + compartments.size() + " compartments."
                  : "");
      addChart(
          infected.contains(name) ? "infected" : "trajectory",
          draft.label(name),
          name.equals(shown.get(0)) ? caption : "",
          layers);
    }
    addGroups();
  }

  private void addChart(String topic, String title, String caption, List<Chart.Layer> layers) {
    draft.charts.add(
        new Chart(
            topic,
            title,
            caption,
            times.axis(),
            new Chart.Axis("Number in the compartment", Chart.Scale.FROM_ZERO),
            layers));
  }
}
