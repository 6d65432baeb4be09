package org.kansen.spark.internal;

import com.esotericsoftware.kryo.kryo5.Kryo;
import com.esotericsoftware.kryo.kryo5.Serializer;
import com.esotericsoftware.kryo.kryo5.io.Input;
import com.esotericsoftware.kryo.kryo5.io.Output;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;

/**
 * Writes the expressions of one message as a numbered list of parts, each after its operands. A
 * long sum is too deep for recursion, and the reader must share equal parts as the writer did.
 */
final class Expressions extends Serializer<Expr.Apply> {
  private final Map<Expr, Integer> written = new HashMap<>();
  private final List<Expr> read = new ArrayList<>();

  @Override
  public void write(Kryo kryo, Output output, Expr.Apply root) {
    Deque<Expr> pending = new ArrayDeque<>(List.of(root));
    while (!pending.isEmpty()) {
      Expr part = pending.pop();
      if (written.containsKey(part)) {
        continue;
      }
      List<Expr> operands = part instanceof Expr.Apply apply ? apply.args() : List.of();
      List<Expr> missing = operands.stream().filter(each -> !written.containsKey(each)).toList();
      if (missing.isEmpty()) {
        kryo.writeClassAndObject(output, part instanceof Expr.Apply apply ? apply.op() : part);
        output.writeVarInt(operands.size(), true);
        operands.forEach(operand -> output.writeVarInt(numberOf(operand), true));
        written.put(part, written.size());
      } else {
        pending.push(part);
        missing.forEach(pending::push);
      }
    }
    kryo.writeClass(output, null);
    output.writeVarInt(numberOf(root), true);
  }

  private int numberOf(Expr part) {
    return Objects.requireNonNull(written.get(part));
  }

  @Override
  public Expr.Apply read(Kryo kryo, Input input, Class<? extends Expr.Apply> type) {
    for (Object head; (head = kryo.readClassAndObject(input)) != null; ) {
      List<Expr> operands = new ArrayList<>();
      for (int left = input.readVarInt(true); left > 0; left--) {
        operands.add(read.get(input.readVarInt(true)));
      }
      read.add(head instanceof Op op ? Algebra.apply(op, operands) : (Expr) head);
    }
    return (Expr.Apply) read.get(input.readVarInt(true));
  }
}
