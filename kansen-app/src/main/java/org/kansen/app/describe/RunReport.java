package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.kansen.analysis.Outcome;
import org.kansen.analysis.Run;
import org.kansen.analysis.Trajectory;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.problem.internal.Words;

/** Describes a deterministic run. */
public final class RunReport {
  private static final int MOST_LINES = 8;

  /** A compartment that peaks below this share of the largest gets a chart at its own scale. */
  private static final double SMALL = 0.25;

  private final ModelDraft draft;
  private final Trajectory trajectory;
  private final Times times;
  private final boolean banded;

  private RunReport(Model model, Trajectory trajectory) {
    draft = new ModelDraft(model);
    this.trajectory = trajectory;
    times = new Times(model.timeline(), trajectory.time(trajectory.size() - 1));
    banded = trajectory.at(0, 0).hasInterval();
  }

  /** The report of {@code run}. */
  public static Report of(Model model, Run run) {
    RunReport report = new RunReport(model, run.trajectory());
    ModelDraft draft = report.draft;
    report.addValues(run);
    report.addTables();
    report.addCharts();
    draft.addParameters();
    draft.method.add(
        ModelDraft.SOLVER_METHOD
            + " This run took "
            + Words.count(run.steps(), "step")
            + (run.stiffSteps() == 0
                ? "."
                : ", " + Words.number(run.stiffSteps()) + " of them by the stiff method."));
    draft.noteUncertainty();
    return draft.finish("run", run.warnings());
  }

  private void addValues(Run run) {
    List<String> clauses = new ArrayList<>();
    for (Outcome output : run.outputs()) {
      Value value =
          new Value(output.name(), draft.model.description(output.name()), output.estimate());
      String date =
          output.isTime() && output.estimate().isKnown()
              ? times.date(output.estimate().value())
              : "";
      draft.values.add(date.isEmpty() ? value : times.dated(value));
      clauses.add(
          draft.meaning(output.name())
              + ", "
              + draft.phrase(value)
              + (date.isEmpty() ? "" : ", on " + date));
    }
    Value infections =
        new Value(draft.derived("infections"), "new infections during the run", run.infections());
    draft.values.add(infections);
    run.unmet()
        .forEach(
            (flow, unused) ->
                draft.values.add(
                    new Value(
                        "unmet." + flow,
                        "moves unused because the source was empty",
                        Estimate.of(unused))));
    String results =
        clauses.isEmpty()
            ? "new infections, " + draft.phrase(infections)
            : String.join("; ", clauses.subList(0, Math.min(3, clauses.size())));
    draft.answer.add("Up to " + times.phrase(times.last()) + ": " + results + ".");
  }

  private void addTables() {
    draft.tables.add(table("trajectory", "Compartments over time", Estimate::value, true));
    if (banded) {
      draft.tables.add(
          table(
              "trajectory_lower",
              "Lower end of each compartment's interval",
              Estimate::lower,
              false));
      draft.tables.add(
          table(
              "trajectory_upper",
              "Upper end of each compartment's interval",
              Estimate::upper,
              false));
    }
  }

  private Table table(
      String name, String title, ToDoubleFunction<Estimate> part, boolean prominent) {
    List<String> compartments = trajectory.compartments();
    List<String> columns = new ArrayList<>();
    for (String own : times.timeline().isDated() ? List.of("t", "date") : List.of("t")) {
      columns.add(compartments.contains(own) ? "derived." + own : own);
    }
    columns.addAll(compartments);
    return new Table(
        name,
        title,
        columns,
        trajectory.size(),
        row -> {
          List<Object> cells = new ArrayList<>(List.of(trajectory.time(row)));
          if (times.timeline().isDated()) {
            cells.add(times.date(trajectory.time(row)));
          }
          for (int i = 0; i < compartments.size(); i++) {
            cells.add(part.applyAsDouble(trajectory.at(row, i)));
          }
          return cells;
        },
        prominent);
  }

  private double[] column(int compartment, ToDoubleFunction<Estimate> part) {
    double[] values = new double[trajectory.size()];
    Arrays.setAll(values, row -> part.applyAsDouble(trajectory.at(row, compartment)));
    return values;
  }

  private void addCharts() {
    double[] peaks = new double[trajectory.compartments().size()];
    Arrays.setAll(peaks, i -> Arrays.stream(column(i, Estimate::value)).max().orElse(0));
    List<Integer> bySize =
        IntStream.range(0, peaks.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -peaks[i]))
            .toList();
    List<Integer> small =
        bySize.stream()
            .filter(i -> peaks[i] > 0 && peaks[i] < SMALL * peaks[bySize.get(0)])
            .toList();
    addChart("Compartments over time", bySize);
    if (!small.isEmpty()) {
      addChart("The smaller compartments, enlarged", small);
      if (peaks[small.get(0)] < 0.02 * peaks[bySize.get(0)] && small.size() == peaks.length - 1) {
        // The first chart is then only flat lines.
        Collections.reverse(draft.charts);
      }
    }
  }

  private void addChart(String title, List<Integer> bySize) {
    double[] x = new double[trajectory.size()];
    Arrays.setAll(x, row -> times.position(trajectory.time(row)));
    List<Chart.Layer> layers = new ArrayList<>();
    List<Integer> shown = bySize.stream().limit(MOST_LINES).sorted().toList();
    for (int compartment : shown) {
      String name = trajectory.compartments().get(compartment);
      int colour =
          trajectory.compartments().size() <= MOST_LINES ? compartment : shown.indexOf(compartment);
      if (banded) {
        layers.add(
            new Chart.Band(
                name,
                colour,
                x,
                column(compartment, Estimate::lower),
                column(compartment, Estimate::upper)));
      }
      layers.add(new Chart.Line(name, colour, x, column(compartment, Estimate::value)));
    }
    List<String> meanings =
        shown.stream()
            .map(trajectory.compartments()::get)
            .filter(name -> !draft.model.description(name).isEmpty())
            .map(name -> name + ": " + draft.model.description(name))
            .toList();
    String caption =
        (meanings.isEmpty() ? "" : String.join("; ", meanings) + ". ")
            + (bySize.size() > MOST_LINES
                ? "The " + MOST_LINES + " largest of " + bySize.size() + " are shown. "
                : "")
            + (banded ? "Shading carries the uncertainty of the fit." : "");
    draft.charts.add(
        new Chart(
            "trajectory",
            title,
            caption.strip(),
            times.axis(),
            new Chart.Axis("Number in the compartment", Chart.Scale.FROM_ZERO),
            layers));
  }
}
