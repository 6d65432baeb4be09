package org.kansen.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.data;
import static org.kansen.Models.model;
import static org.kansen.Models.output;

import java.util.List;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kansen.Chances;
import org.kansen.engine.Engine;
import org.kansen.inference.SamplingOptions;
import org.kansen.math.Estimate;
import org.kansen.model.Model;

class ScenarioTest {
  private static final String SIR =
      "parameter beta = 0.5; parameter day = 10; compartment S = 9990, I = 10, R; infect S -> I at"
          + " beta * S * I / 10000; flow I -> R at 0.25 * I;output ill = final(R); output beds ="
          + " peak(I); scenario masks: beta = 0.75 * beta; scenario late: beta = 0.1 from day;"
          + " scenario same: beta = beta;";

  private static double finalSize(double r0) {
    double ill = 10_000;
    for (int i = 0; i < 500; i++) {
      ill = 10_000 - 9990 * Math.exp(-r0 * ill / 10_000);
    }
    return ill;
  }

  private static Comparison.Result result(Comparison comparison, String scenario, String output) {
    return comparison.scenarios().stream()
        .filter(each -> each.name().equals(scenario))
        .flatMap(each -> each.results().stream())
        .filter(each -> each.outcome().name().equals(output))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void differencesFollowTheFinalSizeEquation() {
    Comparison comparison = KANSEN.compare(model(SIR), List.of("masks", "late", "same"), 600, 1);
    assertThat(comparison.scenarios())
        .map(Comparison.Scenario::name)
        .containsExactly("baseline", "masks", "late", "same");
    assertThat(result(comparison, "masks", "ill").difference().value())
        .isCloseTo(finalSize(1.5) - finalSize(2), within(0.01));
    assertThat(result(comparison, "masks", "infections").outcome().estimate().value())
        .isCloseTo(finalSize(1.5) - 10, within(0.01));
  }

  @ParameterizedTest
  @EnumSource
  void scenariosShareTheirRandomNumbers(Engine engine) {
    Comparison comparison =
        KANSEN.compare(
            model(
                SIR.replace("S * I", "S * near(I)")
                    + "output early = mean(if(t < 9, I, 0)); network random(degree=20)"),
            List.of("same", "late"),
            30,
            Chances.options(engine, 60));
    Estimate none = new Estimate(0, 0, 0);
    assertThat(result(comparison, "same", "ill").difference()).isEqualTo(none);
    assertThat(result(comparison, "late", "early").difference().upper()).isCloseTo(0, within(1e-9));
    assertThat(result(comparison, "late", "early").difference().lower()).isCloseTo(0, within(1e-9));
    assertThat(result(comparison, "late", "ill").difference().upper()).isNegative();
  }

  /** The rate's posterior is gamma(31, 3), and the scenario takes a fifth off 10 days of it. */
  @Test
  void scenariosShareThePosteriorsDraws() {
    Model model =
        model(
            "unknown a = 5 in (0, 100); compartment X; flow x: -> X at a; observe y ~"
                + " poisson(new(x)); output all = final(X); scenario less: a = 0.8 * a from 10");
    Model fitted =
        KANSEN
            .sample(model, data(model, "day,y\n1,8\n2,12\n3,10"), SamplingOptions.DEFAULT)
            .model();
    Comparison.Result less = result(KANSEN.compare(fitted, List.of("less"), 20, 1), "less", "all");
    GammaDistribution averted = GammaDistribution.of(31, 2 / 3.0);
    assertThat(-less.difference().value())
        .isCloseTo(averted.inverseCumulativeProbability(0.5), withinPercentage(3));
    assertThat(-less.difference().upper())
        .isCloseTo(averted.inverseCumulativeProbability(0.025), withinPercentage(6));
    assertThat(-less.difference().lower())
        .isCloseTo(averted.inverseCumulativeProbability(0.975), withinPercentage(6));
    assertThat(less.shareBelow()).isEqualTo(1);
  }

  @Test
  void theLatestStartKeepsBedsUnderCapacity() {
    Model growth =
        model(
                "parameter r = 0.2; parameter day = 5; compartment I = 10; flow -> I at r * I; flow"
                    + " I -> at 0.1 * I; output beds = peak(I); scenario act: r = 0 from day")
            .under("act");
    OutputThreshold latest = KANSEN.threshold(growth, "day", "beds", 500, 100, 1);
    assertThat(latest.value().value()).isCloseTo(10 * Math.log(50), within(1e-4));
    assertThat(latest.underBelow()).isTrue();
    assertThat(latest.isTime()).isTrue();
    OutputThreshold never = KANSEN.threshold(growth, "day", "beds", 5, 100, 1);
    assertThat(never.value().value()).isNaN();
    assertThat(never.warnings()).isNotEmpty();
  }

  @Test
  void rOverTimeFollowsTheSusceptiblesAndEveryIntervention() {
    Model model = model(SIR + "event at 5: move 1000 from S to R").under("masks");
    Trajectory path = KANSEN.run(model, 40, 2).trajectory();
    Reproduction r = KANSEN.reproduction(model, 40, 2).orElseThrow();
    assertThat(r.times()).hasSize(21);
    for (int row = 0; row < path.size(); row++) {
      assertThat(r.values().get(row).value())
          .isCloseTo(1.5 * path.at(row, 0).value() / 10_000, within(1e-6));
    }
    assertThat(
            KANSEN
                .reproduction(model(SIR + "event when I > 50: set beta = 0"), 40, 40)
                .orElseThrow()
                .values())
        .map(Estimate::value)
        .containsExactly(new Double[] {2 * 0.999, 0.0});
  }

  @Test
  void anOutputWithNoValueIsNotSaidToBeOverOrUnderItsLimit() {
    Model model =
        model(
            SIR
                + "output never = mean(I, from=99); output torn = (beta - 1) / sqrt((beta - 1)^2 -"
                + " 0.25)");
    assertThat(KANSEN.threshold(model, "beta", "never", 2, 5, 1).warnings().get(0).message())
        .contains("no value for any");
    assertThat(KANSEN.threshold(model, "beta", "torn", 0, 5, 1).warnings().get(0).message())
        .contains("no value where it passes");
  }
}
