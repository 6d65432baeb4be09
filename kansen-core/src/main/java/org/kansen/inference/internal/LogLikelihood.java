package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.ode.Solver;
import org.kansen.math.internal.Matrices;
import org.kansen.math.internal.Surface;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Observation;
import org.kansen.model.internal.ParameterValues;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Derivatives;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * A model's log-likelihood as a function of some unknowns, with its gradient. It is compiled once,
 * and may be shared between threads.
 */
final class LogLikelihood {
  /**
   * One count's part.
   *
   * @param time the model's time at its row
   * @param arguments its distribution's arguments, then their derivatives by each unknown
   */
  record Term(
      Evidence.Datum datum, double time, Noise noise, double logDensity, double[] arguments) {
    /** The derivative of the distribution's centre by an unknown. */
    double centreSlope(int unknown) {
      return noise.centreSlope(arguments[2 * unknown + 2], arguments[2 * unknown + 3]);
    }
  }

  /** The terms at one set of values, with whatever the solver warned of. */
  record Terms(List<Term> all, List<Problem> warnings) {
    double sum() {
      double sum = 0;
      for (Term term : all) {
        sum += term.logDensity;
      }
      return sum;
    }
  }

  private final Evidence evidence;
  private final ParameterValues values;
  private final Expectations expectations;

  private final Lags lags;
  private final Tape clock;
  private final AtomicInteger solutions = new AtomicInteger();

  /** Without gradients it is solved faster, and has only its {@link #terms}. */
  LogLikelihood(Evidence evidence, int[] unknowns, boolean gradients) {
    this.evidence = evidence;
    CheckedModel model = evidence.model();
    values = new ParameterValues(model, unknowns);
    List<List<Expr>> slopes =
        IntStream.range(0, gradients ? unknowns.length : 0).mapToObj(values::slopes).toList();
    lags = new Lags(evidence, slopes);
    List<Expr> shifts = new ArrayList<>(List.of(Algebra.negate(evidence.offset())));
    for (List<Expr> slope : slopes) {
      shifts.addAll(Derivatives.along(shifts.subList(0, 1), v -> slope.get(v.index())));
    }
    clock = new Tape(shifts);

    List<Expr> timeSlopes = shifts.subList(1, shifts.size());
    expectations =
        model.hasSpace()
            ? new GridExpectations(evidence, unknowns, slopes, timeSlopes)
            : new MixedExpectations(model, slopes, timeSlopes);
  }

  /** Every parameter's value, given the unknowns'. */
  double[] parameters(double[] unknowns) {
    return values.at(unknowns);
  }

  int solutions() {
    return solutions.get();
  }

  /**
   * Each count's part.
   *
   * @throws KansenException if the model cannot be solved, or makes a count impossible
   */
  Terms terms(double[] unknowns) {
    return terms(unknowns, Solver.ACCURACY);
  }

  /** The same, with another error allowed in the solver's steps. */
  Terms terms(double[] unknowns, double accuracy) {
    solutions.incrementAndGet();
    double[] parameters = parameters(unknowns);
    double[] shifts = clock.evaluate(parameters, parameters);
    double[] times = evidence.timesAt(shifts[0]);
    double[] timeSlopes = Arrays.copyOfRange(shifts, 1, shifts.length);
    Expectations.Solution solved =
        expectations.at(parameters, times, timeSlopes, lags.at(parameters), accuracy);
    List<Term> terms = new ArrayList<>(evidence.counts().size());
    for (Evidence.Datum datum : evidence.counts()) {
      terms.add(term(datum, times[datum.at()], solved.arguments().apply(datum)));
    }
    return new Terms(terms, solved.warnings());
  }

  private Term term(Evidence.Datum datum, double time, double[] arguments) {
    Observation observation = evidence.observations().get(datum.column());
    Noise noise = Noise.of(observation.family(), arguments[0], arguments[1]);
    double logDensity = noise.isValid() ? datum.logDensity(noise) : Double.NaN;
    if (Double.isFinite(logDensity)) {
      return new Term(datum, time, noise, logDensity, arguments);
    }
    List<String> names = observation.family().arguments();
    String distribution =
        observation.family().word()
            + IntStream.range(0, names.size())
                .mapToObj(i -> names.get(i) + "=" + Words.number(arguments[i]))
                .collect(Collectors.joining(", ", "(", ")"));
    if (!noise.isValid()) {
      throw new KansenException(
          Code.BAD_VALUE,
          "for "
              + evidence.describe(datum)
              + " this comes to "
              + distribution
              + ", which is no distribution",
          "keep a mean at 0 or more, a k or an sd above 0, and a p from 0 to 1",
          observation.place());
    }
    throw new KansenException(
        Code.IMPOSSIBLE_DATA,
        "the count of "
            + evidence.describe(datum)
            + " is "
            + Words.number(datum.count().value())
            + ", which "
            + distribution
            + " cannot give",
        "start the model earlier, change its first guesses, or add a small background to the mean",
        evidence.placeOf(datum));
  }

  /** The log-likelihood with its gradient and Fisher information, or undefined. */
  Surface.Point at(double[] unknowns) {
    return at(unknowns, Solver.ACCURACY, true);
  }

  /** The same with the information left at zero, for a sampler that does not use it. */
  Surface.Point slopeAt(double[] unknowns, double accuracy) {
    return at(unknowns, accuracy, false);
  }

  private Surface.Point at(double[] unknowns, double accuracy, boolean informed) {
    Workers.stopIfInterrupted();
    Terms terms;
    try {
      terms = terms(unknowns, accuracy);
    } catch (KansenException e) {
      // A search may stray where the model has no meaning. That is no fault of the user's.
      return Surface.Point.undefined(unknowns);
    }
    int size = unknowns.length;
    double[] gradient = new double[size];
    double[][] information = new double[size][size];
    for (Term term : terms.all) {
      double count = term.datum.count().value();
      double first = term.noise.firstScore(count);
      double second = term.noise.secondScore(count);
      for (int k = 0; k < size; k++) {
        double spread = term.arguments[2 * k + 3];
        gradient[k] += first * term.arguments[2 * k + 2] + (spread == 0 ? 0 : second * spread);
      }
      if (informed) {
        inform(information, term);
      }
    }
    return new Surface.Point(unknowns, terms.sum(), gradient, information);
  }

  private static void inform(double[][] information, Term term) {
    double[] centre = new double[information.length];
    double[] spread = new double[information.length];
    // Dividing each slope by the deviation keeps a mean of 1e-300 from overflowing the weight.
    double deviation = Math.sqrt(term.noise.variance());
    for (int k = 0; k < centre.length; k++) {
      centre[k] = deviation > 0 ? term.centreSlope(k) / deviation : 0;
      spread[k] = term.arguments[2 * k + 3];
    }
    Matrices.addOuter(information, 1, centre);
    if (term.noise.spreadInformation() > 0) {
      Matrices.addOuter(information, term.noise.spreadInformation(), spread);
    }
  }
}
