package org.kansen.estimate.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Tables.assertNear;
import static org.kansen.Tables.assertWarns;
import static org.kansen.Tables.csv;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.kansen.Kansen;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;

class DelayFitTest {
  private static final Kansen KANSEN = Kansen.create();
  private static final LocalDate FIRST = LocalDate.of(2020, 1, 1);
  private static final CurveOptions GAMMA =
      CurveOptions.DEFAULT
          .withDelayFrom("onset")
          .withDelayTo("death")
          .withFamily(Delay.Family.GAMMA);

  private static EpidemicCurve fit(DataFile file, CurveOptions options) {
    return KANSEN.curve(file, DataOptions.DEFAULT, options);
  }

  private static String date(double day) {
    return FIRST.plusDays((long) Math.floor(day)).toString();
  }

  /** A gamma delay of shape 4, and so of an sd that is half its mean. */
  private static double delay(Random random, double mean) {
    return -mean / 4 * Math.log(random.doubles(4).reduce(1, (a, b) -> a * b));
  }

  /** Onsets that grow by 10% a day for 40 days, with the deaths that had come by then. */
  private static DataFile growing(long seed, int people) {
    Random random = new Random(seed);
    return csv(
        "onset,death",
        people,
        i -> {
          double onset = 10 * Math.log1p(random.nextDouble() * Math.expm1(4));
          double death = onset + delay(random, 10);
          return date(onset) + "," + (death < 40 ? date(death) : "");
        });
  }

  @Test
  void exactTimesGiveTheLognormalsClosedForm() {
    double[] days =
        new Random(1).doubles(30).map(u -> Math.rint(1440 * (2 + 9 * u * u)) / 1440).toArray();
    Delay delay =
        fit(
                csv(
                    "onset,death",
                    days.length,
                    i ->
                        "2020-01-01T06:00,"
                            + FIRST.atTime(6, 0).plusMinutes(Math.round(1440 * days[i]))),
                GAMMA.withFamily(Delay.Family.LOGNORMAL))
            .delay()
            .orElseThrow();
    double mean = Arrays.stream(days).map(Math::log).average().orElseThrow();
    double variance =
        Arrays.stream(days).map(each -> Math.pow(Math.log(each) - mean, 2)).average().orElseThrow();
    double margin = Math.sqrt(variance * Math.expm1(3.841459 / days.length));
    assertNear(
        delay.median(), Math.exp(mean), Math.exp(mean - margin), Math.exp(mean + margin), 1e-5);
    assertThat(delay.mean().value()).isCloseTo(Math.exp(mean + variance / 2), within(1e-5));
  }

  @Test
  void aDelayShorterThanItsDatesIsRecovered() {
    Random random = new Random(2);
    Delay delay =
        fit(
                csv(
                    "onset,death",
                    20_000,
                    i -> {
                      double onset = 100 * random.nextDouble();
                      return date(onset) + "," + date(onset + delay(random, 1.2));
                    }),
                GAMMA)
            .delay()
            .orElseThrow();
    // The differences of the dates have an sd of 0.73.
    assertThat(delay.sd().value()).isCloseTo(0.6, within(0.015));
    assertThat(delay.mean().holds(1.2)).isTrue();
  }

  @Test
  void aWindowOfExposureIsAllowedForAndTheFamilyIsFound() {
    Random random = new Random(3);
    Delay delay =
        fit(
                csv(
                    "first,last,onset",
                    8000,
                    i -> {
                      int width = 1 + random.nextInt(10);
                      return date(0)
                          + ","
                          + date(width - 1)
                          + ","
                          + date(width * random.nextDouble() + delay(random, 5));
                    }),
                CurveOptions.DEFAULT
                    .withDelayFrom("first")
                    .withDelayFromLatest("last")
                    .withDelayTo("onset"))
            .delay()
            .orElseThrow();
    assertThat(delay.fits().get(0).family()).isEqualTo(Delay.Family.GAMMA);
    assertThat(delay.mean().holds(5) && delay.sd().holds(2.5)).isTrue();
  }

  @Test
  void aGrowingOutbreakIsWarnedOfAndCorrectedInEitherWay() {
    DataFile file = growing(4, 6000);
    EpidemicCurve naive = fit(file, GAMMA);
    assertThat(naive.delay().orElseThrow().mean().upper()).isLessThan(8.6);
    assertWarns(naive.warnings(), Code.PROVISIONAL, "--as-of 2020-02-09");
    assertThat(fit(file, GAMMA.withAsOf("2020-02-09")).delay().orElseThrow().mean().holds(10))
        .isTrue();
    Delay censored = fit(file, GAMMA.withCensored(true)).delay().orElseThrow();
    assertThat(censored.mean().holds(10)).isTrue();
    assertThat(censored.ended() + censored.waiting()).isEqualTo(6000);
  }

  @Test
  @Tag("long")
  void intervalsUnderTruncationCoverTheTruth() {
    long held =
        LongStream.range(0, 60)
            .parallel()
            .mapToObj(
                seed ->
                    fit(growing(100 + seed, 300), GAMMA.withAsOf("2020-02-09"))
                        .delay()
                        .orElseThrow())
            .filter(delay -> delay.mean().holds(10))
            .count();
    // Three standard errors below 95% of 60.
    assertThat(held).isGreaterThanOrEqualTo(52);
  }

  @Test
  void manyTimestampsAreRoundedWithoutHarm() {
    Random random = new Random(5);
    double[] minutes =
        DoubleStream.generate(() -> Math.rint(1440 * Math.exp(1.5 + 0.5 * random.nextGaussian())))
            .limit(20_000)
            .toArray();
    Delay delay =
        fit(
                csv(
                    "onset,death",
                    minutes.length,
                    i -> "2020-01-01T06:00," + FIRST.atTime(6, 0).plusMinutes((long) minutes[i])),
                GAMMA.withFamily(Delay.Family.LOGNORMAL))
            .delay()
            .orElseThrow();
    assertThat(
            delay.median().value()
                * 1440
                / Math.exp(Arrays.stream(minutes).map(Math::log).average().orElseThrow()))
        .isCloseTo(1, within(1e-4));
  }

  @Test
  void whatCannotBeFittedIsNamed() {
    assertWarns(
        fit(csv("onset,death", 4, i -> date(i) + "," + date(2 * i)), GAMMA).warnings(),
        Code.NOT_ESTIMABLE,
        "4 delays");
    assertWarns(
        fit(csv("onset,death", 20, i -> date(9 * i) + "," + date(9 * i + 3)), GAMMA).warnings(),
        Code.AT_BOUND,
        "vary too little");
    assertWarns(
        fit(csv("onset,death", 20, i -> date(9 * i) + "," + date(9 * i + i % 7 - 1)), GAMMA)
            .warnings(),
        Code.DOUBTFUL_DATA,
        "test.csv:2");
    EpidemicCurve rising =
        fit(
            csv("onset,death", 36, i -> date(0) + "," + date(Math.sqrt(i))),
            GAMMA.withAsOf(date(5)));
    assertThat(rising.delay().orElseThrow().mean().isKnown()).isFalse();
    assertWarns(rising.warnings(), Code.NOT_ESTIMABLE, "no upper limit");
  }
}
