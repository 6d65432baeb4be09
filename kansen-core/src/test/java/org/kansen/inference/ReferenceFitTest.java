package org.kansen.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.EXAMPLES;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;

import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Models;
import org.kansen.analysis.Explanation;
import org.kansen.data.DataOptions;
import org.kansen.model.Model;
import org.kansen.problem.Code;

/** Fits to real data, against values computed independently with SciPy and R. */
class ReferenceFitTest {
  private static final FitOptions WITH_Q = FitOptions.DEFAULT.withThresholds(List.of("q"));

  private static Fit ebola(Model model, String last, FitOptions options) {
    return KANSEN.fit(
        model,
        KANSEN.data(
            model,
            EXAMPLES.resolve("ebola/ebola_2014_total.csv"),
            DataOptions.DEFAULT.withTo(last)),
        options);
  }

  private static void assertRoundsTo(double value, String reference) {
    BigDecimal expected = new BigDecimal(reference);
    assertThat(value).isCloseTo(expected.doubleValue(), within(expected.ulp().doubleValue()));
  }

  @ParameterizedTest
  @CsvSource({
    "2014-10-31, 5.2, 0.39577, 0.2396, 210.80, 1.3540, 3.381, -1897.788",
    "2014-10-31, 2, 0.78245, 0.3267, 192.74, 1.3041, 1.465, -1899.610",
    "2014-10-31, 10, 0.27980, 0.1712, 228.74, 1.3990, 5.562, -1896.611",
    "2014-10-31, 30, 0.19615, 0.0781, 266.68, 1.4712, 10.400, -1895.419",
    "2014-11-30, 5.2, 0.38186, 0.7312, 196.81, 1.3064, 3.548, -6550.100"
  })
  void ebolaWithTheDelayHeld(
      String last,
      double q,
      String beta,
      String delta,
      String d,
      String r0,
      String threshold,
      String logLikelihood) {
    String text = Models.ebola().text();
    if (last.equals("2014-11-30")) {
      text =
          text.replace("flow If -> Dd", "flow died: If -> Dd")
              .replace("poisson(Ih + Dd)", "poisson(total(isolation) + total(died))");
    }
    Fit fit = ebola(KANSEN.model("ebola.epi", text).with("q", q), last, WITH_Q);
    assertRoundsTo(fit.unknown("beta").estimate().value(), beta);
    assertRoundsTo(fit.unknown("delta").estimate().value(), delta);
    assertRoundsTo(fit.unknown("d").estimate().value(), d);
    assertRoundsTo(fit.r0().orElseThrow().estimate().value(), r0);
    assertRoundsTo(fit.thresholds().get(0).inferred().estimate().value(), threshold);
    assertRoundsTo(fit.logLikelihood(), logLikelihood);
    assertThat(codes(fit.warnings())).containsExactly(Code.CUMULATIVE_COUNTS, Code.OVERDISPERSION);
  }

  @Test
  void ebolaWithTheDelayFreeIsARidgeAndSaysSo() {
    Fit fit = ebola(Models.ebola(), "2014-10-31", WITH_Q);
    assertThat(fit.warnings().get(0).code()).isEqualTo(Code.NOT_IDENTIFIABLE);
    assertThat(fit.warnings().get(0).message())
        .startsWith("these data do not determine q:")
        .contains("beta from");
    assertThat(fit.unknown("q").estimate().isKnown()).isFalse();
    assertThat(fit.thresholds().get(0).inferred().estimate().isKnown()).isFalse();
    Inferred r0 = fit.r0().orElseThrow();
    assertThat(r0.status()).isEqualTo(Inferred.Status.ON_RIDGE);
    assertThat(r0.cautious().lower()).isBetween(1.2, 1.3041);
    assertThat(r0.cautious().upper()).isBetween(1.4712, 1.6);
    // SciPy finds -1895.419 at q = 30, -1895.364 at 38.017 and -1895.658 at 60.
    assertRoundsTo(fit.logLikelihood(), "-1895.364");

    Explanation carried = KANSEN.explain(fit.model(), List.of("q"));
    assertThat(carried.thresholds().get(0).value().isKnown()).isFalse();
    assertThat(codes(carried.warnings())).contains(Code.NOT_IDENTIFIABLE);
  }

  @ParameterizedTest
  @CsvSource({
    "SCORING, poisson(I), 0.00221260, 0.479675",
    "NELDER_MEAD, poisson(I), 0.002213, 0.4797",
    "SCORING, 'normal(I, 1)', 0.00218233, 0.447610"
  })
  void theBoardingSchool(FitOptions.Optimiser optimiser, String noise, String beta, String gamma) {
    Model model =
        KANSEN.model(
            "school.epi",
            KANSEN
                .model(EXAMPLES.resolve("boarding-school/school.epi"))
                .text()
                .replace("poisson(I)", noise));
    Fit fit =
        KANSEN.fit(
            model,
            KANSEN.data(model, EXAMPLES.resolve("boarding-school/in_bed.csv"), DataOptions.DEFAULT),
            FitOptions.DEFAULT.withOptimiser(optimiser));
    assertRoundsTo(fit.unknown("beta").estimate().value(), beta);
    assertRoundsTo(fit.unknown("gamma").estimate().value(), gamma);
    assertThat(fit.search().optimiser()).isEqualTo(optimiser);
    if (noise.startsWith("poisson")) {
      assertRoundsTo(fit.r0().orElseThrow().estimate().value(), "3.515");
      assertRoundsTo(fit.logLikelihood(), "-75.5995");
      assertRoundsTo(fit.aic(), "155.199");
    }
  }
}
