package org.kansen.math.internal;

import java.util.Arrays;

/**
 * Fisher scoring in a trust region (Osborne 1992).
 *
 * <p>Where a model fits badly, the expected information is a poor Hessian, so a secant term learns
 * the difference (Dennis, Gay and Welsch 1981). On a bent ridge a long step falls off the crest, so
 * a step that fails may first climb back to it (Chamberlain and others 1982). Hipparchus has no
 * optimiser that takes a likelihood's information; {@code docs/performance.md} compares them.
 */
public final class Scoring {
  private static final int MOST_STEPS = 250;
  private static final double LONGEST = 2;
  private static final double SHORTEST = 1e-10;
  private static final int RECOVERIES = 3;

  private final Surface surface;
  private final Box box;
  private final double[][] secant;
  private Surface.Point here;
  private double radius = LONGEST / 2;
  private boolean secantHelps;

  private Scoring(Surface surface, Surface.Point start, Box box) {
    this.surface = surface;
    this.box = box;
    here = start;
    secant = new double[start.position().length][start.position().length];
  }

  /** Climbs; see {@link Climber}. */
  public static Climber.Summit climb(
      Surface surface, Surface.Point start, Box box, double tolerance) {
    Scoring search = new Scoring(surface, start, box);
    for (int steps = 0; steps < MOST_STEPS && search.radius > SHORTEST; steps++) {
      Surface.Point point = search.here;
      double hope = gain(point, point.curvature(), search.step(point, point.curvature(), LONGEST));
      if (hope < tolerance) {
        return new Climber.Summit(point, true, false);
      } else if (Double.isNaN(hope)) {
        break;
      }
      search.advance();
    }
    return new Climber.Summit(search.here, false, false);
  }

  private void advance() {
    double[][] learned = Matrices.copy(secant);
    for (int i = 0; i < learned.length; i++) {
      learned[i] = Matrices.plus(learned[i], 1, here.curvature()[i]);
    }
    double[][] curvature = secantHelps ? learned : here.curvature();
    Surface.Point trial = moved(here, step(here, curvature, radius));
    double[] step = Matrices.plus(trial.position(), -1, here.position());
    double length = Math.sqrt(Matrices.dot(step, step));
    double expected = gain(here, curvature, step);
    double rise = trial.height() - here.height();
    // Near the top, the solver's error in a height is larger than a step's gain. Slopes still tell.
    double noise = 1e-4 + 1e-7 * Math.abs(here.height());
    if (expected < noise && Math.abs(rise) < noise && length < 0.1) {
      rise = Matrices.dot(Matrices.plus(here.gradient(), 1, trial.gradient()), step) / 2;
    }
    if (trial.isDefined()) {
      secantHelps =
          Math.abs(gain(here, learned, step) - rise)
              < 0.5 * Math.abs(gain(here, here.curvature(), step) - rise);
      learn(trial, step);
    }
    double reach = length;
    for (int k = 0;
        k < RECOVERIES && trial.isDefined() && rise < 0.25 * expected && expected > noise;
        k++) {
      reach /= 5;
      Surface.Point recovered = moved(trial, step(trial, trial.curvature(), reach));
      double shortfall = expected - rise;
      if (recovered.height() > trial.height()) {
        trial = recovered;
        rise = trial.height() - here.height();
      }
      if (expected - rise > 0.2 * shortfall) {
        break;
      }
    }
    if (rise > 0) {
      here = trial;
    }
    if (!(rise > 0.1 * expected && expected > 0)) {
      radius = Math.min(radius, length) / 3;
    } else if (rise > 0.4 * expected) {
      radius = Math.min(LONGEST, Math.max(radius, 2 * length));
    }
  }

  private Surface.Point moved(Surface.Point from, double[] step) {
    return surface.at(box.clamp(Matrices.plus(from.position(), 1, step)));
  }

  /** A symmetric rank-one update, so that the curvature explains how the gradient changed. */
  private void learn(Surface.Point trial, double[] step) {
    double[] miss = Matrices.plus(here.gradient(), -1, trial.gradient());
    miss = Matrices.plus(miss, -0.5, Matrices.times(here.curvature(), step));
    miss = Matrices.plus(miss, -0.5, Matrices.times(trial.curvature(), step));
    miss = Matrices.plus(miss, -1, Matrices.times(secant, step));
    double along = Matrices.dot(miss, step);
    if (Math.abs(along) > 1e-3 * Math.sqrt(Matrices.dot(miss, miss) * Matrices.dot(step, step))) {
      Matrices.addOuter(secant, 1 / along, miss);
    }
  }

  private static double gain(Surface.Point from, double[][] curvature, double[] step) {
    return Matrices.dot(from.gradient(), step)
        - Matrices.dot(step, Matrices.times(curvature, step)) / 2;
  }

  /** The best step no longer than a given length. A coordinate pressed against the box is held. */
  private double[] step(Surface.Point from, double[][] curvature, double longest) {
    double[] gradient = from.gradient().clone();
    double[][] matrix = Matrices.copy(curvature);
    double size = 0;
    for (int i = 0; i < gradient.length; i++) {
      double at = from.position()[i];
      if (gradient[i] < 0 ? at <= box.lower()[i] : at >= box.upper()[i]) {
        gradient[i] = 0;
        for (int j = 0; j < gradient.length; j++) {
          matrix[i][j] = 0;
          matrix[j][i] = 0;
        }
      }
      size += Math.sqrt(Matrices.dot(matrix[i], matrix[i]));
    }
    // The more damping, the shorter the step (Levenberg 1944).
    double least = 1e-14 * size + 1e-30;
    double most = least + size + Math.sqrt(Matrices.dot(gradient, gradient)) / longest;
    double[] best = new double[gradient.length];
    for (double damping = least;
        most > 1.01 * least;
        damping = Math.sqrt(least) * Math.sqrt(most)) {
      double[] step = Matrices.solvePositive(matrix, damping, gradient);
      double length = step == null ? Double.NaN : Math.sqrt(Matrices.dot(step, step));
      if (step != null && length <= longest) {
        best = step;
        most = length > 0.8 * longest ? least : damping;
      } else {
        least = damping;
      }
    }
    if (Matrices.dot(best, best) == 0) {
      double[] steepest = Matrices.solvePositive(matrix, 2 * most, gradient);
      Arrays.setAll(best, i -> steepest == null ? Double.NaN : steepest[i]);
    }
    return best;
  }
}
