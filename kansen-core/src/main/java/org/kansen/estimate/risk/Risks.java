package org.kansen.estimate.risk;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.kansen.math.Estimate;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;

/**
 * How illness goes with each exposure. A ratio may be 0 or infinite, and is NaN where the counts
 * say nothing of it.
 *
 * @param outcome what counts as ill, or "" for counts that were typed in
 * @param people those whose outcome is known
 * @param ill those among them who had it
 * @param attackRate their share, in a cohort
 * @param exposures ranked by the lower limit of the odds ratio: the adjusted one, the pooled one,
 *     or else the exact one
 * @param regressions one for each exposure, if any columns are allowed for
 * @param notes how the file was read
 * @param warnings what a user should know
 */
public record Risks(
    Design design,
    String outcome,
    double people,
    double ill,
    Estimate attackRate,
    List<Exposure> exposures,
    List<Regression> regressions,
    List<String> notes,
    List<Problem> warnings) {
  /** How people were chosen. */
  public enum Design {
    /** Whatever their outcome, so that risks can be estimated. */
    COHORT,
    /** By their outcome, so that only odds ratios can. */
    CASE_CONTROL
  }

  /** A two-by-two table. */
  public record Counts(
      double exposedIll, double exposedWell, double unexposedIll, double unexposedWell) {
    /** Checks that they are counts. */
    public Counts {
      if (DoubleStream.of(exposedIll, exposedWell, unexposedIll, unexposedWell)
          .anyMatch(count -> !(count >= 0 && count <= 1e10 && count % 1 == 0))) {
        throw new KansenException(
            Code.BAD_NUMBER,
            "a two-by-two table holds whole numbers from 0 to ten billion",
            "give counts of people, with no more ill than there are in all");
      }
    }

    /** All who were exposed. */
    public double exposed() {
      return exposedIll + exposedWell;
    }

    /** All who were not. */
    public double unexposed() {
      return unexposedIll + unexposedWell;
    }

    /** All who were ill. */
    public double ill() {
      return exposedIll + unexposedIll;
    }

    /** All who were not. */
    public double well() {
      return exposedWell + unexposedWell;
    }
  }

  /**
   * What one table shows. Rates and the risk ratio are NaN among cases and controls.
   *
   * @param oddsRatio the cross-product, with Wald's interval; where a cell is empty, with the exact
   *     one
   * @param exactOddsRatio the conditional estimate, with its exact interval
   * @param p Fisher's, two-sided
   */
  public record Association(
      Counts counts,
      Estimate exposedRate,
      Estimate unexposedRate,
      Estimate riskRatio,
      Estimate oddsRatio,
      Estimate exactOddsRatio,
      double p) {}

  /**
   * One exposure.
   *
   * @param crude its table, whatever else people differ in
   * @param unknown those who are not in it because their answer is not known
   * @param holmP the crude p, allowing for the number of exposures
   * @param pooled the result within strata, if there are any
   * @param adjusted its term in its regression, if it has one
   */
  public record Exposure(
      String name,
      Association crude,
      double unknown,
      double holmP,
      Optional<Pooled> pooled,
      Optional<Term> adjusted) {}

  /**
   * Mantel and Haenszel's ratios.
   *
   * @param p that of no association within strata
   * @param homogeneity that of one odds ratio in all strata, or NaN if they are too small to tell
   * @param strata each one, or none if they are so many or so small that they would show people
   */
  public record Pooled(
      Estimate riskRatio, Estimate oddsRatio, double p, double homogeneity, List<Stratum> strata) {}

  /** One stratum's table. */
  public record Stratum(String label, Association association) {}

  /**
   * A logistic regression.
   *
   * @param exposure the one that it is for, or "" if it has only the columns that are allowed for
   * @param people those with every answer, whom it is fitted to
   */
  public record Regression(String exposure, double people, List<Term> terms) {}

  /**
   * A term of a regression, with Wald's interval and p.
   *
   * @param reason why it has no estimate, or ""
   */
  public record Term(String name, Estimate oddsRatio, double p, String reason) {}
}
