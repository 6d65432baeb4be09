package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.kansen.analysis.Reproduction;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.data.Series;
import org.kansen.inference.Fit;
import org.kansen.inference.FitOptions;
import org.kansen.inference.Inferred;
import org.kansen.inference.internal.SavedFit;
import org.kansen.math.Estimate;
import org.kansen.model.Timeline;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Words;

/** Describes a maximum-likelihood fit. */
public final class FitReport {
  private static final int MOST_PROFILES = 12;

  private final Fit fit;
  private final ModelDraft draft;
  private final Map<String, Inferred> profiled = new LinkedHashMap<>();

  private FitReport(Fit fit) {
    this.fit = fit;
    draft = new ModelDraft(fit.model());
  }

  /**
   * The report of {@code fit}.
   *
   * @param saved gives the fit's text for {@code --using}
   */
  public static Report of(
      Series data, Fit fit, Optional<Reproduction> reproduction, Supplier<String> saved) {
    FitReport report = new FitReport(fit);
    ModelDraft draft = report.draft;
    Timeline timeline = fit.model().timeline();
    CountParts.addFitCharts(draft, timeline, fit.counts(), fit.options().level());
    report.addValues();
    reproduction.ifPresent(course -> ReproductionParts.add(draft, course, false));
    CountParts.addResidualCharts(draft, timeline, fit.counts());
    CountParts.addTable(draft, timeline, fit.counts());
    report.addProfiles();
    draft.addParameters();
    draft.method.addAll(data.notes());
    report.addMethod();
    draft.files.put(SavedFit.FILE, saved);
    return draft.finish("fit", fit.warnings());
  }

  private boolean warns(Code code) {
    return Draft.has(fit.warnings(), code);
  }

  private void addValues() {

    List<String> undetermined =
        fit.unknowns().stream()
            .filter(unknown -> unknown.status() == Inferred.Status.UNDETERMINED)
            .map(Inferred::name)
            .toList();
    if (!undetermined.isEmpty()) {
      draft.answer.add("These data do not determine " + Words.list(undetermined) + ".");
    }
    fit.r0().ifPresent(this::addR0);
    for (Fit.Crossing crossing : fit.thresholds()) {
      Inferred inferred = crossing.inferred();
      Value value =
          add(
              ThresholdParts.value(crossing.atBest(), inferred.estimate(), inferred.widened()),
              inferred);
      draft.answer.add(ThresholdParts.sentence(draft, crossing.atBest(), value));
      ThresholdParts.addChart(draft, crossing.atBest());
    }
    List<String> clauses = new ArrayList<>();
    for (Inferred unknown : fit.unknowns()) {
      Value value =
          add(
              withStart(
                  value(unknown.name(), draft.model.description(unknown.name()), unknown), unknown),
              unknown);
      if (value.estimate().isKnown() && clauses.size() < 3) {
        clauses.add(draft.described(unknown.name()) + " is " + draft.phrase(value));
      }
    }
    for (Inferred output : fit.outputs()) {
      Value value =
          add(value(output.name(), draft.model.description(output.name()), output), output);
      draft.answer.add(
          "The output " + draft.described(output.name()) + " is " + draft.phrase(value) + ".");
    }
    if (fit.r0().isEmpty() && !clauses.isEmpty()) {
      draft.answer.add("At the best fit, " + Words.list(clauses) + ".");
    }
    if (warns(Code.SEVERAL_OPTIMA)) {
      draft.answer.add("A quite different solution fits about as well.");
    }
    draft.values.add(LikelihoodReport.logLikelihood(draft, fit.logLikelihood()));
    draft.values.add(
        new Value(
                draft.derived("AIC"), "lower is better, for the same data", Estimate.of(fit.aic()))
            .as(Value.Style.SCORE));
    draft.values.add(
        new Value(
            draft.derived("dispersion"),
            "scatter against the model's; 1 is as expected",
            Estimate.of(fit.dispersion())));
  }

  private void addR0(Inferred r0) {
    Value value = add(value(draft.derived("R0"), "basic reproduction number", r0), r0);
    String meaning = "R0, the number that one case infects at the start, ";
    draft.answer.add(
        r0.status() == Inferred.Status.ON_RIDGE
            ? meaning + "can only be placed in a range, " + value.text(r0.cautious()) + "."
            : meaning + "is " + draft.phrase(value) + ".");
  }

  private static Value value(String name, String label, Inferred inferred) {
    return new Value(name, label, inferred.estimate()).widenedTo(inferred.widened());
  }

  private Value add(Value plain, Inferred inferred) {
    Value value = plain.with("status", Words.spelling(inferred.status()));
    value =
        switch (inferred.status()) {
          case DETERMINED -> value;
          case AT_BOUND -> value.noting("on its bound");
          case ON_RIDGE -> value.noting("on a ridge: quote the range");
          case UNDETERMINED -> value.noting("not determined").with("best", inferred.best());
        };
    draft.values.add(value);
    profiled.put(value.name(), inferred);
    return value;
  }

  /**
   * If this unknown is a date, or alone moves the start date, its value with the dates that it
   * stands for.
   */
  private Value withStart(Value value, Inferred unknown) {
    List<Inferred> movers =
        fit.unknowns().stream()
            .filter(
                other -> !startAt(other, other.best() + 30).equals(startAt(other, other.best())))
            .toList();
    if (movers.isEmpty()
        && fit.model().settings().stream()
            .anyMatch(own -> own.isDate() && own.name().equals(unknown.name()))) {
      return new Times(fit.model().timeline(), 0).dated(value);
    } else if (movers.size() != 1
        || !movers.get(0).name().equals(unknown.name())
        || !value.estimate().isKnown()) {
      return value;
    }
    String date = startAt(unknown, unknown.best());
    List<String> ends =
        DoubleStream.of(unknown.cautious().lower(), unknown.cautious().upper())
            .mapToObj(end -> startAt(unknown, end))
            .sorted()
            .toList();
    return value
        .with("start", date)
        .noting(
            "start " + date + (ends.contains("") ? "" : " (" + String.join(" to ", ends) + ")"));
  }

  private String startAt(Inferred unknown, double value) {
    return Double.isFinite(value)
        ? new Times(fit.model().with(unknown.name(), value).timeline(), 0).date(0)
        : "";
  }

  private void addProfiles() {
    List<List<Object>> rows = new ArrayList<>();
    int drawn = 0;
    for (Map.Entry<String, Inferred> entry : profiled.entrySet()) {
      entry
          .getValue()
          .profile()
          .forEach(
              point ->
                  rows.add(
                      List.of(entry.getKey(), point.value(), fit.logLikelihood() - point.drop())));
      if (drawn++ < MOST_PROFILES) {
        ProfileCharts.add(
            draft, fit, entry.getValue(), entry.getKey(), draft.label(entry.getKey()));
      }
    }
    draft.tables.add(
        Table.of(
            "profile",
            "Points of each profile likelihood",
            List.of("name", "value", "log_likelihood"),
            rows,
            false));
  }

  private void addMethod() {
    String optimiser =
        fit.search().optimiser() == FitOptions.Optimiser.SCORING
            ? "Fisher scoring on "
                + (draft.model.hasSpace()
                    ? "gradients from solutions that take the same steps (Bock 1981)"
                    : "exact gradients from forward sensitivities")
            : "the simplex of Nelder and Mead (1965)";
    draft.method.add(
        "The likelihood of "
            + Words.count(fit.counts().size(), "count")
            + " was maximised by "
            + optimiser
            + ". Of "
            + Words.count(fit.options().starts(), "start")
            + ", "
            + fit.search().agreeing()
            + " reached this maximum.");
    draft.method.add(
        "Intervals come from the profile likelihood (Venzon and Moolgavkar 1988). They hold only if"
            + " the model and its assumed values are right.");
    if (fit.widening() > 1) {
      draft.method.add(
          "The residuals are larger, or more alike, than the model expects. Widened intervals"
              + " multiply every variance by "
              + Words.number(fit.widening(), 3)
              + " to allow for that (Wedderburn 1974; Bartlett 1946). The summary and the bands use"
              + " them.");
    }
    fit.r0().ifPresent(r0 -> draft.method.add(ModelDraft.R0_METHOD));
    draft.method.add(draft.solverMethod());
  }
}
