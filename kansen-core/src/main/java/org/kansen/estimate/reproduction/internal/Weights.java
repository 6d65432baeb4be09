package org.kansen.estimate.reproduction.internal;

import java.util.Arrays;
import org.kansen.estimate.reproduction.Convention;

/** A generation time on whole days. Nobody infects on the day of their own count. */
final class Weights {
  /** The share of infections that is taken for nearly all. */
  static final double MOST = 0.95;

  /** The first day by which that share has happened. */
  final int mostBy;

  final Law law;
  final Tabled table;

  /** The share that fell on day 0 or before, and was cut. */
  final double cut;

  private final double[] byDay;

  Weights(Law law, Convention convention) {
    this.law = law;
    double[] mass = law.byDay(convention, Law.GENERATION_TIME);
    cut = mass[0] / Arrays.stream(mass).sum();
    mass[0] = 0;
    table = Tabled.of(mass, Law.GENERATION_TIME);
    byDay = table.byDay(convention, Law.GENERATION_TIME);
    int day = 0;
    for (double sum = 0; sum < MOST && day < byDay.length - 1; sum += byDay[day]) {
      day++;
    }
    mostBy = day;
  }

  double on(int day) {
    return day < byDay.length ? byDay[day] : 0;
  }

  int lastDay() {
    return byDay.length - 1;
  }

  /** For each day, the cases that earlier ones would cause if R were 1. */
  double[] pressure(double[] cases) {
    double[] pressure = new double[cases.length];
    for (int lag = 1; lag < Math.min(byDay.length, cases.length); lag++) {
      for (int day = lag; day < cases.length; day++) {
        pressure[day] += byDay[lag] * cases[day - lag];
      }
    }
    return pressure;
  }
}
