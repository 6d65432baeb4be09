package org.kansen.engine.internal.ode;

import org.kansen.math.internal.SparseLu;

/**
 * RODAS, the linearly implicit pair of orders 4 and 3 of Hairer and Wanner (1996, section VI.4). It
 * damps the fastest modes fully at any step length, and with an exact Jacobian needs no Newton
 * iteration: one factorisation and six solutions make a step.
 */
final class Rosenbrock implements Method {
  static final int STAGES = 6;

  private static final double GAMMA = 0.25;
  private static final double[] TIMES = {0, 0.386, 0.21, 0.63, 1, 1};
  private static final double[] DRIFTS = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};
  private static final double[][] POINTS = {
    {},
    {1.544},
    {0.9466785280815826, 0.2557011698983284},
    {3.314825187068521, 2.896124015972201, 0.9986419139977817},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1}
  };
  private static final double[][] COUPLINGS = {
    {},
    {-5.6688},
    {-2.430093356833875, -0.2063599157091915},
    {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
    {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616},
    {
      8.083246795921522,
      -7.981132988064893,
      -31.52159432874371,
      16.31930543123136,
      -6.058818238834054
    }
  };
  private static final double[] BOW = {
    10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662
  };
  private static final double[] SKEW = {
    -0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872
  };

  private final Field field;
  private final Jacobian jacobian;
  private final Field.Bound derivatives;
  private final SparseLu.Factors factors;
  private final double[][] k;
  private final double[] bordered;
  private double fastestDecay;

  Rosenbrock(Field field, Jacobian jacobian, int size) {
    this.field = field;
    this.jacobian = jacobian;
    derivatives = field.bind(jacobian.program);
    factors = jacobian.plan.factors();
    k = new double[STAGES][size];
    bordered = new double[jacobian.size];
  }

  @Override
  public double[] attempt(Step step) {
    double h = step.length;
    double[] point = step.end;
    double[] entries = derivatives.at(step.from, step.start);
    for (int i = 0; i < entries.length; i++) {
      // sqrt(x) has no slope at 0. Leaving it out costs order there, which error control makes up.
      entries[i] = Double.isFinite(entries[i]) ? entries[i] : 0;
    }
    fastestDecay = 0;
    for (int entry : jacobian.diagonal) {
      fastestDecay = Math.max(fastestDecay, -entries[entry]);
    }
    factors.of(1 / (GAMMA * h), entries, point.length);
    System.arraycopy(step.startSlope, 0, k[0], 0, point.length);
    for (int s = 0; s < STAGES; s++) {
      if (s > 0) {
        System.arraycopy(step.start, 0, point, 0, point.length);
        addStages(point, POINTS[s], 1);
        field.slope(TIMES[s] == 1 ? step.to : step.from + TIMES[s] * h, point, k[s]);
        addStages(k[s], COUPLINGS[s], 1 / h);
      }
      for (int i = 0; i < bordered.length; i++) {
        bordered[i] =
            i < point.length ? k[s][i] + h * DRIFTS[s] * entries[jacobian.entries + i] : 0;
      }
      factors.solve(bordered);
      System.arraycopy(bordered, 0, k[s], 0, point.length);
    }
    double[] error = k[STAGES - 1];
    for (int i = 0; i < point.length; i++) {
      point[i] += error[i];
    }
    field.slope(step.to, point, step.endSlope);
    for (int i = 0; i < point.length; i++) {
      error[i] = Double.isFinite(step.endSlope[i]) ? error[i] : Double.NaN;
    }
    return error;
  }

  private void addStages(double[] sum, double[] weights, double scale) {
    for (int s = 0; s < weights.length; s++) {
      double weight = weights[s] * scale;
      double[] stage = k[s];
      for (int i = 0; i < sum.length; i++) {
        sum[i] += weight * stage[i];
      }
    }
  }

  @Override
  public void interpolate(Step step) {
    for (int i = 0; i < step.rise.length; i++) {
      step.rise[i] = step.end[i] - step.start[i];
      step.bow[i] = 0;
      step.skew[i] = 0;
      step.ripple[i] = 0;
    }
    addStages(step.bow, BOW, 1);
    addStages(step.skew, SKEW, 1);
  }

  @Override
  public int errorOrder() {
    return 4;
  }

  @Override
  public double stiffness(Step step) {
    return step.length * fastestDecay;
  }
}
