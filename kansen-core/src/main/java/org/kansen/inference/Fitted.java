package org.kansen.inference;

import org.kansen.math.Estimate;

/**
 * One count beside what the model expects of it.
 *
 * @param column the data column
 * @param time the model's time at the count's row
 * @param observed the count
 * @param expected its mean (for a lognormal, its median), after a fit with a confidence band
 * @param predicted the same value, with the band in which such a count should lie
 * @param residual the Pearson residual or, in a posterior or a forecast, the normal score of the
 *     count within its prediction
 * @param logLikelihood its term of the log-likelihood; NaN in a posterior or a forecast
 */
public record Fitted(
    String column,
    double time,
    double observed,
    Estimate expected,
    Estimate predicted,
    double residual,
    double logLikelihood) {}
