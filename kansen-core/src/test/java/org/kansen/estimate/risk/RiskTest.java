package org.kansen.estimate.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Tables.assertNear;
import static org.kansen.Tables.assertWarns;
import static org.kansen.Tables.csv;
import static org.kansen.Tables.example;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Kansen;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.math.Estimate;
import org.kansen.problem.Code;

class RiskTest {
  private static final Kansen KANSEN = Kansen.create();
  private static final RiskOptions PLAIN = RiskOptions.DEFAULT;
  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  private static Risks risks(DataFile file, RiskOptions options) {
    return KANSEN.risk(file, DataOptions.DEFAULT, options);
  }

  private static Risks.Association table(double a, double b, double c, double d) {
    return KANSEN.risk(new Risks.Counts(a, b, c, d), PLAIN).exposures().get(0).crude();
  }

  @Test
  void snowsWaterCompanies() {
    assertNear(
        table(4093, 266_516 - 4093, 461, 173_748 - 461).riskRatio(), 5.788, 5.258, 6.372, 5e-4);
  }

  @Test
  void vanillaIceCreamRanksFirstAtOswego() {
    Risks risks = risks(example("oswego/supper.csv"), PLAIN.withOutcome("ill"));
    Risks.Association vanilla = risks.exposures().get(0).crude();
    assertThat(risks.exposures())
        .hasSize(14)
        .first()
        .extracting(Risks.Exposure::name)
        .isEqualTo("vanilla_ice_cream");
    assertThat(vanilla.counts()).isEqualTo(new Risks.Counts(43, 11, 3, 18));
    assertNear(vanilla.riskRatio(), 5.574, 1.938, 16.029, 5e-4);
    assertNear(vanilla.oddsRatio(), 23.455, 5.841, 94.179, 5e-4);
    // SciPy's. R's fisher.test stops its search early, and prints 22.16 and 138.9.
    assertNear(vanilla.exactOddsRatio(), 22.14903551, 5.21528333, 138.39347929, 1e-7);
    assertThat(vanilla.p()).isCloseTo(2.597451e-7, within(1e-13));
    assertThat(risks.exposures().get(0).holmP()).isCloseTo(14 * vanilla.p(), within(1e-15));
    assertThat(
            risks.exposures().stream()
                .filter(each -> each.unknown() == 1)
                .map(Risks.Exposure::name))
        .containsExactlyInAnyOrder("mashed_potato", "chocolate_ice_cream");
  }

  @Test
  void bedNetsInTheGambia() {
    Risks.Exposure nets =
        risks(
                DataFile.of(Path.of("src/test/resources/gambia/children.csv")),
                PLAIN.withExposures(List.of("netuse")).withAdjust(List.of("age_days", "treated")))
            .exposures()
            .get(0);
    assertNear(nets.crude().oddsRatio(), 0.4676, 0.3841, 0.5692, 5e-5);
    assertThat(nets.adjusted().orElseThrow().oddsRatio().value()).isCloseTo(0.5361, within(5e-5));
  }

  @Test
  void everySmallTableAgreesWithTheHypergeometricDistribution() {
    for (int code = 0; code < 625; code++) {
      int[] n = {code % 5, code / 5 % 5, code / 25 % 5, 3 * (code / 125)};
      Risks.Association found = table(n[0], n[1], n[2], n[3]);
      if (!found.exactOddsRatio().isKnown()) {
        assertThat((n[0] + n[1]) * (n[2] + n[3]) * (n[0] + n[2]) * (n[1] + n[3])).isZero();
        continue;
      }
      var law = HypergeometricDistribution.of(IntStream.of(n).sum(), n[0] + n[1], n[0] + n[2]);
      double own = law.probability(n[0]) * (1 + 1e-7);
      assertThat(found.p())
          .isCloseTo(
              IntStream.rangeClosed(0, 8).mapToDouble(law::probability).filter(p -> p <= own).sum(),
              within(1e-12));
      double upper = found.exactOddsRatio().upper();
      IntToDoubleFunction upTo =
          last ->
              IntStream.rangeClosed(0, last)
                  .mapToDouble(x -> law.probability(x) * Math.pow(upper, x))
                  .sum();
      assertThat(
              Double.isInfinite(upper) ? 0.025 : upTo.applyAsDouble(n[0]) / upTo.applyAsDouble(8))
          .isCloseTo(0.025, within(1e-9));
      assertThat(found.riskRatio().holds(found.riskRatio().value())).isTrue();
    }
  }

  /** The limits are those of statsmodels' score interval. */
  @Test
  void anEmptyCellGivesOneLimitAndNothingIsAddedToIt() {
    assertNear(table(0, 20, 5, 15).riskRatio(), 0, 0, 0.68827003, 1e-7);
    assertNear(table(10, 0, 4, 8).riskRatio(), 3, 1.64101780, 7.24007631, 1e-6);
    Risks.Association none = table(7, 13, 0, 15);
    assertThat(none.riskRatio().lower()).isCloseTo(1.61439789, within(1e-7));
    assertThat(
            List.of(none.riskRatio().value(), none.oddsRatio().value(), none.oddsRatio().upper()))
        .containsOnly(NO_LIMIT);
    assertWarns(
        KANSEN.risk(new Risks.Counts(7, 13, 0, 15), PLAIN).warnings(),
        Code.AT_BOUND,
        "a cell is empty");
    assertWarns(
        KANSEN.risk(new Risks.Counts(0, 13, 0, 15), PLAIN).warnings(),
        Code.NOT_ESTIMABLE,
        "nobody was ill");
  }

  @Test
  void hugeCountsGiveWaldsInterval() {
    Risks.Association found = table(2e8, 3e8, 1e8, 4e8);
    assertNear(
        found.exactOddsRatio(),
        8 / 3.0,
        found.oddsRatio().lower(),
        found.oddsRatio().upper(),
        1e-6);
  }

  /** R's mantelhaen.test without its correction, and statsmodels' StratifiedTable. */
  @Test
  void strataArePooledAsByMantelAndHaenszel() {
    int[] counts = {20, 30, 10, 60, 15, 5, 25, 30, 8, 12, 3, 40};
    Risks.Pooled pooled =
        risks(
                csv(
                    "ward,ate,ill,count",
                    12,
                    i -> "W" + i / 4 + "," + (i % 4 < 2) + "," + (i % 2 == 0) + "," + counts[i]),
                PLAIN.withStrata(List.of("ward")))
            .exposures()
            .get(0)
            .pooled()
            .orElseThrow();
    assertNear(pooled.oddsRatio(), 4.448911223, 2.374437882, 8.335788111, 1e-8);
    assertThat(pooled.p()).isCloseTo(1.061074744e-6, within(1e-14));
    assertThat(pooled.riskRatio().value()).isCloseTo(2.3865319865, within(1e-9));
    assertThat(pooled.homogeneity()).isCloseTo(0.5922857195, within(1e-8));
    assertThat(pooled.strata()).extracting(Risks.Stratum::label).containsExactly("W0", "W1", "W2");
  }

  @Test
  void matchedPairsGiveTheRatioOfDiscordantOnesAndAreNotListed() {
    // 30 pairs with only the case exposed, 10 with only the control, and 20 with both.
    Risks risks =
        risks(
            csv(
                "pair,status,ate",
                120,
                i ->
                    i / 2
                        + (i % 2 == 0 ? ",case," : ",control,")
                        + (i >= 80 || i < 60 == (i % 2 == 0) ? "Y" : "N")),
            PLAIN.withOutcome("status").withStrata(List.of("pair")));
    Risks.Pooled pooled = risks.exposures().get(0).pooled().orElseThrow();
    double factor = Math.exp(1.959964 * Math.sqrt(1 / 30.0 + 1 / 10.0));
    assertNear(pooled.oddsRatio(), 3, 3 / factor, 3 * factor, 1e-6);
    assertThat(pooled.strata()).isEmpty();
    assertThat(risks.design()).isEqualTo(Risks.Design.CASE_CONTROL);
    assertThat(risks.exposures().get(0).crude().riskRatio().isKnown()).isFalse();
  }

  @Test
  void theRegressionIsThatOfRsGlm() {
    List<Risks.Term> terms =
        risks(
                example("oswego/supper.csv"),
                PLAIN.withExposures(List.of("vanilla_ice_cream")).withAdjust(List.of("age", "sex")))
            .regressions()
            .get(0)
            .terms();
    assertThat(terms)
        .extracting(Risks.Term::name)
        .containsExactly("age, per unit", "sex=male vs female", "vanilla_ice_cream");
    assertNear(terms.get(0).oddsRatio(), 1.0063146874, 0.97928485, 1.03409059, 1e-7);
    assertNear(terms.get(1).oddsRatio(), 0.2662295175, 0.07296268, 0.97143033, 1e-6);
    assertNear(terms.get(2).oddsRatio(), 31.1598588, 6.7139793, 144.614209, 1e-4);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100_000})
  void aSeparatedTermIsNamedAndTheOthersKeepTheirLimits(int times) {
    String rows =
        "staff,ate,ill,n | N,Y,Y,20 | N,Y,N,10 | N,N,Y,5 | N,N,N,25 | Y,Y,Y,6 | Y,N,Y,3"
            .replaceAll("([0-9]+)", "$1" + "0".repeat((int) Math.log10(times)));
    Risks risks =
        risks(csv(rows), PLAIN.withExposures(List.of("ate")).withAdjust(List.of("staff")));
    assertThat(risks.regressions().get(0).terms().get(0).reason()).isEqualTo("perfect separation");
    Estimate alone = table(20.0 * times, 10.0 * times, 5.0 * times, 25.0 * times).oddsRatio();
    assertNear(
        risks.exposures().get(0).adjusted().orElseThrow().oddsRatio(),
        10,
        alone.lower(),
        alone.upper(),
        1e-5);
    assertWarns(risks.warnings(), Code.NOT_ESTIMABLE, "'staff', because of perfect separation");
  }

  /** R's glm gives the same with the far row and without it. */
  @ParameterizedTest
  @ValueSource(strings = {"99999", "1e12"})
  void oneFarValueIsNotTakenForSeparation(String far) {
    Risks risks =
        risks(
            csv(
                "ill,ate,z,n | 1,1,0,10 | 0,1,0,20 | 1,0,0,5 | 0,0,0,25 | 1,1,1,20 | 0,1,1,10 |"
                    + " 1,0,1,15 | 0,0,1,15 | 1,1,"
                    + far
                    + ",1"),
            PLAIN.withExposures(List.of("ate")).withAdjust(List.of("z")));
    assertNear(risks.regressions().get(0).terms().get(0).oddsRatio(), 4.424, 1.993, 9.820, 5e-4);
  }

  @Test
  void completeSeparationAndARepeatedColumnGiveNoRatio() {
    DataFile file =
        csv("dose,ate,twin,ill", 40, i -> i + "," + i % 2 + "," + i % 2 + "," + (i >= 20));
    RiskOptions ate = PLAIN.withExposures(List.of("ate"));
    assertThat(risks(file, ate.withAdjust(List.of("dose"))).regressions().get(0).terms())
        .noneMatch(term -> term.oddsRatio().isKnown());
    assertWarns(
        risks(file, ate.withAdjust(List.of("twin"))).warnings(),
        Code.NOT_ESTIMABLE,
        "follows from the other terms");
  }

  @ParameterizedTest
  @CsvSource({
    "Y,N,",
    "yes,No,NA",
    "1,0,.",
    "TRUE,FALSE,?",
    "あり,なし,不明",
    "○,×,△",
    "○,x,",
    "T,F,unknown",
    "１,０,-",
    "+,-,DK",
    "陽性,陰性,判定保留"
  })
  void yesAndNoAreReadAsPeopleTypeThemEvenBelowATitle(String yes, String no, String unknown) {
    String[] answers = {yes, no, Objects.toString(unknown, "")};
    DataFile file =
        csv(
            "Supper at the hall\nname,ill,ate",
            18,
            i -> "guest," + answers[i < 6 ? 0 : i < 15 ? 1 : 2] + "," + answers[i % 3]);
    Risks risks = risks(file, PLAIN);
    assertThat(risks.exposures().get(0).crude().counts()).isEqualTo(new Risks.Counts(2, 3, 2, 3));
    assertThat(risks.exposures().get(0).unknown()).isEqualTo(5);
    assertWarns(risks.warnings(), Code.MISSING_VALUES, "3 of 18");
  }

  @Test
  void codesOfOneAndTwoAreNeverGuessed() {
    DataFile file =
        csv("ill,ate,rice", 20, i -> (i % 2 + 1) + "," + (i % 3 % 2 + 1) + "," + i % 5 % 2);
    assertThatThrownBy(() -> risks(file, PLAIN.withOutcome("ill")))
        .hasMessageContaining("test.csv:3")
        .hasMessageContaining("neither yes nor no");
    Risks risks = risks(file, PLAIN.withOutcome("ill=1"));
    assertThat(risks.exposures()).extracting(Risks.Exposure::name).containsExactly("rice");
    assertWarns(risks.warnings(), Code.DOUBTFUL_DATA, "'ate' is left out");
    assertThat(
            risks(file, PLAIN.withOutcome("ill=1").withExposures(List.of("ate")))
                .exposures()
                .get(0)
                .name())
        .isEqualTo("ate=2 vs 1");
  }

  @Test
  void aCodeForUnknownIsWarnedOfAndCanBeSetApartAndSymptomsAreNoExposures() {
    DataFile file =
        csv("発症,唐揚げ,下痢", 30, i -> "129".charAt(i % 3) + "," + i % 2 + "," + (i % 3 == 0));
    assertWarns(
        risks(file, PLAIN.withOutcome("発症=1")).warnings(), Code.DOUBTFUL_DATA, "'2' and '9'");
    Risks risks = risks(file, PLAIN.withOutcome("発症=1 vs 2"));
    assertThat(risks.people()).isEqualTo(20);
    assertThat(risks.exposures()).extracting(Risks.Exposure::name).containsExactly("唐揚げ");
  }

  @Test
  void aFormThatMarksOnlyItsYesesNeedsToSaySo() {
    DataFile file = csv("id,ill,ate", 12, i -> i + "," + i % 2 + "," + (i < 5 ? "○" : ""));
    assertWarns(risks(file, PLAIN).warnings(), Code.NOT_ESTIMABLE, "--missing zero");
    assertThat(
            KANSEN
                .risk(file, DataOptions.DEFAULT.withMissing(DataOptions.Missing.ZERO), PLAIN)
                .exposures()
                .get(0)
                .crude()
                .counts())
        .isEqualTo(new Risks.Counts(2, 3, 4, 3));
  }
}
