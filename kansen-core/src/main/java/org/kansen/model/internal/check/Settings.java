package org.kansen.model.internal.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kansen.model.internal.Distribution;
import org.kansen.model.internal.Parameter;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Range;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.expr.Walk;
import org.kansen.model.internal.syntax.Source;
import org.kansen.model.internal.syntax.Span;
import org.kansen.model.internal.syntax.Statement;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Works out the values and bounds of a model's parameters and unknowns, and checks them. */
final class Settings {
  private final Source source;
  private final double[] values;
  private final List<Parameter> parameters = new ArrayList<>();
  private final List<Problem> problems = new ArrayList<>();
  private final BitSet uncertain = new BitSet();

  Settings(
      Source source, List<Statement.Declaration> declared, List<List<Expr>> bounds, Names names) {
    this.source = source;
    this.values = new double[declared.size()];
    for (int index : names.parameterOrder()) {
      Syntax.Name name = declared.get(index).name();
      Expr definition = names.definitionOf(name);
      values[index] = Tape.valueOf(definition, values);
      uncertain.set(
          index, declared.get(index) instanceof Statement.Unknown || isUncertain(definition));
      if (!Double.isFinite(values[index]) && problems.isEmpty()) {
        report(
            name.span(),
            "'" + name.text() + "' comes to " + Words.number(values[index]),
            "give it a finite value; look for a division by zero or the log of a negative number");
      }
    }
    for (int i = 0; i < declared.size(); i++) {
      parameters.add(
          declared.get(i) instanceof Statement.Unknown unknown
              ? unknown(unknown, values[i], bounds.get(i), names.prior(unknown).orElse(null))
              : known((Statement.Known) declared.get(i), names));
    }
  }

  List<Parameter> parameters() {
    return List.copyOf(parameters);
  }

  List<Problem> problems() {
    return problems;
  }

  private boolean isUncertain(Expr expression) {
    return expression.uses(Expr.Kind.PARAMETER)
        && Walk.indices(List.of(expression), Expr.Kind.PARAMETER).intersects(uncertain);
  }

  private Parameter known(Statement.Known known, Names names) {
    Expr definition = names.definitionOf(known.name());
    boolean varies = definition.uses(Expr.Kind.TIME);
    return new Parameter(
        known.name().text(),
        varies
            ? Walk.substitute(definition, v -> v.kind() == Expr.Kind.TIME ? Algebra.ZERO : v)
            : definition,
        false,
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        known.value() instanceof Syntax.Day,
        known.description(),
        source.place(known.name().span()),
        varies ? definition : null,
        null);
  }

  /** What a prior leaves of an unknown's bounds. */
  private Range support(String name, double value, Range bounds, Distribution prior) {
    double[] arguments = prior.at(values);
    if (!prior.admits(arguments)) {
      problems.addAll(prior.impossible().problems());
      return bounds;
    }
    Range support = prior.support(arguments);
    if (prior.fixedArguments().stream().anyMatch(this::isUncertain)) {
      problems.add(
          new Problem(
              Code.BAD_VALUE,
              "the shape or the ends of this prior move with an unknown",
              "let only normal, lognormal or exponential depend on unknowns",
              prior.place()));
    } else if (support.high() <= bounds.low() || support.low() >= bounds.high()) {
      problems.add(
          new Problem(
              Code.BAD_VALUE,
              "the prior of '" + name + "' excludes all that lies within its bounds",
              "change the bounds or the prior",
              prior.place()));
    } else if (value < support.low()
        || value > support.high()
        || Tape.valueOf(prior.logDensity(Algebra.number(value)), values)
            == Double.NEGATIVE_INFINITY) {
      problems.add(
          new Problem(
              Code.BAD_VALUE,
              "'" + name + "' begins at " + Words.number(value) + ", which its prior excludes",
              "move the first guess to within ("
                  + Words.number(support.low())
                  + ", "
                  + Words.number(support.high())
                  + "), or change the prior",
              prior.place()));
    }
    return new Range(
        Math.max(bounds.low(), support.low()), Math.min(bounds.high(), support.high()));
  }

  private Parameter unknown(
      Statement.Unknown unknown, double value, List<Expr> bounds, @Nullable Distribution prior) {
    String name = unknown.name().text();
    double lower = Double.NEGATIVE_INFINITY;
    double upper = Double.POSITIVE_INFINITY;
    if (!bounds.isEmpty()) {
      lower = Tape.valueOf(bounds.get(0), values);
      upper = Tape.valueOf(bounds.get(1), values);
      Span span = unknown.bounds().get(0).span().to(unknown.bounds().get(1).span());
      String range = "(" + Words.number(lower) + ", " + Words.number(upper) + ")";
      if (isUncertain(bounds.get(0)) || isUncertain(bounds.get(1))) {
        report(
            span,
            "the bounds of '" + name + "' move with another unknown, or with an unknown start date",
            "estimate a share or a difference within fixed bounds, and derive this from it");
      } else if (!(lower < upper)) {
        report(span, "no value lies within " + range, "put the lower bound first");
      } else if (value < lower || value > upper) {
        report(
            span,
            "'" + name + "' begins at " + Words.number(value) + ", outside its bounds " + range,
            "move the first guess, or widen the bounds");
      }
    }
    Place place = source.place(unknown.name().span());
    Range range =
        prior == null
            ? new Range(lower, upper)
            : support(name, value, new Range(lower, upper), prior);
    return new Parameter(
        name,
        Algebra.number(value),
        true,
        range.low(),
        range.high(),
        unknown.value() instanceof Syntax.Day
            || (unknown.prior() instanceof Syntax.Call law
                && law.arguments().stream()
                    .anyMatch(argument -> argument.value() instanceof Syntax.Day)),
        unknown.description(),
        place,
        null,
        prior);
  }

  private void report(Span span, String message, String remedy) {
    problems.add(new Problem(Code.BAD_VALUE, message, remedy, source.place(span)));
  }
}
