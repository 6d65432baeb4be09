package org.kansen.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Models.codes;
import static org.kansen.Models.explain;
import static org.kansen.Models.model;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Models;
import org.kansen.analysis.internal.Structures;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

class ExplainTest {
  private static final String RATES =
      "parameter beta = 0.6; parameter sigma = 0.25; parameter gamma = 0.2; parameter mu = 0.01;"
          + " parameter p = 0.3; parameter N = 1000; ";
  private static final String SIR = "compartment S = N, I = 1, R; flow I -> R at gamma * I; ";

  static Stream<Object[]> models() {
    String frequency = "infect S -> I at beta * S * I / (S + I + R); ";
    return Stream.of(
        new Object[] {"waning", SIR + frequency + "flow R -> S at mu * R", "beta / gamma"},
        new Object[] {
          "some immune",
          SIR.replace("N, I = 1, R", "(1 - p) * N, I = 1, R = p * N") + frequency,
          "beta * (1 - p) / gamma"
        },
        new Object[] {
          "some immune, waning",
          SIR.replace("N, I = 1, R", "700, I = 1, R = 300") + frequency + "flow R -> S at mu * R",
          "beta / gamma"
        },
        new Object[] {
          "mass action", SIR + "infect S -> I at beta * S * I / 1000", "beta * N / (1000 * gamma)"
        },
        new Object[] {
          "a guard", SIR + "infect S -> I at if(I > 0, beta * S * max(0, I) / N, 0)", "beta / gamma"
        },
        new Object[] {
          "a guard on a whole rate",
          SIR + "infect S -> I at max(0, beta * S * I / N)",
          "beta / gamma"
        },
        new Object[] {
          "a route that a guard shuts",
          SIR + frequency + "infect S -> I at max(0, (p - beta) * S * I / N)",
          "beta / gamma"
        },
        new Object[] {
          "a route that a condition shuts",
          SIR + frequency + "infect S -> I at if((p - beta) * I > 0, p * S * I / N, 0)",
          "beta / gamma"
        },
        new Object[] {
          "control later on",
          SIR + "infect S -> I at if(t < 30, beta, 0) * S * I / N",
          "beta / gamma"
        },
        new Object[] {"imports", SIR + "infect S -> I at (beta * I + p) * S / (S + I + R)", null},
        new Object[] {
          "staged latency",
          "compartment S = N, E, I = 1, R; infect S -> E at beta * S * I / N; flow E -> I after"
              + " erlang(stages=3, mean=5); flow I -> R after erlang(stages=4, mean=1 / gamma)",
          "beta / gamma"
        },
        new Object[] {
          "births and deaths",
          "compartment S = 5, E, I = 1, R; flow -> S at mu * N; infect S -> E at beta * S * I /"
              + " 1000; flow E -> I at sigma * E; flow I -> R at gamma * I; flow S -> at mu * S;"
              + " flow E -> at mu * E; flow I -> at mu * I; flow R -> at mu * R",
          "beta * sigma * N / (1000 * (sigma + mu) * (gamma + mu))"
        },
        new Object[] {
          "vaccination at birth",
          SIR
              + frequency
              + "flow -> S at mu * N * (1 - p); flow -> R at mu * N * p; flow S -> at mu * S; flow"
              + " I -> at mu * I; flow R -> at mu * R",
          "beta * (1 - p) / (gamma + mu)"
        },
        new Object[] {
          "a silent share",
          "compartment S = N, E, A, I = 1; infect S -> E at beta * S * (I + 0.5 * A) / N; flow E ->"
              + " A at p * sigma * E; flow E -> I at (1 - p) * sigma * E; flow A -> at gamma * A;"
              + " flow I -> at gamma * I",
          "beta * (1 - p / 2) / gamma"
        },
        new Object[] {
          "water",
          SIR
              + "compartment W; infect S -> I at beta * S * W / N; flow -> W at p * I; flow W -> at"
              + " sigma * W",
          "beta * p / (sigma * gamma)"
        },
        new Object[] {
          "host and vector",
          "compartment y = 0.01, psi; infect -> y at beta * (1 - y) * psi; flow y -> at gamma * y;"
              + " infect -> psi at p * y * (1 - psi); flow psi -> at mu * psi",
          "sqrt(beta * p / (gamma * mu))"
        });
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void r0IsTheTextbooksAndSoIsItsFormula(String name, String text, String formula) {
    Explanation explanation = explain(RATES + text);
    double expected =
        formula == null ? 3 - 0.3 / 1000 / 0.2 : model(RATES + text).evaluate(formula, name);
    assertThat(explanation.r0().value()).isCloseTo(expected, withinPercentage(1e-6));
    assertThat(explanation.warnings()).isEmpty();
    if (formula != null) {
      assertThat(explanation.formula()).contains(formula);
    }
  }

  @Test
  void theEbolaModelHasTheStudysFormulaAndThreshold() {
    Explanation ebola = Models.KANSEN.explain(Models.ebola(), List.of("q", "beta"));
    assertThat(ebola.formula()).contains("beta / (gamma + 1 / q)");
    assertThat(ebola.thresholds().get(0).value().value()).isCloseTo(1 / 0.29, within(1e-9));
    assertThat(ebola.thresholds()).allMatch(Threshold::stopsBelow);
    assertThat(Structures.of(Models.ebola()).infected()).containsExactly("E", "If");
    assertThat(ebola.diseaseFree()).containsEntry("S", 22_099_999.0).containsEntry("If", 0.0);
    assertThat(ebola.elasticities()).containsOnlyKeys("beta", "q", "gamma");
    assertThat(ebola.elasticities().get("q")).isCloseTo(1 / (1 + 0.52), within(1e-6));
  }

  @Test
  void seirGrowthAndTimesMatchTheirClosedForms() {
    Explanation seir =
        explain(
            RATES
                + "compartment S = N, E, I = 1; infect S -> E at beta * S * I / N; flow E -> I at"
                + " sigma * E; flow I -> at gamma * I");
    double growth = (-0.45 + Math.sqrt(0.05 * 0.05 + 4 * 0.25 * 0.6)) / 2;
    assertThat(seir.growthRate().value()).isCloseTo(growth, within(1e-12));
    assertThat(seir.doublingTime().value()).isCloseTo(Math.log(2) / growth, within(1e-10));
    assertThat(seir.generationTime().value()).isCloseTo(9, within(1e-6));
    assertThat(seir.herdImmunity().value()).isCloseTo(2 / 3.0, within(1e-12));
  }

  @Test
  void aVectorBorneModelGivesBothConventions() {
    Explanation malaria = explain(RATES + models().reduce((a, b) -> b).orElseThrow()[1]);
    assertThat(malaria.cycle()).isEqualTo(2);
    assertThat(malaria.r0PerCycle().value()).isCloseTo(90, within(1e-9));
  }

  @Test
  void immunityInOneHostFollowsItsOwnReproductionNumberEvenWithAFurtherRoute() {
    String text = RATES + models().reduce((a, b) -> b).orElseThrow()[1];
    assertThat(explain(text).herdImmunity().value()).isCloseTo(1 - 1 / Math.sqrt(90), within(1e-9));
    assertThat(explain(text).herdImmunityByGroup().get("y").value())
        .isCloseTo(1 - 1 / 90.0, within(1e-9));
    Explanation vertical = explain(text + "; infect -> psi at 0.1 * mu * psi");
    assertThat(vertical.herdImmunityByGroup().get("y").value())
        .isCloseTo(1 - 0.9 / 90, within(1e-9));
  }

  @Test
  void aLatentStateThatCanBeReinfectedIsStillInfected() {
    String text =
        "compartment S = 999, F, L, I = 1; infect S -> F at 10 * S * I / 999; infect L -> F at 4 *"
            + " L * I / 999; flow F -> I at 0.1 * F; flow F -> L at F; flow L -> I at 0.002 * L;"
            + " flow L -> at 0.02 * L; flow I -> S at I";
    assertThat(explain(text).r0().value())
        .isCloseTo(10 * (0.1 + 0.002 / 0.022) / 1.1, within(1e-9));
  }

  @Test
  void importedCasesDoNotMakeTheSusceptibleInfected() {
    String text =
        RATES
            + SIR
            + "infect S -> I at beta * S * I / N; flow S -> I at 1e-6 * S; flow R -> S at mu * R";
    assertThat(explain(text).r0().value()).isCloseTo(3, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.8, 1})
  void theCoverageAtBirthThatStopsSpreadIsFoundFromAnyValue(double coverage) {
    String text =
        RATES
            + SIR
            + "infect S -> I at 2 * S * I / N; flow -> S at mu * N * (1 - p); flow -> R at mu * N *"
            + " p; flow S -> at mu * S; flow R -> at mu * R";
    Explanation explanation = Models.KANSEN.explain(model(text).with("p", coverage), List.of("p"));
    assertThat(explanation.r0().value()).isCloseTo(10 * (1 - coverage), within(1e-6));
    assertThat(explanation.thresholds().get(0).value().value()).isCloseTo(0.9, within(1e-6));
    assertThat(explanation.thresholds().get(0).stopsBelow()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0.1, 0"})
  void lifelongCarriersWhoNeverAriseOrNeverTransmitDoNotCount(double share, double infectiousness) {
    Explanation explanation =
        explain(
            ("parameter c = "
                    + share
                    + "; parameter e = "
                    + infectiousness
                    + "; compartment S = 1, I = 1e-3, C; infect S -> I at 0.1 * S * (I + e * C); ")
                + "flow I -> C at 0.2 * c * I; flow I -> at 0.2 * (1 - c) * I");
    assertThat(explanation.r0().value()).isCloseTo(0.5, within(1e-12));
    assertThat(explanation.growthRate().value()).isCloseTo(-0.1, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "compartment S = N, I = 1; infect S -> I at beta * (1 - 0.9 * cos(t / 58)) * S * I / N |"
            + " RATES_VARY",
        "compartment S = N, I = 1; infect S -> I at if(t > 10, beta, 0) * S * I / N | RATES_VARY",
        "compartment S = 600, I = 400; infect S -> I at beta * S * I / N | DISEASE_FREE_STATE"
      })
  void anR0ThatMayMisleadComesWithAWarning(String lines, Code code) {
    assertThat(codes(explain(RATES + lines + "; flow I -> at gamma * I").warnings()))
        .containsExactly(code);
  }

  @Test
  void twoGroupsGiveTheContactMatrixsRadiusAndAttackRates() {
    // The matrix (8, 2; 0.5, 5) has the radius (13 + sqrt(13)) / 2.
    String text =
        "parameter b = 4 / (13 + sqrt(13)); compartment S1 = 2e5, S2 = 8e5, I1 = 1e-3, I2; flow I1"
            + " -> at I1; flow I2 -> at I2; infect S1 -> I1 at b * S1 * (8 * I1 / 2e5 + 2 * I2 /"
            + " 8e5); infect S2 -> I2 at b * S2 * (0.5 * I1 / 2e5 + 5 * I2 / 8e5)";
    assertThat(explain(text).r0().value()).isCloseTo(2, within(1e-10));
    assertThat(explain(text).formula()).isEmpty();
    assertThat(1 - Models.last(Models.run(text, 300), "S1") / 2e5).isCloseTo(0.8475, within(5e-5));
    assertThat(1 - Models.last(Models.run(text, 300), "S2") / 8e5).isCloseTo(0.5135, within(5e-5));
  }

  @Test
  void aMissingDivisionIsCalledAbsurdAndItsCauseSuggested() {
    Problem warning = explain(RATES + SIR + "infect S -> I at beta * S * I").warnings().get(0);
    assertThat(warning.code()).isEqualTo(Code.ABSURD_R0);
    assertThat(warning.remedy()).contains("/ N", "about 3");
    assertThat(warning.place().line()).isEqualTo(9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "flow S -> R at mu * S",
        "flow S -> R at 10",
        "flow -> S at mu * S",
        "flow S -> at mu * S"
      })
  void aPopulationThatOnlyDrainsOrGrowsKeepsItsInitialState(String flow) {
    Explanation explanation = explain(RATES + SIR + "infect S -> I at beta * S * I / N; " + flow);
    assertThat(explanation.r0().value()).isCloseTo(3, within(1e-12));
    assertThat(codes(explanation.warnings())).containsExactly(Code.DISEASE_FREE_STATE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "flow S -> I at beta * S * I / N; flow I -> at I",
        "infect S -> I at beta * S * I / N",
        "infect S -> I at beta * S * I / N; flow I -> at gamma * I; flow I -> at 5",
        "infect S -> I at beta * S * I^0.9 / N; flow I -> at I",
        "infect S -> I at min(2 * I, I) * S / N; flow I -> at I",
        "compartment J; infect S -> I at (p * J + max(0, I - 2 * J)) * S / N; flow I -> J at I;"
            + " flow J -> at J",
        "infect S -> I at -beta * S * I / N; flow I -> at I"
      })
  void whereThereIsNoR0NoneIsGiven(String flows) {
    Explanation explanation = explain(RATES + "compartment S = N, I = 1; " + flows, "beta");
    assertThat(explanation.r0().isKnown()).isFalse();
    assertThat(codes(explanation.warnings())).containsExactly(Code.NO_R0);
  }

  @Test
  void aThresholdIsFoundUpToTheEdgeOfTheValidValuesOrSaidNotToExist() {
    Explanation explanation =
        explain(
            RATES.replace("0.6", "4") + SIR + "infect S -> I at beta * (1 - p) * S * I / N",
            "p",
            "mu");
    assertThat(explanation.thresholds().get(0).value().value()).isCloseTo(0.95, within(1e-9));
    assertThat(explanation.thresholds().get(0).stopsBelow()).isFalse();
    assertThat(explanation.thresholds().get(1).value().isKnown()).isFalse();
    assertThat(codes(explanation.warnings())).containsExactly(Code.NO_THRESHOLD);
  }
}
