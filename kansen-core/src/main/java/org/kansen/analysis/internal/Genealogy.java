package org.kansen.analysis.internal;

import java.util.AbstractList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kansen.analysis.Connectivity;
import org.kansen.analysis.Transmission;
import org.kansen.data.internal.Links;
import org.kansen.engine.internal.network.Cases;
import org.kansen.engine.internal.network.Graph;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Matrices;
import org.kansen.math.internal.Quantiles;
import org.kansen.model.internal.CheckedModel;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

/** Gathers who infected whom, over runs on a network. */
final class Genealogy {
  /** A run's graph and cases, which are kept of the first run only. */
  record Portrait(Connectivity network, List<Transmission.Case> cases) {}

  /** A run's counts, without its people. */
  record Counts(
      Map<Integer, int[]> secondary,
      double infections,
      double byLink,
      double unfinished,
      int earlyLimit,
      Optional<Portrait> portrait) {
    static Counts of(Cases cases, Optional<Portrait> portrait) {
      return new Counts(
          cases.secondary,
          cases.infections(),
          cases.byLink(),
          cases.unfinished(),
          cases.earlyLimit,
          portrait);
    }
  }

  private final Map<Integer, double[]> secondary = new TreeMap<>();
  private Optional<Portrait> first = Optional.empty();
  private int earlyLimit;
  private double infections;
  private double byLink;
  private double unfinished;

  /** A run's cases by name. Each is made when it is read, as there may be millions. */
  static List<Transmission.Case> listed(CheckedModel model, Graph graph, Cases cases) {
    Links links = Objects.requireNonNull(model.script().habitat().network()).links();
    List<String> names = links == null ? List.of() : links.names();
    IntFunction<String> name =
        person ->
            person == Cases.NOBODY
                ? ""
                : person < names.size()
                    ? names.get(person)
                    : (links == null ? "" : "unlinked ") + (person + 1 - names.size());
    int[] latest = new int[graph.size()];
    int[] generations = new int[cases.listed()];
    for (int k = 0; k < generations.length; k++) {
      generations[k] = cases.infector(k) == Cases.NOBODY ? 0 : latest[cases.infector(k)] + 1;
      latest[cases.person(k)] = generations[k];
    }
    int[] degrees =
        IntStream.range(0, generations.length).map(k -> graph.degree(cases.person(k))).toArray();
    return new AbstractList<>() {
      @Override
      public Transmission.Case get(int k) {
        return new Transmission.Case(
            cases.time(Objects.checkIndex(k, size())),
            name.apply(cases.person(k)),
            name.apply(cases.infector(k)),
            cases.isLinked(k),
            generations[k],
            degrees[k]);
      }

      @Override
      public int size() {
        return generations.length;
      }
    };
  }

  void add(Counts run) {
    run.secondary.forEach(
        (number, own) ->
            secondary.merge(
                number, new double[] {own[0], own[1]}, (a, b) -> Matrices.plus(a, 1, b)));
    infections += run.infections;
    byLink += run.byLink;
    unfinished += run.unfinished;
    earlyLimit = run.earlyLimit;
    first = first.or(run::portrait);
  }

  /** The result. What is doubtful in it is added to a list. */
  Transmission transmission(double level, List<Problem> warnings) {
    Connectivity graph = first.orElseThrow().network;
    warnings.addAll(graph.warnings());
    List<Transmission.Secondary> rows =
        secondary.entrySet().stream()
            .map(
                each ->
                    new Transmission.Secondary(
                        each.getKey(), each.getValue()[0], each.getValue()[1]))
            .toList();
    if (unfinished > 0.05 * rows.stream().mapToDouble(Transmission.Secondary::cases).sum()) {
      warnings.add(
          new Problem(
              Code.UNFINISHED_OUTBREAK,
              "the counts of secondary cases leave out those who are still infected at the end, so"
                  + " they lack the longest illnesses and are too low",
              "run for longer"));
    }
    double early = rows.stream().mapToDouble(Transmission.Secondary::early).sum();
    double mean = rows.stream().mapToDouble(row -> row.early() * row.infected()).sum() / early;
    double error =
        Quantiles.normal((1 + level) / 2)
            * Math.sqrt(
                rows.stream()
                        .mapToDouble(row -> row.early() * Math.pow(row.infected() - mean, 2))
                        .sum()
                    / (early - 1)
                    / early);
    return new Transmission(
        graph,
        first.orElseThrow().cases,
        rows,
        earlyLimit,
        new Estimate(mean, Math.max(0, mean - error), mean + error),
        byLink / infections);
  }
}
