package org.kansen.engine.internal.ode;

/**
 * The explicit Runge-Kutta pair of orders 5 and 4 of Dormand and Prince (1980), with the continuous
 * extension of Shampine (1986). The last stage is the slope at the step's end, so a step costs six
 * evaluations, and output at any number of times costs none.
 */
final class DormandPrince implements Method {
  /** Steps are unstable if their length times the fastest rate of decay is above this. */
  static final double STABILITY_LIMIT = 3.3;

  private final Field field;
  private final double[] k2;
  private final double[] k3;
  private final double[] k4;
  private final double[] k5;
  private final double[] k6;
  private final double[] stage;
  private final double[] error;
  private final int block;

  /** The components after these, such as deaths and tallies, bear on no rate and need no stages. */
  private final int read;

  DormandPrince(Field field, Layout layout) {
    read = field.componentsRead();
    this.field = field;
    block = Math.min(read, layout.block());
    int size = layout.size();
    k2 = new double[size];
    k3 = new double[size];
    k4 = new double[size];
    k5 = new double[size];
    k6 = new double[size];
    stage = new double[size];
    error = new double[size];
  }

  @Override
  public double[] attempt(Step step) {
    double t = step.from;
    double h = step.length;
    double[] y = step.start;
    double[] k1 = step.startSlope;
    double[] end = step.end;
    double[] k7 = step.endSlope;
    // The newest slope is added last, as all else can be summed while it is being computed.
    for (int i = 0; i < read; i++) {
      stage[i] = y[i] + 1.0 / 5 * h * k1[i];
    }
    field.slope(t + h * (1.0 / 5), stage, k2);
    for (int i = 0; i < read; i++) {
      stage[i] = y[i] + 3.0 / 40 * h * k1[i] + 9.0 / 40 * h * k2[i];
    }
    field.slope(t + h * (3.0 / 10), stage, k3);
    for (int i = 0; i < read; i++) {
      stage[i] = y[i] + (44.0 / 45 * h * k1[i] - 56.0 / 15 * h * k2[i]) + 32.0 / 9 * h * k3[i];
    }
    field.slope(t + h * (4.0 / 5), stage, k4);
    for (int i = 0; i < read; i++) {
      double early = 19372.0 / 6561 * h * k1[i] - 25360.0 / 2187 * h * k2[i];
      stage[i] = y[i] + (early + 64448.0 / 6561 * h * k3[i]) - 212.0 / 729 * h * k4[i];
    }
    field.slope(t + h * (8.0 / 9), stage, k5);
    for (int i = 0; i < read; i++) {
      double early =
          9017.0 / 3168 * h * k1[i] - 355.0 / 33 * h * k2[i] + 46732.0 / 5247 * h * k3[i];
      stage[i] = y[i] + (early + 49.0 / 176 * h * k4[i]) - 5103.0 / 18656 * h * k5[i];
    }
    field.slope(step.to, stage, k6);
    for (int i = 0; i < y.length; i++) {
      double early = 35.0 / 384 * h * k1[i] + 500.0 / 1113 * h * k3[i] + 125.0 / 192 * h * k4[i];
      end[i] = y[i] + (early - 2187.0 / 6784 * h * k5[i]) + 11.0 / 84 * h * k6[i];
    }
    field.slope(step.to, end, k7);
    for (int i = 0; i < y.length; i++) {
      double early = 71.0 / 57600 * k1[i] - 71.0 / 16695 * k3[i] + 71.0 / 1920 * k4[i];
      error[i] = h * (early - 17253.0 / 339200 * k5[i] + 22.0 / 525 * k6[i] - 1.0 / 40 * k7[i]);
    }
    return error;
  }

  @Override
  public void interpolate(Step step) {
    double h = step.length;
    double[] k1 = step.startSlope;
    double[] k7 = step.endSlope;
    for (int i = 0; i < k1.length; i++) {
      double rise = step.end[i] - step.start[i];
      double bow = h * k1[i] - rise;
      step.rise[i] = rise;
      step.bow[i] = bow;
      step.skew[i] = rise - h * k7[i] - bow;
      step.ripple[i] =
          h
              * (-12715105075.0 / 11282082432.0 * k1[i]
                  + 87487479700.0 / 32700410799.0 * k3[i]
                  - 10690763975.0 / 1880347072.0 * k4[i]
                  + 701980252875.0 / 199316789632.0 * k5[i]
                  - 1453857185.0 / 822651844.0 * k6[i]
                  + 69997945.0 / 29380423.0 * k7[i]);
    }
  }

  @Override
  public int errorOrder() {
    return 5;
  }

  /** The last two stages are at the same time, so they differ along the stiffest direction. */
  @Override
  public double stiffness(Step step) {
    double slopes = 0;
    double states = 0;
    for (int i = 0; i < block; i++) {
      slopes += Math.abs(step.endSlope[i] - k6[i]);
      states += Math.abs(step.end[i] - stage[i]);
    }
    return states > 0 ? step.length * slopes / states : 0;
  }
}
