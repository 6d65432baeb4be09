package org.kansen.model.internal;

import java.util.List;
import org.kansen.model.internal.expr.Derivatives;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.expr.Walk;

/**
 * Works out every parameter from the few that a sweep or a fit varies. With {@code parameter beta =
 * R0 * gamma}, varying R0 moves beta too.
 */
public final class ParameterValues {
  private final int[] varied;
  private final List<Expr> expanded;
  private final Tape tape;

  /** Prepares for the parameters at the given indices to vary. */
  public ParameterValues(CheckedModel model, int... varied) {
    this.varied = varied.clone();
    Expr[] values = new Expr[model.parameters().size()];
    for (int index : varied) {
      values[index] = Expr.Kind.PARAMETER.at(index);
    }
    for (int index : model.order()) {
      if (values[index] == null) {
        Expr definition = model.parameters().get(index).value();
        values[index] =
            definition instanceof Expr.Constant
                ? definition
                : Walk.substitute(definition, other -> values[other.index()]);
      }
    }
    expanded = List.of(values);
    tape = new Tape(expanded);
  }

  /** Every parameter's value, given those of the varied ones. */
  public double[] at(double... chosen) {
    double[] given = new double[expanded.size()];
    for (int i = 0; i < varied.length; i++) {
      given[varied[i]] = chosen[i];
    }
    return tape.evaluate(given, given);
  }

  /** The present values of the varied parameters, picked from all the values. */
  public double[] pick(double[] values) {
    double[] chosen = new double[varied.length];
    for (int i = 0; i < varied.length; i++) {
      chosen[i] = values[varied[i]];
    }
    return chosen;
  }

  /** The number of varied parameters. */
  public int count() {
    return varied.length;
  }

  /** Every parameter's derivative with respect to the k-th varied one. */
  public List<Expr> slopes(int k) {
    return Derivatives.partial(expanded, Expr.Kind.PARAMETER.at(varied[k]));
  }
}
