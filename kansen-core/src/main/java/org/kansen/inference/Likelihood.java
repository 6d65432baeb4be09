package org.kansen.inference;

import java.util.List;
import org.kansen.model.Timeline;
import org.kansen.problem.Problem;

/**
 * How well a model, at its present values, agrees with data.
 *
 * @param logLikelihood the log-likelihood, with every constant term
 * @param timeline the calendar that the counts' times are on
 * @param counts each count beside the model
 * @param warnings what a user should know
 */
public record Likelihood(
    double logLikelihood, Timeline timeline, List<Fitted> counts, List<Problem> warnings) {}
