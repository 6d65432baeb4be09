package org.kansen.estimate.trace.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.kansen.engine.internal.Workers;
import org.kansen.math.Estimate;
import org.kansen.math.internal.CountSampler;
import org.kansen.math.internal.Streams;

/**
 * The sizes of simulated outbreaks, for when susceptibles run short or the stages allow too many
 * ways. A day's cases are split among their ways by binomial draws, so a large outbreak costs
 * little more than a small one.
 */
final class SimulatedSizes implements Sizes {
  private static final int FEWEST_RUNS = 200;
  private static final int MOST_DAYS = 100_000;

  /** Runs end when they have taken this many steps for each run that was asked for. */
  private static final int STEPS_A_RUN = 2000;

  /** A growing outbreak with so many cases a day, times k if that is small, never dies out. */
  private static final double ESTABLISHED = 1e4;

  private final Outbreak outbreak;
  private final History history;
  private final double cap;
  private final boolean endless;
  private final double share;
  private final double[] sizes;

  /** The force of infection on the coming days, in a ring; and the shares of R0 along one way. */
  private final double[] force;

  private final double[] way;
  private long steps;
  private int busyUntil;

  /** Simulates up to so many runs, each of which stops once it has a given number of cases. */
  SimulatedSizes(Outbreak outbreak, R0Law r0, int runs, double cap, long seed) {
    this(outbreak, r0, runs, cap, seed, 1);
  }

  private SimulatedSizes(
      Outbreak outbreak, R0Law r0, int runs, double cap, long seed, double enoughCapped) {
    this.outbreak = outbreak;
    this.cap = cap;
    history = outbreak.history();
    endless = Double.isInfinite(outbreak.days()) && Double.isInfinite(outbreak.population());
    share = outbreak.tracedShare();
    force = new double[2 * Integer.highestOneBit(history.states() + 1)];
    way = new double[history.states()];
    DoubleStream.Builder found = DoubleStream.builder();
    int capped = 0;
    for (int run = 0;
        run < runs
            && (double) capped / runs <= enoughCapped
            && (run < FEWEST_RUNS || steps < (long) STEPS_A_RUN * runs);
        run++) {
      Workers.stopIfInterrupted();
      Streams random = new Streams(seed, run, 1);
      double size = run(random, r0.quantile(random.nextDouble()));
      capped += size >= cap ? 1 : 0;
      found.add(size);
    }
    sizes = found.build().sorted().toArray();
  }

  /** Whether over some share of runs reach a size. They end as soon as that is certain. */
  static boolean reach(
      double share, Outbreak outbreak, R0Law r0, int runs, double size, long seed) {
    return new SimulatedSizes(outbreak, r0, runs, size, seed, share).atLeast(size) > share;
  }

  private double run(Streams random, double r0) {
    Arrays.fill(force, 0);
    busyUntil = 0;
    follow(random, outbreak.imported().stage, 1, 0, outbreak.indexCases(), outbreak.departure());
    double infected = 0;
    double people = outbreak.population();
    for (int day = 1;
        day <= busyUntil && day < Math.min(MOST_DAYS, outbreak.days()) && infected < cap;
        day++) {
      double mean = r0 * force[slot(day)];
      force[slot(day)] = 0;
      if (mean > LARGEST
          || (endless
              && r0 * share > 1
              && mean * Math.min(1, outbreak.dispersion()) > ESTABLISHED)) {
        return people;
      }
      double cases =
          Double.isFinite(people)
              ? CountSampler.binomial(random, people - infected, -Math.expm1(-mean / people))
              : CountSampler.poisson(random, mean);
      infected += cases;
      follow(random, 0, day + 1, 0, cases, Double.POSITIVE_INFINITY);
    }
    return infected;
  }

  /** A day's place in the ring, whose length is a power of two because a division is slow. */
  private int slot(int day) {
    return day & (force.length - 1);
  }

  /** Follows some who begin a stage, so many days after the first day of their infection. */
  private void follow(Streams random, int stage, int start, int age, double count, double lastDay) {
    double free = count;
    for (int state = history.first()[stage], days = age + 1; free > 0; state++, days++) {
      steps++;
      way[days - 1] = history.infectivity()[state];
      double traced = CountSampler.binomial(random, free, 1 - outbreak.escape(start + days));
      double leaving = CountSampler.binomial(random, free - traced, history.leaving()[state]);
      boolean last = stage + 1 == history.stages();
      spread(random, start, days, last ? traced + leaving : traced, lastDay);
      if (!last) {
        follow(random, stage + 1, start, days, leaving, lastDay);
      }
      free -= traced + leaving;
    }
  }

  /** Adds the force of some who were free for so many days. Their own infectiousnesses add up. */
  private void spread(Streams random, int start, int days, double count, double lastDay) {
    double k = outbreak.dispersion();
    double strength = Double.NaN;
    for (int age = 0; age < days && count > 0 && start + age <= lastDay; age++) {
      if (way[age] > 0) {
        strength =
            !Double.isNaN(strength)
                ? strength
                : Double.isFinite(k) ? random.gamma(count * k) / k : count;
        force[slot(start + age)] += strength * way[age];
        busyUntil = Math.max(busyUntil, start + age);
      }
    }
  }

  int runs() {
    return sizes.length;
  }

  /** The mean size, with the range of its Monte Carlo error. */
  Estimate mean() {
    double mean = Arrays.stream(sizes).average().orElseThrow();
    double error =
        Math.sqrt(Arrays.stream(sizes).map(size -> (size - mean) * (size - mean)).sum())
            / sizes.length;
    return new Estimate(mean, mean - 4 * error, mean + 4 * error);
  }

  @Override
  public double quantile(double chance) {
    return sizes[Math.max(0, (int) Math.ceil(chance * sizes.length - 1e-9) - 1)];
  }

  @Override
  public double atLeast(double cases) {
    return (double) Arrays.stream(sizes).filter(size -> size >= cases).count() / sizes.length;
  }
}
