package org.kansen.estimate.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.estimate.reproduction.ReproductionOptions.DEFAULT;

import java.nio.file.Path;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Counts;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Incidence;
import org.kansen.math.Estimate;
import org.kansen.problem.Code;

/** Published values, and those of the R packages R0 1.3 and EpiEstim 2.2-4. */
class ReferenceTest {
  private static final Path FLU = Path.of("src/test/resources/flu-2009");
  private static final GenerationTime GAMMA = KANSEN.generationTime("gamma(mean=3, sd=1.5)");
  private static final Incidence SCHOOL =
      Counts.read(Path.of("../examples/boarding-school/in_bed.csv"), DataOptions.DEFAULT);
  private static final Incidence ONSETS =
      Counts.read(FLU.resolve("cases.csv"), DataOptions.DEFAULT);
  private static final ReproductionOptions PACKAGE = DEFAULT.withConvention(Convention.R0_PACKAGE);

  private static void close(Estimate estimate, double value, double lower, double upper) {
    assertThat(
            new double[] {
              estimate.value() / value, estimate.lower() / lower, estimate.upper() / upper
            })
        .containsExactly(new double[] {1, 1, 1}, within(1e-4));
  }

  private static void rounds(Estimate estimate, double... printed) {
    assertThat(new double[] {estimate.value(), estimate.lower(), estimate.upper()})
        .containsExactly(printed, within(0.005));
  }

  private static Estimate on(Rt rt, String date) {
    return rt.courses().get(0).points().stream()
        .filter(point -> point.time() == LocalDate.parse(date).toEpochDay())
        .findFirst()
        .orElseThrow()
        .r();
  }

  @Test
  void theSchool() {
    R0Estimates ours = KANSEN.r0(SCHOOL, GAMMA, DEFAULT.withPopulation(763).withInfected(512));
    assertThat(ours.growthRate().estimate().value()).isCloseTo(0.77050, within(5e-6));
    close(ours.byGrowth().estimate(), 6.1985, 5.4259, 7.0882);
    close(ours.byLikelihood().estimate(), 6.8315, 6.3090, 7.3820);
    assertThat(ours.byAttackRate().orElseThrow().value()).isCloseTo(1.65685, within(5e-6));
    R0Estimates theirs = KANSEN.r0(SCHOOL, GAMMA, PACKAGE.withPopulation(763));
    rounds(theirs.byGrowth().estimate(), 8.91, 7.57, 10.52);
    rounds(theirs.byLikelihood().estimate(), 6.83, 6.10, 7.62);
    assertThat(theirs.byAttackRate().orElseThrow().isKnown()).isFalse();
    assertThat(codes(theirs.warnings())).contains(Code.NOT_ESTIMABLE);
    close(
        KANSEN
            .r0(SCHOOL, GAMMA, PACKAGE.withPopulation(763).withInfected(512))
            .byAttackRate()
            .orElseThrow(),
        1.65685,
        1.592096,
        1.730131);
  }

  @ParameterizedTest
  @CsvSource({"SEQUENTIAL, 3.96, 4.57, 4.15, 4.22", "COHORT, 11.78, 8.82, 6.22, 3.65"})
  void theSchoolDayByDay(Rt.Method method, double a, double b, double c, double d) {
    Rt rt = KANSEN.rt(SCHOOL, GAMMA, PACKAGE.withMethod(method));
    assertThat(
            rt.courses().get(0).points().stream()
                .limit(4)
                .mapToDouble(point -> point.r().value())
                .toArray())
        .containsExactly(new double[] {a, b, c, d}, within(0.005));
  }

  @Test
  void thePackagesIntervalsOverTime() {
    rounds(
        on(KANSEN.rt(SCHOOL, GAMMA, PACKAGE.withMethod(Rt.Method.SEQUENTIAL)), "1978-01-23"),
        4.57,
        3.50,
        5.48);
    rounds(
        on(KANSEN.rt(SCHOOL, GAMMA, PACKAGE.withMethod(Rt.Method.COHORT)), "1978-01-23"),
        8.815,
        7.125,
        10.625);
    // The exact posterior lies within a step of the package's grid.
    rounds(
        on(KANSEN.rt(SCHOOL, GAMMA, DEFAULT.withMethod(Rt.Method.SEQUENTIAL)), "1978-01-24"),
        4.57,
        3.50,
        5.48);
  }

  @Test
  void prussia() {
    Incidence data = Counts.read(Path.of("../examples/flu-1918/cases.csv"), DataOptions.DEFAULT);
    R0Estimates ours = KANSEN.r0(data, GAMMA, DEFAULT.withEnd("1918-10-25"));
    close(ours.byGrowth().estimate(), 1.43206, 1.40748, 1.45733);
    close(ours.byLikelihood().estimate(), 1.38401, 1.33109, 1.43832);
    R0Estimates theirs = KANSEN.r0(data, GAMMA, PACKAGE.withEnd("1918-10-25"));
    close(theirs.byGrowth().estimate(), 1.525895, 1.494984, 1.557779);
    close(theirs.byLikelihood().estimate(), 1.38400, 1.30955, 1.46120);
  }

  @Test
  void pennsylvania() {
    Rt rt =
        KANSEN.rt(
            ONSETS,
            KANSEN.generationTime(
                DataFile.of(FLU.resolve("serial_interval.csv")), GenerationTime.Family.GAMMA),
            DEFAULT);
    close(on(rt, "2009-05-04"), 1.73561, 1.02863, 2.62450);
    close(on(rt, "2009-05-11"), 1.61568, 1.23587, 2.04561);
    close(on(rt, "2009-05-18"), 0.69080, 0.50576, 0.90426);
    Rt theirs =
        KANSEN.rt(
            ONSETS,
            KANSEN.generationTime("gamma(mean=2.6, sd=1.5)"),
            DEFAULT.withConvention(Convention.EPIESTIM));
    assertThat(on(theirs, "2009-05-04").value()).isCloseTo(1.73580, within(5e-6));
    assertThat(on(theirs, "2009-05-28").value()).isCloseTo(0.99754, within(5e-6));
  }
}
