package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kansen.analysis.Trajectory;
import org.kansen.engine.internal.stochastic.Batch;
import org.kansen.math.Estimate;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Compartment;
import org.kansen.model.internal.Strata;

/**
 * What a run records at each time: every compartment and, in a model with groups, their sums. A sum
 * is recorded for itself because its quantiles are not the sums of its parts' quantiles.
 */
final class Tallies {
  /** A name, and the states that it adds up. */
  record Tally(String name, int[] states) {}

  final List<Tally> all;
  private final int compartments;

  Tallies(CheckedModel model) {
    List<Tally> tallies = new ArrayList<>();
    Map<String, IntStream.Builder> wholes = new LinkedHashMap<>();
    Map<String, IntStream.Builder> margins = new LinkedHashMap<>();
    for (Compartment compartment : model.compartments()) {
      int[] states =
          IntStream.range(compartment.firstState(), compartment.firstState() + compartment.stages())
              .toArray();
      tallies.add(new Tally(compartment.name(), states));
      IntStream.of(states)
          .forEach(
              wholes.computeIfAbsent(Strata.stem(compartment.name()), any -> IntStream.builder()));
      Strata.Member member = model.strata().named().get(compartment.name());
      for (int k = 0;
          member != null && member.labels().size() > 1 && k < member.labels().size();
          k++) {
        IntStream.of(states)
            .forEach(
                margins.computeIfAbsent(
                    member.of().margin(k, member.labels().get(k)), any -> IntStream.builder()));
      }
    }
    compartments = tallies.size();
    if (!wholes.containsKey(tallies.get(0).name) || wholes.size() < compartments) {
      wholes.putAll(margins);
      wholes.forEach((name, states) -> tallies.add(new Tally(name, states.build().toArray())));
    }
    all = List.copyOf(tallies);
  }

  /** Each tally at each time, from each state at each time. So many numbers come before both. */
  double[] of(double[] states, int lead, int width) {
    int rows = (states.length - lead) / width;
    double[] sums = new double[lead + rows * all.size()];
    for (int row = 0, next = lead; row < rows; row++) {
      for (Tally tally : all) {
        double sum = 0;
        for (int state : tally.states()) {
          sum += states[lead + row * width + state];
        }
        sums[next++] = sum;
      }
    }
    return sums;
  }

  /** Writes a batch's tallies into consecutive columns, from some place in each. */
  void copy(Batch batch, double[][] columns, int firstColumn, int at) {
    int column = firstColumn;
    for (Tally tally : all) {
      double[] into = columns[column++];
      System.arraycopy(batch.columns()[tally.states()[0]], 0, into, at, batch.lanes());
      for (int k = 1; k < tally.states().length; k++) {
        double[] state = batch.columns()[tally.states()[k]];
        for (int lane = 0; lane < batch.lanes(); lane++) {
          into[at + lane] += state[lane];
        }
      }
    }
  }

  /** The trajectory of some cells, which go row by row with one for each tally. */
  Trajectory trajectory(Rows rows, IntFunction<Estimate> cells) {
    return new Grid(
        all.subList(0, compartments),
        0,
        all.size(),
        rows,
        cells,
        compartments == all.size()
            ? Optional.empty()
            : Optional.of(
                new Grid(
                    all.subList(compartments, all.size()),
                    compartments,
                    all.size(),
                    rows,
                    cells,
                    Optional.empty())));
  }

  private record Grid(
      List<Tally> columns,
      int offset,
      int width,
      Rows rows,
      IntFunction<Estimate> cells,
      Optional<Trajectory> totals)
      implements Trajectory {
    @Override
    public List<String> compartments() {
      return columns.stream().map(Tally::name).toList();
    }

    @Override
    public int size() {
      return rows.size();
    }

    @Override
    public double time(int row) {
      return rows.time(row);
    }

    @Override
    public Estimate at(int row, int compartment) {
      return cells.apply(
          Objects.checkIndex(row, size()) * width
              + offset
              + Objects.checkIndex(compartment, columns.size()));
    }
  }
}
