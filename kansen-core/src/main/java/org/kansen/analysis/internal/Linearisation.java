package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Derivatives;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Sums;
import org.kansen.model.internal.expr.Walk;

/**
 * The equations of the infected states while infection is rare, in symbols: dx/dt = (F + A) x. F
 * holds new infections, and A every other move. A is the -V of van den Driessche and Watmough
 * (2002).
 *
 * @param frozen the model with its rates held at t = 0
 * @param states the infected states, whose positions here number the rows and columns
 * @param infections the entries of F, row by row
 * @param summed in a large model with sums, the infections that have no entries; see {@link
 *     Infectivity}
 * @param moves the entries of A, row by row
 * @param signs what may not be negative: each flow's rate for one infected individual, and minus
 *     any exit from an infected state that goes on when it is empty
 */
record Linearisation(
    CheckedModel frozen,
    int[] states,
    List<Entry> infections,
    List<Transition> summed,
    List<Entry> moves,
    List<Expr> signs) {
  /** An entry that is not zero: an expression of parameters and uninfected states. */
  record Entry(int row, int column, Expr value) {}

  /** Up to so many infected states, all of F is written in symbols. */
  static final int MOST_WRITTEN = 60;

  static List<Expr> heldAtStart(List<Expr> expressions) {
    return Walk.substitute(
        expressions,
        v -> v.kind() == Expr.Kind.TIME || v.kind() == Expr.Kind.TOTAL ? Algebra.ZERO : v);
  }

  static Linearisation of(CheckedModel model, BitSet infected) {
    List<Expr> held = heldAtStart(Transition.rates(model.transitions()));
    List<Transition> frozen = new ArrayList<>();
    model.transitions().forEach(transition -> frozen.add(transition.at(held.get(frozen.size()))));
    List<Expr> rates = new ArrayList<>(whileRare(held, infected));
    List<Transition> summed = new ArrayList<>();
    boolean large =
        infected.cardinality() > MOST_WRITTEN
            && Walk.postOrder(rates).stream().anyMatch(part -> Sums.is(Op.DOT, part));
    for (int i = 0; large && i < rates.size(); i++) {
      Transition each = frozen.get(i);
      if (each.infects(model)
          && infected.get(each.to())
          && (each.from() == Flow.OUTSIDE || !infected.get(each.from()))) {
        summed.add(each.at(rates.set(i, Algebra.ZERO)));
      }
    }
    Map<Expr, Expr> healthy = valuesWithout(infected, rates);
    List<Map<Integer, Expr>> gradients =
        Derivatives.byState(rates, infected::get, part -> healthy.getOrDefault(part, part));

    int[] states = infected.stream().toArray();
    Map<Long, Entry> infections = new TreeMap<>();
    Map<Long, Entry> moves = new TreeMap<>();
    List<Expr> signs = new ArrayList<>();
    IntStream.range(0, states.length).forEach(state -> add(moves, state, state, Algebra.ZERO));
    for (int i = 0; i < frozen.size(); i++) {
      Transition transition = frozen.get(i);
      boolean imports =
          transition.infects(model) && !healthy.getOrDefault(rates.get(i), Algebra.ZERO).is(0);
      for (Map.Entry<Integer, Expr> slope : gradients.get(i).entrySet()) {
        int column = Arrays.binarySearch(states, slope.getKey());
        // Imported infection is diluted by the infected, but that is no transmission.
        Expr value =
            imports ? Algebra.apply(Op.MAX, Algebra.ZERO, slope.getValue()) : slope.getValue();
        add(
            transition.infects(model) ? infections : moves,
            Arrays.binarySearch(states, transition.to()),
            column,
            value);
        add(moves, Arrays.binarySearch(states, transition.from()), column, Algebra.negate(value));
        if (slope.getKey() == transition.from() || transition.infects(model)) {
          signs.add(value);
        }
      }
      if (transition.from() != Flow.OUTSIDE && infected.get(transition.from())) {
        signs.add(Algebra.negate(healthy.getOrDefault(rates.get(i), Algebra.ZERO)));
      }
    }
    moves.values().stream()
        .filter(entry -> entry.row != entry.column)
        .forEach(entry -> signs.add(entry.value));
    return new Linearisation(
        model.withTransitions(frozen),
        states,
        List.copyOf(infections.values()),
        List.copyOf(summed),
        List.copyOf(moves.values()),
        signs);
  }

  /**
   * The transitions while infection is rare, with time and processes left as they are. Those of the
   * infected are linear in them, and neither take from the uninfected nor give to them.
   */
  static List<Transition> rare(List<Transition> transitions, BitSet infected) {
    List<Expr> rates =
        whileRare(
            Walk.substitute(
                Transition.rates(transitions), v -> v.kind() == Expr.Kind.TOTAL ? Algebra.ZERO : v),
            infected);
    Map<Expr, Expr> healthy = valuesWithout(infected, rates);
    List<Map<Integer, Expr>> gradients =
        Derivatives.byState(rates, infected::get, part -> healthy.getOrDefault(part, part));
    IntUnaryOperator among =
        state -> state != Flow.OUTSIDE && infected.get(state) ? state : Flow.OUTSIDE;
    List<Transition> linear = new ArrayList<>();
    for (Transition each : transitions) {
      int from = among.applyAsInt(each.from());
      int to = among.applyAsInt(each.to());
      Expr sum =
          Algebra.sum(
              gradients.get(linear.size()).entrySet().stream()
                  .map(
                      slope ->
                          Algebra.multiply(
                              Algebra.apply(Op.MAX, Algebra.ZERO, slope.getValue()),
                              Expr.Kind.STATE.at(slope.getKey())))
                  .toList());
      linear.add(
          from == to
              ? each.at(healthy.getOrDefault(rates.get(linear.size()), Algebra.ZERO))
              : new Transition(each.flow(), from, to, sum, false, null));
    }
    return linear;
  }

  private static void add(Map<Long, Entry> matrix, int row, int column, Expr value) {
    if (row >= 0) {
      matrix.merge(
          ((long) row << Integer.SIZE) + column,
          new Entry(row, column, value),
          (old, more) -> new Entry(row, column, Algebra.add(old.value, more.value)));
    }
  }

  private static Map<Expr, Expr> valuesWithout(BitSet infected, List<Expr> rates) {
    List<Expr> parts = Walk.postOrder(rates);
    List<Expr> values = Infected.without(infected, parts);
    Map<Expr, Expr> byPart = new HashMap<>();
    for (int i = 0; i < parts.size(); i++) {
      byPart.put(parts.get(i), values.get(i));
    }
    return byPart;
  }

  /**
   * The rates with guards such as {@code I > 0} and {@code max(0, I)} decided for a few infected.
   * What is guarded may fall below zero with them, as {@code (1 - e) * I} does once e passes 1.
   */
  private static List<Expr> whileRare(List<Expr> rates, BitSet infected) {
    Map<Expr, Expr> healthy = valuesWithout(infected, rates);
    // In a larger model the slopes could be too many, and a guard that is shut leaves it no R0.
    Map<Expr, Expr> falls =
        infected.cardinality() > MOST_WRITTEN ? Map.of() : falling(rates, infected, healthy);
    return Walk.fold(
        rates,
        (part, operands) -> {
          int few = guardedSide(part, healthy);
          if (few < 0) {
            return Walk.withOperands(part, operands);
          }
          Expr.Apply guard = (Expr.Apply) part;
          Expr below = falls.getOrDefault(guard.arg(few), Algebra.ZERO);
          return guard.op() == Op.MAX
              ? Algebra.choose(below, Algebra.ZERO, operands.get(few))
              : Algebra.choose(
                  below,
                  Algebra.number(guard.op().apply(few - 1, -few, 0)),
                  Algebra.number(guard.op().apply(1 - few, few, 0)));
        });
  }

  /**
   * For each guarded quantity, the condition that some infected state lowers it, and none raises
   * it.
   */
  private static Map<Expr, Expr> falling(
      List<Expr> rates, BitSet infected, Map<Expr, Expr> healthy) {
    List<Expr> guarded =
        Walk.postOrder(rates).stream()
            .filter(part -> guardedSide(part, healthy) >= 0)
            .map(part -> ((Expr.Apply) part).arg(guardedSide(part, healthy)))
            .toList();
    List<Map<Integer, Expr>> gradients =
        Derivatives.byState(guarded, infected::get, part -> healthy.getOrDefault(part, part));
    Map<Expr, Expr> falls = new HashMap<>();
    for (int k = 0; k < guarded.size(); k++) {
      Collection<Expr> slopes = gradients.get(k).values();
      Expr least = slopes.stream().reduce(Algebra.ZERO, (a, b) -> Algebra.apply(Op.MIN, a, b));
      Expr most = slopes.stream().reduce(Algebra.ZERO, (a, b) -> Algebra.apply(Op.MAX, a, b));
      falls.put(
          guarded.get(k),
          Algebra.choose(
              Algebra.less(Algebra.ZERO, most), Algebra.ZERO, Algebra.less(least, Algebra.ZERO)));
    }
    return falls;
  }

  /** Which operand a guard sets against zero, if that vanishes with the infected; or else -1. */
  private static int guardedSide(Expr part, Map<Expr, Expr> healthy) {
    if (part instanceof Expr.Apply apply
        && (apply.op().compares() || apply.op() == Op.MAX)
        && part.uses(Expr.Kind.STATE)) {
      int side = apply.arg(0).is(0) ? 1 : apply.arg(1).is(0) ? 0 : -1;
      return side >= 0 && healthy.getOrDefault(apply.arg(side), Algebra.ONE).is(0) ? side : -1;
    }
    return -1;
  }

  static List<Expr> valuesOf(List<Entry> entries) {
    return entries.stream().map(Entry::value).toList();
  }
}
