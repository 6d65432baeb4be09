package org.kansen.estimate.reproduction.internal;

import java.util.Arrays;
import org.kansen.estimate.reproduction.Convention;

/** A generation time on whole days. Nobody infects on the day of their own count. */
final class Weights {
  final Law law;
  final Tabled table;

  /** The share that fell on day 0 or before, and was cut. */
  final double cut;

  private final double[] byDay;

  Weights(Law law, Convention convention) {
    this.law = law;
    double[] mass = law.byDay(convention);
    cut = mass[0] / Arrays.stream(mass).sum();
    mass[0] = 0;
    table = Tabled.of(mass);
    byDay = table.byDay(convention);
  }

  double on(int day) {
    return day < byDay.length ? byDay[day] : 0;
  }

  int lastDay() {
    return byDay.length - 1;
  }

  /** The first day by which a share of infections has happened. */
  int quantile(double share) {
    int day = 0;
    for (double sum = 0; sum < share && day < lastDay(); sum += byDay[day]) {
      day++;
    }
    return day;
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
