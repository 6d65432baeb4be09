package org.kansen.model.internal.check;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.kansen.model.internal.Distribution;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.syntax.Source;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/** Reads the continuous distributions of priors and delays, in any of their usual spellings. */
final class Laws {
  static final List<String> PRIORS =
      List.of(
          "normal",
          "lognormal",
          "gamma",
          "exponential",
          "weibull",
          "beta",
          "uniform",
          "loguniform");
  static final List<String> DELAYS =
      List.of("gamma", "lognormal", "weibull", "exponential", "erlang", "uniform");

  /** A spelling, with what turns its two arguments into those of its kind. */
  private record Form(
      String word,
      List<String> names,
      Distribution.Kind kind,
      BiFunction<Expr, Expr, List<Expr>> convert) {}

  private static final List<String> MOMENTS = List.of("mean", "sd");
  private static final List<String> ENDS = List.of("min", "max");
  private static final List<Form> FORMS =
      List.of(
          new Form("normal", MOMENTS, Distribution.Kind.NORMAL, List::of),
          new Form("lognormal", List.of("meanlog", "sdlog"), Distribution.Kind.LOGNORMAL, List::of),
          new Form("lognormal", MOMENTS, Distribution.Kind.LOGNORMAL, Laws::lognormal),
          new Form(
              "gamma",
              MOMENTS,
              Distribution.Kind.GAMMA,
              (mean, sd) ->
                  List.of(square(Algebra.divide(mean, sd)), Algebra.divide(mean, square(sd)))),
          new Form("gamma", List.of("shape", "rate"), Distribution.Kind.GAMMA, List::of),
          new Form(
              "gamma",
              List.of("shape", "scale"),
              Distribution.Kind.GAMMA,
              (shape, scale) -> List.of(shape, Algebra.divide(Algebra.ONE, scale))),
          new Form(
              "erlang",
              List.of("stages", "mean"),
              Distribution.Kind.GAMMA,
              (stages, mean) -> List.of(stages, Algebra.divide(stages, mean))),
          new Form(
              "exponential",
              List.of("mean"),
              Distribution.Kind.GAMMA,
              (mean, any) -> List.of(Algebra.ONE, Algebra.divide(Algebra.ONE, mean))),
          new Form(
              "exponential",
              List.of("rate"),
              Distribution.Kind.GAMMA,
              (rate, any) -> List.of(Algebra.ONE, rate)),
          new Form("weibull", List.of("shape", "scale"), Distribution.Kind.WEIBULL, List::of),
          new Form("beta", List.of("a", "b"), Distribution.Kind.BETA, List::of),
          new Form("beta", MOMENTS, Distribution.Kind.BETA, Laws::beta),
          new Form("uniform", ENDS, Distribution.Kind.UNIFORM, List::of),
          new Form("loguniform", ENDS, Distribution.Kind.LOGUNIFORM, List::of));

  /** Everyone agrees on the order of these ones' arguments. */
  private static final List<String> UNAMBIGUOUS =
      List.of("normal", "beta", "uniform", "loguniform");

  private Laws() {}

  private static Expr square(Expr x) {
    return Algebra.multiply(x, x);
  }

  private static List<Expr> lognormal(Expr mean, Expr sd) {
    Expr variance =
        Algebra.apply(Op.LOG, Algebra.add(Algebra.ONE, square(Algebra.divide(sd, mean))));
    return List.of(
        Algebra.subtract(Algebra.apply(Op.LOG, mean), Algebra.divide(variance, Algebra.number(2))),
        Algebra.apply(Op.SQRT, variance));
  }

  private static List<Expr> beta(Expr mean, Expr sd) {
    Expr rest = Algebra.subtract(Algebra.ONE, mean);
    Expr size =
        Algebra.subtract(Algebra.divide(Algebra.multiply(mean, rest), square(sd)), Algebra.ONE);
    return List.of(Algebra.multiply(mean, size), Algebra.multiply(rest, size));
  }

  /** A distribution of one of the allowed families. */
  static Distribution read(
      Source source,
      Syntax syntax,
      List<String> allowed,
      UnaryOperator<String> remedy,
      Function<Syntax, Expr> constant) {
    String word = syntax instanceof Syntax.Call call ? call.function().text() : "";
    if (!(syntax instanceof Syntax.Call call) || !allowed.contains(word)) {
      throw source.error(
          Code.UNKNOWN_FUNCTION,
          syntax.span(),
          word.isEmpty()
              ? "expected a distribution"
              : Words.quote(word) + " is no distribution that can stand here",
          remedy.apply(word));
    }
    Set<String> given =
        call.arguments().stream()
            .map(Syntax.Argument::name)
            .filter(Objects::nonNull)
            .map(Syntax.Name::text)
            .collect(Collectors.toSet());
    List<Form> forms = FORMS.stream().filter(each -> each.word.equals(word)).toList();
    Form form =
        forms.stream()
            .filter(each -> each.names.containsAll(given))
            .findFirst()
            .orElse(forms.get(0));
    List<Expr> arguments =
        Arguments.match(source, call, form.names, !UNAMBIGUOUS.contains(word)).stream()
            .map(constant)
            .toList();
    // Converting an sd squares it, which would hide its sign.
    if (form.names.equals(MOMENTS)
        && arguments.get(1) instanceof Expr.Constant sd
        && sd.value() < 0) {
      throw source.error(
          Code.BAD_VALUE,
          call.span(),
          "an sd cannot be " + Words.number(sd.value()),
          "give one above zero");
    }
    return new Distribution(
        form.kind,
        form.convert.apply(arguments.get(0), arguments.get(arguments.size() - 1)),
        source.text(call.span()),
        source.place(call.span()));
  }

  static Distribution prior(Source source, Syntax syntax, Function<Syntax, Expr> constant) {
    return read(
        source,
        syntax,
        PRIORS,
        word -> Suggestions.remedy(word, PRIORS, "the priors are " + Words.list(PRIORS)),
        constant);
  }

  /** A delay, which may be one fixed time. */
  static Distribution delay(Source source, Syntax syntax, Function<Syntax, Expr> constant) {
    if (syntax instanceof Syntax.Call call
        && !Builtins.FUNCTIONS.contains(call.function().text())) {
      return read(
          source,
          syntax,
          DELAYS,
          word ->
              Suggestions.remedy(
                  word, DELAYS, "a delay is a number, or one of " + Words.list(DELAYS)),
          constant);
    }
    Expr time = constant.apply(syntax);
    return new Distribution(
        Distribution.Kind.FIXED,
        List.of(time, time),
        source.text(syntax.span()),
        source.place(syntax.span()));
  }
}
