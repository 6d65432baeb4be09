package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.internal.Workers;
import org.kansen.inference.FitOptions;
import org.kansen.inference.SamplingOptions;
import org.kansen.inference.internal.chain.Chain;
import org.kansen.inference.internal.chain.Schedule;
import org.kansen.inference.internal.chain.Target;
import org.kansen.math.internal.Climber;
import org.kansen.math.internal.Matrices;
import org.kansen.math.internal.Scoring;
import org.kansen.math.internal.Streams;
import org.kansen.math.internal.Surface;
import org.kansen.problem.KansenException;

/** Chooses a sampler, its particles, and dispersed starts for its chains. */
final class Launcher {
  /** A mode this far below the best may still hold mass, so a chain begins there. */
  private static final double RIVAL = 12;

  /**
   * The cost of a draw is least near this variance of the log-likelihood (Doucet and others 2015).
   */
  private static final double VARIANCE = 1.2;

  private static final int FEWEST_PARTICLES = 64;
  private static final int MOST_PARTICLES = 20_000;
  private static final int TRIALS = 40;

  private final Density density;
  private final SamplingOptions options;
  private final Workers workers;
  private final List<Surface.Point> modes;
  private final int size;

  Launcher(Density density, SamplingOptions options, Workers workers) {
    this.density = density;
    this.options = options;
    this.workers = workers;
    size = density.coordinates.guess().length;
    Landscape landscape = new Landscape(density.surface(1), density.coordinates, Scoring::climb);
    List<Climber.Summit> summits =
        Stream.concat(
                Starts.climb(
                    landscape,
                    FitOptions.DEFAULT.withSeed(options.seed()).withStarts(Math.min(32, 6 + size)),
                    workers)
                    .stream(),
                Stream.ofNullable(followed(landscape)))
            .sorted(Comparator.comparingDouble(summit -> -summit.point().height()))
            .toList();
    modes = new ArrayList<>();
    for (Climber.Summit summit : summits) {
      Surface.Point point = summit.point();
      if (point.height() > summits.get(0).point().height() - RIVAL
          && modes.stream().allMatch(mode -> areApart(mode, point))) {
        modes.add(point);
      }
    }
  }

  /**
   * The summit that is reached as the counts are taken in a few at a time. Set against all at once,
   * a poor guess gives an epidemic that overshoots, and the climb then takes that error for noise.
   */
  private Climber.@Nullable Summit followed(Landscape landscape) {
    double[] position = density.coordinates.guess();
    Climber.Summit summit = null;
    for (double share : new double[] {0.15, 0.3, 0.45, 0.6, 0.8, 1}) {
      summit =
          landscape.climb(density.surface(share), position, share < 1 ? 0.01 : Starts.TOLERANCE);
      position = summit == null ? position : summit.point().position();
    }
    return summit;
  }

  private static boolean areApart(Surface.Point one, Surface.Point other) {
    double[] gap = Matrices.plus(one.position(), -1, other.position());
    return Matrices.dot(gap, Matrices.times(one.curvature(), gap)) > 9;
  }

  private double[][] covariance(Surface.Point mode) {
    return IntStream.range(0, size)
        .mapToObj(
            i ->
                Landscape.covarianceTimes(
                    mode, IntStream.range(0, size).mapToDouble(j -> i == j ? 1 : 0).toArray()))
        .toArray(double[][]::new);
  }

  /** A mode, and a few draws from the normal distribution about it. */
  private Stream<double[]> around(Surface.Point mode) {
    Streams random = new Streams(options.seed(), -3, 1);
    double[][] root = Matrices.lowerRoot(covariance(mode));
    return IntStream.rangeClosed(0, 6)
        .mapToObj(
            k ->
                Matrices.plus(
                    mode.position(),
                    Math.min(1, k),
                    Matrices.times(
                        root, DoubleStream.generate(random::normal).limit(size).toArray())));
  }

  /** For the deterministic model. */
  Launch deterministic() {
    if (modes.isEmpty()) {
      throw density.failure();
    }
    boolean gradients =
        options
            .sampler()
            .map(SamplingOptions.Sampler.NUTS::equals)
            .orElseGet(() -> !density.hasJumps(modes.get(0).position()));
    Schedule schedule = Launch.schedule(options, gradients, size);
    double accuracy = density.accuracyAt(modes.stream().flatMap(this::around).toList(), gradients);
    Target target = density.solved(gradients, accuracy);
    return new Launch(
        schedule,
        IntStream.range(0, options.chains())
            .mapToObj(
                index ->
                    chain(
                            schedule,
                            index,
                            target,
                            modes.get(index % modes.size()).position(),
                            covariance(modes.get(index % modes.size())),
                            2)
                        .orElseThrow(density::failure))
            .toList(),
        0,
        0,
        Double.POSITIVE_INFINITY,
        accuracy);
  }

  /** A chain some standard deviations from a centre, or nearer if the density is zero there. */
  private Optional<Chain> chain(
      Schedule schedule,
      int index,
      Target target,
      double[] centre,
      double[][] covariance,
      double spread) {
    Streams random = new Streams(options.seed(), -10L - index, 1);
    double[][] root = Matrices.lowerRoot(covariance);
    double floor = target.at(centre, random).height() - 10.0 * size - 20;
    return IntStream.range(0, 60)
        .mapToObj(
            attempt ->
                target.at(
                    Matrices.plus(
                        centre,
                        spread * Math.pow(0.8, attempt),
                        Matrices.times(
                            root, DoubleStream.generate(random::normal).limit(size).toArray())),
                    random))
        .filter(spot -> spot.height() > floor)
        .findFirst()
        .map(spot -> new Chain(schedule, index, spot, covariance));
  }

  /**
   * For the model with chance. Its posterior may lie far from the deterministic one, so a pilot
   * chain finds it.
   */
  Launch withChance(ParticleFilter filter) {
    double[] guess = density.coordinates.guess();
    double step =
        filter.stepAt(density.parameters(modes.isEmpty() ? guess : modes.get(0).position()));
    IntFunction<Target> targets = particles -> density.filtered(filter, step, particles);
    double[] centre =
        Stream.concat(modes.stream().map(Surface.Point::position), Stream.of(guess))
            .map(position -> targets.apply(1000).at(position, new Streams(options.seed(), -2, 1)))
            .max(Comparator.comparingDouble(Target.Spot::height))
            .orElseThrow()
            .position();
    double[][] rough = new double[size][size];
    IntStream.range(0, size).forEach(i -> rough[i][i] = 0.01);
    double[][] first = modes.isEmpty() ? rough : covariance(modes.get(0));
    Target cheap =
        targets.apply(
            options
                .particles()
                .orElseGet(() -> Math.min(2000, particles(targets, centre, 2 * VARIANCE))));
    Supplier<KansenException> failure = () -> filter.failure(density.parameters(centre));
    Schedule tuningOnly =
        new Schedule(false, Launch.NOISY_ACCEPTANCE, 200 * (size + 1), 1, 1, options.seed());
    Chain pilot = chain(tuningOnly, options.chains(), cheap, centre, first, 0).orElseThrow(failure);
    while (!pilot.isFinished()) {
      workers.progress().advanced("pilot chain", pilot.done(), tuningOnly.warmup());
      pilot.advance(cheap);
    }
    int particles =
        options.particles().orElseGet(() -> particles(targets, pilot.centre(), VARIANCE));
    Target target = targets.apply(particles);
    Schedule schedule = Launch.schedule(options, false, size);
    return new Launch(
        schedule,
        IntStream.range(0, options.chains())
            .mapToObj(
                index ->
                    chain(schedule, index, target, pilot.centre(), pilot.covariance(), 1.5)
                        .orElseThrow(failure))
            .toList(),
        particles,
        Math.sqrt(variance(target, pilot.centre())),
        step,
        0);
  }

  /** The variance goes as one over the particles, once they are enough. */
  private int particles(IntFunction<Target> targets, double[] position, double wanted) {
    int particles = FEWEST_PARTICLES;
    while (particles < MOST_PARTICLES) {
      double ratio = variance(targets.apply(particles), position) / wanted;
      if (ratio <= 1) {
        break;
      }
      particles =
          (int)
              Math.min(
                  MOST_PARTICLES,
                  32 * Math.ceil(particles * (ratio < 3 ? Math.max(1.25, ratio) : 3) / 32));
    }
    return particles;
  }

  private double variance(Target target, double[] position) {
    List<Double> logs =
        workers.map(
            "choosing particles",
            TRIALS,
            trial ->
                target
                    .at(position, new Streams(options.seed(), -1000L - trial, 1))
                    .logLikelihood());
    double mean = logs.stream().mapToDouble(log -> log).average().orElseThrow();
    return Double.isFinite(mean)
        ? logs.stream().mapToDouble(log -> (log - mean) * (log - mean)).sum() / (TRIALS - 1)
        : Double.POSITIVE_INFINITY;
  }
}
