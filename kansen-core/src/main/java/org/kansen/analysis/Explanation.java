package org.kansen.analysis;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.kansen.math.Estimate;
import org.kansen.problem.Problem;

/**
 * What a model says about the start of an outbreak. Times and rates are in the model's unit.
 *
 * @param diseaseFree each compartment's size in the state that infection invades
 * @param diseaseFreeMoved whether births or waning moved that state away from the initial one
 * @param r0 the spectral radius of the next-generation matrix
 * @param formula R0 in the model's language, if a short formula was found
 * @param cycle the number of generations after which infection is back in the same kind of host: 2
 *     for a vector-borne disease, and usually 1
 * @param r0PerCycle R0 to the power of the cycle
 * @param r0OfOneCase in a discrete-time model, R0 from the infections that one whole case makes,
 *     and not from their slope at no cases; otherwise NaN
 * @param noisy what the model's noise and processes change, if it has any; all else here is without
 *     them
 * @param growthRate the exponential rate at which a rare infection grows
 * @param doublingTime its doubling time, if it grows
 * @param generationTime the mean time from one infection to those that it causes
 * @param herdImmunity the share of every susceptible group that must be immune for spread to stop
 * @param herdImmunityByGroup in a model of a few groups or species, the share of one that must be
 *     immune if no other is, under the compartment in which its infections begin
 * @param nextGeneration the next-generation matrix, if it has from 2 to 200 rows
 * @param attackRates in a model with groups, what one outbreak does; none if infection never ends
 * @param elasticities by parameter, the percentage by which R0 rises if it rises by 1%. An array
 *     from a file, or a long one, rises as a whole
 * @param thresholds the thresholds that were asked for
 * @param warnings what a user should know
 */
public record Explanation(
    Map<String, Double> diseaseFree,
    boolean diseaseFreeMoved,
    Estimate r0,
    Optional<String> formula,
    int cycle,
    Estimate r0PerCycle,
    double r0OfOneCase,
    Optional<Noisy> noisy,
    Estimate growthRate,
    Estimate doublingTime,
    Estimate generationTime,
    Estimate herdImmunity,
    Map<String, Estimate> herdImmunityByGroup,
    Optional<Matrix> nextGeneration,
    List<AttackRate> attackRates,
    Map<String, Double> elasticities,
    List<Threshold> thresholds,
    List<Problem> warnings) {
  /**
   * Who infects whom.
   *
   * @param types the compartments in which an infection begins
   * @param infections by row, the cases of one type that one case of each type causes
   */
  public record Matrix(List<String> types, List<List<Double>> infections) {}

  /**
   * The infections in one outbreak, for each member of a stratum.
   *
   * @param host in a model of several species, this one's susceptible compartment; else ""
   * @param labels by group, the stratum's label. With none, it is the whole population
   * @param population its size in the disease-free state
   * @param rate its infections over that size
   */
  public record AttackRate(
      String host, Map<String, String> labels, double population, Estimate rate) {}

  /**
   * The start of an outbreak in a random environment.
   *
   * @param r0 R0 with half of each noise's variance added to its compartment's exits. It is an
   *     index, not a sharp threshold, and NaN unless there is noise and all of it is proportional.
   * @param formula that R0 in the model's language, if a short formula was found
   * @param growthRate the long-run growth of a rare infection, with the interval of its Monte Carlo
   *     error; NaN if that has no meaning
   * @param runs the simulations that measured it
   * @param from the time at which measuring began
   * @param until the time at which it ended
   */
  public record Noisy(
      Estimate r0,
      Optional<String> formula,
      Estimate growthRate,
      int runs,
      double from,
      double until) {}
}
