package org.kansen.engine.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Models.codes;
import static org.kansen.Models.last;
import static org.kansen.Models.output;
import static org.kansen.Models.problem;
import static org.kansen.Models.run;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.analysis.Run;
import org.kansen.problem.Code;

class SwitchTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          if(t >= 100 and t < 100.5, 100, 0) | 50
          if(100 <= t < 100.000001, 1e6, 0) | 1
          if(abs(t - 200) < 0.25, 100, 0) | 50
          if((t - 200)^2 < 0.0001, 100, 0) | 2
          max(0, 1 - abs(t - 100) * 100) | 0.01
          if(mod(t, 7) < 0.01, 100, 0) | 53
          if(floor(t) == 17, 3, 0) | 3
          floor(t / 100) | 495
          if(sin(2 * pi * t / 365) > 0.5, 3, 0) | 365
          exp(-((t - 123.456) / 0.01)^2) / sqrt(pi) | 0.01
          if(t < 9, sqrt(9 - t), 0) | 18
          if(t > 0, 1, 0) | 365
          """)
  void everyPulseIsFoundWithOutputOnlyAtTheEnds(String inflow, double total) {
    assertThat(last(run("compartment X; flow -> X at " + inflow, 365), "X"))
        .isCloseTo(total, within(1e-6));
  }

  @Test
  void aHalfDayInflowArrivesExactly() {
    assertThat(last(run("compartment X; flow -> X at if(100 <= t < 100.5, 100, 0)", 365), "X"))
        .isCloseTo(50, within(1e-10));
  }

  @Test
  void aConditionOnAStateSwitchesAtItsCrossing() {
    Run run = run("compartment X = 1, T; flow -> X at 0.1 * X; flow -> T at if(X < 100, 1, 0)", 80);
    assertThat(last(run, "T")).isCloseTo(10 * Math.log(100), within(1e-6));
  }

  @Test
  void aBriefTouchOfALimitIsNotSteppedOver() {
    // B = t exp(-t) peaks at 1 / e, and lies within a share e of that for 2 sqrt(2 e).
    Run run =
        run(
            "compartment A = 1, B, T; flow A -> B at A; flow B -> at B; flow -> T at if(B > 0.99999"
                + " * exp(-1), 1, 0)",
            10);
    assertThat(last(run, "T")).isCloseTo(2 * Math.sqrt(2e-5), withinPercentage(1));
  }

  @Test
  void aGuardKeepsARateWithinItsDomain() {
    Run run = run("compartment A = 4, B; flow A -> B at if(A > 0, sqrt(A), 0)", 10);
    assertThat(last(run, "A")).isZero();
    assertThat(last(run, "B")).isCloseTo(4, within(1e-7));
  }

  @Test
  void aPeakAtAJumpIsFound() {
    Run run =
        run(
            "compartment X; flow -> X at 1; output a = peak(if(t < 3.5, X, 0)); output b ="
                + " time_of_peak(if(t < 3.5, X, 0))",
            10);
    assertThat(new double[] {output(run, 0), output(run, 1)})
        .containsExactly(new double[] {3.5, 3.5}, within(1e-9));
  }

  @Test
  void controlThatFlipsWithoutEndHoldsTheStateOnItsLimit() {
    Run run =
        run(
            "compartment S = 1e6, I = 10, R; infect S -> I at if(I < 100, 0.5, 0.05) * S * I / 1e6;"
                + " flow I -> R at 0.2 * I",
            200);
    assertThat(last(run, "I")).isCloseTo(100, within(0.01));
    assertThat(last(run, "R"))
        .isCloseTo(0.2 * (90 / 0.3 + 100 * (200 - Math.log(10) / 0.3)), withinPercentage(0.01));
    assertThat(codes(run.warnings())).containsExactly(Code.ENDLESS_SWITCHING);
  }

  @Test
  void anInstantIsRefusedAsItMovesNobody() {
    assertThat(problem(() -> run("compartment X; flow -> X at if(t == 30, 100, 0)", 50)).code())
        .isEqualTo(Code.BAD_FLOW);
  }

  @Test
  void dosesStopWhenNobodyIsLeftAndTheRestAreReported() {
    Run run = run("compartment S = 2500, V; flow doses: S -> V at 1000", 10);
    assertThat(last(run, "S")).isZero();
    assertThat(last(run, "V")).isCloseTo(2500, within(1e-9));
    assertThat(run.unmet().get("doses")).isCloseTo(7500, within(1e-8));
    assertThat(codes(run.warnings())).containsExactly(Code.SOURCE_EMPTY);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          flow -> S at 100; flow S -> V at 1000 | 0 | 3500
          flow -> S at 100; flow S -> V at if(S > 0, 1000, 0) | 0 | 3500
          flow -> S at 100; flow S -> V at 750; flow S -> W at 250 | 0 | 2625
          flow -> S at if(t > 8, 1500, 0); flow S -> V at 1000 | 1000 | 4500
          flow S -> W at 500; flow W -> V at 1000 | 0 | 2500
          flow -> W at 0; flow S -> V at 1000 * S / (S + W) | 0 | 2500
          flow S -> V after erlang(stages=3, mean=1e9); flow S -> V at 1000 | 0 | 2500
          """)
  void anEmptySourcePassesOnWhatItReceivesAndNoMore(String flows, double left, double vaccinated) {
    Run run = run("compartment S = 2500, V, W; " + flows, 10);
    assertThat(last(run, "S")).isCloseTo(left, within(1e-4));
    assertThat(last(run, "V")).isCloseTo(vaccinated, within(1e-4));
  }

  @Test
  void vaccinationWithoutTransmissionCountsNoInfections() {
    Run run =
        run(
            "parameter beta = 0; compartment S = 2500, I = 1, R; infect x: S -> I at beta * S * I;"
                + " flow I -> R at I; flow S -> R at 100; output n = final(total(x))",
            50);
    assertThat(run.infections().value()).isZero();
    assertThat(output(run, 0)).isZero();
  }
}
