package org.kansen.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Models;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.inference.Posterior;
import org.kansen.inference.SamplingOptions;
import org.kansen.math.internal.Quantiles;
import org.kansen.model.Model;
import org.kansen.problem.Code;

class ArrivalTest {
  private static final ArrivalOptions RARE = ArrivalOptions.of(1e-4);
  private static final Arrival.Growth STUDY = new Arrival.Growth(2.5, 5, 1);
  private static final String SIR =
      "parameter beta = 0.5; compartment S = 1e13, I = 1; infect S -> I at beta * S * I / 1e13;"
          + " flow I -> at 0.2 * I";

  private static double median(Arrival arrival) {
    return arrival.first().day().value();
  }

  private static ArrivalOptions measures(double source, double border, double flights) {
    return RARE.with(Arrival.Measure.SOURCE, source)
        .with(Arrival.Measure.BORDER, border)
        .with(Arrival.Measure.FLIGHTS, flights);
  }

  private static void assertSimulationAgrees(Arrival arrival) {
    assertThat(arrival.course())
        .hasSizeGreaterThan(10)
        .allSatisfy(
            day ->
                assertThat(day.simulated())
                    .isCloseTo(
                        day.chance(),
                        within(
                            4 * Math.sqrt(day.chance() * (1 - day.chance()) / arrival.trips())
                                + 1e-3)));
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 24.980", "0, 0.5, 27.290", "0, 0.9, 32.654", "0.3, 0, 45.824"})
  void theClosedFormAndAModelGiveTheReferences(double source, double border, double median) {
    for (Arrival arrival :
        List.of(
            KANSEN.arrival(STUDY, measures(source, border, 0)),
            KANSEN.arrival(Models.model(SIR), measures(source, border, 0)))) {
      assertThat(median(arrival)).isCloseTo(median, within(5e-4));
      assertSimulationAgrees(arrival);
    }
  }

  @ParameterizedTest
  @CsvSource({"2.5, 1, 1", "2.5, 1, 15", "1, 100, 9", "0.8, 700, 1", "1.000000000001, 50, 1"})
  void theClosedFormIsTheProductOverDays(double r0, double initial, int response) {
    Arrival arrival =
        KANSEN.arrival(
            new Arrival.Growth(r0, 5, initial), measures(0.2, 0.3, 0.1).withResponseDay(response));
    double infected = initial;
    double none = 1;
    for (Arrival.Day day : arrival.course().subList(1, arrival.course().size())) {
      boolean acting = day.day() >= response;
      infected *= Math.exp(((acting ? 0.8 : 1) * r0 - 1) / 5);
      none *= Math.pow(1 - 1e-4 * (acting ? 0.7 * 0.9 : 1), infected);
      assertThat(day.chance()).isCloseTo(1 - none, within(1e-9));
    }
    assertThat(arrival.first().never()).isCloseTo(none, within(0.003));
    assertSimulationAgrees(arrival);
  }

  @Test
  void lateMeasuresActOnAModelAsOnTheClosedForm() {
    ArrivalOptions options = measures(0.4, 0.5, 0).withResponseDay(12);
    String weekly = SIR.replace("0.5", "3.5").replace("0.2", "1.4") + "; unit week";
    for (String text : List.of(SIR, weekly)) {
      assertThat(median(KANSEN.arrival(Models.model(text), options)))
          .isCloseTo(median(KANSEN.arrival(STUDY, options)), within(1e-4));
    }
  }

  @Test
  void whatIsNeededGainsExactlyTheDelay() {
    ArrivalOptions options = RARE.withDelay(10).withResponseDay(8);
    Arrival plain = KANSEN.arrival(STUDY, options);
    ArrivalOptions all = options;
    for (Arrival.Effect effect : plain.effects()) {
      assertThat(median(KANSEN.arrival(STUDY, options.with(effect.measure(), effect.needed()))))
          .isCloseTo(median(plain) + 10, within(1e-8));
      all = all.with(effect.measure(), plain.neededTogether());
    }
    assertThat(median(KANSEN.arrival(STUDY, all))).isCloseTo(median(plain) + 10, within(1e-8));
    assertThat(KANSEN.arrival(STUDY, options.withResponseDay(40)).effects())
        .allMatch(effect -> Double.isNaN(effect.needed()));
  }

  @Test
  void anInfectionMayNeverArrive() {
    Arrival fading = KANSEN.arrival(new Arrival.Growth(0.5, 5, 100), RARE);
    assertThat(fading.first().never())
        .isCloseTo(Math.pow(1 - 1e-4, 100 / Math.expm1(0.1)), within(1e-12));
    assertThat(median(fading)).isInfinite();
    assertThat(
            KANSEN
                .arrival(Models.model(SIR.replace("I = 1", "I = 100")).with("beta", 0.1), RARE)
                .first()
                .never())
        .isCloseTo(fading.first().never(), within(1e-8));
    assertThat(median(KANSEN.arrival(new Arrival.Growth(1, 5, 1), RARE)))
        .isCloseTo(Math.log(0.5) / Math.log1p(-1e-4), within(1e-6));
    for (ArrivalOptions closed : List.of(ArrivalOptions.of(0), measures(0, 1, 0))) {
      assertThat(KANSEN.arrival(STUDY, closed).first().never()).isEqualTo(1);
      assertThat(KANSEN.arrival(Models.model(SIR), closed).first().never()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "parameter beta = 0.5; compartment I; event at 400: move 1 to I",
        "parameter beta = if(t < 380, 0.15, 0.5); compartment I = 100"
      })
  void aLullIsNotTheEnd(String lines) {
    Model model =
        Models.model(
            lines
                + "; compartment S = 1e7; infect S -> I at beta * S * I / 1e7; flow I -> at 0.2 *"
                + " I");
    assertThat(KANSEN.arrival(model, RARE).first().never()).isNaN();
    assertThat(KANSEN.arrival(model, RARE.withDays(800)).first().never()).isZero();
  }

  @Test
  void aRunThatEndsTooSoonDoesNotSayNever() {
    Arrival arrival = KANSEN.arrival(Models.model(SIR), RARE.withDays(15));
    assertThat(List.of(median(arrival), arrival.first().never()))
        .allMatch(number -> number.isNaN());
    assertThat(Models.codes(arrival.warnings())).contains(Code.UNFINISHED_OUTBREAK);
  }

  /** In a birth-death process, E[z^I] after a day is a ratio of two lines in z (Kendall 1948). */
  @Test
  void wholePeopleAgreeWithTheBirthAndDeathProcess() {
    Arrival arrival =
        KANSEN.arrival(
            Models.model(SIR.replace("1e13", "1e5")),
            ArrivalOptions.of(0.02).withDays(14).withChance(ChanceOptions.of(Engine.EXACT, 4000)));
    double decay = Math.exp(-0.3);
    double z = 1;
    for (Arrival.Day day : arrival.course().subList(1, 15)) {
      z *= 0.98;
      z = (0.2 * (1 - z) - (0.2 - 0.5 * z) * decay) / (0.5 * (1 - z) - (0.2 - 0.5 * z) * decay);
      assertThat(day.chance()).isCloseTo(1 - z, within(4 * Math.sqrt(z * (1 - z) / 4000)));
    }
    assertSimulationAgrees(arrival);
  }

  @Test
  @Tag("long")
  void aRandomOdeIsAveragedOverItsRuns() {
    Model model =
        Models.model(
            SIR.replace("beta *", "(beta + eta) * (beta + eta > 0) *")
                + "; process eta = ou(rate=1e-9, sd=0.05)");
    Arrival arrival =
        KANSEN.arrival(model, RARE.withDays(60).withChance(ChanceOptions.of(Engine.SDE, 1000)));
    double expected =
        IntStream.range(0, 2000)
            .mapToDouble(i -> 0.3 + 0.05 * Quantiles.normal((i + 0.5) / 2000))
            .map(
                rate ->
                    1
                        - Math.pow(
                            1 - 1e-4,
                            IntStream.rangeClosed(1, 30)
                                .mapToDouble(day -> Math.exp(rate * day))
                                .sum()))
            .average()
            .orElseThrow();
    assertThat(arrival.course().get(30).chance()).isCloseTo(expected, within(0.03));
    assertSimulationAgrees(arrival);
  }

  @Test
  void onlyTheNamedCompartmentsTravel() {
    Model model =
        Models.model(
            "group g = a, b; compartment S[g] = 1e6, E[g] = 100, I[g] = 50; infect S[x] -> E[x] at"
                + " 0 * I[x] + 1e-30 * S[x] * I[x]; flow E[x] -> I[x] at 1e-30 * E[x]");
    ToDoubleFunction<List<String>> people =
        names ->
            Math.log(0.5)
                / Math.log1p(-1e-4)
                / median(KANSEN.arrival(model, RARE.withTravellers(names)));
    assertThat(
            Stream.of(List.<String>of(), List.of("I"), List.of("E[a]", "I"))
                .mapToDouble(people)
                .toArray())
        .containsExactly(new double[] {300, 100, 200}, within(1e-6));
    assertThat(Models.problem(() -> people.applyAsDouble(List.of("J"))).code())
        .isEqualTo(Code.UNKNOWN_NAME);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "at beta * S * I / 1e9",
        "draw poisson(beta * I)",
        "draw binomial(S, beta * I / 1e9)"
      })
  void helpAtTheSourceScalesADiscreteModelsInfections(String flow) {
    Model model =
        Models.model(
            "step 1; parameter beta = 0.6; compartment S = 1e9, I = 1; flow I -> draw binomial(I,"
                + " 0.2); infect S -> I "
                + flow);
    assertThat(median(KANSEN.arrival(model, measures(0.25, 0, 0))))
        .isCloseTo(median(KANSEN.arrival(model.with("beta", 0.45), RARE)), within(1e-6));
  }

  @Test
  void aFitsDrawsKeepTheirDatesWhenTheStartIsUnknown() {
    Model model =
        Models.model(
            SIR
                + "; unknown d = 10 in (0, 30); start 2020-01-20 - d; observe y ~"
                + " lognormal(meanlog=log(I), sdlog=0.6)");
    Posterior posterior =
        KANSEN.sample(
            model,
            Models.data(model, "date,y\n2020-01-20,20\n2020-01-21,27"),
            SamplingOptions.DEFAULT.withIterations(100).withWarmup(100));
    double best = posterior.unknowns().get(0).estimate().value();
    double expected =
        posterior.unknowns().get(0).draws().stream()
            .mapToDouble(
                d ->
                    1
                        - Math.pow(
                            1 - 1e-4,
                            IntStream.rangeClosed(-30, 25)
                                .mapToDouble(
                                    day ->
                                        day + d - best > 0 ? Math.exp(0.3 * (day + d - best)) : 0)
                                .sum()))
            .average()
            .orElseThrow();
    assertThat(KANSEN.arrival(posterior.model(), RARE.withDays(25)).course().get(25).chance())
        .isCloseTo(expected, within(1e-5));
  }

  @Test
  void placesAreRankedAndTheFirstOfAllComesSoonerThanAny() {
    DataFile table =
        DataFile.of(
            "p.csv", "国,旅客数\nタイ,110\n日本,1100\nNepal,0\n合計,1210\n".getBytes(StandardCharsets.UTF_8));
    Arrival arrival = KANSEN.arrival(STUDY, ArrivalOptions.of(table, DataOptions.DEFAULT, 11e6));
    assertThat(arrival.destinations())
        .extracting(Arrival.Destination::name)
        .containsExactly("日本", "タイ", "Nepal");
    assertThat(arrival.destinations().get(0).timing().day().value())
        .isCloseTo(24.980, within(5e-4));
    assertThat(arrival.destinations().get(2).timing().never()).isEqualTo(1);
    assertThat(median(arrival))
        .isCloseTo(median(KANSEN.arrival(STUDY, ArrivalOptions.of(1.1e-4))), within(1e-9));
  }
}
