package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.kansen.app.report.Chart;
import org.kansen.inference.Fit;
import org.kansen.inference.Inferred;
import org.kansen.math.internal.Quantiles;

/** Draws profile likelihoods. */
final class ProfileCharts {
  private static final int STEPS_BETWEEN = 8;

  /** How far past the cut-off a profile is drawn. */
  private static final double HEADROOM = 1.3;

  private ProfileCharts() {}

  static void add(ModelDraft draft, Fit fit, Inferred inferred, String name, String label) {
    double deviate = Quantiles.normal((1 + fit.options().level()) / 2);
    double cut = deviate * deviate / 2;
    boolean ridge =
        inferred.status() == Inferred.Status.UNDETERMINED
            || inferred.status() == Inferred.Status.ON_RIDGE;
    double top = HEADROOM * cut * fit.widening();
    List<Inferred.Point> points =
        inferred.profile().stream().filter(point -> Double.isFinite(point.value())).toList();
    List<double[]> curve = new ArrayList<>();
    // The root of the drop is nearly straight between points, so the curve is drawn through that.
    for (int i = 1; i < points.size(); i++) {
      Inferred.Point a = points.get(i - 1);
      Inferred.Point b = points.get(i);
      for (int step = i == 1 ? 0 : 1; step <= STEPS_BETWEEN; step++) {
        double share = (double) step / STEPS_BETWEEN;
        double root = (1 - share) * Math.sqrt(a.drop()) + share * Math.sqrt(b.drop());
        if (root * root <= top) {
          curve.add(new double[] {a.value() + share * (b.value() - a.value()), root * root});
        }
      }
    }
    if (curve.size() < 2) {
      return;
    }
    double[] x = curve.stream().mapToDouble(point -> point[0]).toArray();
    double[] y = curve.stream().mapToDouble(point -> point[1]).toArray();
    List<Chart.Layer> layers =
        new ArrayList<>(
            List.of(
                new Chart.Line("profile", 0, x, y), new Chart.Rule("plain interval", false, cut)));
    if (fit.widening() > 1 && Arrays.stream(y).max().orElse(0) > 0.5 * cut * fit.widening()) {
      layers.add(new Chart.Rule("widened interval", false, cut * fit.widening()));
    }
    draft.charts.add(
        new Chart(
                "profile." + name,
                "Profile likelihood of " + name,
                ridge
                    ? "All values at which the curve lies low fit about equally well."
                    : "Values at which the curve lies below a dashed line are within that"
                        + " interval.",
                new Chart.Axis(
                    label,
                    x[0] > 0 && x[x.length - 1] > 200 * x[0]
                        ? Chart.Scale.LOG
                        : Chart.Scale.LINEAR),
                new Chart.Axis("Fall in log-likelihood", Chart.Scale.FROM_ZERO),
                layers)
            .placed(Chart.Placing.DIAGNOSTIC));
  }
}
