package org.kansen.inference.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.kansen.math.internal.Climber;
import org.kansen.math.internal.Surface;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Other summits that fit about as well as the best, but that no profile reaches. */
final class Rivals {
  private Rivals() {}

  /** The summits within the cut-off that lie outside some unknown's interval. */
  static List<Profile.Node> of(
      List<Climber.Summit> summits, Surface.Point top, List<Profiled> unknowns, double cut) {
    return summits.stream()
        .filter(Climber.Summit::converged)
        .map(
            summit ->
                new Profile.Node(
                    summit.point().position(), 0, top.height() - summit.point().height()))
        .filter(
            node ->
                node.drop() < cut
                    && unknowns.stream().anyMatch(unknown -> isOutside(unknown, node.position())))
        .toList();
  }

  private static boolean isOutside(Profiled unknown, double[] position) {
    double value = unknown.quantity().valueAt(position);
    Profile.End lower = unknown.end(-1, 1);
    Profile.End upper = unknown.end(1, 1);
    double margin = 0.05 * (upper.value() - lower.value());
    return (!lower.open() && value < lower.value() - margin)
        || (!upper.open() && value > upper.value() + margin);
  }

  static Problem warning(double[] rival, List<Profiled> profiles, List<String> labels) {
    List<String> values =
        IntStream.range(0, profiles.size())
            .filter(i -> isOutside(profiles.get(i), rival))
            .mapToObj(
                i ->
                    labels.get(i) + " = " + Words.number(profiles.get(i).quantity().valueAt(rival)))
            .toList();
    return new Problem(
        Code.SEVERAL_OPTIMA,
        "a separate solution fits about as well, with "
            + Words.list(values)
            + "; the intervals were stretched to reach it, but not to cover all around it",
        "use what else is known to choose between them, and set bounds that keep the other out");
  }
}
