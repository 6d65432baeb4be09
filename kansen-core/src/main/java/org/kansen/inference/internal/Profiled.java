package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.kansen.analysis.internal.Spread;
import org.kansen.math.Estimate;

/**
 * A quantity with both sides of its profile.
 *
 * @param best its value at the best fit
 */
record Profiled(Quantity quantity, double best, Profile.Side down, Profile.Side up) {
  /** The end of the plain interval (0), or of the widened one (1), on a side. */
  Profile.End end(int side, int cut) {
    List<Profile.End> ends = (side < 0 ? down : up).ends();
    return ends.get(Math.min(cut, ends.size() - 1));
  }

  double lower() {
    return end(-1, 0).value();
  }

  double upper() {
    return end(1, 0).value();
  }

  boolean isOpen() {
    return end(-1, 0).open() || end(1, 0).open();
  }

  /**
   * This quantity with each interval stretched to hold its value at other points that fit well
   * enough. Those may lie on another summit, which its own profile never came near.
   */
  Profiled holding(List<Profile.Node> others, double[] cuts) {
    List<Profile.End> lower = new ArrayList<>(down.ends());
    List<Profile.End> upper = new ArrayList<>(up.ends());
    for (Profile.Node node : others) {
      double value =
          node.drop() <= cuts[cuts.length - 1] ? quantity.valueAt(node.position()) : Double.NaN;
      for (int k = 0; k < cuts.length; k++) {
        if (node.drop() <= cuts[k] && value < lower.get(k).value()) {
          lower.set(k, new Profile.End(value, lower.get(k).open()));
        } else if (node.drop() <= cuts[k] && value > upper.get(k).value()) {
          upper.set(k, new Profile.End(value, upper.get(k).open()));
        }
      }
    }
    return new Profiled(
        quantity,
        best,
        new Profile.Side(lower, down.nodes(), down.converged()),
        new Profile.Side(upper, up.nodes(), up.converged()));
  }

  /**
   * The share of the plain interval that two values span, by their difference or by their ratio.
   */
  double share(double least, double most) {
    double share = (most - least) / (upper() - lower());
    return lower() > 0
        ? Math.max(share, Math.log(most / least) / Math.log(upper() / lower()))
        : share;
  }

  /** The share of the plain interval that this quantity covers at some points. */
  double share(List<Profile.Node> points, double deepest) {
    double least = best;
    double most = best;
    for (Profile.Node node : points) {
      double value = node.drop() <= deepest ? quantity.valueAt(node.position()) : Double.NaN;
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    return share(least, most);
  }

  boolean isVague() {
    return Spread.isVague(new Estimate(best, lower(), upper()));
  }

  /** Its points in ascending order. */
  List<Profile.Node> nodes() {
    List<Profile.Node> all = new ArrayList<>(down.nodes());
    Collections.reverse(all);
    all.addAll(up.nodes().subList(1, up.nodes().size()));
    return all;
  }
}
