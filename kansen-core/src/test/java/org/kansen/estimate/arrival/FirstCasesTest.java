package org.kansen.estimate.arrival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;

import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Chances;
import org.kansen.Models;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;

class FirstCasesTest {
  private static final LocalDate START = LocalDate.of(2019, 12, 1);
  private static final FirstCaseOptions WUHAN = FirstCaseOptions.of(11e6, START);
  private static final DataOptions JANUARY = DataOptions.DEFAULT.withTo("2020-01-31");

  private static FirstCases fit(String rows) {
    return KANSEN.firstCases(
        DataFile.of(
            "f.csv",
            ("place,passengers,date\n" + rows.replace(" / ", "\n"))
                .getBytes(StandardCharsets.UTF_8)),
        JANUARY,
        WUHAN);
  }

  @Test
  void wuhanGivesItsReferenceAndHoldingTheInitialNumberAtItsLimitCostsTheCut() {
    DataFile file = DataFile.of(Models.EXAMPLES.resolve("arrival-covid/arrivals.csv"));
    FirstCases fit =
        KANSEN.firstCases(file, JANUARY, WUHAN.withInfectiousPeriod(4).withLatentPeriod(3));
    assertThat(fit.growthRate().value()).isCloseTo(0.27625, within(5e-6));
    assertThat(fit.r0().value()).isCloseTo((1 + 4 * 0.27625) * (1 + 3 * 0.27625), within(1e-4));
    assertThat(fit.places())
        .hasSize(27)
        .filteredOn(place -> !Double.isNaN(place.observed()))
        .hasSize(20);
    assertThat(
            KANSEN
                .firstCases(file, JANUARY, WUHAN.withInitial(fit.initial().upper()))
                .logLikelihood())
        .isCloseTo(fit.logLikelihood() - 1.92073, within(1e-4));
  }

  @Test
  @Tag("long")
  void intervalsCoverTheGrowthOfSimulatedTravel() {
    double[] covered =
        IntStream.range(0, 300)
            .parallel()
            .mapToDouble(
                repeat -> {
                  UniformRandomProvider random = new SplitMix64(1000L * repeat + 1);
                  StringBuilder rows = new StringBuilder();
                  for (int place = 0; place < 25; place++) {
                    double passengers = Math.rint(1000 * Math.pow(0.8, place));
                    int day = 1;
                    while (day <= 61
                        && random.nextDouble()
                            < Math.pow(1 - passengers / 11e6, 0.2 * Math.exp(0.2 * day))) {
                      day++;
                    }
                    rows.append("p")
                        .append((char) ('a' + place))
                        .append(",")
                        .append(passengers)
                        .append(",")
                        .append(day > 61 ? "" : START.plusDays(day))
                        .append("\n");
                  }
                  return fit(rows.toString()).growthRate().holds(0.2) ? 1 : 0;
                })
            .toArray();
    Chances.assertMean(covered, 0.95);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NA"})
  void aFirstPlaceWithNoCaseIsNotTakenForHeadings(String none) {
    assertThat(
            fit("x,5," + none + " / a,100,2020-01-10 / b,10,2020-01-25 / c,50,2020-01-20").places())
        .hasSize(4);
  }

  @Test
  void firstCasesAllOnOneDayGiveNoEstimate() {
    FirstCases fit = fit("a,100,2020-01-20 / b,10,2020-01-20 / c,50,2020-01-20");
    assertThat(fit.growthRate().value()).isNaN();
    assertThat(fit.warnings().get(0).code()).isEqualTo(Code.NOT_IDENTIFIABLE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,100,2020-01-20 / b,10, / c,50, | NOT_ESTIMABLE",
            "a,100,2019-11-20 / b,10,2020-01-20 | DATA_BEFORE_START",
            "a,100,2020-01-20 / a,10,2020-01-21 | BAD_TABLE",
        "a,100,2020-01-20 / b,,2020-01-21 | BAD_NUMBER",
            "a,100,2020-01-20 / b,-3,2020-01-21 | NEGATIVE_COUNT",
            "a,100,2020-01-20 / b,2e7,2020-01-21 | BAD_VALUE",
        "a,100,2020-01-20 / b,3,2020-02-30 / c,4,2020-01-21 | BAD_DATE"
      })
  void aFaultyTableIsRefused(String rows, Code code) {
    assertThat(Models.problem(() -> fit(rows)).code()).isEqualTo(code);
  }
}
