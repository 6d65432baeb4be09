package org.kansen.estimate.offspring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Counts;
import org.kansen.Models;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.math.internal.CountSampler;
import org.kansen.math.internal.Streams;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

class OffspringTest {
  private static Offspring of(String table, OffspringOptions options) {
    return KANSEN.offspring(Counts.file("o.csv", table), DataOptions.DEFAULT, options);
  }

  private static Offspring of(String table) {
    return of(table, OffspringOptions.DEFAULT);
  }

  private static Offspring drawn(int cases, DoubleSupplier draw) {
    return of(
        DoubleStream.generate(draw)
            .limit(cases)
            .mapToObj(count -> String.valueOf((long) count))
            .collect(Collectors.joining(" / ", "offspring / ", "")));
  }

  @ParameterizedTest
  @CsvSource({"singapore.csv, 1.6316, 0.1572", "hong-kong.csv, 0.5828, 0.4258"})
  void rAndKAreTheReferences(String file, double r, double k) {
    Offspring found =
        KANSEN.offspring(
            DataFile.of(Models.EXAMPLES.resolve("superspreading").resolve(file)),
            DataOptions.DEFAULT,
            OffspringOptions.DEFAULT);
    assertThat(new double[] {found.r().value(), found.k().value()})
        .containsExactly(new double[] {r, k}, within(5e-5));
    assertThat(found.warnings()).isEmpty();
  }

  @Test
  void theMeanIsTheLecturesAndCountsThatVaryLittleHaveNoK() {
    Offspring found = of("secondary_cases,count / 0,2 / 1,16 / 2,10 / 3,1 / 6,1");
    assertThat(found.r().value()).isEqualTo(1.5);
    assertThat(found.k().value()).isInfinite();
    assertThat(found.fits().get(0).law()).isEqualTo(Offspring.Law.POISSON);
    assertThat(found.spreadersSeen()).isCloseTo(19 / 30.0, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "二次感染者数,人数 / 0,3 / 1,1 / 2,1 / 合計,5",
        "id,age,offspring / 1,30,2 / 2,41,1 / 3,8,0 / 4,9,0 / 5,70,0",
        "id,infector / 1, / 2,1 / 3,1 / 4,2 / 5,不明",
        "id,infector / 1, / 2,1 / 3,1 / 4,2 / 5, / Notes / Source: WHO",
        "クラスター調査 / 感染元,感染先 / 甲,乙 / 甲,丙 / 乙,丁 / 甲,乙 / ,戊"
      })
  void everyFormGivesTheSameCounts(String table) {
    assertThat(of(table).counts())
        .containsExactly(
            new Offspring.Count(0, 3), new Offspring.Count(1, 1), new Offspring.Count(2, 1));
  }

  @Test
  @Tag("long")
  void intervalsCoverAndMissedCasesLeaveKAlone() {
    Streams random = new Streams(1, 0, 1);
    List<Offspring> fits =
        Stream.generate(
                () ->
                    drawn(
                        200,
                        () ->
                            CountSampler.binomial(
                                random, CountSampler.negativeBinomial(random, 2, 0.4), 0.5)))
            .limit(1000)
            .toList();
    assertThat(fits.stream().filter(fit -> fit.byDetection().get(2).r().holds(2)).count())
        .isBetween(929L, 971L);
    assertThat(fits.stream().filter(fit -> fit.k().holds(0.4)).count()).isBetween(929L, 971L);
  }

  @Test
  void eachDistributionIsKnownByItsOwnDraws() {
    Streams random = new Streams(2, 0, 1);
    Offspring uneven = drawn(20_000, () -> CountSampler.negativeBinomial(random, 2, 0.2));
    assertThat(uneven.fits().get(0).law()).isEqualTo(Offspring.Law.NEGATIVE_BINOMIAL);
    assertThat(uneven.spreaders().value()).isCloseTo(uneven.spreadersSeen(), within(0.003));
    Offspring heavy = drawn(20_000, () -> 3 * (Math.pow(1 - random.nextDouble(), -0.5) - 1));
    assertThat(heavy.fits().get(0).law()).isEqualTo(Offspring.Law.POWER_LAW);
    assertThat(heavy.fits().get(0).shape()).isCloseTo(3, within(0.15));
    Offspring even = drawn(20_000, () -> CountSampler.poisson(random, 2));
    assertThat(even.k().lower()).isGreaterThan(30);
    assertThat(even.spreaders().value()).isCloseTo(even.spreadersSeen(), within(0.005));
  }

  @Test
  void anInfectorIsMatchedToTheirRowOrDoubted() {
    assertThat(of("患者番号,感染元\n001,\n002,1\n003,No.1\n004,確認中").cases()).isEqualTo(4);
    assertThat(of("id,infector\n1,海外\n2,1\n3,1").warnings())
        .anyMatch(warning -> warning.message().contains("1 infector with no row"));
  }

  @Test
  void whatMayMisleadIsSaid() {
    Offspring none = of("secondary,count / 0,10 / 1,0");
    assertThat(none.r().upper()).isCloseTo(0.3689, within(1e-4));
    assertThat(Models.codes(none.warnings())).containsExactly(Code.NOT_ESTIMABLE);
    assertThat(of("secondary,count / 1,30 / 4,10").warnings().get(0).remedy()).contains("--cases");
    assertThat(
            of(
                    "secondary,count / 1,30 / 4,10",
                    OffspringOptions.DEFAULT.withCases(100).withDetected(0.5))
                .r()
                .value())
        .isCloseTo(1.4, within(1e-12));
    assertThat(
            of("from,to / a,b / c,b / b,d").warnings().stream()
                .map(Problem::message)
                .collect(Collectors.joining()))
        .contains("more than one infector", "below 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "secondary,share / 0,60 / 1,40|AMBIGUOUS_DATA",
        "secondary,count / 0,6 / 5+,4|BAD_NUMBER",
        "secondary,count / 0,6 / 1,NA|BAD_NUMBER",
        "a,b / 1,2 / 3,4|MISSING_COLUMN",
        "from,to / a,b / b,b|BAD_TABLE"
      })
  void aTableThatIsNotClearIsRefused(String table, Code code) {
    assertThat(Models.problem(() -> of(table)).code()).isEqualTo(code);
  }
}
