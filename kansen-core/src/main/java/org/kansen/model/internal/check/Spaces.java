package org.kansen.model.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.data.DataFile;
import org.kansen.data.internal.Raster;
import org.kansen.data.internal.RasterReader;
import org.kansen.math.internal.Lattice;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Dispersal;
import org.kansen.model.internal.Localities;
import org.kansen.model.internal.Output;
import org.kansen.model.internal.ParameterValues;
import org.kansen.model.internal.Shares;
import org.kansen.model.internal.Space;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.kansen.model.internal.expr.Walk;
import org.kansen.model.internal.syntax.Source;
import org.kansen.model.internal.syntax.Span;
import org.kansen.model.internal.syntax.Statement;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Checks a {@code space} statement, and declares the parameters that it brings. */
final class Spaces {
  private static final List<String> KERNELS =
      List.of("gaussian", "exponential", "cauchy", "power_law");

  private final Source source;
  private final Statement.Space statement;
  private final Function<String, DataFile> files;
  private final Map<String, Raster> maps = new LinkedHashMap<>();
  private final Set<String> own = new HashSet<>();

  Spaces(Source source, Statement.Space statement, Function<String, DataFile> files) {
    this.source = source;
    this.statement = statement;
    this.files = files;
  }

  private boolean isPlane() {
    return statement.sides().size() == 2;
  }

  /** The declarations of x, y and area, where no name of the user's hides them. */
  List<Statement> builtIns(List<Statement> written) {
    Span span = statement.span();
    Syntax cell = new Syntax.Bracketed(statement.cell(), span);
    List<Statement> declared = new ArrayList<>();
    for (String name : isPlane() ? List.of("x", "y", "area") : List.of("x", "area")) {
      if (written.stream()
          .noneMatch(
              each ->
                  each instanceof Statement.Declaration other
                      && other.name().text().equals(name))) {
        own.add(name);
        declared.add(
            new Statement.Known(
                new Syntax.Name(name, span),
                !name.equals("area")
                    ? new Syntax.Numeral(1, span)
                    : isPlane() ? new Syntax.Chain(List.of(cell, cell), List.of("*"), span) : cell,
                ""));
      }
    }
    return declared;
  }

  /** A statement, with a file of numbers by place turned into a parameter that stands for them. */
  List<Statement> mapped(Statement given) {
    if (given instanceof Statement.Known known
        && known.value() instanceof Syntax.Tabled file
        && read(known.name(), known.name().text(), file)) {
      return List.of(
          new Statement.Known(
              known.name(), new Syntax.Numeral(1, file.span()), known.description()));
    } else if (given instanceof Statement.Stock stock
        && stock.initial() instanceof Syntax.Tabled file
        && read(stock.name(), "initial " + stock.name().text(), file)) {
      Syntax.Name name = new Syntax.Name("initial " + stock.name().text(), file.span());
      return List.of(
          new Statement.Known(name, new Syntax.Numeral(1, file.span()), ""),
          new Statement.Stock(stock.name(), name, stock.description()));
    }
    return List.of(given);
  }

  private boolean read(Syntax.Name head, String name, Syntax.Tabled file) {
    if (head.subscripts().isEmpty()
        && Set.of("column", "sheet", "totals", "missing").containsAll(file.clauses().keySet())) {
      RasterReader.read(
              Tables.opened(source, files, file.path(), file.span()),
              Tables.options(file),
              head.text(),
              file.clauses().getOrDefault("column", ""),
              isPlane(),
              file.clauses().containsKey("totals"),
              file.clauses().containsKey("missing"))
          .ifPresent(map -> maps.put(name, map));
    }
    return maps.containsKey(name);
  }

  Space space(Names names) {
    Function<Syntax, Expr> constant = syntax -> names.resolve(syntax, Context.CONSTANT);
    ToIntFunction<String> index =
        name ->
            own.contains(name) || maps.containsKey(name)
                ? Objects.requireNonNull(
                    names.parameterIndex(new Syntax.Name(name, statement.span())))
                : -1;
    List<Expr> frame =
        new ArrayList<>(
            List.of(
                constant.apply(statement.sides().get(0)),
                isPlane() ? constant.apply(statement.sides().get(1)) : Algebra.ONE,
                constant.apply(statement.cell())));
    IntStream.range(0, 2)
        .forEach(
            k ->
                frame.add(
                    k < statement.origin().size()
                        ? constant.apply(statement.origin().get(k))
                        : Algebra.ZERO));
    if (!(statement.kernel() instanceof Syntax.Call call)
        || !KERNELS.contains(call.function().text())) {
      throw source.error(
          Code.UNKNOWN_FUNCTION,
          statement.kernel().span(),
          "this is no kernel",
          "write gaussian(sd=1), exponential(scale=1), cauchy(scale=1) or power_law(scale=1,"
              + " exponent=4)");
    }
    String word = call.function().text();
    String first =
        call.arguments().stream()
            .map(Syntax.Argument::name)
            .filter(Objects::nonNull)
            .map(Syntax.Name::text)
            .findFirst()
            .orElse("");
    String measure =
        word.equals("gaussian")
            ? "sd"
            : word.equals("exponential") && List.of("sd", "mean").contains(first) ? first : "scale";
    List<Expr> given =
        Arguments.match(
                source,
                call,
                word.equals("power_law") ? List.of(measure, "exponent") : List.of(measure),
                true)
            .stream()
            .map(each -> names.resolve(each, Context.VARYING))
            .toList();
    int dimensions = statement.sides().size();
    double scales =
        !word.equals("exponential") || measure.equals("scale")
            ? 1
            : measure.equals("sd") ? Math.sqrt(dimensions + 1) : dimensions;
    Map<Integer, Raster> byIndex = new TreeMap<>();
    maps.forEach((name, map) -> byIndex.put(index.applyAsInt(name), map));
    return new Space(
        isPlane(),
        List.copyOf(frame),
        word.equals("gaussian")
            ? Dispersal.Shape.GAUSSIAN
            : word.equals("exponential") ? Dispersal.Shape.EXPONENTIAL : Dispersal.Shape.POWER_LAW,
        List.of(
            Algebra.divide(given.get(0), Algebra.number(scales)),
            given.size() > 1 ? given.get(1) : Algebra.number(dimensions + 1)),
        boundary(),
        false,
        index.applyAsInt("x"),
        index.applyAsInt("y"),
        index.applyAsInt("area"),
        Collections.unmodifiableMap(byIndex),
        source.text(call.span()),
        source.place(statement.span()));
  }

  private Space.Boundary boundary() {
    Syntax.Name word = statement.boundary();
    return word == null
        ? Space.Boundary.REFLECTING
        : Stream.of(Space.Boundary.values())
            .filter(each -> Words.spelling(each).equals(word.text()))
            .findFirst()
            .orElseThrow(
                () ->
                    source.error(
                        Code.BAD_VALUE,
                        word.span(),
                        "there is no boundary " + Words.quote(word.text()),
                        "use reflecting, periodic or absorbing"));
  }

  /** The checks that need a whole model. It comes back with the values of a typical cell. */
  static CheckedModel reviewed(
      CheckedModel model, Space space, List<String> notes, List<Problem> warnings) {
    Localities localities = new Localities(model);
    List<Expr> whole = Stream.concat(space.frame().stream(), space.kernel().stream()).toList();
    if (localities.vary(whole) || whole.stream().anyMatch(each -> each.uses(Expr.Kind.TOTAL))) {
      throw new KansenException(
          Code.NOT_ALLOWED_HERE,
          "the grid and the kernel are the same in all cells, so they cannot depend on the place or"
              + " on an event",
          "let the rate that near(…) is multiplied by vary instead",
          space.place());
    } else if (IntStream.range(0, model.unknowns().length)
        .anyMatch(
            k -> {
              List<Expr> slopes = new ParameterValues(model, model.unknowns()).slopes(k);
              return Walk.indices(space.frame(), Expr.Kind.PARAMETER).stream()
                  .anyMatch(index -> !slopes.get(index).is(0));
            })) {
      throw new KansenException(
          Code.NOT_ALLOWED_HERE,
          "the grid cannot depend on an unknown",
          "give it numbers or parameters; the kernel's width may be an unknown",
          space.place());
    }
    Shares shares = new Shares(model);
    for (Output output : model.outputs()) {
      if (localities.vary(List.of(output.value()))) {
        throw new KansenException(
            Code.NOT_ALLOWED_HERE,
            "an output is one number for the whole space, but this depends on the place",
            "wrap what varies in final(…), which adds it up over the cells",
            output.place());
      } else if (Walk.postOrder(List.of(output.value())).stream()
          .anyMatch(
              part ->
                  part instanceof Expr.Apply apply
                      && List.of(Op.DIVIDE, Op.SUBTRACT).contains(apply.op())
                      && apply.uses(Expr.Kind.SUMMARY)
                      && apply.args().stream()
                          .anyMatch(
                              side -> !side.uses(Expr.Kind.SUMMARY) && shares.isHeadcount(side)))) {
        warnings.add(
            new Problem(
                Code.DOUBTFUL_ASSUMPTION,
                "this output seems to set a total over all cells against the population of one",
                "move that inside, as in final(R / N) or final(N - S)",
                output.place()));
      }
    }
    Lattice lattice = space.lattice(model.values());
    space.dispersal(model.values(), 0);
    space
        .maps()
        .forEach(
            (index, map) ->
                note(model.parameters().get(index).name(), map, lattice, notes, warnings));
    if (!model.script().habitat().hasNear()) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "no rate uses near(…), so nothing passes from one cell to another",
              "write, for example: infect S -> E at beta * S * near(I) / N",
              space.place()));
    }
    return localities.typical();
  }

  private static void note(
      String name, Raster map, Lattice lattice, List<String> notes, List<Problem> warnings) {
    double placed = Arrays.stream(map.on(lattice)).sum();
    double given = Arrays.stream(map.values()).filter(value -> !Double.isNaN(value)).sum();
    notes.add(
        Words.quote(name)
            + " is from "
            + map.file()
            + ", read as "
            + map.form(lattice)
            + "; over all cells it adds up to "
            + Words.number(placed)
            + ".");
    if (map.totals() && Math.abs(placed - given) > 1e-4 * given) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_DATA,
              Words.number(given - placed)
                  + " of the "
                  + Words.number(given)
                  + " in this file lie outside the space, and are left out",
              "the space has " + lattice.extent() + "; move it with 'origin', or add cells",
              Place.of(map.file(), 0)));
    } else if (!map.totals() && !map.matches(lattice)) {
      notes.add(
          "Each cell takes the mean of "
              + Words.quote(name)
              + " over its area. That suits a density or a rate; counts need 'totals'.");
      if (name.matches("(?i)N|pop.*|initial .*|人口")) {
        warnings.add(
            new Problem(
                Code.DOUBTFUL_DATA,
                "the numbers of "
                    + Words.quote(name)
                    + " add up to "
                    + Words.number(given)
                    + " in the file, but to "
                    + Words.number(placed)
                    + " over the cells, which are of another size",
                "add 'totals' if they are counts; multiply them by 'area' if they are densities",
                Place.of(map.file(), 0)));
      }
    }
  }
}
