package org.kansen.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.Models.last;
import static org.kansen.Models.model;
import static org.kansen.Models.output;
import static org.kansen.Models.problem;
import static org.kansen.Models.run;

import java.time.LocalDate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Models;
import org.kansen.analysis.Run;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

/** Parameters that change over time, and the mistakes that scripts and priors invite. */
class CoursesTest {
  /** The integral of a parameter from 0. */
  private static double area(Model model, double until) {
    return last(KANSEN.run(model, until, until), "X");
  }

  private static Model inflow(String parameter, String... files) {
    return model("start 2021-03-01; compartment X; flow -> X at p;" + parameter, files);
  }

  @Test
  void piecesAndLinesHaveTheirAreas() {
    assertThat(area(inflow("parameter p = piecewise(1, 2, 5, 2021-03-05, 0.5)"), 6))
        .isCloseTo(2 + 10 + 1, within(1e-9));
    assertThat(area(inflow("parameter p = linear(1, 2, 3, 6, 4, 1)"), 6))
        .isCloseTo(2 + 8 + 3.5 + 2, within(1e-9));
  }

  @Test
  void aSmoothCourseMeetsItsKnotsAndNeverOvershoots() {
    Model model =
        inflow(
            "parameter p = smooth(1, 0, 2, 10, 2.5, 10.2, 7, 1); output top = peak(p); output least"
                + " = -peak(-p); output end = final(p)");
    Run run = KANSEN.run(model, 9, 9);
    assertThat(output(run, 0)).isCloseTo(10.2, within(1e-6));
    assertThat(output(run, 1)).isCloseTo(0, within(1e-9));
    assertThat(output(KANSEN.run(model, 2, 2), 2)).isCloseTo(10, within(1e-9));
  }

  @Test
  void aLongSeriesIsSummedExactly() {
    String rows =
        IntStream.range(0, 1500)
            .mapToObj(day -> LocalDate.of(2021, 3, 1).plusDays(day) + "," + day % 7)
            .collect(Collectors.joining(" / "));
    assertThat(area(inflow("parameter p from \"p.csv\"", "p.csv", "date,p / " + rows), 1400))
        .isCloseTo(200 * 21, within(1e-6));
  }

  @Test
  void aGapInASeriesIsNeverSilentlyZero() {
    String rows =
        "date,p / 2021-03-01,1 / 2021-03-02,2 / 2021-03-03,2 / 2021-03-05,4 / 2021-03-06,4";
    Model held = inflow("parameter p from \"p.csv\"", "p.csv", rows);
    assertThat(area(held, 6)).isCloseTo(15, within(1e-9));
    assertThat(codes(held.warnings())).contains(Code.MISSING_VALUES);
    assertThat(area(inflow("parameter p from \"p.csv\" missing zero", "p.csv", rows), 6))
        .isCloseTo(13, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          scenario s: bta = 1 | UNKNOWN_NAME | beta
          scenario s: I = 1 | NOT_ALLOWED_HERE | parameter
          scenario s | SYNTAX | scenario
          scenario s: | SYNTAX | scenario
          scenario baseline: beta = 1 | DUPLICATE | name
          parameter idle = 1; scenario s: idle = 2 from 3 | NOT_ALLOWED_HERE | idle
          unknown a = 5 ~ uniform(0, 1) | BAD_VALUE | guess
          unknown a = -1 in (-3, 3) ~ gamma(mean=1, sd=1) | BAD_VALUE | guess
          unknown a = 1 ~ gamma(2, 3) | BAD_ARGUMENTS | mean
          unknown a = 1 ~ normal(0, -1) | BAD_VALUE | sd
          event at 3: move 1 from J | UNKNOWN_NAME | compartment
          event at 3: set I = 1 | NOT_ALLOWED_HERE | move
          event every 0: move 1 to I | BAD_VALUE | above zero
          unknown u = 1 ~ gamma(mean=3, sd=-1) | BAD_VALUE | above zero
          event 3: move 1 to I | SYNTAX | event at
          parameter p = linear(3, 1, 2, 5) | BAD_VALUE | order
          flow x: -> I at 1; flow I -> at delayed(new(x), 2) | NOT_ALLOWED_HERE | observe
          """)
  void aMistakeSaysWhereWhyAndWhatToDo(String lines, Code code, String words) {
    Problem problem =
        problem(
            () ->
                Models.run(
                    "parameter beta = 1; compartment I = 1; flow I -> at beta * I;" + lines, 5));
    assertThat(problem.code()).as("%s", problem).isEqualTo(code);
    assertThat(problem.place().line()).isGreaterThan(3);
    assertThat(problem.message() + problem.remedy()).contains(words);
  }
}
