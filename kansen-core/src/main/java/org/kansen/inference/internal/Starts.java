package org.kansen.inference.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.kansen.engine.internal.Workers;
import org.kansen.inference.FitOptions;
import org.kansen.math.internal.Climber;
import org.kansen.math.internal.Surface;

/** Climbs from several starting points, because a likelihood may have more than one summit. */
final class Starts {
  /** The gain in log-likelihood that is not worth another step. */
  static final double TOLERANCE = 1e-7;

  /** A start takes the best of this many draws, as most of a wide box fits absurdly. */
  private static final int DRAWS = 4;

  /** While no draw is defined, it goes on to this many. */
  private static final int MOST_DRAWS = 40;

  private Starts() {}

  /** The summits, highest first. There are none if the likelihood is undefined everywhere tried. */
  static List<Climber.Summit> climb(Landscape landscape, FitOptions options, Workers workers) {
    UniformRandomProvider seeds = new SplitMix64(options.seed());
    long[] streams = new long[options.starts()];
    Arrays.setAll(streams, start -> seeds.nextLong());
    List<Optional<Climber.Summit>> summits =
        workers.map(
            "starts",
            options.starts(),
            start -> {
              double[] position =
                  start == 0
                      ? landscape.coordinates().guess()
                      : draw(landscape, streams[start], start % 2 == 0);
              return Optional.ofNullable(landscape.climb(landscape.surface(), position, TOLERANCE));
            });
    return summits.stream()
        .flatMap(Optional::stream)
        .sorted(Comparator.comparingDouble(summit -> -summit.point().height()))
        .toList();
  }

  private static double[] draw(Landscape landscape, long seed, boolean anywhere) {
    UniformRandomProvider random = new SplitMix64(seed);
    Surface.Point best = Surface.Point.undefined(landscape.coordinates().guess());
    for (int draws = 0; draws < (best.isDefined() ? DRAWS : MOST_DRAWS); draws++) {
      Surface.Point point = landscape.surface().at(landscape.coordinates().draw(random, anywhere));
      best = point.height() > best.height() ? point : best;
    }
    return best.position();
  }
}
