package org.kansen.spark.internal;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.kansen.engine.internal.Remote;
import scala.Tuple2;

/**
 * Turns a table's slices of rows into blocks of whole columns, on the executors. Exact quantiles
 * need every run, and only the quantiles then travel to the driver.
 *
 * @param blocks how many there are; a block has every so-manieth column
 * @param digest what is kept of a column, as bytes
 */
record Shuffle(int slices, int rows, int columns, int blocks, byte[] digest)
    implements Serializable {
  /**
   * A slice's part of a block.
   *
   * @param failure the slice's reply if it failed, and otherwise empty
   */
  record Piece(int slice, double[][] columns, byte[] failure) implements Serializable {}

  /** The indices of a block's columns. */
  int[] columnsOf(int block) {
    return IntStream.iterate(block, column -> column < columns, column -> column + blocks)
        .toArray();
  }

  /** A slice's piece for each block. */
  Iterator<Tuple2<Integer, Piece>> cut(Reply<double[][]> slice) {
    boolean failed = slice.results().isEmpty();
    byte[] failure = failed ? Wire.write(slice) : new byte[0];
    return IntStream.range(0, blocks)
        .mapToObj(
            block -> {
              double[][] own =
                  IntStream.of(failed ? new int[0] : columnsOf(block))
                      .mapToObj(column -> slice.results().get(0)[column])
                      .toArray(double[][]::new);
              return new Tuple2<>(block, new Piece(slice.first(), own, failure));
            })
        .iterator();
  }

  /** The reply of a block: its columns' digests, or the failure of the first slice that had one. */
  byte[] join(int block, Iterable<Piece> pieces) {
    Piece[] inOrder = new Piece[slices];
    StreamSupport.stream(pieces.spliterator(), false).forEach(each -> inOrder[each.slice] = each);
    for (Piece piece : inOrder) {
      if (Objects.requireNonNull(piece).failure.length > 0) {
        return piece.failure;
      }
    }
    Remote.Digest<?> rule = Wire.read(digest);
    int[] own = columnsOf(block);
    double[] values = new double[rows];
    List<?> digests =
        IntStream.range(0, own.length)
            .mapToObj(
                k -> {
                  int at = 0;
                  for (Piece piece : inOrder) {
                    System.arraycopy(piece.columns[k], 0, values, at, piece.columns[k].length);
                    at += piece.columns[k].length;
                  }
                  return rule.of(own[k], values);
                })
            .toList();
    return Wire.write(new Reply<>(block, digests, List.of()));
  }
}
