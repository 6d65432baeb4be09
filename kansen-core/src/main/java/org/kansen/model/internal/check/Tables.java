package org.kansen.model.internal.check;

import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.internal.AgeBand;
import org.kansen.data.internal.Block;
import org.kansen.data.internal.Census;
import org.kansen.data.internal.ContactMatrix;
import org.kansen.data.internal.Contacts;
import org.kansen.data.internal.LabelledTable;
import org.kansen.data.internal.Labels;
import org.kansen.model.internal.Group;
import org.kansen.model.internal.syntax.Source;
import org.kansen.model.internal.syntax.Span;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Reads the groups and the arrays that a model takes from files. */
final class Tables {
  private static final List<String> OF_MATRICES = List.of("population", "reciprocal", "transposed");

  final List<String> notes = new ArrayList<>();
  final List<Problem> warnings = new ArrayList<>();

  private final Source source;
  private final Function<String, DataFile> files;
  private final Map<String, LabelledTable> read = new HashMap<>();

  private final Catalogue catalogue;

  Tables(Catalogue catalogue, Function<String, DataFile> files) {
    this.catalogue = catalogue;
    source = catalogue.source;
    this.files = files;
  }

  private LabelledTable table(String path, String sheet, Span span) {
    return read.computeIfAbsent(
        path + '\n' + sheet, any -> LabelledTable.of(opened(path, span), sheet));
  }

  private DataFile opened(String path, Span span) {
    return opened(source, files, path, span);
  }

  static DataFile opened(Source source, Function<String, DataFile> files, String path, Span span) {
    try {
      return files.apply(path);
    } catch (InvalidPathException e) {
      throw source.error(
          Code.UNREADABLE_FILE,
          span,
          "no file can have this name",
          "name a file, from the model's folder");
    }
  }

  /** The sheet and the rows that a file's clauses choose. */
  static DataOptions options(Syntax.Tabled file) {
    String sheet = file.clauses().get("sheet");
    DataOptions options =
        sheet == null ? DataOptions.DEFAULT : DataOptions.DEFAULT.withSheet(sheet);
    for (Map.Entry<String, String> filter : file.filters().entrySet()) {
      options = options.withFilter(filter.getKey(), filter.getValue());
    }
    return options;
  }

  /** The file, and then that of its population if it has one, each with the chosen rows. */
  private List<LabelledTable> tables(Syntax.Tabled file) {
    List<LabelledTable> tables =
        Stream.concat(Stream.of(file.path()), Stream.ofNullable(file.clauses().get("population")))
            .map(
                path ->
                    table(
                        path,
                        path.equals(file.path()) ? file.clauses().getOrDefault("sheet", "") : "",
                        file.span()))
            .toList();
    file.filters().keySet().stream()
        .filter(heading -> tables.stream().noneMatch(table -> table.has(heading)))
        .forEach(tables.get(0)::column);
    return tables.stream().map(table -> table.where(file.filters())).toList();
  }

  private void refuse(Syntax.Tabled file, List<String> clauses, String reason) {
    for (String clause : clauses) {
      if (file.clauses().containsKey(clause)) {
        throw source.error(
            Code.NOT_ALLOWED_HERE, file.span(), Words.quote(clause) + " " + reason, "remove it");
      }
    }
  }

  List<String> labels(String group, Syntax.Tabled file) {
    refuse(
        file,
        Stream.concat(OF_MATRICES.stream(), Stream.of("missing")).toList(),
        "says nothing of a group's labels");
    LabelledTable table = tables(file).get(0);
    List<String> labels = table.labels(group, file.clauses().getOrDefault("column", ""));
    notes.add(
        "The group "
            + Words.quote(group)
            + " has "
            + Words.count(labels.size(), "label")
            + " from "
            + table.file()
            + ": "
            + Words.list(labels)
            + ".");
    return labels;
  }

  private static String origin(String name, Block block, boolean square, boolean transposed) {
    return Words.quote(name)
        + " is from "
        + (block.heading().isEmpty() ? "" : "the column " + Words.quote(block.heading()) + " of ")
        + block.file()
        + (square
            ? ", with its first subscript in "
                + block.places().get(transposed ? 1 : 0)
                + " and its second in "
                + block.places().get(transposed ? 0 : 1)
            : "")
        + ".";
  }

  /** A model may be of only some places, but ages that it lacks are more likely a mistake. */
  private Block trimmed(Block whole, List<Group> groups, List<String> owners) {
    Block block = whole;
    for (int axis = 0; axis < groups.size(); axis++) {
      List<String> wanted = groups.get(axis).labels();
      List<String> extra = Labels.without(block.labels().get(axis), wanted);
      if (!extra.isEmpty()
          && (groups.get(axis).isNumbered() || AgeBand.all(wanted).isEmpty())
          && Labels.without(wanted, block.labels().get(axis)).isEmpty()) {
        catalogue.doubts.add(Labels.unused(block.file(), extra, owners.get(axis)));
        block = block.only(axis, wanted);
      }
    }
    return block;
  }

  /** A series over time for each combination of labels. */
  List<Syntax> series(String name, List<Group> groups, Syntax.Tabled file) {
    refuse(file, OF_MATRICES, "is for a matrix, and not for a series over time");
    return DatedTables.read(opened(file.path(), file.span()), name, groups, file, notes, warnings);
  }

  /** An array over some groups, with the last changing fastest. */
  double[] values(String name, List<Group> groups, Syntax.Tabled file) {
    boolean square = groups.size() == 2 && groups.get(0).equals(groups.get(1));
    refuse(
        file,
        square ? List.of() : OF_MATRICES,
        "is for a matrix over one group, such as C[age, age]");
    List<LabelledTable> tables = tables(file);
    if (tables.size() == 1 && file.clauses().containsKey("reciprocal")) {
      throw source.error(
          Code.INCOMPLETE_MODEL,
          file.span(),
          "a matrix can be reciprocal only in some population",
          "add: population \"population.csv\"");
    }
    List<LabelledTable.Axis> axes =
        groups.stream().map(group -> new LabelledTable.Axis(group.name(), group.labels())).toList();
    List<String> owners =
        groups.stream().map(group -> "the group " + Words.quote(group.name())).toList();
    boolean zeros = file.clauses().containsKey("missing");
    boolean transposed = file.clauses().containsKey("transposed");
    Block block =
        trimmed(
            tables.get(0).block(axes, name, file.clauses().getOrDefault("column", ""), zeros),
            groups,
            owners);
    if (square && !transposed && block.places().get(0).matches("(?i).*'(to|dest\\w*|到着地?|目的地)'")) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_DATA,
              "the first subscript of "
                  + Words.quote(name)
                  + " is "
                  + block.places().get(0)
                  + ", because that comes first",
              "add 'transposed' if the first subscript is to be the origin",
              source.place(file.span())));
    }
    List<String> labels = groups.get(0).labels();
    if (tables.size() > 1) {
      Contacts contacts =
          Contacts.of(
              block,
              Census.of(tables.get(1), axes.get(0)),
              new Contacts.Request(
                  labels,
                  owners.get(0),
                  transposed,
                  file.clauses().containsKey("reciprocal"),
                  "'transposed'"));
      notes.addAll(contacts.notes());
      warnings.addAll(contacts.warnings());
      return contacts.matrix().values();
    } else if (groups.size() == 1
        && block.isPopulation()
        && !zeros
        && !Labels.agree(labels, block.labels().get(0))) {
      notes.add(
          Words.quote(name)
              + " adds up the "
              + block.labels().get(0).size()
              + " age bands of "
              + block.file()
              + ".");
      return new Census(block.file(), block.labels().get(0), block.values())
          .in(labels, owners.get(0));
    }
    double[] values =
        block.ordered(
            Group.labelsOf(groups),
            owners,
            zeros,
            square && !AgeBand.all(labels).isEmpty()
                ? "use the same labels in both; to regroup a contact matrix, add: population"
                    + " \"population.csv\""
                : "use the same labels in both"
                    + (groups.size() == 1 && !AgeBand.all(labels).isEmpty()
                        ? "; only a column headed 'population' is added up over age bands"
                        : ""));
    notes.add(origin(name, block, square, transposed));
    return transposed ? ContactMatrix.of(labels, values).transposed().values() : values;
  }
}
