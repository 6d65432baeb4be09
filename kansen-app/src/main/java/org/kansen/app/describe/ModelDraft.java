package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.model.Model;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Region;
import org.kansen.model.internal.Strata;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** A report on a model, while it is being put together. */
final class ModelDraft extends Draft {
  private static final String SOLVER_METHOD =
      "The equations were solved by the method of Dormand and Prince (1980) to a relative tolerance"
          + " of 1e-8, changing to a Rosenbrock method (Hairer and Wanner 1996) where they are"
          + " stiff, and stopping at every switch.";

  static final String R0_METHOD =
      "R0 is the spectral radius of the next-generation matrix at the disease-free state, with"
          + " rates as at t = 0 (Diekmann, Heesterbeek and Roberts 2010).";

  /** A longer array has one row among the parameters, and its values in a table of their own. */
  private static final int MOST_MEMBERS = 9;

  final Model model;
  final String unit;

  ModelDraft(Model model) {
    this(model, model.level().orElse(Double.NaN));
  }

  /** A draft whose intervals do not come from a fit alone. */
  ModelDraft(Model model, double level) {
    super(model.title(), level);
    this.model = model;
    unit = Words.spelling(model.timeline().unit());
  }

  /**
   * The name of a computed value. A user's own name hides it, and it becomes {@code derived.NAME}.
   */
  String derived(String name) {
    return CheckedModel.of(model).declares(name) ? "derived." + name : name;
  }

  /** A name with its description, as it stands in a sentence. */
  String described(String name) {
    return model.description(name).isEmpty() ? name : name + " (" + model.description(name) + ")";
  }

  /** A name's description, or else the name. */
  String meaning(String name) {
    return model.description(name).isEmpty() ? name : model.description(name);
  }

  /** A name's description and the name, as an axis is labelled. */
  String label(String name) {
    return model.description(name).isEmpty()
        ? name
        : Words.capitalised(model.description(name)) + " (" + name + ")";
  }

  @Override
  Report finish(String command, List<Problem> warnings) {
    if (Draft.has(warnings, Code.CHANGED_MODEL)) {
      answer.add("The estimates come from a fit of a different model text.");
    }
    if (Draft.has(model.warnings(), Code.CONTACT_MATRIX)) {
      answer.add("A contact matrix may lie the wrong way round; see the warning.");
    }
    if (warnings.stream()
        .anyMatch(
            warning ->
                warning.code() == Code.NOT_CONVERGED
                    && !warning.message().contains("along the profile"))) {
      answer.add(0, "The fit did not converge, so what follows cannot be relied on.");
    }
    model
        .scenario()
        .ifPresent(
            name ->
                context.add(
                    0,
                    "This is under the scenario "
                        + Words.quote(name)
                        + ": "
                        + model.scenarios().get(name)
                        + "."));
    method.addAll(0, model.hasSpace() ? List.of(SpaceParts.method(this)) : List.of());
    method.addAll(0, model.notes());
    return super.finish(
        command, Stream.concat(model.warnings().stream(), warnings.stream()).toList());
  }

  /** How the model is run without chance. */
  String solverMethod() {
    return model.isDiscrete()
        ? "The model moved in its own steps, with each draw at its mean."
        : model.hasSpace()
            ? "The equations of all cells were solved together by the method of Tsitouras (2011),"
                + " to a relative tolerance of 1e-6 in each."
            : SOLVER_METHOD;
  }

  private boolean isPosterior() {
    Region region = CheckedModel.of(model).region();
    return region != null && !region.draws().isEmpty();
  }

  /** Notes where intervals that were carried from a fit come from. */
  void noteUncertainty() {
    if (isPosterior()) {
      method.add(
          Report.CARRIED
              + "each result is the median over its posterior"
              + " draws. They leave out doubt about the model and its held values.");
    } else if (model.level().isPresent()) {
      method.add(
          Report.CARRIED
              + "each result was computed again on the edge of"
              + " the fit's confidence region, widened as the fit's own intervals were. They are"
              + " approximate, and leave out doubt about the model and its held values.");
    }
  }

  /** Every parameter's value, so that a reader sees what was assumed. */
  void addParameters(String... except) {
    Map<String, List<Model.Setting>> byStem =
        model.settings().stream()
            .filter(setting -> !List.of(except).contains(setting.name()))
            .collect(
                Collectors.groupingBy(
                    setting -> Strata.stem(setting.name()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<List<Object>> rows = new ArrayList<>();
    List<Model.Setting> arrays = new ArrayList<>();
    byStem.forEach(
        (stem, members) -> {
          if (members.size() <= MOST_MEMBERS
              || members.stream().anyMatch(Model.Setting::estimated)) {
            members.forEach(setting -> rows.add(row(setting)));
          } else {
            var range = members.stream().mapToDouble(Model.Setting::value).summaryStatistics();
            rows.add(
                List.of(
                    stem,
                    Double.NaN,
                    "assumed",
                    (model.description(stem)
                            + " ("
                            + Words.count(members.size(), "value")
                            + ", from "
                            + Words.number(range.getMin())
                            + " to "
                            + Words.number(range.getMax())
                            + ")")
                        .strip()));
            arrays.addAll(members);
          }
        });
    if (rows.stream().anyMatch(row -> row.contains("first guess"))) {
      answer.add("Unknowns are at their first guesses.");
    }
    if (!rows.isEmpty()) {
      tables.add(
          Table.of(
              "parameters",
              "Parameter values",
              List.of("parameter", "value", "source", "description"),
              rows,
              false));
    }
    if (!arrays.isEmpty()) {
      tables.add(
          new Table(
              "arrays",
              "The values of long arrays, as used",
              List.of("parameter", "value"),
              arrays.size(),
              i -> List.of(arrays.get(i).name(), arrays.get(i).value()),
              false));
    }
  }

  private List<Object> row(Model.Setting setting) {
    return List.of(
        setting.name(),
        setting.value(),
        setting.varies()
            ? "at t = 0"
            : !setting.estimated()
                ? "assumed"
                : model.level().isEmpty() ? "first guess" : isPosterior() ? "median" : "best fit",
        (model.description(setting.name())
                + (setting.isDate()
                    ? " " + new Times(model.timeline(), 0).date(setting.value())
                    : ""))
            .strip());
  }
}
