package org.kansen.analysis;

import java.util.List;
import java.util.Optional;
import org.kansen.math.Estimate;

/** The size of each compartment at a series of times. */
public interface Trajectory {
  /** The compartments' names. */
  List<String> compartments();

  /** The number of times. */
  int size();

  /** One of the times. */
  double time(int row);

  /**
   * A compartment's size at one of the times. It has an interval if the model came from a fit, and
   * a band if it sums up several runs.
   */
  Estimate at(int row, int compartment);

  /**
   * In a model with groups, the sums over labels: first each compartment as a whole, as {@code S},
   * and then, where groups cross, each label's part of it, as {@code S[Tokyo,*]}.
   */
  Optional<Trajectory> totals();
}
