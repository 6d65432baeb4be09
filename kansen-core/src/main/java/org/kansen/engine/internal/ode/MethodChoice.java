package org.kansen.engine.internal.ode;

/**
 * Moves between the explicit and the stiff method, after Petzold (1983). It turns to the stiff one
 * when stability, not accuracy, has held the steps back for a while and many remain. It turns back
 * when the longer steps do not repay their cost, and then waits twice as long before it tries
 * again.
 */
final class MethodChoice {
  private static final int EVIDENCE = 15;
  private static final int TRIAL = 50;
  private static final double NEAR_LIMIT = 0.6 * DormandPrince.STABILITY_LIMIT;

  /** Runge-Kutta sums take about this many operations for each equation in a step. */
  private static final int OVERHEAD = 40;

  private final OdeSystem system;
  private final Field field;
  private final DormandPrince explicit;
  private Method current;
  private int patience = 100;
  private int steps;
  private int signs;
  private double breakEven;

  MethodChoice(OdeSystem system, Field field) {
    this.system = system;
    this.field = field;
    explicit = new DormandPrince(field, system.layout());
    current = explicit;
  }

  Method current() {
    return current;
  }

  /** Weighs a step just taken, with the given time left. */
  void review(Step step, double remaining) {
    int size = system.layout().size();
    // Differentiating and compiling a large system takes as long as many explicit steps.
    double ahead = remaining / step.length / (500 + 50.0 * size);
    if ((++steps < patience || ahead < 0.5) && current instanceof DormandPrince) {
      return;
    }
    double stiffness = current.stiffness(step);
    if (current instanceof Rosenbrock) {
      signs = stiffness < breakEven ? signs + 1 : 0;
      if (signs >= TRIAL) {
        patience *= 2;
        turnTo(explicit);
      }
      return;
    }
    signs = stiffness > NEAR_LIMIT ? signs + 3 : Math.max(0, signs - 1);
    // Steps that straddle a corner can hide stiffness, so a crawl is reason enough for a trial.
    boolean crawling = steps > 20L * patience && ahead > 1000;
    if (crawling || (signs >= 3 * EVIDENCE && ahead > 1)) {
      Jacobian jacobian = system.jacobian();
      double stepCost = 6.0 * system.slopes.cost() + OVERHEAD * size;
      double extra = jacobian.program.cost() + jacobian.plan.cost(Rosenbrock.STAGES);
      breakEven = DormandPrince.STABILITY_LIMIT * (1 + extra / stepCost);
      turnTo(new Rosenbrock(field, jacobian, size));
    }
  }

  private void turnTo(Method method) {
    current = method;
    steps = 0;
    signs = 0;
  }
}
