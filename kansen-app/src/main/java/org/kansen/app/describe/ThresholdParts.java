package org.kansen.app.describe;

import java.util.List;
import java.util.Optional;
import org.kansen.analysis.Threshold;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Value;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** What reports say of a threshold. */
final class ThresholdParts {
  private ThresholdParts() {}

  static Value value(Threshold threshold, Estimate estimate, Optional<Estimate> widened) {
    String name = threshold.parameter();
    Value value =
        new Value("threshold." + name, "the value of " + name + " at which R0 is 1", estimate)
            .widenedTo(widened);
    return exists(threshold) ? value.with("spread_stops", side(threshold)) : value;
  }

  private static boolean exists(Threshold threshold) {
    return threshold.value().isKnown() || threshold.value().hasInterval();
  }

  private static String side(Threshold threshold) {
    return threshold.stopsBelow() ? "below" : "above";
  }

  static String sentence(ModelDraft draft, Threshold threshold, Value value) {
    String subject = draft.described(threshold.parameter());
    if (!exists(threshold)) {
      boolean idle =
          threshold.curve().stream()
                  .map(Threshold.Point::r0)
                  .filter(Double::isFinite)
                  .distinct()
                  .count()
              == 1;
      return idle
          ? "R0 describes the start, and " + subject + " does not act on it."
          : "No value of " + subject + " was found that brings R0 to 1.";
    } else if (!value.estimate().isKnown()) {
      return "The value of "
          + subject
          + " "
          + side(threshold)
          + " which spread stops is "
          + draft.phrase(value)
          + ".";
    }
    return "Spread stops if "
        + subject
        + " is "
        + side(threshold)
        + " "
        + draft.phrase(value)
        + "; here it is "
        + Words.number(threshold.present(), 3)
        + ".";
  }

  static void addChart(ModelDraft draft, Threshold threshold) {
    if (threshold.curve().isEmpty() || !threshold.value().isKnown()) {
      return;
    }
    double[] x = threshold.curve().stream().mapToDouble(Threshold.Point::value).toArray();
    double[] y =
        threshold.curve().stream()
            .mapToDouble(point -> point.r0() < 1e6 ? point.r0() : Double.NaN)
            .toArray();
    String name = threshold.parameter();
    draft.charts.add(
        new Chart(
            "threshold",
            "R0 against " + name,
            "Spread stops where the curve lies below 1. Every other parameter is held at its"
                + " present value.",
            new Chart.Axis(draft.label(name), Chart.Scale.LINEAR),
            new Chart.Axis("R0 (infections per case)", Chart.Scale.FROM_ZERO),
            List.of(
                new Chart.Line("R0", 0, x, y),
                new Chart.Rule("R0 = 1", false, 1),
                new Chart.Rule(
                    "threshold " + Words.number(threshold.value().value(), 3),
                    true,
                    threshold.value().value()),
                new Chart.Rule(
                    "present " + Words.number(threshold.present(), 3),
                    true,
                    threshold.present()))));
  }
}
