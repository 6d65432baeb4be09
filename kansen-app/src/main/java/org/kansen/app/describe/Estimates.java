package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.kansen.app.report.Chart;
import org.kansen.math.Estimate;

/** Estimates as the cells of a table, and as the curves of a chart. */
final class Estimates {
  private Estimates() {}

  /** The headings of an estimate, with those of its interval if it has one. */
  static List<String> headings(String name, boolean banded) {
    return banded ? List.of(name, name + ".lower", name + ".upper") : List.of(name);
  }

  static List<Object> of(Estimate estimate, boolean banded) {
    return banded
        ? List.of(estimate.value(), estimate.lower(), estimate.upper())
        : List.of(estimate.value());
  }

  /** An estimate's three cells, of which an infinite one is left empty. */
  static List<Object> cells(Estimate estimate) {
    return List.of(cell(estimate.value()), cell(estimate.lower()), cell(estimate.upper()));
  }

  /** An estimate in which whatever is infinite is unknown, so that it is not drawn. */
  static Estimate finite(Estimate estimate) {
    return new Estimate(cell(estimate.value()), cell(estimate.lower()), cell(estimate.upper()));
  }

  /** The time to double at a rate of growth. Where that is no growth, there is none. */
  static Estimate doubling(Estimate rate) {
    return new Estimate(doubling(rate.value()), doubling(rate.upper()), doubling(rate.lower()));
  }

  private static double doubling(double rate) {
    return rate > 0 ? Math.log(2) / rate : Double.NaN;
  }

  /** A cell for a number that may be infinite, which is left empty. */
  static double cell(double number) {
    return Double.isFinite(number) ? number : Double.NaN;
  }

  static Chart.Band band(String name, int colour, double[] x, List<Estimate> estimates) {
    return new Chart.Band(
        name,
        colour,
        x,
        estimates.stream().mapToDouble(Estimate::lower).toArray(),
        estimates.stream().mapToDouble(Estimate::upper).toArray());
  }

  /** A line for each curve, over its band if it has one. */
  static List<Chart.Layer> curves(double[] x, Map<String, List<Estimate>> curves) {
    List<Chart.Layer> layers = new ArrayList<>();
    int colour = 0;
    for (Map.Entry<String, List<Estimate>> curve : curves.entrySet()) {
      if (curve.getValue().stream().anyMatch(Estimate::hasInterval)) {
        layers.add(band(curve.getKey(), colour, x, curve.getValue()));
      }
      layers.add(
          new Chart.Line(
              curve.getKey(),
              colour++,
              x,
              curve.getValue().stream().mapToDouble(Estimate::value).toArray()));
    }
    return layers;
  }
}
