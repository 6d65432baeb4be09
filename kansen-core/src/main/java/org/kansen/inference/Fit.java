package org.kansen.inference;

import java.util.List;
import java.util.Optional;
import org.kansen.analysis.Threshold;
import org.kansen.model.Model;
import org.kansen.problem.Problem;

/**
 * A maximum-likelihood fit.
 *
 * @param model the model at the best fit. Runs, sweeps and explanations of it have intervals.
 * @param options what was asked for
 * @param unknowns each estimated unknown
 * @param r0 R0, if the model has one
 * @param thresholds each threshold that was asked for
 * @param outputs each of the model's outputs that is made of parameters alone
 * @param logLikelihood the maximum, with every constant term
 * @param counts each count beside the fitted model
 * @param search how the maximum was found
 * @param dispersion the Pearson statistic per degree of freedom: 1 if the noise is as the model
 *     says
 * @param widening the factor by which the widened intervals multiply every variance, or 1
 * @param warnings the verdict: all that should temper trust in the numbers
 */
public record Fit(
    Model model,
    FitOptions options,
    List<Inferred> unknowns,
    Optional<Inferred> r0,
    List<Crossing> thresholds,
    List<Inferred> outputs,
    double logLikelihood,
    List<Fitted> counts,
    Search search,
    double dispersion,
    double widening,
    List<Problem> warnings) {
  /**
   * A threshold, as a fit estimates it.
   *
   * @param inferred its estimate, under its parameter's name
   * @param atBest how R0 crosses 1 at the best fit
   */
  public record Crossing(Inferred inferred, Threshold atBest) {}

  /**
   * How the maximum was found.
   *
   * @param converged whether the search ended at a maximum
   * @param optimiser the optimiser that found it
   * @param agreeing the number of starts that reached it
   * @param solutions the number of times that the model was solved, profiles included
   */
  public record Search(
      boolean converged, FitOptions.Optimiser optimiser, int agreeing, int solutions) {}

  /** Akaike's information criterion. Of two models for the same data, the lower is better. */
  public double aic() {
    return 2.0 * unknowns.size() - 2 * logLikelihood;
  }

  /**
   * An unknown, by name.
   *
   * @throws IllegalArgumentException if the fit did not estimate it
   */
  public Inferred unknown(String name) {
    return unknowns.stream()
        .filter(unknown -> unknown.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("the fit did not estimate " + name));
  }
}
