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
 * @param settled whether births or waning moved that state away from the initial one
 * @param r0 the spectral radius of the next-generation matrix
 * @param formula R0 in the model's language, if a short formula was found
 * @param cycle the number of generations after which infection is back in the same kind of host: 2
 *     for a vector-borne disease, and usually 1
 * @param r0PerCycle R0 to the power of the cycle
 * @param growthRate the exponential rate at which a rare infection grows
 * @param doublingTime its doubling time, if it grows
 * @param generationTime the mean time from one infection to those that it causes
 * @param herdImmunity the share of every susceptible group that must be immune for spread to stop
 * @param herdImmunityByGroup in a model of a few groups or species, the share of one that must be
 *     immune if no other is, under the compartment in which its infections begin
 * @param elasticities by parameter, the percentage by which R0 rises if it rises by 1%
 * @param thresholds the thresholds that were asked for
 * @param warnings what a user should know
 */
public record Explanation(
    Map<String, Double> diseaseFree,
    boolean settled,
    Estimate r0,
    Optional<String> formula,
    int cycle,
    Estimate r0PerCycle,
    Estimate growthRate,
    Estimate doublingTime,
    Estimate generationTime,
    Estimate herdImmunity,
    Map<String, Estimate> herdImmunityByGroup,
    Map<String, Double> elasticities,
    List<Threshold> thresholds,
    List<Problem> warnings) {}
