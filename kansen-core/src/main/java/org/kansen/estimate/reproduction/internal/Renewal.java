package org.kansen.estimate.reproduction.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.kansen.estimate.reproduction.Convention;

/**
 * The renewal equation's terms for each row: its local cases are Poisson with a mean of R times its
 * pressure (Fraser 2007). A row that cannot be an outcome has zero for both.
 */
final class Renewal {
  /** Where earlier cases would cause fewer than this, a new case more likely came from outside. */
  private static final double FAINT = 0.005;

  final double[] cases;
  final double[] pressure;

  /** The rows whose cases no earlier case could have caused, other than the very first. */
  final List<Integer> orphans = new ArrayList<>();

  /** Only the cases from a given row on infect others. */
  Renewal(Days days, Weights weights, Convention convention, int firstInfectors) {
    cases = new double[days.size()];
    double[] infectors = days.cases.clone();
    Arrays.fill(infectors, 0, days.starts[firstInfectors], 0);
    pressure = days.byRow(weights.pressure(infectors));
    boolean keepsOrphans = convention == Convention.EPIESTIM;
    for (int row = 0; row < cases.length; row++) {
      double local = days.local(row);
      boolean reached = pressure[row] > (convention == Convention.KANSEN ? FAINT : 0);
      if (row > days.firstCase && local > 0 && !reached) {
        orphans.add(row);
      }
      boolean outcome =
          !Double.isNaN(local) && (keepsOrphans ? row > 0 : row > days.firstCase && reached);
      cases[row] = outcome ? local : 0;
      pressure[row] = outcome ? pressure[row] : 0;
    }
  }

  /** The cases of the rows from one to another, both included. */
  double cases(int first, int last) {
    return sum(cases, first, last);
  }

  double pressure(int first, int last) {
    return sum(pressure, first, last);
  }

  private static double sum(double[] values, int first, int last) {
    double sum = 0;
    for (int i = first; i <= last; i++) {
      sum += values[i];
    }
    return sum;
  }
}
