package org.kansen.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.model;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Models;
import org.kansen.analysis.Run;
import org.kansen.data.DataOptions;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

class SavedFitTest {
  private static final String TEXT =
      "parameter N = 500; unknown beta = 1 in (0, 9); unknown gamma = 0.5 in (0, 9); compartment S"
          + " = N, I = 1; infect S -> I at beta * S * I / N; flow I -> at gamma * I; observe in_bed"
          + " ~ poisson(I); output top = peak(I)";

  private static Fit fit() {
    Model model = model(TEXT).with("N", 762);
    return KANSEN.fit(
        model,
        KANSEN.data(
            model, Models.EXAMPLES.resolve("boarding-school/in_bed.csv"), DataOptions.DEFAULT),
        FitOptions.DEFAULT);
  }

  @Test
  void aSavedFitGivesWhatTheFitItselfGives() {
    Fit fit = fit();
    Model restored = KANSEN.using(model(TEXT), "fit.json", KANSEN.save(fit));
    assertThat(restored.settings()).isEqualTo(fit.model().settings());
    assertThat(restored.timeline()).isEqualTo(fit.model().timeline());
    Run run = KANSEN.run(restored, 20, 1);
    assertThat(run.outputs())
        .isEqualTo(KANSEN.run(fit.model(), 20, 1).outputs())
        .allMatch(output -> output.estimate().hasInterval());
    assertThat(Models.codes(run.warnings()))
        .contains(Code.OVERDISPERSION)
        .doesNotContain(Code.CHANGED_MODEL);
  }

  /** The file was written by the first release, and must never be edited. */
  @Test
  void formatOneStillOpens() {
    Model model =
        KANSEN.using(
            KANSEN.model(Path.of("src/test/resources/format-1/school.epi")),
            Path.of("src/test/resources/format-1"));
    Estimate r0 = KANSEN.explain(model, List.of()).r0();
    assertThat(new double[] {r0.lower(), r0.value(), r0.upper()})
        .containsExactly(new double[] {3.179, 3.515, 3.888}, within(0.001));
  }

  @Test
  void aValueHeldToAnExpressionIsSavedAsOne() {
    Model model = model(TEXT).with("N", 762).with("beta", "3.5 * gamma");
    Fit fit =
        KANSEN.fit(
            model,
            KANSEN.data(
                model, Models.EXAMPLES.resolve("boarding-school/in_bed.csv"), DataOptions.DEFAULT),
            FitOptions.DEFAULT);
    Model restored = KANSEN.using(model(TEXT), "fit.json", KANSEN.save(fit));
    assertThat(KANSEN.explain(restored.with("gamma", 2), List.of()).r0().value())
        .isCloseTo(3.5, within(1e-12));
    assertThat(Models.problem(() -> restored.with("gamma", "2 * gamma")).message())
        .contains("uncertainty");
  }

  @Test
  void aChangedModelIsNoticedAndAnotherOneRefused() {
    String saved = KANSEN.save(fit());
    Model changed = KANSEN.using(model(TEXT + "; output end = final(S)"), "fit.json", saved);
    assertThat(Models.codes(KANSEN.explain(changed, List.of()).warnings()))
        .contains(Code.CHANGED_MODEL);
    assertThat(
            Models.problem(() -> KANSEN.using(model(TEXT.replace("gamma", "g")), "fit.json", saved))
                .message())
        .contains("'gamma'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{\"format\": 1",
        "{\"format\": 1}",
        "{\"format\": 0}",
        "{\"format\": 1, \"held\": {\"N\": []}}"
      })
  void aDamagedFileIsRefused(String text) {
    Problem refusal = Models.problem(() -> KANSEN.using(model(TEXT), "fit.json", text));
    assertThat(refusal.code()).isEqualTo(Code.BAD_SAVED_FIT);
    assertThat(refusal.message()).contains("not a whole saved fit");
  }

  @Test
  void aLaterFormatIsRefused() {
    Problem refusal =
        Models.problem(() -> KANSEN.using(model(TEXT), "fit.json", "{\"format\": 2}"));
    assertThat(refusal.code()).isEqualTo(Code.BAD_SAVED_FIT);
    assertThat(refusal.message()).contains("later format");
    assertThat(refusal.remedy()).contains("release of Kansen");
  }
}
