package org.kansen.engine.internal.ode;

import java.util.Arrays;

/**
 * Says how large a step's error is, against what is allowed.
 *
 * <p>A fixed absolute tolerance would lose track of the infected in the trough between two waves,
 * and the next wave would come at the wrong time. So an infected state is followed in proportion to
 * itself once it has been occupied, and until then in proportion to the sum of them all.
 */
final class Tolerance {
  /** Below this sum the infected are not followed in proportion. */
  private static final double FEWEST_INFECTED = 1e-100;

  /** A state this many times its absolute tolerance is well resolved without further care. */
  private static final double OCCUPIED = 1e5;

  /** Sensitivities only steer a fit, so they are checked this much more loosely. */
  private static final double SENSITIVITY_SLACK = 1000;

  private final double relative;
  private final double[] absolute;
  private final double ordinary;
  private final int[] infected;
  private final boolean[] occupied;
  private final int block;
  private boolean wereMany;

  Tolerance(double relative, Layout layout, int[] infected, double[] initial) {
    this.relative = relative;
    this.infected = infected;
    block = layout.block();
    double population = 0;
    for (int i = 0; i < layout.states(); i++) {
      population += initial[i];
    }
    ordinary = relative * (population > 0 ? Math.min(1, population) : 1);
    occupied = new boolean[block];
    absolute = new double[block];
    Arrays.fill(absolute, ordinary);
  }

  /** The error allowed in one component at the given value. */
  double allowed(int component, double value) {
    return absolute[component] + relative * Math.abs(value);
  }

  /** The square of the error's size. A step is good if this is at most 1. */
  double measure(double[] error, double[] start, double[] end) {
    boolean many = true;
    for (int state : infected) {
      many &= start[state] >= 1;
    }
    // While every infected state holds someone, their tolerances stay the ordinary one.
    if (!(many && wereMany)) {
      followInfected(start, end);
    }
    wereMany = many;
    double sum = 0;
    for (int i = 0; i < block; i++) {
      double ratio =
          error[i] / allowed(i, Math.abs(start[i]) > Math.abs(end[i]) ? start[i] : end[i]);
      sum += ratio * ratio;
    }
    return block == error.length ? sum / block : Math.max(sum / block, ofSensitivities(error, end));
  }

  private void followInfected(double[] start, double[] end) {
    double before = 0;
    double after = 0;
    for (int state : infected) {
      before += Math.abs(start[state]);
      after += Math.abs(end[state]);
    }
    double scaled = relative * (FEWEST_INFECTED + (before > after ? before : after));
    double forInfected = before > 0 && scaled < ordinary ? scaled : ordinary;
    for (int state : infected) {
      occupied[state] |= start[state] > OCCUPIED * forInfected;
      boolean followed =
          occupied[state] && start[state] > FEWEST_INFECTED && end[state] < 100 * start[state];
      absolute[state] = followed && start[state] < OCCUPIED * forInfected ? 0 : forInfected;
    }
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
