package org.kansen.estimate.sentinel.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kansen.math.internal.Box;
import org.kansen.math.internal.Climber;
import org.kansen.math.internal.Scoring;
import org.kansen.math.internal.Surface;

/** The maximum of a season's likelihood. */
record CurveFit(CurveLikelihood likelihood, Surface.Point top, boolean converged) {
  private static final double[] GUESSES = {
    1.03, 1.06, 1.1, 1.15, 1.22, 1.3, 1.45, 1.65, 2, 2.6, 3.6, 5.5, 9, 15
  };
  private static final double TOLERANCE = 1e-6;

  /** The noise by which first guesses are judged. */
  private static final double ROUGH = 10;

  private record Guess(CurveLikelihood likelihood, double[] position, double height) {}

  /** Climbs from the best of several first guesses, and from two more unless that fits closely. */
  static CurveFit of(Season season) {
    List<Guess> guesses =
        Arrays.stream(GUESSES)
            .mapToObj(reproduction -> guess(season, reproduction))
            .sorted(Comparator.comparingDouble(guess -> -guess.height))
            .toList();
    CurveFit best =
        from(guesses.get(0).likelihood, guesses.get(0).position, guesses.get(0).likelihood.box());
    for (int next = 1; next < 3 && !(best.converged && best.dispersion() > ROUGH); next++) {
      CurveFit other =
          from(
              guesses.get(next).likelihood,
              guesses.get(next).position,
              guesses.get(next).likelihood.box());
      best = other.top.height() > best.top.height() ? other : best;
    }
    // The step must suit the estimate, and not the guess.
    CurveLikelihood refined = new CurveLikelihood(season, best.reproduction());
    return from(refined, best.top.position(), refined.box());
  }

  /** The best curve with a given reproduction number and given rates. Only its start is free. */
  static CurveFit holding(Season season, double reproduction, double[] reporting) {
    Guess guess = guess(season, Math.max(1.001, reproduction));
    Box box = guess.likelihood.box();
    box.lower()[0] = Math.log(reproduction);
    box.upper()[0] = box.lower()[0];
    for (int i = 0, place = guess.likelihood.rates; i < reporting.length; i++, place++) {
      box.lower()[place] = Math.log(reporting[i]);
      box.upper()[place] = box.lower()[place];
    }
    return from(guess.likelihood, guess.position, box);
  }

  private static CurveFit from(CurveLikelihood likelihood, double[] position, Box box) {
    Surface.Point start = likelihood.at(box.clamp(position));
    Climber.Summit summit =
        start.isDefined()
            ? Scoring.climb(likelihood, start, box, TOLERANCE)
            : new Climber.Summit(start, false, false);
    return new CurveFit(likelihood, summit.point(), summit.converged());
  }

  /**
   * The epidemic at one reproduction number, moved to peak with the data and scaled to their sums.
   */
  private static Guess guess(Season season, double reproduction) {
    CurveLikelihood likelihood = new CurveLikelihood(season, reproduction);
    Epidemic epidemic = likelihood.epidemic;
    // A small SIR epidemic peaks at a prevalence of 1 - (1 + ln R) / R, and is close to sech
    // squared.
    double prevalence = 1 - (1 + Math.log(reproduction)) / reproduction;
    double growth =
        season.gamma() * (reproduction - 1) * (Shapes.of(season).peak() - epidemic.breaks[0]);
    double[] position = new double[likelihood.anchor + 1];
    position[0] = Math.log(reproduction);
    position[likelihood.dispersion] = Math.log(ROUGH);
    for (int i = 0; i < season.size(); i++) {
      position[1 + i] =
          Math.log(4 * prevalence * epidemic.mix[i]) - growth - 2 * Math.log1p(Math.exp(-growth));
    }
    position = likelihood.box().clamp(position);
    double[][] infected = epidemic.solve(position, 1);
    for (int i = 0; i < season.size(); i++) {
      Season.Group group = season.group(i);
      double[] daily =
          group.counts().stream()
              .mapToDouble(count -> (count.reports() + 0.1) / count.weight())
              .sorted()
              .toArray();
      double floor = season.background() ? 0.8 * daily[daily.length / 10] : 0;
      double excess =
          group.counts().stream()
              .mapToDouble(
                  count ->
                      Math.max(
                          0,
                          count.reports() / count.exposure() - floor * (count.to() - count.from())))
              .sum();
      position[likelihood.rates + i] =
          Math.log((excess + 0.5) / (group.pool() * epidemic.whole(infected, i)));
      position[likelihood.backgrounds + i] = Math.log(floor);
    }
    position = likelihood.box().clamp(position);
    double height = likelihood.height(likelihood.expected(position, infected), ROUGH);
    return new Guess(
        likelihood, position, Double.isNaN(height) ? Double.NEGATIVE_INFINITY : height);
  }

  double reproduction() {
    return Math.exp(top.position()[0]);
  }

  double dispersion() {
    return Math.exp(top.position()[likelihood.dispersion]);
  }

  double[][] expected() {
    return likelihood.expected(top.position(), likelihood.epidemic.solve(top.position(), 1));
  }

  /** Each group's infections, followed by their gradient. */
  List<double[]> infections() {
    double[][] infected = likelihood.epidemic.solve(top.position(), likelihood.season.size() + 2);
    return IntStream.range(0, likelihood.season.size())
        .mapToObj(i -> likelihood.infections(top.position(), infected, i))
        .toList();
  }

  /** Its point estimates, if the search settled on an epidemic. */
  Optional<Solution> solution() {
    return converged && reproduction() > 1 ? Optional.of(estimates()) : Optional.empty();
  }

  Solution estimates() {
    double[] position = top.position();
    double[][] infected = likelihood.epidemic.solve(position, 1);
    return new Solution(
        reproduction() * likelihood.season.immunityFactor() / Math.exp(position[likelihood.anchor]),
        Arrays.stream(position, likelihood.rates, likelihood.backgrounds).map(Math::exp).toArray(),
        IntStream.range(0, likelihood.season.size())
            .mapToDouble(i -> likelihood.pool(position, i) * likelihood.epidemic.whole(infected, i))
            .toArray(),
        top.height());
  }
}
