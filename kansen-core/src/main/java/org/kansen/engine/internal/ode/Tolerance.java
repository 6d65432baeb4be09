package org.kansen.engine.internal.ode;

import java.util.Arrays;

/**
 * Says how large a step's error is, against what is allowed.
 *
 * <p>The absolute tolerance of the infected states shrinks with their sum. A fixed one would lose
 * track of them in the trough between two waves, and the next wave would come at the wrong time.
 */
final class Tolerance {
  /** Below this sum the infected are not followed in proportion. */
  private static final double FEWEST_INFECTED = 1e-100;

  /** Sensitivities only steer a fit, so they are checked this much more loosely. */
  private static final double SENSITIVITY_SLACK = 1000;

  private final double relative;
  private final double[] absolute;
  private final double ordinary;
  private final int[] infected;
  private final int block;

  Tolerance(double relative, Layout layout, int[] infected, double[] initial) {
    this.relative = relative;
    this.infected = infected;
    block = layout.block();
    double population = 0;
    for (int i = 0; i < layout.states(); i++) {
      population += initial[i];
    }
    ordinary = relative * (population > 0 ? Math.min(1, population) : 1);
    absolute = new double[block];
    Arrays.fill(absolute, ordinary);
  }

  /** The error allowed in one component at the given value. */
  double allowed(int component, double value) {
    return absolute[component] + relative * Math.abs(value);
  }

  /** The square of the error's size. A step is good if this is at most 1. */
  double measure(double[] error, double[] start, double[] end) {
    double before = 0;
    double after = 0;
    for (int state : infected) {
      before += Math.abs(start[state]);
      after += Math.abs(end[state]);
    }
    double scaled = relative * (FEWEST_INFECTED + (before > after ? before : after));
    double forInfected = before > 0 && scaled < ordinary ? scaled : ordinary;
    for (int state : infected) {
      absolute[state] = forInfected;
    }
    double sum = 0;
    for (int i = 0; i < block; i++) {
      double ratio =
          error[i] / allowed(i, Math.abs(start[i]) > Math.abs(end[i]) ? start[i] : end[i]);
      sum += ratio * ratio;
    }
    return block == error.length ? sum / block : Math.max(sum / block, ofSensitivities(error, end));
  }

  private double ofSensitivities(double[] error, double[] end) {
    double worst = 0;
    for (int first = block; first < error.length; first += block) {
      double errors = 0;
      double values = 0;
      for (int i = first; i < first + block; i++) {
        errors += Math.abs(error[i]);
        values += Math.abs(end[i]);
      }
      worst = Math.max(worst, errors / (SENSITIVITY_SLACK * (relative * values + ordinary)));
    }
    return worst * worst;
  }
}
