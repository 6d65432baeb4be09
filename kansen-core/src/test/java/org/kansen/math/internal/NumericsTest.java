package org.kansen.math.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumericsTest {
  @Property(tries = 100, seed = "1")
  void theSparseFactorisationSolvesWhatADenseOneDoes(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(25);
    int[] cells =
        IntStream.range(0, size * size).filter(cell -> random.nextDouble() < 0.15).toArray();
    double[] entries = random.doubles(cells.length, -1, 1).toArray();
    RealMatrix dense = MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(size + 1);
    IntStream.range(0, cells.length)
        .forEach(k -> dense.addToEntry(cells[k] / size, cells[k] % size, -entries[k]));
    double[] b = random.doubles(size).toArray();
    double[] expected =
        new LUDecomposition(dense).getSolver().solve(MatrixUtils.createRealVector(b)).toArray();

    SparseLu.Factors factors =
        new SparseLu(
                size,
                IntStream.of(cells).map(c -> c / size).toArray(),
                IntStream.of(cells).map(c -> c % size).toArray())
            .factors();
    assertThat(factors.of(size + 1, entries)).isTrue();
    factors.solve(b);
    assertThat(b).containsExactly(expected, within(1e-12));
  }

  @Property(tries = 200, seed = "2")
  void thePerronRootIsTheLibrarysDominantEigenvalue(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 2 + random.nextInt(8);
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      Arrays.setAll(matrix[i], j -> random.nextDouble() < 0.4 ? random.nextDouble() : 0);
      matrix[i][i] = random.nextDouble(-3, 1);
    }
    double expected =
        Stream.of(
                new EigenDecompositionNonSymmetric(MatrixUtils.createRealMatrix(matrix))
                    .getEigenvalues())
            .mapToDouble(Complex::getReal)
            .max()
            .orElseThrow();
    assertThat(Perron.root(matrix)).isCloseTo(expected, within(1e-9));
  }

  @Test
  void thePerronRootOfALongChainOrRingIsExact() {
    double[][] stages = new double[100][100];
    for (int i = 0; i < 100; i++) {
      stages[i][i] = -2;
      stages[(i + 1) % 100][i] = 2;
    }
    stages[0][99] = 6;
    assertThat(Perron.root(stages)).isCloseTo(2 * Math.pow(3, 0.01) - 2, within(1e-13));
    stages[0][99] = 0;
    assertThat(Perron.root(stages)).isCloseTo(-2, within(1e-13));
    assertThat(Perron.root(new double[][] {{0, 0}, {5, 0}})).isCloseTo(0, within(1e-13));
  }

  /** Rosenbrock's bent valley, upside down, with its Gauss-Newton curvature. */
  private static Surface.Point valley(double[] z) {
    double a = 10 * (z[1] - z[0] * z[0]);
    double b = 1 - z[0];
    double[][] curvature = {{400 * z[0] * z[0] + 1, -200 * z[0]}, {-200 * z[0], 100}};
    return new Surface.Point(
        z, -(a * a + b * b) / 2, new double[] {20 * z[0] * a + b, -10 * a}, curvature);
  }

  @ParameterizedTest
  @CsvSource({"false, 5, 1, 1", "true, 5, 1, 1", "false, 0.5, 0.5, 0.25", "true, 0.5, 0.5, 0.25"})
  void bothClimbersFollowABentRidgeAndKeepToTheBox(
      boolean simplex, double wall, double x, double y) {
    Climber climber = simplex ? Simplex::climb : Scoring::climb;
    Box box = new Box(new double[] {-5, -5}, new double[] {wall, 5});
    Climber.Summit summit =
        climber.climb(NumericsTest::valley, valley(new double[] {-1.2, 1}), box, 1e-10);
    assertThat(summit.converged()).isTrue();
    assertThat(summit.point().position())
        .containsExactly(new double[] {x, y}, within(simplex ? 1e-2 : 1e-4));
  }

  @ParameterizedTest
  @CsvSource({"0.3, 1", "4, 2", "30, 5", "2000, 1", "500, 40"})
  void countQuantilesMatchTheLibrarys(double mean, int size) {
    for (double p : new double[] {0.025, 0.975}) {
      double negbin =
          PascalDistribution.of(size, size / (size + mean)).inverseCumulativeProbability(p);
      double poisson = PoissonDistribution.of(mean).inverseCumulativeProbability(p);
      assertThat(Quantiles.count(mean, mean + mean * mean / size, p, Quantiles.normal(p)))
          .isCloseTo(negbin, withinPercentage(0.5));
      assertThat(Quantiles.count(mean, mean, p, Quantiles.normal(p)))
          .isCloseTo(poisson, withinPercentage(0.5));
    }
  }
}
