package org.kansen.math.internal;

import java.util.BitSet;
import java.util.List;

/**
 * LU factorisation of (shift I - A), for a sparse A whose pattern is known beforehand.
 *
 * <p>The order of elimination is chosen once, to limit fill (Markowitz 1957), and pivots stay on
 * the diagonal. That is stable here because a compartment's loss outweighs what it passes on; it is
 * also the practice in chemical kinetics (Sandu and others 1996). Hipparchus has no sparse
 * factorisation, and a dense one costs n^3 at every step.
 */
public final class SparseLu {
  private final int[] rows;
  private final int[] columns;
  private final int[] order;

  /** For each row, the columns of its entries in L and in U, in the order of elimination. */
  private final int[][] before;

  private final int[][] after;

  /** Plans for a matrix of the given size with entries at (rows[k], columns[k]). */
  public SparseLu(int size, int[] rows, int[] columns) {
    this.rows = rows.clone();
    this.columns = columns.clone();
    BitSet[] inRow = new BitSet[size];
    BitSet[] inColumn = new BitSet[size];
    BitSet[] eliminated = new BitSet[size];
    for (int i = 0; i < size; i++) {
      inRow[i] = new BitSet();
      inColumn[i] = new BitSet();
      eliminated[i] = new BitSet();
    }
    for (int k = 0; k < rows.length; k++) {
      inRow[rows[k]].set(columns[k]);
      inColumn[columns[k]].set(rows[k]);
    }
    order = new int[size];
    after = new int[size][];
    long[] fill = new long[size];
    for (int i = 0; i < size; i++) {
      fill[i] = fillFrom(i, inRow, inColumn);
    }
    for (int turn = 0; turn < size; turn++) {
      int pivot = 0;
      for (int i = 1; i < size; i++) {
        pivot = fill[i] < fill[pivot] ? i : pivot;
      }
      order[turn] = pivot;
      fill[pivot] = Long.MAX_VALUE;
      after[pivot] = members(inRow[pivot]);
      int[] below = members(inColumn[pivot]);
      for (int row : below) {
        inRow[row].or(inRow[pivot]);
        inRow[row].clear(pivot);
        eliminated[row].set(turn);
      }
      for (int column : after[pivot]) {
        inColumn[column].or(inColumn[pivot]);
        inColumn[column].clear(pivot);
      }
      for (int[] touched : List.of(below, after[pivot])) {
        for (int i : touched) {
          fill[i] = fillFrom(i, inRow, inColumn);
        }
      }
    }
    before = new int[size][];
    for (int i = 0; i < size; i++) {
      before[i] = members(eliminated[i]);
      for (int k = 0; k < before[i].length; k++) {
        before[i][k] = order[before[i][k]];
      }
    }
  }

  private static long fillFrom(int pivot, BitSet[] inRow, BitSet[] inColumn) {
    inRow[pivot].clear(pivot);
    inColumn[pivot].clear(pivot);
    return (long) inRow[pivot].cardinality() * inColumn[pivot].cardinality();
  }

  private static int[] members(BitSet set) {
    int[] members = new int[set.cardinality()];
    for (int k = 0, i = set.nextSetBit(0); i >= 0; i = set.nextSetBit(i + 1)) {
      members[k++] = i;
    }
    return members;
  }

  /** The multiplications in one factorisation and the given number of solutions. */
  public double cost(int solutions) {
    double cost = 0;
    for (int row : order) {
      cost += (double) solutions * (before[row].length + after[row].length + 1);
      for (int pivot : before[row]) {
        cost += after[pivot].length;
      }
    }
    return cost;
  }

  /** Space for the factors, for use by one thread. */
  public Factors factors() {
    return new Factors();
  }

  /** The factors of one matrix at a time. */
  public final class Factors {
    private final double[][] lower = new double[order.length][];
    private final double[][] upper = new double[order.length][];
    private final double[] inversePivots = new double[order.length];
    private final double[] work = new double[order.length];
    private final int[] firstEntry = new int[order.length + 1];

    private Factors() {
      for (int row : rows) {
        firstEntry[row + 1]++;
      }
      for (int i = 0; i < order.length; i++) {
        firstEntry[i + 1] += firstEntry[i];
        lower[i] = new double[before[i].length];
        upper[i] = new double[after[i].length];
      }
    }

    /**
     * Factorises (shift I - A), and says whether every pivot is positive.
     *
     * @param entries A's entries, in the planned order, which must go row by row
     */
    public boolean of(double shift, double[] entries) {
      return of(shift, entries, order.length);
    }

    /**
     * The same, but only so many leading rows have the shift on their diagonal. The rest have 1.
     */
    public boolean of(double shift, double[] entries, int shifted) {
      boolean positive = true;
      for (int row : order) {
        work[row] = row < shifted ? shift : 1;
        for (int k = firstEntry[row]; k < firstEntry[row + 1]; k++) {
          work[columns[k]] -= entries[k];
        }
        for (int k = 0; k < before[row].length; k++) {
          int pivot = before[row][k];
          double multiple = work[pivot] * inversePivots[pivot];
          lower[row][k] = multiple;
          work[pivot] = 0;
          int[] targets = after[pivot];
          double[] values = upper[pivot];
          for (int j = 0; j < targets.length; j++) {
            work[targets[j]] -= multiple * values[j];
          }
        }
        for (int k = 0; k < after[row].length; k++) {
          upper[row][k] = work[after[row][k]];
          work[after[row][k]] = 0;
        }
        positive &= work[row] > 0;
        inversePivots[row] = 1 / work[row];
        work[row] = 0;
      }
      return positive;
    }

    /** Replaces b by the solution of (shift I - A) x = b. */
    public void solve(double[] b) {
      for (int row : order) {
        b[row] -= gather(lower[row], before[row], b);
      }
      for (int turn = order.length - 1; turn >= 0; turn--) {
        int row = order[turn];
        b[row] = (b[row] - gather(upper[row], after[row], b)) * inversePivots[row];
      }
    }
  }

  private static double gather(double[] values, int[] positions, double[] vector) {
    double sum = 0;
    for (int k = 0; k < values.length; k++) {
      sum += values[k] * vector[positions[k]];
    }
    return sum;
  }
}
