package org.kansen.inference;

import java.util.List;
import java.util.Optional;
import org.kansen.math.Estimate;

/**
 * What a fit says about one quantity.
 *
 * @param name its name
 * @param status how far the data determine it
 * @param estimate its estimate and profile-likelihood interval. If it is undetermined there is no
 *     estimate, and no end where the profile stays open.
 * @param widened the interval that allows for residuals larger, or more alike, than the model
 *     expects; absent if they are not
 * @param best its value at the highest point found, which means little if it is undetermined
 * @param profile its profile likelihood, in ascending order
 */
public record Inferred(
    String name,
    Status status,
    Estimate estimate,
    Optional<Estimate> widened,
    double best,
    List<Point> profile) {
  /** How far the data determine a quantity. */
  public enum Status {
    /** Its profile falls away on both sides, or reaches only a nearby bound. */
    DETERMINED,
    /** Its estimate lies on a bound. */
    AT_BOUND,
    /** It moves with an undetermined unknown, but within a narrow range. Quote the range. */
    ON_RIDGE,
    /** Very different values fit about equally well. */
    UNDETERMINED
  }

  /**
   * A point of a profile.
   *
   * @param value the quantity's value
   * @param drop how far the best log-likelihood with that value lies below the maximum
   */
  public record Point(double value, double drop) {}

  /** The interval to rely on: the widened one if there is one. */
  public Estimate cautious() {
    return widened.orElse(estimate);
  }
}
