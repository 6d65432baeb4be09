package org.kansen.inference.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.internal.stochastic.Batch;
import org.kansen.engine.internal.stochastic.Population;
import org.kansen.math.internal.Streams;

/**
 * A filter's weights, and systematic resampling by them (Kitagawa 1996). Each batch scales and sums
 * its own weights and finds its own ancestors, so next to nothing is left to one thread.
 *
 * <p>The Monte Carlo error comes from the same pass. The particles are split into families, each of
 * whose weight estimates the likelihood without bias, so their scatter measures the error (after
 * Chan and Lai 2013). Before a few families take over, the error so far is kept and they are split
 * anew.
 */
final class Resampler {
  private static final int FAMILIES = 256;

  /** At this scatter, about two families are left. Splitting sooner would lose lasting effects. */
  private static final double UNEVEN = 0.5;

  /** The sum of some weights and that of their squares, with each divided by exp(scale). */
  record Total(double scale, double sum, double squares) {
    static Total of(List<Total> parts) {
      double scale = parts.stream().mapToDouble(Total::scale).max().orElseThrow();
      double sum = 0;
      double squares = 0;
      for (Total part : parts) {
        double factor = part.factor(scale);
        sum += factor * part.sum;
        squares += factor * factor * part.squares;
      }
      return new Total(scale, sum, squares);
    }

    private double factor(double other) {
      return sum > 0 ? Math.exp(scale - other) : 0;
    }

    /** The number of equal weights that would be as precise (Kong, Liu and Wong 1994). */
    double effective() {
      return sum * sum / squares;
    }
  }

  private final List<Batch> batches;
  private final int lanes;
  private final int count;
  private final Streams random;

  /** By batch: the weights summed up to each lane, being made; and those of the ancestors. */
  private double[][] running;

  private double[][] inherited;

  /** By batch: the ancestors' columns, the factor of their weights, and all weight before them. */
  private final double[][][] ancestors;

  private final double[] factors;
  private final double[] before;
  private double offset = Double.NaN;

  /** The first particle of each family, and then the number of all. Families stay contiguous. */
  private final int[] borders;

  private double variance;
  private double pending;

  Resampler(Population particles, ChanceOptions options) {
    batches = particles.batches();
    lanes = particles.lanes();
    count = options.runs();
    random = new Streams(options.seed(), -1, 1);
    running = batches.stream().map(batch -> new double[batch.lanes()]).toArray(double[][]::new);
    inherited = Stream.of(running).map(double[]::clone).toArray(double[][]::new);
    ancestors =
        batches.stream()
            .map(batch -> new double[batch.columns().length][batch.lanes()])
            .toArray(double[][][]::new);
    factors = new double[batches.size()];
    before = new double[batches.size() + 1];
    borders = new int[Math.min(count, FAMILIES) + 1];
    Arrays.setAll(borders, this::evenBorder);
  }

  private int evenBorder(int family) {
    return (int) ((long) family * count / (borders.length - 1));
  }

  /** Takes a batch's log-weights. */
  Total total(Batch batch, double[] logs) {
    double scale = Double.NEGATIVE_INFINITY;
    for (int lane = 0; lane < batch.lanes(); lane++) {
      scale = logs[lane] > scale ? logs[lane] : scale;
    }
    double[] sums = running[batch.first() / lanes];
    double sum = 0;
    double squares = 0;
    for (int lane = 0; lane < batch.lanes(); lane++) {
      // Past this the weight underflows, or is NaN because all of them are zero.
      double weight = logs[lane] - scale > -700 ? Math.exp(logs[lane] - scale) : 0;
      sum += weight;
      squares += weight * weight;
      sums[lane] = sum;
    }
    return new Total(scale, sum, squares);
  }

  /** Makes the particles the ancestors of the next, unless there are no weights at this stop. */
  void conclude(List<Total> totals, boolean measured) {
    offset = totals.isEmpty() ? Double.NaN : random.nextDouble();
    if (totals.isEmpty()) {
      return;
    }
    double scale = Total.of(totals).scale;
    for (int b = 0; b < factors.length; b++) {
      factors[b] = totals.get(b).factor(scale);
      before[b + 1] = before[b] + factors[b] * totals.get(b).sum;
      double[][] columns = batches.get(b).columns();
      for (int i = 0; i < columns.length; i++) {
        double[] spare = ancestors[b][i];
        ancestors[b][i] = columns[i];
        columns[i] = spare;
      }
    }
    double[][] spare = inherited;
    inherited = running;
    running = spare;
    if (measured) {
      followFamilies();
    }
  }

  /** The share of all weight that lies before a particle. */
  private double shareBefore(int particle) {
    int b = (particle - 1) / lanes;
    return particle == 0
        ? 0
        : (before[b] + factors[b] * inherited[b][(particle - 1) % lanes]) / before[factors.length];
  }

  private void followFamilies() {
    int families = borders.length - 1;
    double scatter = 0;
    double start = 0;
    for (int f = 1; f <= families; f++) {
      double end = shareBefore(borders[f]);
      double excess = end - start - (double) (evenBorder(f) - evenBorder(f - 1)) / count;
      scatter += excess * excess * families / (families - 1);
      borders[f] = (int) Math.min(count, Math.ceil(end * count - offset));
      start = end;
    }
    // The scatter estimates v / (1 + v), with v the relative variance.
    // The variance of the log is log(1 + v).
    pending = -Math.log(1 - Math.min(0.99, scatter));
    if (scatter > UNEVEN) {
      variance += pending;
      pending = 0;
      Arrays.setAll(borders, this::evenBorder);
    }
  }

  /** The standard deviation of the log-likelihood between seeds. */
  double standardError() {
    return Math.sqrt(variance + pending);
  }

  /** Fills a batch from the ancestors, if there are any. */
  void resample(Batch batch) {
    if (!Double.isNaN(offset)) {
      double[][] columns = batch.columns();
      double total = before[factors.length];
      double spacing = total / count;
      int found =
          Arrays.binarySearch(
              before, Math.min(Math.nextDown(total), (batch.first() + offset) * spacing));
      int b = found >= 0 ? Math.min(found, factors.length - 1) : -found - 2;
      int parent = 0;
      for (int lane = 0; lane < batch.lanes(); lane++) {
        double target = Math.min(Math.nextDown(total), (batch.first() + lane + offset) * spacing);
        for (; target >= before[b + 1]; b++) {
          parent = 0;
        }
        while (target >= before[b] + factors[b] * inherited[b][parent]) {
          parent++;
        }
        for (int i = 0; i < columns.length; i++) {
          columns[i][lane] = ancestors[b][i][parent];
        }
      }
    }
  }
}
