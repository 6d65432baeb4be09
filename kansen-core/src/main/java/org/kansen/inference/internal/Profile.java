package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.kansen.math.internal.Climber;
import org.kansen.math.internal.Matrices;
import org.kansen.math.internal.Surface;

/**
 * One side of a profile likelihood (Venzon and Moolgavkar 1988).
 *
 * <p>A stiff penalty pulls the quantity towards each trial value while everything else is fitted
 * again. Wherever that climb ends is exactly a point of the profile, however stiff the penalty, so
 * one method serves unknowns, R0 and thresholds alike.
 */
final class Profile {
  private static final int MOST_STEPS = 40;
  private static final int MOST_REFINEMENTS = 20;
  private static final double LONGEST = 2;
  private static final double STIFFNESS = 400;

  /** How far past the cut-off a profile must fall before it is trusted not to return. */
  private static final double BEYOND = 3;

  /** An end is found when its deviate is within this share of the one sought. */
  private static final double CLOSE = 2e-3;

  /**
   * A point of the profile.
   *
   * @param distance how far the quantity's level is from the best fit's
   * @param drop how far the log-likelihood is below the maximum
   */
  record Node(double[] position, double distance, double drop) {
    /** It grows in proportion to the distance where the likelihood is normal. */
    double deviate() {
      return Math.sqrt(2 * Math.max(0, drop));
    }
  }

  /**
   * One end of an interval.
   *
   * @param value the quantity there
   * @param open whether the profile never fell far enough, so that this is as far as it could go
   */
  record End(double value, boolean open) {}

  /**
   * A finished side.
   *
   * @param ends an end for each cut-off
   * @param nodes its points, outwards from the best fit
   * @param converged whether every climb ended at a maximum
   */
  record Side(List<End> ends, List<Node> nodes, boolean converged) {}

  private final Landscape landscape;
  private final Surface.Point top;
  private final Quantity quantity;
  private final int side;
  private final double origin;
  private final double error;
  private final double[] tangent;
  private final List<Node> nodes = new ArrayList<>();
  private boolean exhausted;
  private boolean converged = true;

  private Profile(Landscape landscape, Surface.Point top, Quantity quantity, int side) {
    this.landscape = landscape;
    this.top = top;
    this.quantity = quantity;
    this.side = side;
    origin = quantity.levelAt(top.position());
    double[] gradient = quantity.gradientAt(top.position(), origin);
    double[] spread = Landscape.covarianceTimes(top, gradient);
    double variance = Matrices.dot(gradient, spread);
    error = variance > 1e-18 ? Math.sqrt(variance) : 0.01;
    tangent =
        Matrices.plus(new double[spread.length], variance > 1e-18 ? side / variance : 0, spread);
    nodes.add(new Node(top.position(), 0, 0));
    exhausted = !Double.isFinite(origin);
  }

  /**
   * Follows a profile from the maximum.
   *
   * @param side -1 for downwards and 1 for upwards
   * @param cuts the drops in log-likelihood at which intervals end, in ascending order
   */
  static Side follow(
      Landscape landscape, Surface.Point top, Quantity quantity, int side, double[] cuts) {
    Profile profile = new Profile(landscape, top, quantity, side);
    profile.walkTo(cuts[0]);
    profile.lookBeyond(cuts[0]);
    List<End> ends = Arrays.stream(cuts).mapToObj(profile::endAt).toList();
    return new Side(ends, List.copyOf(profile.nodes), profile.converged);
  }

  private void walkTo(double cut) {
    double goal = Math.sqrt(2 * cut);
    for (int steps = 0; !exhausted && last(0).deviate() < goal * (1 - CLOSE); steps++) {
      stepOut(goal, cut, LONGEST);
      exhausted |= steps >= MOST_STEPS;
    }
  }

  /**
   * A profile may dip back under the cut-off, as that of a change point does, so it goes on a way.
   */
  private void lookBeyond(double cut) {
    for (int steps = 0;
        quantity.unknown() >= 0 && !exhausted && last(0).drop < cut + BEYOND && steps < MOST_STEPS;
        steps++) {
      stepOut(Double.POSITIVE_INFINITY, cut, 0.35 * last(0).distance);
    }
  }

  /** The outermost place where the profile crosses a cut-off. */
  private End endAt(double cut) {
    double goal = Math.sqrt(2 * cut);
    walkTo(cut);
    if (last(0).deviate() < goal * (1 - CLOSE)) {
      return new End(valueAt(last(0).distance), true);
    }
    for (int turn = 0; ; turn++) {
      int beyond = nodes.size() - 1;
      while (beyond > 1 && nodes.get(beyond - 1).deviate() >= goal) {
        beyond--;
      }
      Node inner = nodes.get(beyond - 1);
      Node outer = nodes.get(beyond);
      double share = (goal - inner.deviate()) / (outer.deviate() - inner.deviate());
      double span = outer.distance - inner.distance;
      boolean found =
          Math.min(goal - inner.deviate(), Math.abs(outer.deviate() - goal)) < CLOSE * goal;
      if (found || turn >= MOST_REFINEMENTS || span < 1e-4 * Math.min(1, outer.distance)) {
        return new End(valueAt(inner.distance + share * span), false);
      }
      // False position can creep up on a cliff, so now and then the span is halved.
      share = turn % 3 == 2 ? 0.5 : share;
      Node between = solve(inner, share * span, along(inner, outer, share), cut);
      if (!(between.distance > inner.distance && between.distance < outer.distance)) {
        // The profile jumps here. The far side of the jump is the cautious end.
        return new End(valueAt(outer.distance), false);
      }
      nodes.add(beyond, between);
    }
  }

  private Node last(int back) {
    return nodes.get(nodes.size() - 1 - back);
  }

  private double valueAt(double distance) {
    return quantity.natural().applyAsDouble(origin + side * distance);
  }

  private void stepOut(double goal, double cut, double longest) {
    Node from = last(0);
    double step;
    double[] start;
    if (nodes.size() == 1) {
      step = Math.min(goal * error, LONGEST / 4);
      start = Matrices.plus(from.position, step, tangent);
    } else {
      double previous = from.distance - last(1).distance;
      double slope = (from.deviate() - last(1).deviate()) / previous;
      double wanted = slope > 0 ? (goal - from.deviate()) / slope : Double.POSITIVE_INFINITY;
      step =
          Math.min(Math.min(wanted, longest), Math.min(LONGEST, Math.max(4 * from.distance, 0.1)));
      start = along(last(1), from, 1 + step / previous);
    }
    Node next = solve(from, step, start, cut);
    double progress = next.distance - from.distance;
    if (progress > 0) {
      nodes.add(next);
    }
    boolean flat =
        quantity.unknown() >= 0
            && landscape
                .coordinates()
                .isFarOut(quantity.unknown(), origin + side * from.distance, side)
            && Math.abs(next.drop - from.drop) < 1e-3 * cut * Math.min(1, step);
    exhausted = flat || !(progress > 0.02 * step);
  }

  private static double[] along(Node from, Node to, double share) {
    return Matrices.plus(from.position, share, Matrices.plus(to.position, -1, from.position));
  }

  /**
   * The point of the profile a step beyond a known one, climbing from a guess or else from there.
   */
  private Node solve(Node known, double step, double[] guess, double cut) {
    double distance = known.distance + step;
    double reach = Math.min(Math.min(1, distance), 4 * step);
    double weight = STIFFNESS * cut / (reach * reach);
    Node node = pull(known, distance, guess, cut, weight);
    // Falling short may mean a bound, or a cliff that only a far stiffer penalty can get over.
    return node.distance > known.distance + step / 2 || node.drop > cut
        ? node
        : pull(known, distance, guess, cut, 1e4 * weight);
  }

  private Node pull(Node known, double distance, double[] guess, double cut, double weight) {
    // The penalty gives way by the profile's slope over its weight, so it aims that much farther.
    double slope = known.distance > 0 ? 2 * Math.max(0, known.drop) / known.distance : 0;
    double target = origin + side * (distance + slope / weight);
    Surface penalised = position -> penalise(position, target, weight);
    double[] move = Matrices.plus(guess, -1, known.position);
    double[] start =
        Matrices.plus(
            known.position, Math.min(1, 2 * LONGEST / Math.sqrt(Matrices.dot(move, move))), move);
    Climber.Summit summit = landscape.climb(penalised, start, 1e-4 * cut);
    if (summit == null || top.height() - summit.point().height() > 2 * cut) {
      // A guess can land on another slope, and that would end the interval too soon.
      Climber.Summit second = landscape.climb(penalised, known.position, 1e-4 * cut);
      summit =
          summit == null || (second != null && second.point().height() > summit.point().height())
              ? second
              : summit;
    }
    if (summit == null) {
      return known;
    }
    converged &= summit.converged();
    double[] position = summit.point().position();
    double level = quantity.levelAt(position);
    double height = summit.point().height() + weight * (level - target) * (level - target) / 2;
    return new Node(position, side * (level - origin), top.height() - height);
  }

  private Surface.Point penalise(double[] position, double target, double weight) {
    double level = quantity.levelAt(position);
    if (!Double.isFinite(level)) {
      return Surface.Point.undefined(position);
    }
    Surface.Point point = landscape.surface().at(position);
    double[] gradient = quantity.gradientAt(position, level);
    double miss = level - target;
    Matrices.addOuter(point.curvature(), weight, gradient);
    return new Surface.Point(
        position,
        point.height() - weight * miss * miss / 2,
        Matrices.plus(point.gradient(), -weight * miss, gradient),
        point.curvature());
  }
}
