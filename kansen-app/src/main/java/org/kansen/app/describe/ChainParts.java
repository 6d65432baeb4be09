package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Table;
import org.kansen.inference.Posterior;
import org.kansen.inference.SamplingOptions;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Sample;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Strata;
import org.kansen.problem.internal.Words;

/** What reports show of Markov chains and their draws. */
final class ChainParts {
  private static final int MOST_CHARTS = 12;
  private static final int MOST_TRACES = 4;
  private static final int BINS = 30;

  private ChainParts() {}

  private static double[] array(List<Double> values) {
    return values.stream().mapToDouble(value -> value).filter(Double::isFinite).toArray();
  }

  /** How much narrower the posterior's middle is than the prior's: 0 if the data taught nothing. */
  static double narrowing(Posterior.Marginal marginal) {
    Estimate before = Sample.median(array(marginal.prior()), 0.8);
    Estimate after = Sample.median(array(marginal.draws()), 0.8);
    return 1 - (after.upper() - after.lower()) / (before.upper() - before.lower());
  }

  static void addCharts(ModelDraft draft, Map<String, Posterior.Marginal> all, int chains) {
    List<Map.Entry<String, Posterior.Marginal>> moving =
        all.entrySet().stream()
            .filter(
                each ->
                    !Double.isNaN(each.getValue().rHat())
                        && !each.getKey().endsWith("log_likelihood")
                        // The model's own R0 is charted under that name.
                        && !each.getKey().equals("derived.R0"))
            .toList();
    moving.stream()
        .limit(MOST_CHARTS)
        .forEach(
            each ->
                draft.charts.add(
                    densities(draft, each.getKey(), each.getValue(), each.equals(moving.get(0)))));
    moving.stream()
        .sorted(Comparator.comparingDouble(each -> -each.getValue().rHat()))
        .limit(MOST_TRACES)
        .forEach(
            each -> {
              List<Double> draws = each.getValue().draws();
              int length = draws.size() / chains;
              int[] shown = Chart.thinned(length, 250);
              draft.charts.add(
                  new Chart(
                          "trace",
                          "The chains of " + each.getKey(),
                          "Chains that have mixed cannot be told apart. R-hat is "
                              + Words.padded(each.getValue().rHat(), 4)
                              + ".",
                          Chart.Axis.of("Draw"),
                          Chart.Axis.of(each.getKey()),
                          IntStream.range(0, Math.min(8, chains))
                              .<Chart.Layer>mapToObj(
                                  chain ->
                                      new Chart.Line(
                                          "chain " + (chain + 1),
                                          chain,
                                          IntStream.of(shown).mapToDouble(i -> i + 1).toArray(),
                                          IntStream.of(shown)
                                              .mapToDouble(i -> draws.get(chain * length + i))
                                              .toArray()))
                              .toList())
                      .placed(Chart.Placing.DIAGNOSTIC));
            });
  }

  /**
   * The posterior's histogram and the prior's density, over somewhat more than the former's range.
   */
  private static Chart densities(
      ModelDraft draft, String name, Posterior.Marginal marginal, boolean captioned) {
    double[] draws = array(marginal.draws());
    double[] prior = array(marginal.prior());
    Estimate range = Sample.median(draws.clone(), 0.995);
    double margin = 0.25 * (range.upper() - range.lower());
    double from =
        Math.max(
            range.lower() - margin,
            DoubleStream.concat(Arrays.stream(draws), Arrays.stream(prior)).min().orElseThrow());
    double to =
        Math.min(
            range.upper() + margin,
            DoubleStream.concat(Arrays.stream(draws), Arrays.stream(prior)).max().orElseThrow());
    double[] edges =
        IntStream.rangeClosed(0, BINS).mapToDouble(i -> from + (to - from) * i / BINS).toArray();
    List<Chart.Layer> layers =
        new ArrayList<>(
            List.of(
                new Chart.Columns(
                    "posterior",
                    0,
                    Arrays.copyOf(edges, BINS),
                    Arrays.copyOfRange(edges, 1, BINS + 1),
                    IntStream.range(0, BINS)
                        .mapToDouble(i -> density(draws, edges[i], edges[i + 1]))
                        .toArray())));
    if (prior.length > 100) {
      double[] sorted = Arrays.stream(prior).sorted().toArray();
      layers.add(
          new Chart.Line(
              "prior", 1, edges, Arrays.stream(edges).map(x -> densityNear(sorted, x)).toArray()));
    }
    return new Chart(
            "posterior",
            "Prior and posterior of " + name,
            captioned ? "Where the two are alike, the data have taught little." : "",
            Chart.Axis.of(draft.label(name)),
            new Chart.Axis("Density", Chart.Scale.FROM_ZERO),
            layers)
        .placed(Chart.Placing.DIAGNOSTIC);
  }

  /** From the nearest draws, so that it holds however far they spread. A tail has fewer near. */
  private static double densityNear(double[] sorted, double x) {
    int last = sorted.length - 1;
    int at = Math.min(last, Math.abs(Arrays.binarySearch(sorted, x) + 1));
    int reach = Math.min(last / 12, Math.max(10, 2 * Math.min(at, last - at) / 3));
    int low = Math.max(0, at - reach);
    int high = Math.min(last, at + reach);
    double spacing = (sorted[high] - sorted[low]) / (high - low);
    return x < sorted[0] - 5 * spacing || x > sorted[last] + 5 * spacing
        ? 0
        : 1 / spacing / sorted.length;
  }

  private static double density(double[] draws, double from, double to) {
    return Arrays.stream(draws).filter(draw -> draw >= from && draw < to).count()
        / (to - from)
        / draws.length;
  }

  static void addTables(
      ModelDraft draft, Map<String, Posterior.Marginal> all, Posterior posterior) {
    draft.tables.add(
        Table.of(
            "diagnostics",
            "Whether the chains have mixed, and what the data added to the prior",
            List.of(
                "name",
                "rhat",
                "ess_bulk",
                "ess_tail",
                "prior",
                "prior.lower",
                "prior.upper",
                "narrowing"),
            all.entrySet().stream()
                .map(
                    each -> {
                      Posterior.Marginal marginal = each.getValue();
                      Estimate prior = Sample.median(array(marginal.prior()), draft.level);
                      return List.<Object>of(
                          each.getKey(),
                          marginal.rHat(),
                          Math.rint(marginal.bulkSize()),
                          Math.rint(marginal.tailSize()),
                          Words.rounded(prior.value(), 3),
                          Words.rounded(prior.lower(), 3),
                          Words.rounded(prior.upper(), 3),
                          Math.rint(100 * narrowing(marginal)) / 100);
                    })
                .toList(),
            true));
    draft.tables.add(
        Table.of(
            "checks",
            "Predictive checks: what the counts give, and what a right model would",
            List.of("check", "found", "expected", "lower", "upper"),
            posterior.checks().stream()
                .map(
                    check ->
                        DoubleStream.of(
                                check.found(),
                                check.expected().value(),
                                check.expected().lower(),
                                check.expected().upper())
                            .<Object>mapToObj(value -> Words.rounded(value, 3))
                            .collect(
                                Collectors.toCollection(
                                    () -> new ArrayList<>(List.<Object>of(check.name())))))
                .<List<Object>>map(List::copyOf)
                .toList(),
            true));
    int size = posterior.logLikelihood().draws().size();
    int length = size / posterior.options().chains();
    draft.tables.add(
        new Table(
            "draws",
            "The posterior draws",
            Stream.concat(Stream.of(".chain", ".iteration", ".draw"), all.keySet().stream())
                .toList(),
            size,
            row ->
                Stream.concat(
                        Stream.<Object>of(
                            Math.floorDiv(row, length) + 1.0, row % length + 1.0, row + 1.0),
                        all.values().stream().map(each -> each.draws().get(row)))
                    .toList(),
            false));
  }

  static void addMethod(ModelDraft draft, Posterior posterior) {
    Posterior.Chains chains = posterior.chains();
    String sampler =
        chains.particles() > 0
            ? "particle marginal Metropolis-Hastings (Andrieu, Doucet and Holenstein 2010)"
            : chains.sampler() == SamplingOptions.Sampler.NUTS
                ? "the no-U-turn sampler (Hoffman and Gelman 2014) on exact gradients"
                : "adaptive Metropolis (Haario, Saksman and Tamminen 2001)";
    draft.method.add(
        "The posterior was sampled by "
            + sampler
            + ": "
            + Words.count(posterior.options().chains(), "chain")
            + " of "
            + Words.count(chains.iterations(), "iteration")
            + " after "
            + Words.number(chains.warmup())
            + " of warm-up, with "
            + Words.count(posterior.logLikelihood().draws().size(), "draw")
            + " kept in all, and an acceptance of "
            + Words.percent(Words.rounded(chains.acceptance(), 2))
            + ". Estimates are medians, with central intervals. R-hat and effective sizes follow"
            + " Vehtari and others (2021).");
    CheckedModel model = CheckedModel.of(posterior.model());
    draft.method.add(
        "The priors, each within its bounds: "
            + Words.list(
                IntStream.of(model.unknowns())
                    .mapToObj(model.parameters()::get)
                    .map(
                        each ->
                            Strata.stem(each.name())
                                + " "
                                + (each.prior() == null
                                    ? "uniform from "
                                        + Words.number(each.lower())
                                        + " to "
                                        + Words.number(each.upper())
                                    : "~ " + each.prior().written()))
                    .distinct()
                    .toList())
            + ".");
    draft.method.add(
        posterior
            .options()
            .chance()
            .map(
                chance ->
                    "Each filter had "
                        + Words.count(chains.particles(), "particle")
                        + ", with which the log-likelihood has a standard deviation of "
                        + Words.number(chains.noise(), 2)
                        + ". The model's curve is what the earlier rows foretold of each count. "
                        + ChanceParts.method(draft, chance, chains.step()))
            .orElse(draft.solverMethod()));
  }
}
