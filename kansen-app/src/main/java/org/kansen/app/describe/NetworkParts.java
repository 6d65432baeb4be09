package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.analysis.CampaignOptions;
import org.kansen.analysis.Connectivity;
import org.kansen.analysis.Transmission;
import org.kansen.analysis.Vaccination;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** What reports say of a model on a network. */
final class NetworkParts {
  private NetworkParts() {}

  /** The graph, and R0 on it. */
  static void addGraph(ModelDraft draft, Connectivity graph) {
    Value r0 = new Value("R0.network", "R0 corrected for the degrees", Estimate.of(graph.r0()));
    Collections.addAll(
        draft.values,
        r0,
        new Value(
            draft.derived("mean_degree"),
            "links that a person has",
            Estimate.of(graph.meanDegree())),
        new Value(
            draft.derived("excess_degree"),
            "further links of one who is reached by a link",
            Estimate.of(graph.excessDegree())),
        Value.share(
            draft.derived("clustering"),
            "share of such a person's pairs of neighbours who are linked",
            graph.clustering()));
    if (r0.estimate().isKnown()) {
      draft.answer.add(
          "On the network "
              + (graph.description().startsWith("the ") ? "of " : "")
              + graph.description()
              + ", R0 corrected for the degrees is "
              + Words.number(graph.r0(), 3)
              + ".");
    }
    draft.tables.add(
        Table.of(
            "degrees",
            "The share of people with each number of links",
            List.of("degree", "share"),
            graph.degrees().entrySet().stream()
                .map(each -> List.<Object>of((double) each.getKey(), each.getValue()))
                .toList(),
            false));
    draft.charts.add(
        0,
        tails(
            "degrees",
            "How many links people have",
            "Links",
            List.of("people"),
            List.of(graph.degrees())));
    draft.method.addAll(graph.notes());
    draft.method.add(
        "The network has "
            + Words.number(graph.people())
            + " people. near(I) is a person's number of neighbours in I, times "
            + Words.number((graph.people() - 1) / graph.meanDegree())
            + ", so that the mean rate of contact is that of even mixing. R0.network is for the"
            + " first run's degrees, with links paired at random (Newman 2002; Ball and Neal 2008):"
            + " a link passes infection at most once, and a case has one link fewer to use.");
  }

  /** The share with at least so many, on two log scales, where a power law is a straight line. */
  private static Chart tails(
      String topic,
      String title,
      String label,
      List<String> names,
      List<Map<Integer, Double>> weights) {
    List<Chart.Layer> layers = new ArrayList<>();
    for (Map<Integer, Double> own : weights) {
      double total = own.values().stream().mapToDouble(weight -> weight).sum();
      double[] x =
          own.entrySet().stream()
              .filter(each -> each.getKey() > 0 && each.getValue() > 0)
              .mapToDouble(Map.Entry::getKey)
              .sorted()
              .toArray();
      double[] y =
          Arrays.stream(x)
              .map(
                  least ->
                      own.entrySet().stream()
                              .filter(each -> each.getKey() >= least)
                              .mapToDouble(Map.Entry::getValue)
                              .sum()
                          / total)
              .toArray();
      if (x.length > 0 || layers.isEmpty()) {
        layers.add(
            new Chart.Line(
                names.get(layers.size()),
                layers.size(),
                x.length > 0 ? x : new double[] {1},
                x.length > 0 ? y : new double[] {Double.NaN}));
      }
    }
    return new Chart(
        topic,
        title,
        "Both scales are logarithmic: a heavy tail is nearly straight, and a light one bends down.",
        new Chart.Axis(label, Chart.Scale.LOG),
        new Chart.Axis("Share with at least so many", Chart.Scale.LOG),
        layers);
  }

  /** Who infected whom. */
  static void addRuns(ModelDraft draft, Transmission transmission, int runs) {
    addGraph(draft, transmission.network());
    Estimate early = transmission.earlyR();
    draft.values.add(
        new Value(
            "R.early",
            "mean number infected by each of a run's first "
                + Words.count(transmission.earlyLimit(), "new case")
                + (runs > 1 ? "; the interval is that of Monte Carlo error" : ""),
            runs > 1 ? early : Estimate.of(early.value())));
    if (transmission.byLink() < 1) {
      draft.values.add(
          Value.share(
              draft.derived("by_link"),
              "share of infections that passed along links, and not by mixing",
              transmission.byLink()));
    }
    List<Transmission.Secondary> rows = transmission.secondary();
    double all = rows.stream().mapToDouble(Transmission.Secondary::cases).sum();
    double first = rows.stream().mapToDouble(Transmission.Secondary::early).sum();
    if (all > 0) {
      draft.values.add(
          new Value(
              draft.derived("most_secondary"),
              "most people whom one case infected",
              Estimate.of(rows.get(rows.size() - 1).infected())));
      draft.charts.add(
          0,
          tails(
              "secondary",
              "How many each case infects",
              "Secondary cases",
              List.of("all cases", "early cases"),
              Stream.<ToDoubleFunction<Transmission.Secondary>>of(
                      Transmission.Secondary::cases, Transmission.Secondary::early)
                  .map(
                      part ->
                          rows.stream()
                              .collect(
                                  Collectors.toMap(
                                      Transmission.Secondary::infected, part::applyAsDouble)))
                  .toList()));
    }
    draft.tables.add(
        Table.of(
            "secondary_cases",
            "Cases by the number whom they infected: all, and the early ones",
            List.of("secondary_cases", "cases", "share", "early_cases", "early_share"),
            rows.stream()
                .map(
                    row ->
                        List.<Object>of(
                            (double) row.infected(),
                            row.cases(),
                            row.cases() / all,
                            row.early(),
                            row.early() / first))
                .toList(),
            false));
    List<Transmission.Case> cases = transmission.cases();
    draft.tables.add(
        new Table(
            "transmissions",
            "Who infected whom" + (runs > 1 ? " in the first run" : ""),
            List.of("t", "infector", "infectee", "route", "generation", "degree"),
            cases.size(),
            k -> {
              Transmission.Case each = cases.get(k);
              return List.of(
                  each.time(),
                  each.infector(),
                  each.person(),
                  each.byLink() ? "link" : each.infector().isEmpty() ? "outside" : "mixing",
                  (double) each.generation(),
                  (double) each.degree());
            },
            false));
    if (cases.size() > 1) {
      draft.charts.add(0, tree(draft, cases.subList(0, Math.min(cases.size(), 80))));
    }
  }

  /** The first cases, each on a row below its infector's. */
  private static Chart tree(ModelDraft draft, List<Transmission.Case> cases) {
    Map<String, Integer> latest = new HashMap<>();
    int[] parents = new int[cases.size()];
    for (int k = 0; k < parents.length; k++) {
      parents[k] = latest.getOrDefault(cases.get(k).infector(), -1);
      latest.put(cases.get(k).person(), k);
    }
    List<Integer> order = new ArrayList<>();
    IntStream.range(0, parents.length)
        .forEach(k -> order.add(parents[k] < 0 ? 0 : order.indexOf(parents[k]), k));
    List<Chart.Layer> layers =
        new ArrayList<>(
            List.of(
                new Chart.Points(
                    "case",
                    cases.stream().mapToDouble(Transmission.Case::time).toArray(),
                    IntStream.range(0, parents.length)
                        .mapToDouble(k -> order.indexOf(k) + 1)
                        .toArray())));
    IntStream.range(0, parents.length)
        .filter(k -> parents[k] >= 0)
        .forEach(
            k ->
                layers.add(
                    new Chart.Trace(
                        new double[] {
                          cases.get(parents[k]).time(), cases.get(k).time(), cases.get(k).time()
                        },
                        new double[] {
                          order.indexOf(parents[k]) + 1,
                          order.indexOf(parents[k]) + 1,
                          order.indexOf(k) + 1
                        })));
    return new Chart(
        "tree",
        "Who infected whom",
        "The first "
            + Words.count(cases.size(), "case")
            + " of the first run. A line runs along from each case, and down to those whom it"
            + " infected.",
        new Chart.Axis("Time of infection (" + draft.unit + "s)", Chart.Scale.FROM_ZERO),
        new Chart.Axis("Case", Chart.Scale.FROM_ZERO),
        layers);
  }

  /** The ways to use a stock of vaccine. */
  static void addVaccination(ModelDraft draft, List<Vaccination> results, CampaignOptions stock) {
    List<String> names = results.stream().map(each -> Words.spelling(each.strategy())).toList();
    List<String> clauses = new ArrayList<>();
    for (Vaccination each : results.subList(1, results.size())) {
      Value averted =
          new Value(
                  "averted." + Words.spelling(each.strategy()),
                  "share of infections averted; the interval is that of Monte Carlo error",
                  each.averted())
              .as(Value.Style.SHARE);
      draft.values.add(averted);
      clauses.add(
          Words.percent(each.averted().value())
              + switch (each.strategy()) {
                case HUBS -> " if they go to hubs";
                case RING ->
                    " in rings, which use "
                        + Words.number(Words.rounded(each.doses(), 3))
                        + " on average";
                default -> " of infections at random";
              });
    }
    if (results.get(1).averted().isKnown()) {
      draft.answer.add(
          "Doses for "
              + Words.percent(stock.coverage())
              + " of people avert "
              + Words.list(clauses)
              + ".");
    }
    draft.leadWith(
        Table.of(
            "vaccination",
            "The same stock, used in three ways; 'large' is the share of runs that infect a tenth"
                + " of people",
            List.of("strategy", "doses", "infections", "lower", "upper", "averted", "large"),
            results.stream()
                .map(
                    each ->
                        List.<Object>of(
                            Words.spelling(each.strategy()),
                            each.doses(),
                            each.infections().value(),
                            each.infections().lower(),
                            each.infections().upper(),
                            each.averted().value(),
                            each.large().value()))
                .toList(),
            true));
    draft.charts.add(
        0,
        new Chart(
            "vaccination",
            "Infections, by who is vaccinated",
            "Means over the runs, with the range of single outbreaks.",
            new Chart.Axis("Infections", Chart.Scale.FROM_ZERO),
            Chart.Axis.of(""),
            List.of(
                new Chart.Ranges(
                    "infections",
                    0,
                    names,
                    results.stream().map(Vaccination::infections).toList()))));
    draft.context.add(
        "A dose protects "
            + Words.percent(stock.efficacy())
            + " of its takers, at once, unless they are already infected. Random doses and those"
            + " for hubs are given before the outbreak, and hubs are known exactly. For rings, "
            + Words.percent(stock.detection())
            + " of cases are found, and all their contacts"
            + (stock.ringDepth() > 1 ? ", and theirs," : "")
            + " are protected "
            + Words.count(stock.ringDelay(), draft.unit)
            + " after they become infectious. The other results are with no vaccine.");
  }
}
