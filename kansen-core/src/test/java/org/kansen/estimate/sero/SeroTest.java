package org.kansen.estimate.sero;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Tables.assertNear;
import static org.kansen.Tables.assertWarns;
import static org.kansen.Tables.csv;
import static org.kansen.Tables.example;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Kansen;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;

class SeroTest {
  private static final Kansen KANSEN = Kansen.create();
  private static final SeroOptions PLAIN = SeroOptions.DEFAULT;

  private static Serosurvey sero(DataFile file, SeroOptions options) {
    return KANSEN.sero(file, DataOptions.DEFAULT, options);
  }

  private static SeroOptions test(
      double sensitivity, double positives, double specificity, double negatives) {
    return PLAIN
        .withSensitivity(new SeroOptions.Accuracy(sensitivity, positives))
        .withSpecificity(new SeroOptions.Accuracy(specificity, negatives));
  }

  private static long draw(Random random, int people, double chance) {
    return random.doubles(people).filter(u -> u < chance).count();
  }

  @Test
  void rubellaAndHepatitisA() {
    Serosurvey.Force rubella = sero(example("serosurvey/rubella.csv"), PLAIN).force().orElseThrow();
    assertNear(rubella.constant(), 0.10438, 0.09998, 0.10894, 6e-6);
    double lived = 75 * rubella.constant().value();
    assertThat(rubella.r0().value()).isCloseTo(lived / -Math.expm1(-lived), within(1e-6));
    assertThat(rubella.r0().value() * rubella.susceptible().value()).isCloseTo(1, within(1e-12));
    assertThat(rubella.widened()).isPresent();
    assertThat(
            sero(example("serosurvey/hepatitis-a.csv"), PLAIN)
                .force()
                .orElseThrow()
                .constant()
                .value())
        .isCloseTo(0.05050, within(5e-6));
  }

  @Test
  void withOneSpanBothWaysToR0Agree() {
    Serosurvey.Force force =
        sero(
                example("serosurvey/rubella.csv"),
                PLAIN
                    .withAges(List.of(0.0))
                    .withPopulation(example("covid-severity/population.csv")))
            .force()
            .orElseThrow();
    assertNear(force.r0ByAge(), force.r0().value(), force.r0().lower(), force.r0().upper(), 1e-3);
  }

  @Test
  void aForceThatChangesWithAgeIsRecoveredFromBandsThroughAnImperfectTest() {
    DoubleUnaryOperator infected =
        age -> -Math.expm1(-0.2 * Math.min(age, 10) - 0.03 * Math.max(0, age - 10));
    DataFile file =
        csv(
            "年齢,陽性,陰性",
            8,
            band -> {
              double share =
                  IntStream.range(0, 1000)
                      .mapToDouble(k -> infected.applyAsDouble(5 * band + (k + 0.5) / 200))
                      .average()
                      .orElseThrow();
              long positive = Math.round(1e7 * (0.9 * share + 0.02 * (1 - share)));
              return 5 * band
                  + "-"
                  + (5 * band + 4)
                  + "歳,"
                  + positive
                  + ","
                  + (10_000_000 - positive);
            });
    List<Serosurvey.Span> spans =
        sero(file, test(0.9, 0, 0.98, 0).withAges(List.of(0.0, 10.0)))
            .force()
            .orElseThrow()
            .byAge();
    assertThat(spans.stream().mapToDouble(span -> span.rate().value()).toArray())
        .containsExactly(new double[] {0.2, 0.03}, within(1e-5));
  }

  /** The limits are from SciPy's SLSQP, with no upper bound on a force. */
  @ParameterizedTest
  @CsvSource({
    "'10-19,29,30 | 20-39,30,30', 9.4007",
    "'10-19,30,30 | 20-39,30,30', 12.3424",
    "'10-19,30,30', 9.0095"
  })
  void r0ByAgeHasItsProfileLimitWhereTheOldAreAllPositive(String rows, double lower) {
    assertThat(
            sero(csv("age,positive,tested | 1-4,12,30 | 5-9,24,30 | " + rows), PLAIN)
                .force()
                .orElseThrow()
                .r0ByAge()
                .lower())
        .isCloseTo(lower, within(1e-3));
  }

  @Test
  void aKnownTestShiftsTheExactInterval() {
    Serosurvey.Prevalence all =
        sero(csv("positive,tested | 200,1000"), test(0.9, 0, 0.95, 0)).all().orElseThrow();
    assertNear(
        all.corrected(),
        0.15 / 0.85,
        (all.apparent().lower() - 0.05) / 0.85,
        (all.apparent().upper() - 0.05) / 0.85,
        1e-10);
  }

  @Test
  void doubtAboutTheTestIsCarriedIntoEveryInterval() {
    long[] held = new long[3];
    double prevalence =
        IntStream.range(0, 10)
            .mapToDouble(k -> -Math.expm1(-0.03 * (2 + 3 * k)))
            .average()
            .orElseThrow();
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      Serosurvey survey =
          sero(
              csv(
                  "age,positive,tested",
                  10,
                  k ->
                      2
                          + 3 * k
                          + ","
                          + draw(random, 200, 0.85 - 0.8 * Math.exp(-0.03 * (2 + 3 * k)))
                          + ",200"),
              test(draw(random, 80, 0.85) / 80.0, 80, draw(random, 150, 0.95) / 150.0, 150)
                  .withAges(List.of(0.0, 15.0)));
      held[0] += survey.all().orElseThrow().corrected().holds(prevalence) ? 1 : 0;
      held[1] += survey.force().orElseThrow().constant().holds(0.03) ? 1 : 0;
      held[2] += survey.force().orElseThrow().r0ByAge().holds(2.25 / -Math.expm1(-2.25)) ? 1 : 0;
    }
    // Three standard errors below 95% of 200.
    assertThat(Arrays.stream(held).boxed()).allMatch(count -> count >= 181);
  }

  @Test
  void aPrevalenceIsNeverBelowZeroOrFalselySure() {
    Serosurvey doubtful =
        sero(csv("positive,tested | 50,3330"), test(103 / 122.0, 122, 399 / 401.0, 401));
    assertThat(doubtful.all().orElseThrow().corrected().lower()).isZero();
    assertWarns(doubtful.warnings(), Code.AT_BOUND, "false positives alone");
    Serosurvey impossible = sero(csv("positive,tested | 5,1000"), test(0.9, 0, 0.95, 0));
    assertThat(impossible.all().orElseThrow().corrected().hasInterval()).isFalse();
    assertWarns(impossible.warnings(), Code.IMPLAUSIBLE, "by error alone");
  }

  @Test
  void whatGivesNoForceIsNamed() {
    Serosurvey flat = sero(csv("age,positive,tested", 7, k -> 5 + 10 * k + ",30,200"), PLAIN);
    assertThat(flat.force()).isEmpty();
    assertWarns(flat.warnings(), Code.POOR_FIT, "does not rise with age");
    Serosurvey.Force nobody =
        sero(csv("age,positive,tested | 10,0,50 | 30,0,50"), PLAIN).force().orElseThrow();
    assertNear(nobody.constant(), 0, 0, 1.920729 / 2000, 1e-8);
    assertThat(nobody.r0().isKnown()).isFalse();
    Serosurvey everybody = sero(csv("age,positive,tested | 2,50,50 | 30,50,50 | 12,0,0"), PLAIN);
    assertThat(everybody.force().orElseThrow().constant().isKnown()).isFalse();
    assertThat(everybody.force().orElseThrow().constant().lower())
        .isCloseTo(-Math.log(-Math.expm1(-1.920729 / 50)) / 2, within(1e-5));
    assertWarns(everybody.warnings(), Code.NOT_ESTIMABLE, "nobody was tested");
  }

  @Test
  void titresAreReadAsLaboratoriesWriteThem() {
    DataFile file = csv("id,抗体価 | a,<10 | b,10倍未満 | c,1:20 | d,４０ | e,40倍 | f,≧1280 | g,不明");
    Serosurvey survey = sero(file, PLAIN.withCutoff(40));
    assertThat(survey.titres().stream().map(titre -> titre.label() + " " + titre.people()))
        .containsExactly("<10 2.0", "20 1.0", "40 2.0", "1280+ 1.0");
    assertThat(survey.all().orElseThrow().corrected().value()).isCloseTo(0.5, within(1e-12));
    assertThat(survey.meanTitre().value())
        .isCloseTo(Math.pow(5.0 * 5 * 20 * 40 * 40 * 1280, 1 / 6.0), within(1e-9));
    assertThatThrownBy(() -> sero(file, PLAIN.withCutoff(8)))
        .hasMessageContaining("either side of the cutoff");
    assertThat(sero(csv("titre", 60, i -> String.valueOf(1.1 + i / 4.0)), PLAIN).titres())
        .extracting(Serosurvey.Titre::label)
        .containsExactly("1 to <2", "2 to <4", "4 to <8", "8 to <16");
  }

  @Test
  void aTitreOfAtMostTheCutoffIsNotTakenAsPositive() {
    DataFile file = csv("id,titre | a,≤10 | b,10倍以下 | c,20 | d,40");
    assertThatThrownBy(() -> sero(file, PLAIN.withCutoff(10)))
        .hasMessageContaining("either side of the cutoff");
    assertThat(sero(file, PLAIN.withCutoff(20)).all().orElseThrow().positive()).isEqualTo(2);
  }
}
