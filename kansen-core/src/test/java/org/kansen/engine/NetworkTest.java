package org.kansen.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Models.KANSEN;
import static org.kansen.engine.NetworkModels.FEW;
import static org.kansen.engine.NetworkModels.LINKED;
import static org.kansen.engine.NetworkModels.SIR;
import static org.kansen.engine.NetworkModels.run;
import static org.kansen.engine.NetworkModels.runs;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Chances;
import org.kansen.Models;
import org.kansen.analysis.Connectivity;
import org.kansen.analysis.Ensemble;
import org.kansen.analysis.Transmission;
import org.kansen.model.Model;
import org.kansen.problem.Code;

/** The network engine, its graphs and their R0. */
class NetworkTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5 * S * near(I) / N",
        "S * (0.3 * near(I) + 0.2 * I) / N",
        "0.5 * S * near(I) / near(S + I + R)",
        "0.5 * (1 + sin(t)) * S * near(I) / (S + I + R)",
        "if(t < 4, 0.8, 0.1) * S * near(I) / N",
        "0.5 * S * near(I) / N; flow S -> R at 1.5",
        "0.5 * S * near(I) / N; event at 3: move 8 from S to R",
        "b * S * near(I) / N; parameter b = 0.8; event when I > 4: set b = 0.1",
        "0.5 * S * near(I) / N; flow R -> S after erlang(stages=2, mean=4); flow I -> at 0.05 * I"
      })
  @Tag("long")
  void aCompleteGraphIsTheExactEngine(String rate) {
    String model =
        "parameter N = 25; compartment I = 2; network complete(); output top = peak(I); output"
            + " usual = mean(I)"
            + SIR
            + rate;
    Ensemble linked = Chances.run(model, 15, runs(4000));
    Ensemble mixed = Chances.run(model, 15, ChanceOptions.of(Engine.EXACT, 20_000).withSeed(2));
    for (int k = 0; k < 3; k++) {
      double[] own = Chances.outputs(linked, k);
      assertThat(Chances.mean(own))
          .isCloseTo(
              Chances.mean(Chances.outputs(mixed, k)),
              within(4 * Math.sqrt(1.2 * Chances.variance(own) / own.length)));
      assertThat(Chances.variance(own))
          .isCloseTo(Chances.variance(Chances.outputs(mixed, k)), withinPercentage(12));
    }
    assertThat(Models.codes(mixed.warnings())).contains(Code.NETWORK_LEFT_OUT);
    mixed
        .unmet()
        .forEach(
            (flow, unused) ->
                assertThat(linked.unmet().get(flow))
                    .isCloseTo(unused, within(0.01 + 0.1 * unused)));
  }

  /** The share of people with k links, in each of the graphs below. */
  private static double share(String graph, int k) {
    return switch (graph) {
      case "regular(degree=5)" -> k == 5 ? 1 : 0;
      case "random(degree=6)" -> Math.exp(k * Math.log(6) - 6 - LogGamma.value(k + 1));
      case "negbin(mean=6, k=1.5)" ->
          Math.exp(
              LogGamma.value(k + 1.5)
                  - LogGamma.value(1.5)
                  - LogGamma.value(k + 1)
                  + 1.5 * Math.log(0.2)
                  + k * Math.log(0.8));
      default -> Map.of(1, 0.3, 4, 0.5, 20, 0.2).getOrDefault(k, 0.0);
    };
  }

  /** Bond percolation (Newman 2002): u is the chance that a link does not bring infection. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "regular(degree=5)",
        "random(degree=6)",
        "negbin(mean=6, k=1.5)",
        "from \"d.csv\""
      })
  void theFinalSizeIsThatOfPercolation(String graph) {
    Model model =
        Models.model(
            "parameter N = 30000; compartment I = 30; network "
                + graph
                + LINKED.replace("0.4", "0.7"),
            "d.csv",
            "degree,share / 1,0.3 / 4,0.5 / 20,0.2");
    Ensemble runs = KANSEN.run(model, 2000, 2000, runs(12));
    double[] shares = IntStream.range(0, 200).mapToDouble(k -> share(graph, k)).toArray();
    double mean = IntStream.range(0, 200).mapToDouble(k -> k * shares[k]).sum();
    double passes = 0.7 / mean / (0.7 / mean + 0.2);
    double spared =
        DoubleStream.iterate(
                0,
                u ->
                    1
                        - passes
                        + passes
                            * 0.999
                            * IntStream.range(1, 200)
                                .mapToDouble(k -> k * shares[k] * Math.pow(u, k - 1))
                                .sum()
                            / mean)
            .skip(500)
            .findFirst()
            .orElseThrow();
    Chances.assertMean(
        Chances.outputs(runs, 0),
        1
            - 0.999
                * IntStream.range(0, 200).mapToDouble(k -> shares[k] * Math.pow(spared, k)).sum());
    assertThat(runs.transmission().orElseThrow().network().r0())
        .isCloseTo(
            passes * IntStream.range(0, 200).mapToDouble(k -> k * (k - 1) * shares[k]).sum() / mean,
            withinPercentage(3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5 * S * near(I) / N",
        "S * (0.3 * near(I) + 0.2 * I) / N",
        "0.5 * S * near(I) / near(N)"
      })
  @Tag("long")
  void r0FromTheDegreesIsWhatEarlyCasesInfect(String rate) {
    Transmission found =
        run(
                "parameter N = 4e5; network negbin(mean=5, k=4); compartment S = N - 20, I = 20, E,"
                    + " R; flow E -> I at E; flow I -> R after erlang(stages=2, mean=3); infect S"
                    + " -> E at "
                    + rate,
                6)
            .transmission()
            .orElseThrow();

    assertThat(found.earlyR().value())
        .isCloseTo(found.network().r0(), within(found.earlyR().upper() - found.earlyR().lower()));
  }

  @Test
  void whoInfectedWhomFollowsTheLinksAndAddsUp() {
    Ensemble runs =
        KANSEN.run(
            Models.model(
                FEW + " population \"p.csv\"" + LINKED.replace("0.4", "1e5"),
                "e.csv",
                "from,to / 甲,乙 / 丙,乙 / 乙,甲 / 丙,丙",
                "p.csv",
                "name,compartment / 丁, / 丙, / 乙, / 甲,I"),
            500,
            500,
            runs(1));
    Transmission found = runs.transmission().orElseThrow();
    assertThat(
            found.cases().stream()
                .map(
                    each ->
                        each.infector() + ">" + each.person() + each.generation() + each.degree()))
        .containsExactly(">甲01", "甲>乙12", "乙>丙21");
    assertThat(found.secondary().stream().map(Transmission.Secondary::cases))
        .containsExactly(1.0, 2.0);
  }

  @Test
  void mixingIsBlamedOnTheInfectiousByTheirWeight() {
    Transmission found =
        Chances.run(
                "network random(degree=4); compartment S = 20000, A = 1, B = 1, C; infect S -> C at"
                    + " S * (1e-12 * near(A) + (A + 3 * B + 4) / 1e5); flow C -> A at 1e-12 * C;"
                    + " flow C -> B at 1e-12 * C",
                2000,
                runs(1))
            .transmission()
            .orElseThrow();
    List<Long> counts =
        found.cases().stream()
            .filter(each -> each.time() > 0)
            .collect(Collectors.groupingBy(Transmission.Case::infector, Collectors.counting()))
            .values()
            .stream()
            .sorted()
            .toList();
    double all = counts.stream().mapToLong(count -> count).sum();
    assertThat(counts.stream().mapToDouble(count -> count / all).toArray())
        .containsExactly(new double[] {0.125, 0.375, 0.5}, within(0.035));
  }

  @Test
  void groupsOnACompleteGraphAreTheExactEngines() {
    String model =
        "group age = child, adult; parameter C[age, age] = [[3, 1], [0.5, 1]]; network complete();"
            + " compartment S[age] = 15, I[age] = 1, R[age]; infect S[a] -> I[a] at 0.01 * S[a] *"
            + " sum(b in age: C[a, b] * near(I[b])); flow I[a] -> R[a] at 0.2 * I[a]; output adults"
            + " = final(R[adult])";
    Chances.assertMean(
        Chances.outputs(run(model, 2000), 0),
        Chances.mean(
            Chances.outputs(Chances.run(model, 2000, ChanceOptions.of(Engine.EXACT, 100_000)), 0)));
  }

  @Test
  void eachFamilyHasItsShape() {
    Function<String, Connectivity> graph =
        spelling ->
            KANSEN.connectivity(
                KANSEN.network(
                    Models.model("parameter N = 30000; compartment I = 1" + LINKED), spelling),
                1);
    assertThat(graph.apply("random(degree=10)").degrees().get(10)).isCloseTo(0.1251, within(0.007));
    // Barabási and Albert's shares are 2m(m + 1) / (k (k + 1)(k + 2)), and a ring's clustering is
    // 3(k - 2) / (4(k - 1)) times (1 - p)³.
    assertThat(graph.apply("scale_free(degree=10)").degrees().get(8))
        .isCloseTo(60.0 / 720, within(0.006));
    assertThat(graph.apply("scale_free(degree=7)").meanDegree()).isCloseTo(7, within(0.03));
    Connectivity ring = graph.apply("small_world(degree=10, rewire=0.1)");
    assertThat(ring.clustering()).isCloseTo(24.0 / 36 * 0.729, within(0.025));
    assertThat(ring.warnings().get(0).message()).contains("too high");
    assertThat(
            KANSEN
                .connectivity(
                    Models.model(
                        "network regular(degree=4); compartment S = 999, I = 1; infect S -> I at S"
                            + " * near(I) / 1000; flow I -> S at I"),
                    1)
                .warnings()
                .get(0)
                .message())
        .contains("too low");
    assertThat(graph.apply("complete").r0()).isCloseTo(2, within(1e-3));
  }

  @Test
  void threadsAndRowsChangeNothing() {
    Model model =
        Models.model(
            "parameter N = 3000; compartment I = 5; network scale_free(degree=6)" + LINKED);
    assertThat(Chances.outputs(KANSEN.withThreads(3).run(model, 90, 1, runs(9)), 0))
        .isEqualTo(Chances.outputs(KANSEN.withThreads(1).run(model, 90, 90, runs(9)), 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "random(degree=200)|S * near(I)|not possible",
        "small_world(degree=5, rewire=0.1)|S * near(I)|each side",
        "lattice(degree=4)|S * near(I)|no kind",
        "complete()|S * I|would change nothing",
        "complete()|S * near(I)^2|rate of its own",
        "complete()|S * near(I) / near(S + I)|rate of its own",
        "complete()|S * near(near(I))|rate of its own",
        "complete()|near(I)|rate of its own",
        "complete()|S * near(I); flow -> S at 1|fixed",
        "complete()|S * near(I); step 1|continuous",
        "complete()|S * near(I); output a = peak(near(I))|each person's own",
        "complete()|-0.5 * S * near(I)|negative"
      })
  void aMistakeIsNamed(String graph, String rate, String words) {
    assertThat(
            Models.problem(
                    () ->
                        run(
                            "parameter N = 100; compartment I = 1; network " + graph + SIR + rate,
                            1))
                .message())
        .contains(words);
  }

  @Test
  void aNetworkThatCannotFitIsRefusedBeforeItIsBuilt() {
    assertThat(
            Models.problem(
                    () ->
                        run(
                            "parameter N = 1e8; compartment I = 1; network random(degree=500)"
                                + LINKED,
                            1))
                .code())
        .isEqualTo(Code.LIMIT_EXCEEDED);
  }
}
