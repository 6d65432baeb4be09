package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.kansen.data.Series;
import org.kansen.math.internal.Quantiles;
import org.kansen.model.internal.Family;
import org.kansen.model.internal.Observation;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * What the residuals say of the noise: whether counts scatter more than the model allows, whether
 * they run in streaks, and whether they look cumulative.
 */
final class Residuals {
  /** The one-sided normal deviate for 1%. A warning should be rare when the model is right. */
  static final double SIGNIFICANT = 2.326;

  static final double LEAST_DISPERSION = 1.5;
  static final double LEAST_CORRELATION = 0.3;

  /** Below this dispersion the counts lie on the curve, and have no noise to be correlated. */
  static final double NOISELESS = 0.25;

  private final Evidence evidence;
  private final List<List<LogLikelihood.Term>> columns = new ArrayList<>();
  private final double dispersion;
  private final double correlation;
  private final boolean overdispersed;
  private final boolean correlated;
  private final double mostInflation;

  Residuals(Evidence evidence, List<LogLikelihood.Term> terms, int unknowns) {
    this.evidence = evidence;
    evidence.observations().forEach(observation -> columns.add(new ArrayList<>()));
    terms.forEach(term -> columns.get(term.datum().column()).add(term));
    double squares = 0;

    double products = 0;
    double informative = 0;
    for (List<LogLikelihood.Term> column : columns) {
      double previous = 0;
      for (LogLikelihood.Term term : column) {
        double weight = weight(term);
        double residual =
            weight == 0
                ? 0
                : Math.sqrt(weight) * term.noise().residual(term.datum().count().value());
        informative += weight;
        squares += residual * residual;

        products += residual * previous;
        previous = residual;
      }
    }
    double freedom = informative - unknowns;
    dispersion = freedom >= 1 ? squares / freedom : Double.NaN;
    correlation = products / squares;
    overdispersed =
        dispersion > Math.max(LEAST_DISPERSION, Quantiles.gamma(1, 2.0 / freedom, SIGNIFICANT));
    correlated =
        dispersion > NOISELESS
            && correlation > Math.max(LEAST_CORRELATION, SIGNIFICANT / Math.sqrt(terms.size()));
    mostInflation = Math.max(1, terms.size() / (unknowns + 1.0));
  }

  /**
   * How much a row counts. One where almost nobody is expected counts for little, or else a stray
   * case would decide the dispersion, and a run of zeros would dilute it.
   */
  private double weight(LogLikelihood.Term term) {
    boolean counts = evidence.observations().get(term.datum().column()).family().counts();
    return counts ? Math.min(1, term.noise().variance()) : 1;
  }

  /** The Pearson statistic per degree of freedom. */
  double dispersion() {
    return dispersion;
  }

  /** How many times the model's variance the counts show, if that is clearly more than 1. */
  double excess() {
    return overdispersed ? dispersion : 1;
  }

  /**
   * The factor by which variances are understated: the dispersion (Wedderburn 1974), times the
   * inflation for first-order autocorrelation (Bartlett 1946).
   */
  double widening() {
    return excess()
        * (correlated ? Math.min(mostInflation, (1 + correlation) / (1 - correlation)) : 1);
  }

  List<Problem> warnings() {
    List<Problem> warnings = new ArrayList<>(cumulative());
    boolean explained = !warnings.isEmpty();
    if (overdispersed) {
      boolean counts =
          evidence.observations().stream()
              .anyMatch(o -> o.family() == Family.POISSON || o.family() == Family.BINOMIAL);
      warnings.add(
          new Problem(
              Code.OVERDISPERSION,
              "the counts scatter around the fit with "
                  + Words.number(dispersion, 3)
                  + " times the variance that the model allows, so the plain intervals are too"
                  + " narrow",
              "rely on the widened intervals, or "
                  + (counts
                      ? "observe with negbin(mean=…, k=k) and estimate k"
                      : "estimate the spread as an unknown")));
    }
    if (correlated && !explained) {
      warnings.add(
          new Problem(
              Code.CORRELATED_RESIDUALS,
              "the counts lie above and below the fit in streaks (autocorrelation "
                  + Words.number(correlation, 2)
                  + "), so the model misses part of their shape",
              "rely on the widened intervals, and consider what changed over time, such as control"
                  + " or reporting"));
    }
    return warnings;
  }

  /** A warning for the columns that look like running totals but are taken as independent. */
  List<Problem> cumulative() {
    List<String> totals = new ArrayList<>();
    List<String> rising = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      Observation observation = evidence.observations().get(i);
      double[] counts =
          columns.get(i).stream().mapToDouble(term -> term.datum().count().value()).toArray();
      long rises = IntStream.range(1, counts.length).filter(k -> counts[k] > counts[k - 1]).count();
      double fall =
          IntStream.range(1, counts.length)
              .mapToDouble(k -> Math.max(0, counts[k - 1] - counts[k]))
              .sum();
      double gain = counts[counts.length - 1] - counts[0];
      if (accumulates(observation) && rises >= 2 && fall < 0.25 * gain) {
        totals.add(Words.quote(observation.column()));
      } else if (rises >= 7
          && fall <= (counts.length >= 20 ? 0.12 * gain : 0)
          && !isIncrements(i)) {
        rising.add(Words.quote(observation.column()));
      }
    }
    List<Problem> warnings = new ArrayList<>();
    if (!totals.isEmpty()) {
      warnings.add(
          new Problem(
              Code.CUMULATIVE_COUNTS,
              "the counts of "
                  + Words.list(totals)
                  + " look cumulative: each row repeats the rows before it, yet the likelihood"
                  + " takes them as independent, so the plain intervals are far too narrow",
              "fit the increments: observe negbin(mean=new(FLOW), k=k), and add --cumulative"));
    }
    // In space, the counts only rise wherever the front has just arrived.
    if (rising.size() > (evidence.model().hasSpace() ? 0.8 * columns.size() : 0)) {
      warnings.add(
          new Problem(
              Code.CUMULATIVE_COUNTS,
              "the counts of "
                  + Words.list(rising)
                  + " hardly ever fall, so they look cumulative, but the model does not take them"
                  + " so",
              "if they are running totals, observe new(FLOW) and add --cumulative; if the outbreak"
                  + " is simply still growing, nothing need change"));
    }
    return warnings;
  }

  private boolean isIncrements(int column) {
    Series.Count first = columns.get(column).get(0).datum().count();
    return first.from() < first.time()
        && first.to() == first.time()
        && evidence.series().clock() == Series.Clock.DATES;
  }

  /**
   * Whether the observed quantity takes in a total, or a compartment that only fills or empties.
   */
  private boolean accumulates(Observation observation) {
    if (observation.coversPeriod()) {
      return false;
    }
    List<Expr> arguments = observation.arguments();
    BitSet filled = new BitSet();
    BitSet emptied = new BitSet();
    for (Transition transition : evidence.model().transitions()) {
      filled.set(transition.to() + 1);
      emptied.set(transition.from() + 1);
    }
    // A share such as I / (S + I + R) names such compartments, but only to count everyone.
    boolean share =
        Walk.postOrder(arguments).stream()
            .anyMatch(
                part ->
                    part instanceof Expr.Apply apply
                        && apply.op() == Op.DIVIDE
                        && apply.arg(1).uses(Expr.Kind.STATE));
    return !Walk.indices(arguments, Expr.Kind.TOTAL)
            .get(0, evidence.model().flows().size())
            .isEmpty()
        || (!share
            && Walk.indices(arguments, Expr.Kind.STATE).stream()
                .anyMatch(state -> filled.get(state + 1) != emptied.get(state + 1)));
  }
}
