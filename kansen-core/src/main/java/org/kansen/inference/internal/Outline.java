package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.kansen.math.internal.Matrices;
import org.kansen.math.internal.Surface;

/** Sketches a confidence region by points on its edge, for later commands to carry forward. */
final class Outline {
  private static final double LONGEST = 4;
  private static final int MOST_TRIALS = 12;

  private Outline() {}

  /** Both ends of each principal axis, where the log-likelihood has fallen by the cut-off. */
  static List<double[]> axes(Landscape landscape, Surface.Point top, double cut) {
    double[][] information = Matrices.copy(top.curvature());
    for (double[] row : information) {
      Arrays.setAll(row, i -> Double.isFinite(row[i]) ? row[i] : 0);
    }
    List<double[]> ends = new ArrayList<>();
    for (Matrices.Axis axis : Matrices.axes(information)) {
      double guess =
          Math.min(LONGEST, Math.sqrt(2 * cut / Math.max(axis.value(), Double.MIN_NORMAL)));
      ends.add(edge(landscape, top, axis.direction(), -guess, cut));
      ends.add(edge(landscape, top, axis.direction(), guess, cut));
    }
    return ends;
  }

  private static double[] edge(
      Landscape landscape, Surface.Point top, double[] direction, double guess, double cut) {
    double[] inside = top.position();
    double within = 0;
    double beyond = Double.NaN;
    double reach = guess;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      double[] position =
          landscape.coordinates().box().clamp(Matrices.plus(top.position(), reach, direction));
      double share = (top.height() - landscape.surface().at(position).height()) / cut;
      if (share < 1.01) {
        inside = position;
        within = reach;
        if (share > 0.99 || Math.abs(reach) >= LONGEST) {
          break;
        }
      } else {
        beyond = reach;
      }
      // Near a maximum the fall goes as the square of the distance.
      double next =
          Math.copySign(
              Math.min(LONGEST, Math.abs(reach) / Math.sqrt(Math.max(share, 0.01))), reach);
      boolean between = (next - within) * (beyond - next) > 0 && trial % 3 != 2;
      reach = Double.isNaN(beyond) || between ? next : (within + beyond) / 2;
    }
    return inside;
  }

  /** The farthest point within the cut-off on each side of each profile, and one on the way. */
  static List<double[]> extremes(List<Profiled> profiles, double cut) {
    List<double[]> points = new ArrayList<>();
    for (Profiled profile : profiles) {
      for (Profile.Side side : List.of(profile.down(), profile.up())) {
        List<Profile.Node> inside =
            side.nodes().stream().filter(node -> node.drop() <= 1.01 * cut).toList();
        IntStream.of(inside.size() / 2, inside.size() - 1)
            .filter(i -> i > 0)
            .distinct()
            .forEach(i -> points.add(inside.get(i).position()));
      }
    }
    return points;
  }
}
