package org.kansen.inference.internal;

import java.util.function.DoubleUnaryOperator;
import org.kansen.inference.Fitted;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Quantiles;
import org.kansen.model.internal.Family;
import org.kansen.model.internal.Observation;

/** Sets each count beside the model, with bands by the delta method. */
record Bands(Evidence evidence, double level, double deviate) {
  Bands(Evidence evidence, double level) {
    this(evidence, level, Quantiles.normal((1 + level) / 2));
  }

  /**
   * One count.
   *
   * @param doubt the variance of the fitted centre; NaN where nothing was fitted
   * @param excess the factor by which the counts' own variance exceeds the model's
   */
  Fitted of(LogLikelihood.Term term, double doubt, double excess) {
    Observation observation = evidence.observations().get(term.datum().column());
    double centre = term.noise().centre();
    double margin = deviate * Math.sqrt(doubt);
    double variance = excess * term.noise().variance() + (Double.isNaN(doubt) ? 0 : doubt);
    Estimate expected;
    Estimate predicted;
    if (observation.family().counts()) {
      // On the log scale, so that the band stays above zero.
      double logMargin = centre == 0 && Double.isFinite(margin) ? 0 : margin / centre;
      double factor = Math.exp(Math.min(logMargin, 10));
      expected = new Estimate(centre, centre / factor, centre * factor);
      predicted =
          new Estimate(
              centre,
              Quantiles.count(centre, variance, (1 - level) / 2, -deviate),
              Quantiles.count(centre, variance, (1 + level) / 2, deviate));
    } else {
      DoubleUnaryOperator scale = observation.family() == Family.LOGNORMAL ? Math::exp : x -> x;
      expected = around(centre, margin, scale);
      predicted = around(centre, deviate * Math.sqrt(variance), scale);
    }
    double count = term.datum().count().value();
    return new Fitted(
        observation.column(),
        term.time(),
        count,
        expected,
        predicted,
        term.noise().residual(count),
        term.logDensity());
  }

  private static Estimate around(double centre, double margin, DoubleUnaryOperator scale) {
    return new Estimate(
        scale.applyAsDouble(centre),
        scale.applyAsDouble(centre - margin),
        scale.applyAsDouble(centre + margin));
  }
}
