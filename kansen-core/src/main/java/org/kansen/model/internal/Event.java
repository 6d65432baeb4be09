package org.kansen.model.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Words;

/**
 * Something that happens at an instant. It happens whenever it is due, so it also sets a register
 * that makes it no longer so. A register is a {@code total} whose index follows those of the flows:
 * every engine already keeps totals, begins them at 0, and takes them as 0 for R0.
 *
 * @param due its condition
 * @param settings by register, its new value. These and the moves all see the state just before.
 *     The first is the event's own, which counts its times.
 * @param unmet the register that adds up what its sources could not supply
 */
public record Event(
    Expr due,
    Map<Integer, Expr> settings,
    List<Move> moves,
    int unmet,
    String written,
    Place place) {
  /** An event can set off others, but not this many at one instant. */
  public static final int MOST_ROUNDS = 100;

  /**
   * A move between compartments.
   *
   * @param from the states of its source; none for the outside
   * @param to for each of those, or for the outside, the state that it leads to
   */
  public record Move(List<Integer> from, List<Integer> to, Expr amount) {}

  /** This event with its expressions rewritten. */
  public Event rewritten(UnaryOperator<Expr> rewrite) {
    Map<Integer, Expr> others = new LinkedHashMap<>();
    settings.forEach((register, value) -> others.put(register, rewrite.apply(value)));
    return new Event(
        rewrite.apply(due),
        others,
        moves.stream()
            .map(move -> new Move(move.from, move.to, rewrite.apply(move.amount)))
            .toList(),
        unmet,
        written,
        place);
  }

  /** Whether its condition reads a compartment or the total of one of so many flows. */
  public boolean watchesState(int flows) {
    return due.uses(Expr.Kind.STATE)
        || !Walk.indices(List.of(due), Expr.Kind.TOTAL).get(0, flows).isEmpty();
  }

  /** The settings' values, and then the moves' amounts. */
  public List<Expr> values() {
    return Stream.concat(settings.values().stream(), moves.stream().map(Move::amount)).toList();
  }

  /** All that some events read, and every register that they write. */
  public static List<Expr> expressions(List<Event> events) {
    return events.stream()
        .flatMap(
            event ->
                Stream.of(
                    List.of(event.due, Expr.Kind.TOTAL.at(event.unmet)),
                    event.values(),
                    event.settings.keySet().stream().<Expr>map(Expr.Kind.TOTAL::at).toList()))
        .<Expr>flatMap(List::stream)
        .toList();
  }

  /** Throws unless the given {@link #values} make sense. */
  public void check(double[] values, Supplier<String> when) {
    if (Double.isInfinite(values[0])) {
      throw new KansenException(
          Code.BAD_VALUE,
          "the time between this event's repeats comes to zero or less",
          "give a time above zero",
          place);
    }
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i]) || (i >= settings.size() && values[i] < -1e-6)) {
        throw new KansenException(
            Code.INVALID_RATE,
            "at "
                + when.get()
                + " this event would "
                + (i < settings.size() ? "set a parameter to " : "move ")
                + Words.number(values[i]),
            "keep it finite, and a move at 0 or more",
            place);
      }
    }
  }

  /** The error for events that never stop setting each other off. */
  public KansenException endless(String when) {
    return new KansenException(
        Code.ENDLESS_SWITCHING,
        "at " + when + " this event and another set each other off without end",
        "leave a gap between their conditions, or write 'when' in place of 'whenever'",
        place);
  }
}
