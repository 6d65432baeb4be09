package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.analysis.Extinction;
import org.kansen.analysis.Outcome;
import org.kansen.analysis.Sweep;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.problem.internal.Words;

/** Describes runs over a grid of parameter values. */
public final class SweepReport {
  private static final int MOST_CHARTS = 8;

  /** With more values than this on the second axis, lines give way to a map. */
  private static final int MOST_LINES = 5;

  private record Measure(String name, String label, Function<Sweep.Row, Estimate> of) {}

  private SweepReport() {}

  /** The report of {@code sweep}. */
  public static Report of(Model model, Sweep sweep, double until, Optional<ChanceOptions> chance) {
    ModelDraft draft =
        chance.isEmpty()
            ? new ModelDraft(model)
            : new ModelDraft(model, chance.get().runs() > 1 ? chance.get().level() : Double.NaN);
    draft.rangeOfRuns = chance.isPresent();
    List<Measure> outputs = new ArrayList<>();
    for (Outcome output : sweep.rows().get(0).outputs()) {
      int index = outputs.size();
      outputs.add(
          new Measure(
              output.name(),
              draft.model.description(output.name()).isEmpty()
                  ? output.name()
                  : Words.capitalised(draft.meaning(output.name())),
              row -> row.outputs().get(index).estimate()));
    }
    Measure r0 = new Measure(draft.derived("R0"), "R0 (infections per case)", Sweep.Row::r0);
    Measure infections =
        new Measure(draft.derived("infections"), "New infections", Sweep.Row::infections);
    List<Measure> extinctions = extinctions(draft, sweep);
    List<Measure> columns =
        Stream.of(List.of(r0), outputs, List.of(infections), extinctions)
            .flatMap(List::stream)
            .toList();
    draft.addMain(table(draft, sweep, columns));

    List<Measure> shown = new ArrayList<>(outputs.isEmpty() ? List.of(infections) : outputs);
    draft.answer.add(answer(draft, sweep, shown, chance));
    // Where every outbreak ends, or none does, the chart would be flat.
    extinctions.stream()
        .filter(measure -> !measure.name.endsWith("branching"))
        .filter(
            measure ->
                Arrays.stream(values(sweep, measure, Estimate::value)).distinct().count() > 1)
        .forEach(shown::add);
    if (sweep.rows().stream().map(row -> row.r0().value()).distinct().count() > 1) {
      shown.add(r0);
      crossing(draft, sweep).ifPresent(draft.answer::add);
    }
    shown.stream()
        .limit(MOST_CHARTS)
        .forEach(
            measure ->
                draft.charts.add(
                    chart(
                        draft,
                        sweep,
                        measure,
                        measure.equals(r0)
                            ? "R0"
                            : extinctions.contains(measure) ? measure.name : "output")));
    draft.addParameters(sweep.axes().stream().map(Sweep.Axis::parameter).toArray(String[]::new));
    draft.method.add(
        "The model was run at "
            + Words.count(sweep.rows().size(), "point")
            + ", each for "
            + Words.count(until, draft.unit)
            + ". "
            + chance
                .map(
                    options ->
                        ChanceParts.method(draft, options, sweep.step())
                            + " Each point had "
                            + Words.count(options.runs(), "run")
                            + ", with the same random numbers."
                            + (options.step().isEmpty()
                                    && !model.isDiscrete()
                                    && sweep.step() < 0.25
                                ? " Points with slower rates may have had longer steps."
                                : ""))
                .orElse(draft.solverMethod()));
    if (chance.filter(options -> options.engine() == Engine.NETWORK).isPresent()) {
      draft.context.add(
          "R0 here is on the network, corrected for its degrees. 'explain' says how far that"
              + " holds.");
    } else {
      draft.method.add(ModelDraft.R0_METHOD);
    }
    if (chance.isEmpty()) {
      draft.noteUncertainty();
    }
    return draft.finish("sweep", sweep.warnings());
  }

  private static String answer(
      ModelDraft draft, Sweep sweep, List<Measure> shown, Optional<ChanceOptions> chance) {
    List<String> spans =
        sweep.axes().stream()
            .map(
                axis ->
                    draft.described(axis.parameter())
                        + " goes from "
                        + text(draft, axis, axis.values().get(0))
                        + " to "
                        + text(draft, axis, axis.values().get(axis.values().size() - 1)))
            .toList();
    List<String> ranges =
        shown.stream()
            .limit(3)
            .map(
                measure ->
                    draft.meaning(measure.name)
                        + ", "
                        + span(values(sweep, measure, Estimate::value), sweep.axes().size() == 1))
            .toList();
    String means =
        chance
            .map(options -> ", the means of " + Words.count(options.runs(), "run") + " are")
            .orElse("");
    return "As " + Words.list(spans) + means + ": " + String.join("; ", ranges) + ".";
  }

  private static List<Measure> extinctions(ModelDraft draft, Sweep sweep) {
    return sweep.rows().get(0).extinction().isEmpty()
        ? List.of()
        : List.of(
            new Measure(
                draft.derived("early_extinction"),
                "Chance of dying out early",
                row -> row.extinction().orElseThrow().early()),
            new Measure(
                "early_extinction.branching",
                "",
                row -> Estimate.of(row.extinction().orElseThrow().branching())),
            new Measure(
                draft.derived("extinction"),
                "Chance that nobody is infected at the end",
                row -> row.extinction().orElseThrow().byEnd()));
  }

  private static String text(ModelDraft draft, Sweep.Axis axis, double value) {
    return axis.dates() ? new Times(draft.model.timeline(), 0).date(value) : Words.number(value);
  }

  /**
   * From the first value to the last if those are the extremes of one axis, and else their range.
   */
  private static String span(double[] values, boolean oneAxis) {
    double[] known = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    if (known.length == 0) {
      return "not determined";
    }
    DoubleFunction<String> text = value -> Words.number(Words.rounded(value, 4));
    double first = values[0];
    double last = values[values.length - 1];
    return oneAxis && Math.abs(last - first) >= 0.99 * (known[known.length - 1] - known[0])
        ? "from " + text.apply(first) + " to " + text.apply(last)
        : "between " + text.apply(known[0]) + " and " + text.apply(known[known.length - 1]);
  }

  private static Optional<String> crossing(ModelDraft draft, Sweep sweep) {
    List<Sweep.Row> rows = sweep.rows();
    return IntStream.range(1, sweep.axes().size() == 1 ? rows.size() : 0)
        .filter(i -> rows.get(i - 1).r0().isKnown() && rows.get(i).r0().isKnown())
        .filter(i -> (rows.get(i - 1).r0().value() > 1) != (rows.get(i).r0().value() > 1))
        .mapToObj(
            i ->
                "R0 passes 1 between "
                    + text(draft, sweep.axes().get(0), rows.get(i - 1).values().get(0))
                    + " and "
                    + text(draft, sweep.axes().get(0), rows.get(i).values().get(0))
                    + ".")
        .findFirst();
  }

  private static boolean isBanded(Sweep sweep) {
    return sweep.rows().stream().anyMatch(row -> row.infections().hasInterval());
  }

  /** With chance, R0 and the branching process have no intervals. */
  private static boolean isBanded(ModelDraft draft, Sweep sweep, Measure measure) {
    return draft.rangeOfRuns
        ? sweep.rows().stream().map(measure.of).anyMatch(Estimate::hasInterval)
        : isBanded(sweep);
  }

  private static Table table(ModelDraft draft, Sweep sweep, List<Measure> measures) {
    List<Measure> banded =
        measures.stream().filter(measure -> isBanded(draft, sweep, measure)).toList();
    List<String> columns =
        new ArrayList<>(sweep.axes().stream().map(Sweep.Axis::parameter).toList());
    sweep.axes().stream()
        .filter(Sweep.Axis::dates)
        .forEach(axis -> columns.add(axis.parameter() + ".date"));
    for (Measure measure : measures) {
      columns.addAll(Estimates.headings(measure.name, banded.contains(measure)));
    }
    return new Table(
        "sweep",
        "Each point of the sweep",
        columns,
        sweep.rows().size(),
        index -> {
          Sweep.Row row = sweep.rows().get(index);
          List<Object> cells = new ArrayList<>(row.values());
          for (int k = 0; k < sweep.axes().size(); k++) {
            if (sweep.axes().get(k).dates()) {
              cells.add(text(draft, sweep.axes().get(k), row.values().get(k)));
            }
          }
          for (Measure measure : measures) {
            cells.addAll(Estimates.of(measure.of.apply(row), banded.contains(measure)));
          }
          return cells;
        },
        true);
  }

  private static double[] values(Sweep sweep, Measure measure, ToDoubleFunction<Estimate> part) {
    return sweep.rows().stream().map(measure.of).mapToDouble(part).toArray();
  }

  private static Chart.Axis axis(ModelDraft draft, Sweep.Axis axis) {
    return new Chart.Axis(
        draft.label(axis.parameter()), axis.dates() ? Chart.Scale.DATE : Chart.Scale.LINEAR);
  }

  private static List<Double> positions(ModelDraft draft, Sweep.Axis axis) {
    return axis.dates()
        ? axis.values().stream().map(draft.model.timeline()::epochDay).toList()
        : axis.values();
  }

  private static Chart chart(ModelDraft draft, Sweep sweep, Measure measure, String topic) {
    boolean isR0 = topic.equals("R0");
    boolean banded = isBanded(draft, sweep, measure);
    Sweep.Axis first = sweep.axes().get(0);
    Sweep.Axis last = sweep.axes().get(sweep.axes().size() - 1);
    Chart.Axis across = axis(draft, first);
    double[] values = values(sweep, measure, Estimate::value);
    int lines = values.length / first.values().size();

    String title =
        (isR0 ? "R0" : measure.label)
            + " against "
            + Words.list(sweep.axes().stream().map(Sweep.Axis::parameter).toList());
    if (lines > MOST_LINES) {
      Chart.Axis up = axis(draft, last);
      return new Chart(
          topic,
          title,
          "Darker is higher.",
          across,
          up,
          List.of(new Chart.Cells(positions(draft, first), positions(draft, last), values)));
    }
    double[] x = positions(draft, first).stream().mapToDouble(value -> value).toArray();
    List<Chart.Layer> layers = new ArrayList<>();
    for (int line = 0; line < lines; line++) {
      int offset = line;
      UnaryOperator<double[]> pick =
          all -> IntStream.range(0, x.length).mapToDouble(i -> all[i * lines + offset]).toArray();
      String name =
          sweep.axes().size() == 1
              ? measure.name
              : last.parameter() + " = " + text(draft, last, last.values().get(line));
      if (banded) {
        layers.add(
            new Chart.Band(
                name,
                line,
                x,
                pick.apply(values(sweep, measure, Estimate::lower)),
                pick.apply(values(sweep, measure, Estimate::upper))));
      }
      layers.add(new Chart.Line(name, line, x, pick.apply(values)));
    }
    double[] branching =
        sweep.rows().stream()
            .mapToDouble(row -> row.extinction().map(Extinction::branching).orElse(Double.NaN))
            .toArray();
    if (topic.endsWith("early_extinction") && lines == 1 && !Double.isNaN(branching[0])) {
      layers.add(new Chart.Line("branching process", 1, x, branching));
    }
    if (isR0) {
      layers.add(new Chart.Rule("R0 = 1", false, 1));
    }
    String shading =
        !draft.rangeOfRuns
            ? "Shading carries the uncertainty of the fit."
            : topic.equals("output")
                    && sweep.rows().get(0).outputs().stream()
                        .noneMatch(each -> each.isCondition() && each.name().equals(measure.name))
                ? "Lines are means, and shading holds "
                    + Words.number(100 * draft.level)
                    + "% of the runs."
                : "Shading is the Monte Carlo error.";
    String caption = banded ? shading : "";
    return new Chart(
        topic,
        title,
        caption,
        across,
        new Chart.Axis(measure.label, Chart.Scale.FROM_ZERO),
        layers);
  }
}
