package org.kansen.estimate.sentinel.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.kansen.engine.internal.Workers;
import org.kansen.inference.internal.Noise;
import org.kansen.math.internal.Box;
import org.kansen.math.internal.Matrices;
import org.kansen.math.internal.Surface;

/**
 * The negative-binomial log-likelihood of a season's reports, with its gradient and information.
 *
 * <p>A position holds logs: of the reproduction number at the start; of each group's infectious
 * share then; of each reporting rate; of each background a day; of the dispersion k; and of a
 * factor on everyone's susceptible share. The curves cannot tell that factor from the rates, so it
 * is held at 1 unless there is a serosurvey.
 */
final class CurveLikelihood implements Surface {
  /** The seeds are drawn towards the mix of a young outbreak, with this sd on the log scale. */
  private static final double SEED_SPREAD = 1;

  private static final double NONE = -40;

  final Season season;
  final Epidemic epidemic;
  final int rates;
  final int backgrounds;
  final int dispersion;
  final int anchor;
  private final int size;

  CurveLikelihood(Season season, double reproduction) {
    this.season = season;
    epidemic = new Epidemic(season, reproduction);
    size = season.size();
    rates = 1 + size;
    backgrounds = rates + size;
    dispersion = backgrounds + size;
    anchor = dispersion + 1;
  }

  /** Where positions may lie. No rate passes 1, and no susceptible share does. */
  Box box() {
    double[] lower = new double[anchor + 1];
    double[] upper = new double[anchor + 1];
    lower[0] = Math.log(0.5);
    upper[0] = Math.log(30);
    Arrays.fill(lower, 1, rates, -600);
    Arrays.fill(upper, 1, rates, Math.log(0.3));
    Arrays.fill(lower, rates, dispersion, NONE);
    Arrays.fill(upper, backgrounds, dispersion, season.background() ? -NONE : NONE);
    lower[dispersion] = Math.log(0.05);
    upper[dispersion] = Math.log(1e8);
    lower[anchor] = season.isAnchored() ? Math.log(1e-3) : 0;
    upper[anchor] =
        season.isAnchored()
            ? -Math.log(Arrays.stream(season.each(Season.Group::susceptible)).max().orElseThrow())
            : 0;
    return new Box(lower, upper);
  }

  /** The reports of a row with other causes. */
  double background(double[] position, int group, Season.Count count) {
    return season.background() ? count.weight() * Math.exp(position[backgrounds + group]) : 0;
  }

  /** What turns the infected share of a group's susceptibles into a row's reports. */
  private double gain(double[] position, int group, Season.Count count) {
    return count.exposure()
        * season.group(group).pool()
        * Math.exp(position[rates + group] + position[anchor]);
  }

  /** Each group's expected counts. */
  double[][] expected(double[] position, double[][] infected) {
    double[][] means = new double[size][];
    Arrays.setAll(
        means,
        i ->
            season.group(i).counts().stream()
                .mapToDouble(
                    count ->
                        Math.max(
                                1e-280,
                                gain(position, i, count)
                                    * epidemic.between(infected, count.from(), count.to(), i))
                            + background(position, i, count))
                .toArray());
    return means;
  }

  /** The log-likelihood of the counts alone, given their means. */
  double height(double[][] means, double k) {
    double height = 0;
    for (int i = 0; i < size; i++) {
      for (int row = 0; row < means[i].length; row++) {
        height +=
            new Noise.NegativeBinomial(means[i][row], k)
                .logDensity(season.group(i).counts().get(row).reports(), 0);
      }
    }
    return height;
  }

  @Override
  public Point at(double[] position) {
    Workers.stopIfInterrupted();
    double[][] infected = epidemic.solve(position, size + 2);
    double[][] means = expected(position, infected);
    double k = Math.exp(position[dispersion]);
    double height = height(means, k);
    double[] gradient = new double[position.length];
    double[][] information = new double[position.length][position.length];
    for (int i = 0; i < size; i++) {
      int[] places =
          IntStream.concat(
                  IntStream.range(0, rates), IntStream.of(rates + i, anchor, backgrounds + i))
              .toArray();
      for (int row = 0; row < means[i].length; row++) {
        Season.Count count = season.group(i).counts().get(row);
        Noise noise = new Noise.NegativeBinomial(means[i][row], k);
        double[] slopes = new double[places.length];
        double gain = gain(position, i, count);
        for (int p = 0; p <= rates + 1; p++) {
          slopes[p] =
              gain
                  * epidemic.between(
                      infected, count.from(), count.to(), p < rates ? (p + 1) * size + i : i);
        }
        slopes[rates + 2] = background(position, i, count);
        add(
            gradient,
            information,
            places,
            slopes,
            noise.firstScore(count.reports()),
            noise.variance());
        gradient[dispersion] += k * noise.secondScore(count.reports());
        information[dispersion][dispersion] += k * k * noise.spreadInformation();
      }
      height += survey(position, infected, i, gradient, information);
    }
    height += seeds(position, gradient, information);
    return Double.isFinite(height + Matrices.dot(gradient, gradient))
        ? new Point(position, height, gradient, information)
        : Point.undefined(position);
  }

  private static void add(
      double[] gradient,
      double[][] information,
      int[] places,
      double[] slopes,
      double score,
      double variance) {
    for (int p = 0; p < places.length; p++) {
      gradient[places[p]] += score * slopes[p];
      double scaled = slopes[p] / variance;
      for (int q = 0; q < places.length; q++) {
        information[places[p]][places[q]] += scaled * slopes[q];
      }
    }
  }

  /** Those of a group who can be infected. */
  double pool(double[] position, int group) {
    return season.group(group).pool() * Math.exp(position[anchor]);
  }

  /** A group's infections during the season, followed by their gradient. */
  double[] infections(double[] position, double[][] infected, int group) {
    double pool = pool(position, group);
    double[] result = new double[1 + position.length];
    for (int block = 0; block <= rates; block++) {
      result[block] = pool * epidemic.whole(infected, block * size + group);
    }
    result[1 + anchor] = result[0];
    return result;
  }

  private double survey(
      double[] position,
      double[][] infected,
      int index,
      double[] gradient,
      double[][] information) {
    Season.Group group = season.group(index);
    if (group.tested() == 0) {
      return 0;
    }
    double[] share =
        Matrices.plus(
            new double[1 + position.length],
            1 / group.people(),
            infections(position, infected, index));
    Noise noise = new Noise.Binomial(group.tested(), share[0]);
    add(
        gradient,
        information,
        IntStream.range(0, position.length).toArray(),
        Arrays.copyOfRange(share, 1, share.length),
        noise.secondScore(group.positive()),
        share[0] * (1 - share[0]) / group.tested());
    return noise.logDensity(group.positive(), 0);
  }

  /** A weak penalty, without which a seed that the first rows say nothing of runs off to zero. */
  private double seeds(double[] position, double[] gradient, double[][] information) {
    double[] gaps =
        IntStream.range(0, size)
            .mapToDouble(i -> position[1 + i] - Math.log(epidemic.mix[i]))
            .toArray();
    double mean = Arrays.stream(gaps).average().orElseThrow();
    double weight = 1 / (SEED_SPREAD * SEED_SPREAD);
    double penalty = 0;
    for (int i = 0; i < size; i++) {
      penalty -= weight * (gaps[i] - mean) * (gaps[i] - mean) / 2;
      gradient[1 + i] -= weight * (gaps[i] - mean);
      for (int j = 0; j < size; j++) {
        information[1 + i][1 + j] += weight * ((i == j ? 1 : 0) - 1.0 / size);
      }
    }
    return penalty;
  }
}
