package org.kansen.model.internal;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kansen.math.internal.Lattice;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Sums;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/** What differs from cell to cell before a run: parameters, and initial values. */
public final class Localities {
  /** A survey looks at no more cells than this. */
  private static final int SURVEYED = 4096;

  /** A cell with a larger share infected has lost susceptibles to the seeding. */
  private static final double SEEDED = 1e-6;

  private final CheckedModel model;
  private final Space space;
  private final int[] placed;
  private final Map<Integer, Expr> meanings = new HashMap<>();

  /** Prepares for a model in space. */
  public Localities(CheckedModel model) {
    this.model = model;
    space = Objects.requireNonNull(model.script().habitat().space());
    placed = space.placed();
    IntStream.of(placed).forEach(index -> meanings.put(index, Expr.Kind.PARAMETER.at(index)));
    for (int index : model.order()) {
      Expr definition = model.parameters().get(index).value();
      if (!meanings.containsKey(index) && vary(List.of(definition))) {
        meanings.put(index, expanded(List.of(definition)).get(0));
      }
    }
  }

  /** Whether some expressions read a parameter that depends on the place. */
  public boolean vary(List<Expr> expressions) {
    return Walk.indices(expressions, Expr.Kind.PARAMETER).stream().anyMatch(meanings::containsKey);
  }

  /** The expressions with each such parameter written in terms of the coordinates and the maps. */
  public List<Expr> expanded(List<Expr> expressions) {
    return Walk.substitute(
        expressions,
        v -> v.kind() == Expr.Kind.PARAMETER ? meanings.getOrDefault(v.index(), v) : v);
  }

  /**
   * The expressions, expanded, with each largest part that depends on the place and on nothing that
   * changes replaced.
   */
  public List<Expr> hoisted(List<Expr> expressions, UnaryOperator<Expr> replacement) {
    // A parameter past the model's own is one that a caller has added.
    Predicate<Expr> fixed =
        part ->
            part.kinds() == Expr.Kind.PARAMETER.bit()
                && !Sums.is(Op.VECTOR, part)
                && Walk.indices(List.of(part), Expr.Kind.PARAMETER).length()
                    <= model.parameters().size();
    UnaryOperator<Expr> replaced =
        part -> fixed.test(part) && vary(List.of(part)) ? replacement.apply(part) : part;
    return Walk.fold(
            expanded(expressions),
            (Expr part, List<Expr> operands) ->
                fixed.test(part)
                    ? part
                    : Walk.withOperands(part, operands.stream().map(replaced).toList()))
        .stream()
        .map(replaced)
        .toList();
  }

  /** By cell, every parameter's value there. */
  public IntFunction<double[]> parameters(double[] usual) {
    Lattice lattice = space.lattice(usual);
    List<IntToDoubleFunction> given =
        IntStream.of(placed).mapToObj(index -> space.valuesOf(index, lattice)).toList();
    Tape all =
        new Tape(
            expanded(
                IntStream.range(0, usual.length).<Expr>mapToObj(Expr.Kind.PARAMETER::at).toList()));
    return cell -> {
      double[] own = usual.clone();
      IntStream.range(0, placed.length)
          .forEach(k -> own[placed[k]] = given.get(k).applyAsDouble(cell));
      return all.evaluate(own, own);
    };
  }

  /** A cell, with its parameters and the number who begin in it. */
  @SuppressWarnings("ArrayRecordComponent") // They are only read.
  public record Locality(int cell, double[] parameters, double population, double infected) {}

  /**
   * An even sample of the cells that have people but no infection; or, if all have some, of those
   * with the least.
   */
  public List<Locality> survey(double[] usual) {
    Lattice lattice = space.lattice(usual);
    IntFunction<double[]> parameters = parameters(usual);
    Tape initial = new Tape(model.initialStates());
    BitSet infected = Infected.states(model);
    List<Locality> peopled = new ArrayList<>();
    // A prime stride falls on every column in turn. If it meets nobody, all cells are tried.
    for (int stride :
        new int[] {
          lattice.size() <= SURVEYED
              ? 1
              : BigInteger.valueOf(lattice.size() / SURVEYED).nextProbablePrime().intValue(),
          1
        }) {
      for (int cell = 0; cell < lattice.size() && peopled.size() < SURVEYED; cell += stride) {
        double[] own = parameters.apply(cell);
        double[] states = initial.evaluate(own, own);
        double population = Arrays.stream(states).sum();
        if (population > 0 && Double.isFinite(population)) {
          peopled.add(
              new Locality(
                  cell,
                  own,
                  population,
                  infected.stream().mapToDouble(i -> states[i]).sum() / population));
        }
      }
      if (!peopled.isEmpty()) {
        break;
      }
    }
    double least = peopled.stream().mapToDouble(Locality::infected).min().orElse(0);
    return peopled.stream().filter(each -> each.infected <= least + SEEDED).toList();
  }

  /**
   * The model as it is far from the first cases: whatever an initial value gives up to them is
   * kept.
   */
  public CheckedModel unseeded() {
    Set<Expr> seeds =
        Infected.states(model).stream()
            .mapToObj(model.initialStates()::get)
            .filter(each -> vary(List.of(each)))
            .collect(Collectors.toSet());
    return model.with(
        model.environment(),
        model.compartments().stream()
            .map(
                each ->
                    each.beginningAt(
                        Walk.fold(
                                List.of(each.initial()),
                                (Expr part, List<Expr> operands) ->
                                    seeds.contains(part)
                                        ? Algebra.ZERO
                                        : Walk.withOperands(part, operands))
                            .get(0)))
            .toList(),
        model.outputs(),
        model.script());
  }

  /** The parameters of the cell that begins with the most infected. */
  public double[] mostInfected(double[] usual) {
    IntFunction<double[]> parameters = parameters(usual);
    Tape infected =
        new Tape(
            List.of(
                Algebra.sum(
                    Infected.states(model).stream()
                        .mapToObj(model.initialStates()::get)
                        .toList())));
    double[] chosen = usual;
    double most = 0;
    for (int cell = 0, cells = space.lattice(usual).size(); cell < cells; cell++) {
      double[] own = parameters.apply(cell);
      double count = infected.evaluate(own, own)[0];
      chosen = count > most ? own : chosen;
      most = Math.max(most, count);
    }
    return chosen;
  }

  /**
   * The model with the values of a typical cell: that of the median person, by how far infections
   * there outrun their ends, which for one infected state is R0.
   */
  public CheckedModel typical() {
    BitSet infected = Infected.states(model);
    Function<Predicate<Transition>, Expr> total =
        chosen ->
            Algebra.sum(Transition.rates(model.transitions().stream().filter(chosen).toList()));
    Tape flows =
        new Tape(
            List.of(
                total.apply(each -> each.infects(model)),
                total.apply(
                    each ->
                        each.from() != Flow.OUTSIDE
                            && infected.get(each.from())
                            && (each.to() == Flow.OUTSIDE || !infected.get(each.to())))));
    Tape initial = new Tape(model.initialStates());
    List<Locality> places = survey(model.values());
    Map<Integer, Float> gains = new HashMap<>();
    for (Locality place : places) {
      double[] states = initial.evaluate(place.parameters, place.parameters);
      infected.stream().forEach(state -> states[state] = 1e-12 * place.population);
      double[] rates = flows.evaluate(place.parameters, states);
      // A float forgets the rounding that would otherwise break ties.
      gains.put(place.cell, (float) (rates[0] / rates[1]));
    }
    List<Locality> sorted =
        places.stream()
            .sorted(
                Comparator.<Locality, Float>comparing(place -> gains.getOrDefault(place.cell, 0f))
                    .thenComparingDouble(Locality::population))
            .toList();
    if (sorted.isEmpty()) {
      throw new KansenException(
          Code.BAD_VALUE,
          "no cell of the space begins with anyone in it",
          "check the initial values against its coordinates: "
              + space.lattice(model.values()).extent(),
          space.place());
    }
    double rest = sorted.stream().mapToDouble(Locality::population).sum() / 2;
    int middle = 0;
    while (rest > sorted.get(middle).population && middle < sorted.size() - 1) {
      rest -= sorted.get(middle++).population;
    }
    CheckedModel typical = model;
    for (int index : placed) {
      typical = typical.with(index, sorted.get(middle).parameters[index], false);
    }
    return typical;
  }
}
