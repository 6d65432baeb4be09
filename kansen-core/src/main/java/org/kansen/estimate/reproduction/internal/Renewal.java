package org.kansen.estimate.reproduction.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.kansen.estimate.reproduction.Convention;

/**
 * The renewal equation's terms for each row: its local cases are Poisson with a mean of R times its
 * pressure (Fraser 2007). A row that cannot be an outcome has zero for both.
 */
final class Renewal {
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
      if (row > days.firstCase && local > 0 && pressure[row] == 0) {
        orphans.add(row);
      }
      boolean outcome =
          !Double.isNaN(local)
              && (keepsOrphans ? row > 0 : row > days.firstCase && pressure[row] > 0);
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

  /** The number that a constant R would lead one to expect in each of these rows. */
  double[] expected(int first, int last) {
    double r = cases(first, last) / pressure(first, last);
    return IntStream.rangeClosed(first, last)
        .mapToDouble(row -> pressure[row] > 0 ? r * pressure[row] : Double.NaN)
        .toArray();
  }
}
