package org.kansen.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.Models.data;
import static org.kansen.Models.explain;
import static org.kansen.Models.last;
import static org.kansen.Models.model;
import static org.kansen.Models.output;
import static org.kansen.Models.problem;
import static org.kansen.Models.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.kansen.Chances;
import org.kansen.analysis.Ensemble;
import org.kansen.analysis.Run;
import org.kansen.analysis.Trajectory;
import org.kansen.data.Series;
import org.kansen.engine.Engine;
import org.kansen.engine.internal.Program;
import org.kansen.inference.Fit;
import org.kansen.inference.FitOptions;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

class GroupsTest {
  private static final String AGES = "group age = child, adult; ";

  /** Seven groups, so that sums are loops. */
  private static final String LOOPED =
      """
      group g = 1:7
      parameter N[a in g] = 1000 * a
      parameter C[a in g, b in g] = 1 / (1 + abs(a - 2 * b))
      parameter beta = 0.3
      compartment S[a in g] = N[a] - I[a], I[a in g] = if(a == 2, 20, 0), R[g]
      infect infection: S[a] -> I[a] at beta * S[a] * sum(b in g: C[a, b] * I[b] / N[b])
      flow I[a] -> R[a] at I[a] / 4
      output size = final(R)
      """;

  /** The same model with every line and term written out. */
  private static String writtenOut() {
    StringBuilder text = new StringBuilder("parameter beta = 0.3\n");
    for (int a = 1; a <= 7; a++) {
      int row = a;
      String force =
          IntStream.rangeClosed(1, 7)
              .mapToObj(b -> "I" + b + " / " + 1000 * b * (1 + Math.abs(row - 2 * b)))
              .collect(Collectors.joining(" + "));
      int seeds = a == 2 ? 20 : 0;
      text.append(
          ("compartment S# = "
                  + (1000 * a - seeds)
                  + ", I# = "
                  + seeds
                  + ", R#; infect S# -> I# at beta * S# * ("
                  + force
                  + "); flow I# -> R# at I# / 4\n")
              .replace("#", "" + a));
    }
    return text + "output size = final(R1 + R2 + R3 + R4 + R5 + R6 + R7)";
  }

  private static double setting(Model model, String name) {
    return model.settings().stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow()
        .value();
  }

  @Test
  void aModelWithSumsEqualsItsTwinWrittenOut() {
    Run looped = run(LOOPED, 60);
    Run twin = run(writtenOut(), 60);
    for (int a = 1; a <= 7; a++) {
      assertThat(last(looped, "R[" + a + "]"))
          .isCloseTo(last(twin, "R" + a), withinPercentage(1e-5));
    }
    assertThat(explain(LOOPED).r0().value())
        .isCloseTo(explain(writtenOut()).r0().value(), within(1e-10));
    assertThat(looped.trajectory().totals().orElseThrow().at(1, 2).value())
        .isCloseTo(output(twin, 0), withinPercentage(1e-5));
  }

  @ParameterizedTest
  @EnumSource(names = {"BINOMIAL", "EXACT", "SDE"})
  void everyEngineRunsGroupsAsItRunsTheTwin(Engine engine) {
    double[] looped = Chances.outputs(Chances.run(LOOPED, 12, Chances.options(engine, 400)), 0);
    double[] twin =
        Chances.outputs(Chances.run(writtenOut(), 12, Chances.options(engine, 400).withSeed(2)), 0);
    assertThat(Chances.mean(looped))
        .isCloseTo(
            Chances.mean(twin),
            within(4 * Math.sqrt((Chances.variance(looped) + Chances.variance(twin)) / 400)));
    assertThat(Chances.variance(looped) / Chances.variance(twin)).isBetween(0.65, 1.5);
  }

  @Test
  void theBandOfATotalIsThatOfEachRunsOwnTotal() {
    Ensemble runs = Chances.run(LOOPED, 12, Chances.options(Engine.BINOMIAL, 200));
    assertThat(runs.mean().totals().orElseThrow().at(1, 2))
        .isEqualTo(runs.outputs().get(0).estimate());
  }

  @Test
  void sumsStayLoopsSoThatPartsGrowWithStrataAndNotWithTheirPairs() {
    CheckedModel model =
        model(
            """
            group region = 1:20; group age = 1:16
            parameter M[p in region, q in region] = 1 / (p + q); parameter C[a in age, b in age] = a / b
            compartment S[region, age] = 100, I[region, age] = 1
            infect S[p, a] -> I[p, a] at S[p, a] * sum(q in region, b in age: M[p, q] * C[a, b] * I[q, b])
            """);
    assertThat(Walk.postOrder(Transition.rates(model.transitions())).size()).isLessThan(10 * 320);
    double[] ones = new double[640];
    Arrays.fill(ones, 1);
    double expected =
        IntStream.rangeClosed(1, 20).mapToDouble(q -> 1.0 / (1 + q)).sum()
            * IntStream.rangeClosed(1, 16).mapToDouble(b -> 3.0 / b).sum();
    Program program = new Program(Transition.rates(model.transitions()));
    double[] rates = new double[program.size()];
    program.evaluate(0, ones, program.bind(model.values(), model.values()), rates);
    assertThat(rates[2]).isCloseTo(expected, within(1e-10));
    assertThat(rates)
        .containsExactly(
            new Tape(Transition.rates(model.transitions())).evaluate(model.values(), ones),
            within(1e-10));
  }

  @Test
  void fourRegionsByThreeAgesAreTwelveLabelledStrata() {
    Run run =
        run(
            "group region = 北, 東, 南, 西; group age = 0-19, 20-64, 65+; parameter w[region] = [1, 2,"
                + " 3, 4]; parameter v[age] = [1, 10, 100]; compartment X[p in region, a in age] ="
                + " w[p] * v[a]; flow X[p, a] -> at 0",
            1);
    assertThat(run.trajectory().compartments())
        .hasSize(12)
        .doesNotHaveDuplicates()
        .startsWith("X[北,0-19]", "X[北,20-64]");
    assertThat(last(run, "X[南,65+]")).isEqualTo(300);
    Trajectory totals = run.trajectory().totals().orElseThrow();
    assertThat(totals.at(0, totals.compartments().indexOf("X[*,20-64]")).value()).isEqualTo(100);
    assertThat(totals.at(0, totals.compartments().indexOf("X")).value()).isEqualTo(1110);
  }

  @Test
  void ageingIsAChainThatEndsInTheLastGroup() {
    Run run =
        run(
            "group age = 0-9, 10-19, 20+; compartment X[age], X[0-9] = 1000; flow X[a] -> X[a + 1]"
                + " at X[a] / 10",
            10);
    assertThat(last(run, "X[10-19]")).isCloseTo(1000 / Math.E, within(1e-4));
    assertThat(last(run, "X[20+]")).isCloseTo(1000 - 2000 / Math.E, within(1e-4));
  }

  @Test
  void travelReachesItsBalanceAndKeepsAStayGoing() {
    String towns = "group town = a1, b1; parameter M[town, town] = [[0, 0.3], [0.1, 0]]; ";
    assertThat(
            last(
                run(towns + "compartment X[town] = 100; flow X[p] -> X[q] at M[p, q] * X[p]", 100),
                "X[b1]"))
        .isCloseTo(150, within(1e-4));
    Run staged =
        run(
            towns
                + "compartment E[town] = 50, I[town]; flow E[p] -> E[q] at M[p, q] * E[p]; flow"
                + " E[p] -> I[p] after erlang(stages=2, mean=2); output out = final(I)",
            2);
    assertThat(output(staged, 0)).isCloseTo(100 * (1 - 3 * Math.exp(-2)), within(1e-5));
  }

  @Test
  void linesThatCrossNeedAThirdForWhatTheyShare() {
    String crossing =
        AGES
            + "group town = Oslo, Molde, Bergen; compartment X; parameter s[age, town] = 1;"
            + " parameter s[child, town] = 0.5; parameter s[age, Oslo] = 2";
    Problem problem = problem(() -> model(crossing));
    assertThat(problem.code()).isEqualTo(Code.DUPLICATE);
    assertThat(problem.message()).contains("'s[child,Oslo]'", "neither line");
    Model settled = model(crossing + "; parameter s[child, Oslo] = 3");
    assertThat(
            Stream.of("child,Oslo", "child,Molde", "adult,Oslo", "adult,Molde")
                .map(labels -> setting(settled, "s[" + labels + "]")))
        .containsExactly(3.0, 0.5, 2.0, 1.0);
  }

  @Test
  void aNarrowerLineOverridesAndSettingANameSetsAllOfItsMembers() {
    Model model = model(AGES + "parameter s[age] = 1; parameter s[child] = 2; compartment X");
    assertThat(List.of(setting(model, "s[child]"), setting(model, "s[adult]")))
        .containsExactly(2.0, 1.0);
    assertThat(setting(model.with("s", 3), "s[child]")).isEqualTo(3);
    assertThat(setting(model.with("s[adult]", "s[child] * 2"), "s[adult]")).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
              compartment S[agee]; group sex = f, m | UNKNOWN_NAME | age
              compartment S[age]; flow S -> at 1 | BAD_ARGUMENTS | S[age]
              compartment S[age]; flow S[a] -> at S | BAD_ARGUMENTS | sum(S)
              compartment S[age]; flow S[chlid] -> at 1 | UNKNOWN_NAME | child
              compartment S[age]; flow S[a] -> at S[b] | UNKNOWN_NAME | sum(b in age
              compartment S[age]; flow S[a] -> at S[a, a] | BAD_ARGUMENTS | 1 subscript
              compartment S[age] = [1, 2, 3] | BAD_VALUE | list of 2
              group sex = M, F; compartment S[sex]; flow S[m] -> at 1 | UNKNOWN_NAME | 'M'
          group band = 0-4, 10-14, 5-9; compartment S[band]; flow S[a] -> S[a + 1] at 1 | MISMATCHED_GROUPS | do not ascend
          group band = 0-4, 10-14, 5-9; group baby = 0-4; compartment S[band]; flow S[a in baby] -> S[a + 1] at 1 | MISMATCHED_GROUPS | do not ascend
          compartment S[age] = 1, S[age] = 2 | DUPLICATE | already
              group sex = f, m; compartment S[age, sex]; flow S[a, x] -> at S[x, a] | MISMATCHED_GROUPS | order
              group big = 1:5000; compartment S[big, big] | LIMIT_EXCEEDED | 25,000,000 compartments
              group big = 1:3000; compartment S[big]; flow S[p] -> S[q] at 1 | LIMIT_EXCEEDED | 9,000,000 flows
              group big = 1:2000; compartment S[big]; flow S[p] -> at sum(q in big: abs(p - q)) | LIMIT_EXCEEDED | different terms
          """)
  void aMistakeIsNamedOnceHoweverManyLabelsItHas(String lines, Code code, String words) {
    Problem problem = problem(() -> model(AGES + lines));
    assertThat(problem.code()).isEqualTo(code);
    assertThat(problem.toString()).contains(words);
    assertThat(problem.place().line()).isPositive();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          flow I[a] -> R[a] at I[a]; flow I[70+] -> R[70+] at I[70+] | neither replaces
          flow I[a] -> R[b] at I[a] | 3 times as fast
          flow I[a] -> R[a] at if(a >= 65, I[a], 0) | cuts through '20-69'
          flow I[a] -> I[b] at if(b <= a + 20, I[a], 0) | 20 age bands
          flow I[a] -> I[b] at if(b == a + 1 or b - a <= 20, I[a], 0) | ''
          flow I[a] -> R[a] at if(20 <= a <= 69, I[a], 0); flow more: I[70+] -> R[70+] at I[70+]; flow I[a] -> I[b] at I[a] | ''
          """)
  void aLineThatMayNotMeanWhatItSeemsToIsWarnedOf(String lines, String words) {
    List<Problem> warnings =
        model("group age = 0-19, 20-69, 70+; compartment I[age], R[age]; " + lines).warnings();
    assertThat(warnings)
        .hasSize(words.isEmpty() ? 0 : 1)
        .allMatch(warning -> warning.message().contains(words));
  }

  @Test
  void aModelOfSomePlacesTakesTheirRowsAndNamesTheOthersAndAnyThatStopEarly() {
    Model model =
        model(
            "group town = Oslo, Molde; compartment I[town] from \"n.csv\"; observe cases[p in town]"
                + " ~ poisson(I[p])",
            "n.csv",
            "town,n / Bodø,1 / Molde,2 / Oslo,3");
    assertThat(model.warnings().toString()).contains("also has 'Bodø'");
    assertThat(last(KANSEN.run(model, 1, 1), "I[Oslo]")).isEqualTo(3);
    Series series =
        data(model, "day,town,cases\n1,Oslo,1\n1,Molde,1\n1,Bodø,1\n2,Oslo,4\n3,Oslo,2\n");
    assertThat(series.warnings().toString())
        .contains("also has 'Bodø'", "no row for day 2 and day 3", "Molde");
  }

  private static final String OBSERVED =
      AGES
          + """
          unknown beta = 0.4 in (0, 2); unknown p[age] = 0.3 in (0, 1)
          parameter C[age, age] = [[2, 1], [0.5, 1]]; parameter N[age] from "n.csv"
          compartment S[a in age] = N[a] - 50, I[age] = 50, R[age]
          infect infection: S[a] -> I[a] at beta * S[a] * sum(b in age: C[a, b] * I[b] / N[b])
          flow I[a] -> R[a] at I[a] / 3
          observe cases[a in age] ~ poisson(p[a] * new(infection[a]))
          """;

  @Test
  void aFitFindsEachGroupsUnknownFromLongOrWideDataAndIsSaved() {
    String people = "age,population / adult,200000 / child,100000";
    Model model = model(OBSERVED, "n.csv", people);
    Trajectory truth = KANSEN.run(model.with("beta", 0.25), 70, 1).trajectory();
    StringBuilder wide = new StringBuilder("day,cases_adult,cases_child\n");
    StringBuilder tall = new StringBuilder("day,Age group,cases\n");
    for (int day = 0; day < 70; day++) {
      long child = Math.round(0.6 * (truth.at(day, 0).value() - truth.at(day + 1, 0).value()));
      long adult = Math.round(0.2 * (truth.at(day, 1).value() - truth.at(day + 1, 1).value()));
      wide.append(day + "," + adult + "," + child + "\n");
      tall.append(day + ",Child," + child + "\n" + day + ",Adult," + adult + "\n");
    }
    Fit fit = KANSEN.fit(model, data(model, tall.toString()), FitOptions.DEFAULT.withStarts(2));
    assertThat(fit.unknown("p[child]").best()).isCloseTo(0.6, within(1e-3));
    assertThat(fit.unknown("p[adult]").best()).isCloseTo(0.2, within(1e-3));
    assertThat(KANSEN.likelihood(fit.model(), data(model, wide.toString())).logLikelihood())
        .isCloseTo(fit.logLikelihood(), within(1e-3));

    String saved = KANSEN.save(fit);
    assertThat(codes(KANSEN.run(KANSEN.using(model, "fit.json", saved), 5, 5).warnings()))
        .isEmpty();
    Model changed = model(OBSERVED, "n.csv", people.replace("200000", "250000"));
    assertThat(codes(KANSEN.run(KANSEN.using(changed, "fit.json", saved), 5, 5).warnings()))
        .contains(Code.CHANGED_MODEL);
    assertThat(problem(() -> data(model, tall.toString().replace("Adult", "Grown"))).message())
        .contains("lacks 'adult'", "only it has 'Grown'");
  }
}
