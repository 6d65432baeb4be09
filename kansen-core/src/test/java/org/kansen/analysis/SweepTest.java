package org.kansen.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;

import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Models;
import org.kansen.model.Model;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

class SweepTest {
  @ParameterizedTest
  @CsvSource({
    "1, 1.549, 0.739",
    "3, 10.00, 0.577",
    "3.4, 95.70, 0.563",
    "4, 6.6974e6, 95921",
    "5.2, 1.37958e7, 495012",
    "7, 1.78412e7, 925220"
  })
  void ebolasFinalSizeAndPeakMatchTheReference(double q, double infected, double beds) {
    Sweep.Row row =
        KANSEN
            .sweep(Models.ebola(), List.of(new Sweep.Axis("q", List.of(q))), 20_000)
            .rows()
            .get(0);
    assertThat(row.outputs().get(0).estimate().value())
        .isCloseTo(infected, within(Math.max(5e-4, 3e-5 * infected)));
    assertThat(row.outputs().get(1).estimate().value())
        .isCloseTo(beds, within(Math.max(5e-4, 3e-5 * beds)));
    assertThat(row.r0().value()).isCloseTo(0.39 / (0.1 + 1 / q), within(1e-12));
  }

  @Test
  void twoAxesMakeAGridThatNoThreadCountChanges() {
    List<Sweep.Axis> axes =
        List.of(Sweep.Axis.range("q", 1, 7, 2), Sweep.Axis.range("beta", 0.1, 0.5, 0.1));
    Sweep sweep = KANSEN.withThreads(1).sweep(Models.ebola(), axes, 300);
    assertThat(sweep.rows())
        .hasSize(20)
        .isEqualTo(KANSEN.withThreads(3).sweep(Models.ebola(), axes, 300).rows());
    assertThat(sweep.rows().get(7).values()).containsExactly(3.0, 0.3);
  }

  @Test
  void aSweptDateAndAnEndDateKeepTheirDaysWhenTheStartIsSweptToo() {
    Model model =
        Models.model(
            "parameter d = 10; parameter opening = 0; start 2020-01-01 - d; compartment X; flow ->"
                + " X at if(t > opening, 1, 0); output days = final(X)");
    List<Sweep.Axis> axes =
        List.of(
            new Sweep.Axis("d", List.of(0.0, 50.0)),
            new Sweep.Axis("opening", List.of(model.evaluate("2020-01-11", "test")), true));
    assertThat(KANSEN.sweep(model, axes, LocalDate.of(2020, 1, 31)).rows())
        .hasSize(2)
        .allSatisfy(
            row -> assertThat(row.outputs().get(0).estimate().value()).isCloseTo(20, within(1e-9)));
  }

  @Test
  void aFailingPointIsNamed() {
    Problem problem =
        Models.problem(
            () ->
                KANSEN.sweep(Models.ebola(), List.of(Sweep.Axis.range("delta", 0.5, 2, 0.5)), 100));
    assertThat(problem.message()).startsWith("at delta = 1.5, the rate of 'If -> R' is negative");
  }

  @ParameterizedTest
  @CsvSource({"7, 1, 1, BAD_OPTION", "1, 7, 0, BAD_OPTION", "0, 1, 1e-9, LIMIT_EXCEEDED"})
  void aRangeThatLeadsNowhereOrTooFarIsRefused(double from, double to, double step, Code code) {
    assertThat(Models.problem(() -> Sweep.Axis.range("q", from, to, step)).code()).isEqualTo(code);
  }
}
