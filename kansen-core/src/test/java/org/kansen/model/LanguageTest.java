package org.kansen.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.last;
import static org.kansen.Models.model;
import static org.kansen.Models.run;

import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Models;
import org.kansen.analysis.Run;
import org.kansen.problem.Code;

class LanguageTest {
  private static final Model BASE = model("parameter a = 2; start 2020-01-01; compartment S");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + 2 * 3 - 4 / 8 | 6.5
          2 ^ 3 ^ 2 | 512
          -a ^ 2 | -4
          2 ^ -1 | 0.5
          10 - 4 - 3 | 3
          1_000 + 2.5e1 + .5 | 1025.5
          if(1 < a < 3, 10, 20) | 10
          if(1 < a < 2, 10, 20) | 20
          if(a >= 2 and not(a != 2) or a > 5, 1, 0) | 1
          min(3, a, 5) + max(a, 7) | 9
          exp(log(a)) + sqrt(16) + abs(-1) | 7
          logistic(logit(0.3)) + log10(1000) | 3.3
          sin(pi / 2) + cos(pi) + tanh(0) | 0
          floor(2.7) + ceil(2.1) + round(2.5) | 8
          mod(-1, 7) | 6
          2020-03-01 | 60
          ２＊ａ＋１ | 5
          """)
  void expressionsMeanWhatTheyDoOnPaper(String expression, double value) {
    assertThat(BASE.evaluate(expression, "test")).isCloseTo(value, within(1e-12));
  }

  @Test
  void statementsComeInAnyOrderAndBracketsContinueALine() {
    Run run =
        run(
            "flow 感染者 -> at (β # rate\n"
                + " * 感染者); let β = 2 * half; compartment 感染者 = 10; parameter half = 0.25",
            2);
    assertThat(last(run, "感染者")).isCloseTo(10 * Math.exp(-1), within(1e-7));
  }

  @Test
  void noWordIsReservedAndAUsersNameHidesABuiltIn() {
    Run run =
        run(
            "parameter pi = 3; parameter t = 2; parameter exp = 1; compartment flow = 0, at; flow"
                + " -> at at pi * t * exp(0) * exp",
            1);
    assertThat(last(run, "at")).isCloseTo(6, within(1e-12));
  }

  @Test
  void aDerivedParameterFollowsTheOneThatIsSet() {
    Model model = model("parameter R0 = 2; parameter beta = R0 / 4; compartment S").with("R0", 3);
    assertThat(model.settings().get(1).value()).isEqualTo(0.75);
  }

  @Test
  void aDateThatIsSetStaysThatDateWhenTheStartMoves() {
    Model model =
        model(
            "parameter closure = 0; parameter later = closure + 7; unknown d = 10; start 2020-01-01"
                + " - d; compartment S");
    Model set = model.with("closure", "2020-01-23").with("d", 30);
    assertThat(set.settings()).extracting(Model.Setting::value).containsExactly(52.0, 59.0, 30.0);
    assertThat(set.with("d", "d / 2").settings().get(1).value()).isEqualTo(44);
    assertThat(Models.problem(() -> model.with("closure", "later")).code())
        .isEqualTo(Code.CIRCULAR_DEFINITION);
  }

  @Test
  void datesAreTimesInTheModelsUnit() {
    Model weekly = model("unit week; parameter d = 2; start 2020-01-15 - d; compartment S");
    assertThat(weekly.timeline().date(0)).contains(LocalDate.of(2020, 1, 1));
    assertThat(weekly.evaluate("2020-01-29", "test")).isEqualTo(4);
  }

  @Test
  void anErlangStayHasItsDistributionAndOtherExitsActInEachStage() {
    Run run =
        run(
            "compartment E = 1, I, D; flow E -> I after erlang(stages=3, mean=6); flow E -> D at"
                + " 0.1 * E",
            4);
    assertThat(last(run, "E")).isCloseTo(Math.exp(-2) * (1 + 2 + 2) * Math.exp(-0.4), within(1e-8));
    Run whole =
        run(
            "compartment E = 1, I, D; flow E -> I after erlang(stages=3, mean=6); flow E -> D at"
                + " 0.1 * E",
            400);
    assertThat(last(whole, "I")).isCloseTo(Math.pow(0.5 / 0.6, 3), within(1e-8));
  }

  @Test
  void aRateMayUseAnotherFlowsTotal() {
    Run run =
        run("compartment A, B; flow feed: -> A at 2; flow -> B at total(feed) + rate(feed)", 3);
    assertThat(last(run, "B")).isCloseTo(9 + 6, within(1e-9));
  }
}
