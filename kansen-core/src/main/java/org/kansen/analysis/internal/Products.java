package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Printer;
import org.kansen.model.internal.expr.Walk;

/**
 * A small algebra that writes ratios as a person would: as products of factors, with common factors
 * cancelled, and brackets multiplied out only where that shortens a sum. The general systems for
 * Java are tens of megabytes and take seconds to start.
 */
final class Products {
  private static final int MOST_TERMS = 100;
  private static final int MOST_SUMS = 5000;

  /** Thrown when a formula grows past what anyone would read. */
  static final class TooLong extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** A number times whole powers of factors. A factor is a name, a call or a bracketed sum. */
  record Product(double number, Map<Expr, Integer> powers) {
    static Product of(double number) {
      return new Product(number, Map.of());
    }

    Product times(Product other) {
      Map<Expr, Integer> merged = new HashMap<>(powers);
      other.powers.forEach((factor, power) -> merged.merge(factor, power, Integer::sum));
      merged.values().removeIf(power -> power == 0);
      return number == 0 || other.number == 0 ? of(0) : new Product(number * other.number, merged);
    }

    Product power(int exponent) {
      Map<Expr, Integer> raised = new HashMap<>(powers);
      raised.replaceAll((factor, power) -> power * exponent);
      return new Product(Math.pow(number, exponent), raised);
    }

    Product over(Product other) {
      return times(other.power(-1));
    }

    Product negated() {
      return times(of(-1));
    }
  }

  private final ToDoubleFunction<Expr> value;
  private final Map<Expr, List<Product>> brackets = new HashMap<>();
  private int sums;

  /** Takes the present value of any expression, which settles conditions and signs. */
  Products(ToDoubleFunction<Expr> value) {
    this.value = value;
  }

  List<Product> read(List<Expr> expressions) {
    return Walk.fold(expressions, this::read);
  }

  private Product read(Expr part, List<Product> operands) {
    if (!(part instanceof Expr.Apply apply)) {
      return part instanceof Expr.Constant constant ? Product.of(constant.value()) : factor(part);
    }
    Product a = operands.get(0);
    Product b = operands.get(operands.size() - 1);
    return switch (apply.op()) {
      case ADD -> sum(List.of(a, b));
      case SUBTRACT -> sum(List.of(a, b.negated()));
      case NEGATE -> a.negated();
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.over(b);
      case IF -> value.applyAsDouble(apply.arg(0)) != 0 ? operands.get(1) : b;
      default ->
          apply.op() == Op.POWER
                  && b.powers.isEmpty()
                  && b.number == (byte) b.number
                  && b.number != 0
              ? a.power((int) b.number)
              : factor(Algebra.apply(apply.op(), operands.stream().map(this::write).toList()));
    };
  }

  private static Product factor(Expr expression) {
    return expression instanceof Expr.Constant constant
        ? Product.of(constant.value())
        : new Product(1, Map.of(expression, 1));
  }

  Product sum(List<Product> parts) {
    if (++sums > MOST_SUMS) {
      throw new TooLong();
    }
    List<Product> terms = collect(parts);
    Product common = common(terms);
    List<Product> flat = new ArrayList<>();
    List<Product> expanded = new ArrayList<>();
    for (Product term : terms) {
      Product rest = term.over(common);
      boolean bare = rest.powers.size() == 1 && rest.powers.containsValue(1);
      flat.addAll(bare ? expand(rest, 1) : List.of(rest));
      expanded.addAll(expand(rest, Integer.MAX_VALUE));
    }
    flat = collect(flat);
    expanded = collect(expanded);
    terms = expanded.size() < flat.size() ? expanded : flat;
    if (terms.size() <= 1) {
      return terms.isEmpty() ? Product.of(0) : common.times(terms.get(0));
    }
    // A bracket is made positive, so that equal ones cancel and 1 - p is not written -(p - 1).
    double total = terms.stream().mapToDouble(term -> value.applyAsDouble(write(term))).sum();
    Product outside = common(terms).times(Product.of(total < 0 ? -1 : 1));
    List<Product> inside =
        terms.stream()
            .map(term -> term.over(outside))
            .sorted(
                Comparator.comparing((Product term) -> term.number < 0)
                    .thenComparing(
                        term -> term.powers.values().stream().anyMatch(power -> power < 0))
                    .thenComparing(term -> key(write(new Product(1, term.powers)))))
            .toList();
    Expr bracket = Algebra.ZERO;
    for (Product term : inside) {
      bracket =
          term.number < 0
              ? Algebra.subtract(bracket, write(term.negated()))
              : Algebra.add(bracket, write(term));
    }
    brackets.put(bracket, inside);
    return common.times(outside).times(factor(bracket));
  }

  /** Adds like terms, and drops those that cancel. */
  private static List<Product> collect(List<Product> terms) {
    Map<Map<Expr, Integer>, Double> like = new LinkedHashMap<>();
    for (Product term : terms) {
      like.merge(
          term.powers, term.number, (a, b) -> Math.abs(a + b) < 1e-13 * Math.abs(a) ? 0 : a + b);
    }
    like.values().removeIf(number -> number == 0);
    return like.entrySet().stream()
        .map(term -> new Product(term.getValue(), term.getKey()))
        .toList();
  }

  private static Product common(List<Product> terms) {
    if (terms.isEmpty()) {
      return Product.of(1);
    }
    Map<Expr, Integer> shared = new HashMap<>(terms.get(0).powers);
    double number = Math.abs(terms.get(0).number);
    for (Product term : terms) {
      shared.replaceAll(
          (factor, power) -> {
            int other = term.powers.getOrDefault(factor, 0);
            return power * other <= 0 ? 0 : Math.abs(other) < Math.abs(power) ? other : power;
          });
      number = Math.abs(term.number) == number ? number : 1;
    }
    shared.values().removeIf(power -> power == 0);
    return new Product(number, shared);
  }

  /** Multiplies out brackets, to a given depth. */
  private List<Product> expand(Product term, int depth) {
    for (Map.Entry<Expr, Integer> entry : term.powers.entrySet()) {
      List<Product> inside = brackets.get(entry.getKey());
      if (inside != null && entry.getValue() > 0 && depth > 0) {
        List<Product> terms = new ArrayList<>();
        for (Product each : inside) {
          terms.addAll(expand(term.over(factor(entry.getKey())).times(each), depth - 1));
          if (terms.size() > MOST_TERMS) {
            throw new TooLong();
          }
        }
        return terms;
      }
    }
    return List.of(term);
  }

  Expr write(Product product) {
    double size = Math.abs(product.number);
    boolean unitFraction = size < 1 && Math.abs(1 / size - Math.rint(1 / size)) < 1e-9;
    Expr above = unitFraction ? Algebra.ONE : Algebra.number(size);
    Expr below = unitFraction ? Algebra.number(Math.rint(1 / size)) : Algebra.ONE;
    List<Expr> factors = new ArrayList<>(product.powers.keySet());
    factors.sort(
        Comparator.comparing((Expr factor) -> factor instanceof Expr.Apply)
            .thenComparing(Products::key));
    for (Expr factor : factors) {
      int power = product.powers.getOrDefault(factor, 0);
      Expr raised = Algebra.apply(Op.POWER, factor, Algebra.number(Math.abs(power)));
      if (power > 0) {
        above = Algebra.multiply(above, raised);
      } else {
        below = Algebra.multiply(below, raised);
      }
    }
    Expr ratio = Algebra.divide(above, below);
    return product.number < 0 ? Algebra.negate(ratio) : ratio;
  }

  /** Sorts names in the order of the file. */
  private static String key(Expr expression) {
    return Printer.print(
        expression, variable -> variable.kind().name() + (1_000_000 + variable.index()));
  }
}
