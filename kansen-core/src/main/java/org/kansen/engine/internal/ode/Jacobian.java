package org.kansen.engine.internal.ode;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.kansen.engine.internal.Program;
import org.kansen.math.internal.SparseLu;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Derivatives;
import org.kansen.model.internal.expr.Expr;

/** The compiled derivatives that the stiff method needs, and the plan for factorising them. */
final class Jacobian {
  /** Gives the entries of df/dy row by row, and then df/dt. */
  final Program program;

  final SparseLu plan;
  final int entries;

  /** Which of the entries lie on the diagonal. */
  final int[] diagonal;

  Jacobian(List<Expr> slopes) {
    List<Map<Integer, Expr>> gradients = Derivatives.byState(slopes);
    entries = gradients.stream().mapToInt(Map::size).sum();
    int[] rows = new int[entries];
    int[] columns = new int[entries];
    List<Expr> values = new ArrayList<>();
    for (int row = 0; row < gradients.size(); row++) {
      for (Map.Entry<Integer, Expr> entry : gradients.get(row).entrySet()) {
        rows[values.size()] = row;
        columns[values.size()] = entry.getKey();
        values.add(entry.getValue());
      }
    }
    diagonal = IntStream.range(0, entries).filter(k -> rows[k] == columns[k]).toArray();
    values.addAll(Derivatives.partial(slopes, Algebra.TIME));
    program = Program.ofSmooth(values);
    plan = new SparseLu(slopes.size(), rows, columns);
  }
}
