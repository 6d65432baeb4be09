package org.kansen.app.describe;

import java.util.List;
import org.kansen.analysis.Explanation;
import org.kansen.app.report.Value;
import org.kansen.math.Estimate;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** What {@code explain} says of a model with noise or random processes. */
final class NoiseParts {
  private NoiseParts() {}

  private static Value growth(ModelDraft draft, Explanation.Noisy noisy) {
    return new Value(
        "growth_rate.simulated",
        "long-run growth of a rare infection per " + draft.unit + ", with the noise",
        noisy.growthRate());
  }

  static void addValues(ModelDraft draft, Explanation.Noisy noisy, List<Problem> warnings) {
    // With processes alone there is nothing to adjust.
    if (noisy.r0().isKnown() || Draft.has(warnings, Code.NO_R0)) {
      draft.values.add(
          new Value("R0.noise", "the noise-adjusted index", noisy.r0())
              .withFormula(noisy.formula()));
    }
    draft.values.add(growth(draft, noisy));
  }

  static void addAnswer(
      ModelDraft draft, Value r0, Explanation.Noisy noisy, List<Problem> warnings) {
    draft.answer.add(
        "Without noise, R0 is "
            + draft.phrase(r0)
            + (noisy.r0().isKnown()
                ? "; the noise-adjusted index is " + Words.number(noisy.r0().value())
                : "")
            + ".");
    Estimate rate = noisy.growthRate();
    if (!rate.isKnown()
        || warnings.stream()
            .anyMatch(warning -> warning.code() == Code.RATES_VARY && warning.place() == null)) {
      draft.answer.add("Whether infection persists under the noise is for 'run' to show.");
      return;
    }
    String verdict =
        rate.lower() > 0
            ? "so it persists"
            : rate.upper() < 0
                ? "so it dies out"
                : "which is too near zero to say whether it persists";
    draft.answer.add(
        "With the noise, a rare infection grows by "
            + draft.phrase(growth(draft, noisy))
            + " a "
            + draft.unit
            + " in the long run, "
            + verdict
            + ".");
    if (noisy.r0().isKnown() && (noisy.r0().value() > 1 ? rate.upper() < 0 : rate.lower() > 0)) {
      draft.answer.add("The index points the other way; it is not a sharp threshold.");
    }
  }

  static void addMethod(ModelDraft draft, Explanation.Noisy noisy) {
    if (noisy.r0().isKnown()) {
      draft.method.add(
          "The noise-adjusted index adds d²/2 to the exit rate of each compartment X whose noise is"
              + " d X dW.");
    }
    if (noisy.growthRate().isKnown()) {
      draft.method.add(
          "Growth with the noise is the mean over "
              + Words.count(noisy.runs(), "simulation")
              + " from t = "
              + Words.number(noisy.from(), 3)
              + " to "
              + Words.number(noisy.until(), 3)
              + ", of the equations for a rare infection. Its interval is that of Monte"
              + " Carlo error.");
    }
  }
}
