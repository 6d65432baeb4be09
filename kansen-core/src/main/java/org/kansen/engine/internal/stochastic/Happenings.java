package org.kansen.engine.internal.stochastic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.internal.ColumnProgram;
import org.kansen.math.internal.CountSampler;
import org.kansen.math.internal.Matrices;
import org.kansen.math.internal.Streams;
import org.kansen.model.internal.Event;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Tape;

/**
 * A model's {@code event} statements, for the engines with chance. It may be shared between
 * threads.
 */
final class Happenings {
  /** Each event's condition, reading from the columns. */
  final List<Expr> conditions;

  private final Ledger ledger;
  private final List<Event> events;
  private final List<Tape> values;
  private final Tape due;
  private final ColumnProgram anyDue;

  Happenings(Ledger ledger) {
    this.ledger = ledger;
    events =
        ledger.model.script().events().stream()
            .map(event -> event.rewritten(ledger::place))
            .toList();
    conditions = events.stream().map(Event::due).toList();
    values = events.stream().map(event -> new Tape(event.values())).toList();
    due = new Tape(conditions);
    anyDue = new ColumnProgram(List.of(any(conditions)));
  }

  private static Expr any(List<Expr> conditions) {
    return Algebra.sum(
        conditions.stream().map(condition -> Algebra.apply(Op.ABS, condition)).toList());
  }

  /** Whether an event is due that one individual's move can bring on, if there are any such. */
  Optional<Expr> onStates() {
    List<Expr> written =
        ledger.model.script().events().stream()
            .filter(event -> event.watchesState(ledger.model.flows().size()))
            .map(Event::due)
            .toList();
    return written.isEmpty() ? Optional.empty() : Optional.of(any(ledger.place(written)));
  }

  /**
   * Makes the events that are due in one run, and any that those set off.
   *
   * @param random rounds each move and chooses its stages; without it, amounts need not be whole
   */
  void happen(double[] vector, double[] parameters, double time, @Nullable Streams random) {
    for (int round = 0; ; round++) {
      double[] flags = due.evaluate(time, vector, parameters, parameters);
      int[] chosen = IntStream.range(0, flags.length).filter(i -> Math.abs(flags[i]) > 0).toArray();
      Supplier<String> when = () -> ledger.model.timeline(parameters).describe(time);
      if (chosen.length == 0) {
        return;
      } else if (round >= Event.MOST_ROUNDS) {
        throw events.get(chosen[0]).endless(when.get());
      }
      for (int index : chosen) {
        double[] numbers = values.get(index).evaluate(time, vector, parameters, parameters);
        events.get(index).check(numbers, when);
        make(events.get(index), numbers, vector, random);
      }
    }
  }

  private void make(Event event, double[] numbers, double[] vector, @Nullable Streams random) {
    int next = 0;
    for (int register : event.settings().keySet()) {
      vector[ledger.totalOf(register)] = numbers[next++];
    }
    List<double[]> moved = new ArrayList<>();
    for (Event.Move move : event.moves()) {
      double amount = Math.max(0, numbers[next++]);
      double asked = random == null ? amount : CountSampler.rounded(random, amount);
      double[] taken = move.from().stream().mapToDouble(state -> vector[state]).toArray();
      double held = Arrays.stream(taken).sum();
      if (taken.length == 0 || (taken.length == 1 && asked < held)) {
        taken = new double[] {asked};
      } else if (asked >= held) {
        vector[ledger.totalOf(event.unmet())] += asked - held;
      } else if (random != null) {
        CountSampler.thin(random, taken, asked);
      } else {
        taken = Matrices.plus(new double[taken.length], asked / held, taken);
      }
      for (int k = 0; k < move.from().size(); k++) {
        vector[move.from().get(k)] -= taken[k];
      }
      moved.add(taken);
    }
    for (int m = 0; m < moved.size(); m++) {
      List<Integer> targets = event.moves().get(m).to();
      for (int k = 0; k < targets.size() && targets.get(k) != Flow.OUTSIDE; k++) {
        vector[targets.get(k)] += moved.get(m)[k];
      }
    }
  }

  /** Looks for events in whole batches. It is for one thread. */
  final class Watch {
    private final double[] parameters;
    private final boolean whole;
    private final ColumnProgram.Bound flags;

    Watch(double[] parameters, int lanes, boolean whole) {
      this.parameters = parameters;
      this.whole = whole;
      flags = anyDue.bind(parameters, lanes);
    }

    /** Makes the events that are due at a time, and says whether there were any. */
    boolean at(Batch batch, double time) {
      flags.evaluate(Clock.after(time), 0, batch.columns(), batch.lanes());
      boolean any = false;
      for (int lane = 0; lane < batch.lanes(); lane++) {
        if (flags.result(0)[lane] > 0) {
          double[] vector = batch.vector(lane);
          batch.random().follow(lane);
          happen(vector, parameters, Clock.after(time), whole ? batch.random() : null);
          for (int column = 0; column < vector.length; column++) {
            batch.columns()[column][lane] = vector[column];
          }
          any = true;
        }
      }
      return any;
    }
  }
}
