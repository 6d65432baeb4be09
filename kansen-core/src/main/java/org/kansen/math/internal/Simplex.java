package org.kansen.math.internal;

import java.util.Arrays;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/**
 * The simplex search of Nelder and Mead (1965), which needs no gradient. A simplex can collapse
 * short of the top, so the search begins afresh until that gains nothing.
 */
public final class Simplex {
  private static final int MOST_RESTARTS = 6;
  private static final int EVALUATIONS_PER_COORDINATE = 400;
  private static final double FIRST_SIDE = 0.25;

  /** Heights closer than this may differ by the solver's error alone. */
  private static final double NOISE = 1e-5;

  private final Surface surface;
  private final Box box;
  private Surface.Point best;

  private Simplex(Surface surface, Surface.Point start, Box box) {
    this.surface = surface;
    this.box = box;
    best = start;
  }

  /** Climbs; see {@link Climber}. */
  public static Climber.Summit climb(
      Surface surface, Surface.Point start, Box box, double tolerance) {
    Simplex search = new Simplex(surface, start, box);
    double close = Math.max(tolerance, NOISE);
    for (int restart = 0; restart < MOST_RESTARTS; restart++) {
      double before = search.best.height();
      // The side changes sign, so that a restart does not retrace the search before it.
      boolean settled = search.once(restart % 2 == 0 ? FIRST_SIDE : -FIRST_SIDE / 4, close);
      if (settled && restart > 0 && search.best.height() - before < 30 * close) {
        return new Climber.Summit(search.best, true, true);
      }
    }
    return new Climber.Summit(search.best, false, true);
  }

  private boolean once(double side, double close) {
    int size = best.position().length;
    double[] sides = new double[size];
    Arrays.fill(sides, side);
    int[] steady = {0};
    try {
      // The library would stop as soon as one move leaves two vertices level.
      new SimplexOptimizer(
              (iteration, before, after) -> {
                boolean level = Math.abs(after.getValue() - best.height()) <= close;
                steady[0] = level ? steady[0] + 1 : 0;
                return steady[0] > 2 * (size + 1);
              })
          .optimize(
              new MaxEval(EVALUATIONS_PER_COORDINATE * size),
              new ObjectiveFunction(this::height),
              GoalType.MAXIMIZE,
              new InitialGuess(best.position()),
              new NelderMeadSimplex(sides));
      return true;
    } catch (MathIllegalStateException tooManyEvaluations) {
      return false;
    }
  }

  private double height(double[] position) {
    Surface.Point point = surface.at(box.clamp(position));
    best = point.height() > best.height() ? point : best;
    return point.height();
  }
}
