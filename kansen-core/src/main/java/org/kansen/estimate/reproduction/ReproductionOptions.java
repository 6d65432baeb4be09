package org.kansen.estimate.reproduction;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** How to estimate R0 or Rt. It is immutable: each {@code with} method gives a changed copy. */
public final class ReproductionOptions {
  /** 95% intervals; R0 from the first case to the peak; Rt by Cori's method over seven days. */
  public static final ReproductionOptions DEFAULT = new ReproductionOptions(Map.of());

  private final Map<String, Object> choices;

  private ReproductionOptions(Map<String, Object> choices) {
    this.choices = choices;
  }

  private ReproductionOptions with(String key, Object choice) {
    Map<String, Object> changed = new HashMap<>(choices);
    changed.put(key, choice);
    return new ReproductionOptions(changed);
  }

  private ReproductionOptions within(String key, double value, double above, double upTo) {
    if (!(value > above && value <= upTo)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--" + key + " cannot be " + Words.exact(value),
          "give a number above " + Words.number(above) + " and at most " + Words.number(upTo));
    }
    return with(key, value);
  }

  private Optional<Double> number(String key) {
    return Optional.ofNullable((Double) choices.get(key));
  }

  /** Sets the intervals' level. */
  public ReproductionOptions withLevel(double level) {
    return within("level", level, 0.1, 0.9999);
  }

  /** The intervals' level. */
  public double level() {
    return number("level").orElse(0.95);
  }

  /** Follows another program's conventions. */
  public ReproductionOptions withConvention(Convention like) {
    return with("like", like);
  }

  /** Whose conventions to follow. */
  public Convention convention() {
    return (Convention) choices.getOrDefault("like", Convention.KANSEN);
  }

  /** Sets the method for Rt. */
  public ReproductionOptions withMethod(Rt.Method method) {
    return with("method", method);
  }

  /** The method for Rt. */
  public Rt.Method method() {
    return (Rt.Method) choices.getOrDefault("method", Rt.Method.CORI);
  }

  /** Sets the length of Cori's window. */
  public ReproductionOptions withWindow(int days) {
    return within("window", days, 0, 1000);
  }

  /** The length of Cori's window, in days. */
  public int window() {
    return number("window").orElse(7.0).intValue();
  }

  /** Sets Cori's gamma prior. */
  public ReproductionOptions withPrior(double mean, double sd) {
    return within("prior-mean", mean, 0.01, 100).within("prior-sd", sd, 0.001, 100);
  }

  /** The mean of Cori's prior. */
  public double priorMean() {
    return number("prior-mean").orElse(5.0);
  }

  /** Its standard deviation. */
  public double priorSd() {
    return number("prior-sd").orElse(5.0);
  }

  /** Begins R0's window on a date. Earlier cases still infect. */
  public ReproductionOptions withBegin(String date) {
    return with("begin", date);
  }

  /** The first date of R0's window, if it is not the first case's. */
  public Optional<String> begin() {
    return Optional.ofNullable((String) choices.get("begin"));
  }

  /** Ends R0's window on a date. */
  public ReproductionOptions withEnd(String date) {
    return with("end", date);
  }

  /** The last date of R0's window, if it is not the peak's. */
  public Optional<String> end() {
    return Optional.ofNullable((String) choices.get("end"));
  }

  /** Gives the population, so that R0 is also estimated from the attack rate. */
  public ReproductionOptions withPopulation(double people) {
    return within("population", people, 1, 1e11);
  }

  /** The population. */
  public Optional<Double> population() {
    return number("population");
  }

  /** Gives the number who were ever infected. */
  public ReproductionOptions withInfected(double people) {
    return within("infected", people, 0, 1e11);
  }

  /** The number who were ever infected, if it is not the sum of the counts. */
  public Optional<Double> infected() {
    return number("infected");
  }

  /** Gives the share who were susceptible at the start. */
  public ReproductionOptions withSusceptible(double share) {
    return within("susceptible", share, 0, 1);
  }

  /** The share who were susceptible at the start. */
  public double susceptible() {
    return number("susceptible").orElse(1.0);
  }
}
