package org.kansen.inference.internal;

import java.util.List;
import org.kansen.inference.SamplingOptions;
import org.kansen.inference.internal.chain.Chain;
import org.kansen.inference.internal.chain.Schedule;

/**
 * Chains that are ready to run, with what was settled before they began.
 *
 * @param particles the filter's, or 0 for the deterministic model
 * @param noise the standard deviation of its log-likelihood
 * @param step the length of its steps; infinite if it takes none
 * @param accuracy the solver's, for the deterministic model
 */
record Launch(
    Schedule schedule,
    List<Chain> chains,
    int particles,
    double noise,
    double step,
    double accuracy) {
  /** What a random walk is tuned for when its likelihood is an estimate. */
  static final double NOISY_ACCEPTANCE = 0.15;

  /** The chains' schedule. A random walk needs more iterations, and more for each unknown. */
  static Schedule schedule(SamplingOptions options, boolean gradients, int size) {
    boolean noisy = options.chance().isPresent();
    int iterations =
        options
            .iterations()
            .orElse(
                gradients
                    ? Math.max(1000, options.draws())
                    : Math.max(options.draws(), (noisy ? 1000 : 3000) * size));
    return new Schedule(
        gradients,
        gradients ? options.acceptance() : noisy ? NOISY_ACCEPTANCE : 0.234 + 0.2 / size,
        options
            .warmup()
            .orElse(Math.min(iterations, gradients ? 500 : (noisy ? 300 : 1000) * (size + 1))),
        iterations,
        Math.min(iterations, options.draws()),
        options.seed());
  }
}
