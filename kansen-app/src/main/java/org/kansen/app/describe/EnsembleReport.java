package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.kansen.analysis.CampaignOptions;
import org.kansen.analysis.Ensemble;
import org.kansen.analysis.Extinction;
import org.kansen.analysis.Reproduction;
import org.kansen.analysis.Vaccination;
import org.kansen.analysis.internal.Structure;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Sample;
import org.kansen.model.Model;
import org.kansen.problem.internal.Words;

/** Describes runs with chance. */
public final class EnsembleReport {
  private static final int MOST_HISTOGRAMS = 6;
  private static final int MOST_BINS = 40;

  /** If more than this share of runs go each way, a mean over them all describes none of them. */
  private static final double MIXED = 0.02;

  private final ModelDraft draft;
  private final Ensemble ensemble;
  private final Ensemble.Runs runs;
  private final TrajectoryParts course;

  private EnsembleReport(Model model, Ensemble ensemble, ChanceOptions options) {
    this.ensemble = ensemble;
    runs = ensemble.runs();
    draft = new ModelDraft(model, runs.size() > 1 ? options.level() : Double.NaN);
    course = new TrajectoryParts(draft, ensemble.mean());
  }

  /** The report of {@code run} with an engine that has chance. */
  public static Report of(
      Model model,
      Structure structure,
      Ensemble ensemble,
      Optional<Reproduction> reproduction,
      ChanceOptions options,
      Optional<Map.Entry<CampaignOptions, List<Vaccination>>> vaccination) {
    EnsembleReport report = new EnsembleReport(model, ensemble, options);
    ModelDraft draft = report.draft;
    draft.method.add(
        ChanceParts.method(draft, options, ensemble.step())
            + (ensemble.stepError() > 1e-3
                ? " Shorter steps would move the infections, or a compartment's peak or mean, by up"
                    + " to about "
                    + Words.percent(Words.rounded(ensemble.stepError(), 2))
                    + "."
                : ""));
    if (ensemble.runs().size() == 1) {
      report.describeOne(
          options.engine() != Engine.SDE || options.demographicNoise() || model.hasNoise());
    } else {
      report.describeMany(structure.infected());
    }
    RunReport.addUnmet(draft, ensemble.unmet());
    ensemble
        .spatial()
        .ifPresent(own -> SpaceParts.addRun(draft, own, report.course.times, options.runs()));
    ensemble.transmission().ifPresent(own -> NetworkParts.addRuns(draft, own, options.runs()));
    vaccination.ifPresent(own -> NetworkParts.addVaccination(draft, own.getValue(), own.getKey()));
    reproduction.ifPresent(own -> ReproductionParts.add(draft, own, true));
    report.addRuns();
    draft.addParameters();
    return draft.finish("run", ensemble.warnings());
  }

  private String addValues() {
    return course.times.phrase(course.times.last())
        + (runs.size() > 1 ? ", the means are: " : ": ")
        + RunReport.addValues(draft, course.times, ensemble.outputs(), ensemble.infections());
  }

  private void describeOne(boolean hasChance) {
    draft.answer.add("In one run up to " + addValues() + ".");
    if (hasChance) {
      draft.answer.add("Another seed gives another outbreak; --runs 1000 shows how they vary.");
    }
    course.addTables("Compartments over time");
    course.addLines();
  }

  private void describeMany(List<String> infected) {
    draft.rangeOfRuns = true;
    draft.answer.add("Over " + Words.count(runs.size(), "run") + " up to " + addValues() + ".");
    course.addFans(ensemble, infected);
    int results = ensemble.outputs().size() + 1;
    for (int i = 0; i < results; i++) {
      double[] values = values(i, run -> true);
      Value value = draft.values.get(i);
      if (i < MOST_HISTOGRAMS && value.estimate().isKnown() && value.style() != Value.Style.SHARE) {
        histogram(value, values).ifPresent(draft.charts::add);
      }
      double mean = value.estimate().value();
      double squares = Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum();
      draft.values.set(
          i,
          value
              .with("median", new Sample(values).quantile(0.5))
              .with("standard_error", Math.sqrt(squares / (values.length - 1) / values.length)));
    }
    ensemble.extinction().ifPresent(extinction -> addExtinction(extinction, results));
    course.addTables("Mean of each compartment over time");
    course.addTables(ensemble);
    draft.method.add(
        "Each result is a mean over the runs. Its interval holds "
            + Words.number(100 * draft.level)
            + "% of the runs, so it shows what chance can do to one outbreak, and not how precise"
            + " the mean is.");
  }

  /** One result, in the chosen runs that have it. The infections follow the outputs. */
  private double[] values(int result, IntPredicate chosen) {
    double[] values = new double[runs.size()];
    int count = 0;
    for (int run = 0; run < runs.size(); run++) {
      values[count] = result(run, result);
      count += chosen.test(run) && !Double.isNaN(values[count]) ? 1 : 0;
    }
    return count == values.length ? values : Arrays.copyOf(values, count);
  }

  private double result(int run, int result) {
    return result < ensemble.outputs().size() ? runs.output(run, result) : runs.infections(run);
  }

  private void addExtinction(Extinction extinction, int results) {
    double early = extinction.early().value();
    boolean apart =
        extinction.branching() < extinction.early().lower() - 0.03
            || extinction.branching() > extinction.early().upper() + 0.03;
    if (early > 0) {
      draft.answer.add(
          "Infection dies out early in "
              + Words.percent(early)
              + " of the runs"
              + (Double.isNaN(extinction.branching())
                  ? "."
                  : "; a branching process gives "
                      + Words.percent(extinction.branching())
                      + (apart ? ", but assumes steady rates and a large population." : ".")));
    }
    if (early > MIXED && early < 1 - MIXED) {
      List<List<Object>> rows = new ArrayList<>();
      for (int i = 0; i < results; i++) {
        Sample sample = new Sample(values(i, run -> !runs.diedOutEarly(run)));
        Estimate estimate = sample.around(sample.mean(), draft.level);
        rows.add(
            List.of(
                draft.values.get(i).name(), estimate.value(), estimate.lower(), estimate.upper()));
      }
      draft.answer.add(
          "The means mix those with the outbreaks that take off, which have a table of their own.");
      draft.tables.add(
          Table.of(
              "major_outbreaks",
              "In the runs that do not die out early",
              List.of("name", "mean", "lower", "upper"),
              rows,
              true));
    }
    ChanceParts.extinction(draft, extinction).stream()
        .filter(
            value ->
                !value.name().endsWith(".branching")
                    || (ensemble.spatial().isEmpty() && ensemble.transmission().isEmpty()))
        .forEach(draft.values::add);
  }

  private Optional<Chart> histogram(Value value, double[] values) {
    var range = Arrays.stream(values).summaryStatistics();
    double span = range.getMax() - range.getMin();
    if (!(span > 1e-9 * Math.abs(range.getMax()))) {
      return Optional.empty();
    }
    // Values on a grid, as counts are, get the same number of its points in each column.
    double grain =
        Arrays.stream(values).allMatch(x -> x == Math.rint(x))
            ? 1
            : grain(values, range.getMin(), span);
    double width =
        grain > 0
            ? grain * Math.ceil((span / grain + 1) / MOST_BINS)
            : span / MOST_BINS * (1 + 1e-12);
    double first = range.getMin() - grain / 2;
    double[] heights = new double[(int) ((range.getMax() - first) / width) + 1];
    for (double x : values) {
      heights[(int) ((x - first) / width)] += 100.0 / values.length;
    }
    double[] edges =
        IntStream.rangeClosed(0, heights.length).mapToDouble(i -> first + i * width).toArray();
    return Optional.of(
        new Chart(
            "distribution",
            "How the runs vary: " + value.name(),
            "",
            new Chart.Axis(
                value.label().isEmpty() ? value.name() : Words.capitalised(value.label()),
                Chart.Scale.LINEAR),
            new Chart.Axis("Share of runs (%)", Chart.Scale.FROM_ZERO),
            List.of(
                new Chart.Columns(
                    "% of runs",
                    0,
                    Arrays.copyOf(edges, heights.length),
                    Arrays.copyOfRange(edges, 1, edges.length),
                    heights))));
  }

  /** The spacing of a coarse grid that all values lie on, or 0 if there is none. */
  private static double grain(double[] values, double lowest, double span) {
    double[] some = Arrays.stream(values).limit(2000).sorted().toArray();
    double gap =
        IntStream.range(1, some.length)
            .mapToDouble(i -> some[i] - some[i - 1])
            .filter(d -> d > 1e-9 * span)
            .min()
            .orElse(span);
    boolean even =
        Arrays.stream(some)
            .map(x -> (x - lowest) / gap)
            .allMatch(k -> Math.abs(k - Math.rint(k)) < 1e-6);
    return even ? gap : 0;
  }

  private void addRuns() {
    List<String> columns = new ArrayList<>(List.of(draft.derived("run")));
    ensemble.outputs().forEach(output -> columns.add(output.name()));
    columns.add(draft.derived("infections"));
    boolean counted = ensemble.extinction().filter(each -> each.early().isKnown()).isPresent();
    columns.addAll(counted ? List.of(draft.derived("early_extinction")) : List.of());
    IntFunction<List<Object>> row =
        run -> {
          List<Object> cells = new ArrayList<>(List.of(run + 1.0));
          for (int i = 0; i <= ensemble.outputs().size(); i++) {
            cells.add(result(run, i));
          }
          cells.addAll(counted ? List.of(runs.diedOutEarly(run) ? 1.0 : 0.0) : List.of());
          return cells;
        };
    draft.tables.add(
        new Table("runs", "The results of each run", columns, runs.size(), row, false));
  }
}
