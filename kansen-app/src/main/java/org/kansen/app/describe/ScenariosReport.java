package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.analysis.Comparison;
import org.kansen.analysis.OutputThreshold;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.engine.ChanceOptions;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.model.internal.Scenario;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Describes scenarios beside their baseline. */
public final class ScenariosReport {
  private static final int MOST_CHARTS = 6;
  private static final int MOST_CURVES = 8;

  private final ModelDraft draft;
  private final Comparison comparison;
  private final List<Comparison.Scenario> others;
  private final List<String> names;
  private final Times times;
  private final boolean banded;

  private ScenariosReport(Model model, Comparison comparison, Optional<ChanceOptions> chance) {
    this.comparison = comparison;
    banded = comparison.runs() > 1;
    draft =
        new ModelDraft(
            model,
            banded
                ? chance.map(ChanceOptions::level).orElse(model.level().orElse(Double.NaN))
                : Double.NaN);
    others = comparison.scenarios().subList(1, comparison.scenarios().size());
    List<Comparison.Result> results = comparison.scenarios().get(0).results();
    names =
        IntStream.range(0, results.size())
            .mapToObj(
                i ->
                    i == results.size() - 1
                        ? draft.derived("infections")
                        : results.get(i).outcome().name())
            .toList();
    times = new Times(model.timeline(), comparison.times().get(comparison.times().size() - 1));
  }

  /** The report of {@code scenarios}, with any thresholds by their scenarios' names. */
  public static Report of(
      Model model,
      Comparison comparison,
      Optional<ChanceOptions> chance,
      Map<String, List<OutputThreshold>> thresholds) {
    ScenariosReport report = new ScenariosReport(model, comparison, chance);
    ModelDraft draft = report.draft;
    report.addValues();
    report.addCharts();
    report.addTables();
    List<Problem> warnings = new ArrayList<>(comparison.warnings());
    // A parameter that only some scenarios read has nothing to say in the others.
    Predicate<OutputThreshold> moves =
        each -> each.results().stream().filter(Double::isFinite).distinct().count() > 1;
    thresholds.forEach(
        (scenario, own) ->
            own.stream()
                .filter(
                    each ->
                        moves.test(each)
                            || (scenario.equals(Scenario.BASELINE)
                                && thresholds.values().stream()
                                    .map(alike -> alike.get(own.indexOf(each)))
                                    .noneMatch(moves)))
                .forEach(
                    each ->
                        warnings.addAll(
                            LimitParts.add(
                                draft, each, scenario.equals(Scenario.BASELINE) ? "" : scenario))));
    draft.addParameters();
    draft.method.add(
        chance
            .map(
                options ->
                    ChanceParts.method(draft, options, comparison.step())
                        + " Each scenario had "
                        + Words.count(comparison.runs(), "run")
                        + ", with the same random numbers. Results are means, and intervals hold "
                        + Words.percent(options.level())
                        + " of the runs.")
            .orElse(draft.solverMethod()));
    draft.method.add(
        comparison.draws() > 1
            ? "Every scenario was run on the same "
                + comparison.draws()
                + " values of the unknowns, and differences were taken pair by pair. What a"
                + " scenario itself changes is taken as certain."
            : "The parameters are taken as certain; --using carries a fit's uncertainty.");
    return draft.finish("scenarios", warnings);
  }

  private String meaning(int index) {
    return index == names.size() - 1 ? "infections" : draft.meaning(names.get(index));
  }

  private static Estimate averted(Comparison.Result result) {
    Estimate difference = result.difference();
    return new Estimate(0 - difference.value(), 0 - difference.upper(), 0 - difference.lower());
  }

  /** The infections, and then the outputs that are amounts. A time cannot be averted. */
  private IntStream amounts() {
    return IntStream.concat(IntStream.of(names.size() - 1), IntStream.range(0, names.size() - 1))
        .filter(i -> !others.get(0).results().get(i).outcome().isTime());
  }

  private void addValues() {
    List<Comparison.Result> baseline = comparison.scenarios().get(0).results();
    IntStream.range(0, names.size())
        .forEach(
            i ->
                draft.values.add(
                    new Value(
                        names.get(i),
                        meaning(i).equals(names.get(i))
                            ? "at baseline"
                            : meaning(i) + ", at baseline",
                        baseline.get(i).outcome().estimate())));
    int[] spoken =
        amounts()
            .filter(
                i ->
                    others.stream()
                        .anyMatch(each -> each.results().get(i).difference().value() != 0))
            .limit(3)
            .toArray();
    for (Comparison.Scenario scenario : others) {
      List<String> clauses = new ArrayList<>();
      amounts()
          .forEach(
              i -> {
                Comparison.Result result = scenario.results().get(i);
                Value value =
                    new Value(
                        "averted." + names.get(i) + "[" + scenario.name() + "]",
                        "",
                        averted(result));
                draft.values.add(
                    banded && !Double.isNaN(result.shareBelow())
                        ? value.with("chance_lower", result.shareBelow())
                        : value);
                boolean fewer = result.difference().value() <= 0;
                if (IntStream.of(spoken).anyMatch(own -> own == i)) {
                  clauses.add(
                      (fewer ? "lowers " : "raises ")
                          + meaning(i)
                          + " by "
                          + draft.phrase(
                              new Value("", "", fewer ? averted(result) : result.difference())));
                }
              });
      if (others.indexOf(scenario) < 3) {
        draft.answer.add(
            (scenario.equals(others.get(0))
                    ? "Up to " + times.phrase(times.last()) + ", against the baseline, "
                    : "")
                + Words.quote(scenario.name())
                + " "
                + (clauses.isEmpty() ? "changes no amount" : Words.list(clauses))
                + ".");
      }
      draft.context.add(scenario.name() + ": " + draft.model.scenarios().get(scenario.name()));
    }
  }

  private void addCharts() {
    double[] x = comparison.times().stream().mapToDouble(times::position).toArray();
    for (String curve : others.get(0).curves().keySet()) {
      Map<String, List<Estimate>> curves = new LinkedHashMap<>();
      comparison.scenarios().stream()
          .limit(MOST_CURVES)
          .forEach(
              each -> curves.put(each.name(), Objects.requireNonNull(each.curves().get(curve))));
      draft.charts.add(
          new Chart(
              "course",
              draft.label(curve) + " in each scenario",
              banded
                  ? "Bands that overlap may still differ in every pair of runs; the bars show that."
                  : "",
              times.axis(),
              new Chart.Axis("Number in the compartments", Chart.Scale.FROM_ZERO),
              Estimates.curves(x, curves)));
    }
    amounts()
        .filter(
            i -> others.stream().anyMatch(each -> each.results().get(i).difference().value() != 0))
        .limit(MOST_CHARTS)
        .forEach(
            i ->
                draft.charts.add(
                    new Chart(
                        "averted",
                        "Averted: " + meaning(i),
                        "The baseline less each scenario"
                            + (banded
                                ? ", with the " + Words.number(100 * draft.level) + "% interval."
                                : "."),
                        new Chart.Axis("Averted", Chart.Scale.FROM_ZERO),
                        Chart.Axis.of(""),
                        List.of(
                            new Chart.Ranges(
                                "averted",
                                0,
                                others.stream().map(Comparison.Scenario::name).toList(),
                                others.stream()
                                    .map(each -> averted(each.results().get(i)))
                                    .toList())))));
  }

  private void addTables() {
    List<String> columns = new ArrayList<>(List.of(draft.derived("scenario")));
    names.forEach(name -> columns.addAll(Estimates.headings(name, banded)));
    names.forEach(name -> columns.addAll(Estimates.headings(name + ".difference", banded)));
    draft.addMain(
        Table.of(
            "scenarios",
            "Each scenario, and its difference from the baseline",
            columns,
            comparison.scenarios().stream()
                .map(
                    scenario ->
                        Stream.of(
                                Stream.<Object>of(scenario.name()),
                                scenario.results().stream()
                                    .flatMap(
                                        result ->
                                            Estimates.of(result.outcome().estimate(), banded)
                                                .stream()),
                                scenario.results().stream()
                                    .flatMap(
                                        result ->
                                            Estimates.of(result.difference(), banded).stream()))
                            .flatMap(part -> part)
                            .toList())
                .toList(),
            true));
    List<String> headings = new ArrayList<>(List.of("scenario", "t", "date"));
    others
        .get(0)
        .curves()
        .keySet()
        .forEach(curve -> headings.addAll(Estimates.headings(curve, banded)));
    int rows = comparison.times().size();
    draft.tables.add(
        new Table(
            "courses",
            "Each scenario over time",
            headings,
            rows * comparison.scenarios().size(),
            index -> {
              Comparison.Scenario scenario = comparison.scenarios().get(index / rows);
              double time = comparison.times().get(index % rows);
              return Stream.concat(
                      Stream.<Object>of(scenario.name(), time, times.date(time)),
                      scenario.curves().values().stream()
                          .flatMap(curve -> Estimates.of(curve.get(index % rows), banded).stream()))
                  .toList();
            },
            false));
  }
}
