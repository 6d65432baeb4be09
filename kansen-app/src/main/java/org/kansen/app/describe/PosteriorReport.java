package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kansen.analysis.Reproduction;
import org.kansen.app.report.Report;
import org.kansen.app.report.Value;
import org.kansen.data.Series;
import org.kansen.inference.Posterior;
import org.kansen.inference.internal.SavedFit;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.model.Timeline;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Words;

/** Describes a Bayesian fit. */
public final class PosteriorReport {
  private final Posterior posterior;
  private final ModelDraft draft;

  /** Every quantity, by its name in the report. */
  private final Map<String, Posterior.Marginal> all = new LinkedHashMap<>();

  private PosteriorReport(Posterior posterior) {
    this.posterior = posterior;
    draft = new ModelDraft(posterior.model());
  }

  /**
   * The report of {@code fit} by sampling.
   *
   * @param saved gives the fit's text for {@code --using}
   */
  public static Report of(
      Series data,
      Posterior posterior,
      Optional<Reproduction> reproduction,
      Supplier<String> saved) {
    PosteriorReport report = new PosteriorReport(posterior);
    ModelDraft draft = report.draft;
    Timeline timeline = posterior.model().timeline();
    CountParts.addFitCharts(draft, timeline, posterior.counts(), draft.level);
    report.addValues();
    reproduction.ifPresent(
        course -> ReproductionParts.add(draft, course, posterior.options().chance().isPresent()));
    ChainParts.addCharts(draft, report.all, posterior.options().chains());
    CountParts.addResidualCharts(draft, timeline, posterior.counts());
    ChainParts.addTables(draft, report.all, posterior);
    CountParts.addTable(draft, timeline, posterior.counts());
    draft.addParameters();
    draft.method.addAll(data.notes());
    ChainParts.addMethod(draft, posterior);
    posterior.r0().ifPresent(r0 -> draft.method.add(ModelDraft.R0_METHOD));
    draft.files.put(SavedFit.FILE, saved);
    return draft.finish("fit", posterior.warnings());
  }

  private Value add(Value plain, Posterior.Marginal marginal) {
    Value value =
        plain
            .with("rhat", marginal.rHat())
            .with("ess_bulk", marginal.bulkSize())
            .with("ess_tail", marginal.tailSize());
    draft.values.add(value);
    all.put(value.name(), marginal);
    return value;
  }

  private void addValues() {
    posterior
        .r0()
        .ifPresent(
            r0 ->
                draft.answer.add(
                    "R0, the number that one case infects at the start, is "
                        + draft.phrase(
                            add(
                                new Value(
                                    draft.derived("R0"),
                                    "basic reproduction number",
                                    r0.estimate()),
                                r0))
                        + "."));
    for (Posterior.Crossing crossing : posterior.thresholds()) {
      draft.answer.add(
          ThresholdParts.sentence(
              draft,
              crossing.atMedians(),
              add(
                  ThresholdParts.value(
                      crossing.atMedians(), crossing.marginal().estimate(), Optional.empty()),
                  crossing.marginal())));
      ThresholdParts.addChart(draft, crossing.atMedians());
    }
    Set<String> dates =
        draft.model.settings().stream()
            .filter(Model.Setting::isDate)
            .map(Model.Setting::name)
            .collect(Collectors.toSet());
    List<String> clauses = new ArrayList<>();
    for (Posterior.Marginal each :
        Stream.concat(posterior.outputs().stream(), posterior.unknowns().stream()).toList()) {
      Value value = new Value(each.name(), draft.model.description(each.name()), each.estimate());
      value =
          ChainParts.narrowing(each) < 0.15 && posterior.unknowns().contains(each)
              ? value.noting("hardly narrower than its prior")
              : value;
      value =
          add(
              dates.contains(each.name())
                  ? new Times(draft.model.timeline(), 0).dated(value)
                  : value,
              each);
      if (clauses.size() < 3 && (posterior.r0().isEmpty() || posterior.outputs().contains(each))) {
        clauses.add(draft.described(each.name()) + " is " + draft.phrase(value));
      }
    }
    if (!clauses.isEmpty()) {
      draft.answer.add("By the posterior, " + Words.list(clauses) + ".");
    }
    add(
        new Value(
                draft.derived("log_likelihood"),
                "over the draws, with all constant terms",
                posterior.logLikelihood().estimate())
            .as(Value.Style.SCORE),
        posterior.logLikelihood());
    Posterior.Chains chains = posterior.chains();
    draft.values.add(
        chains.particles() > 0
            ? new Value(
                draft.derived("particles"), "in each filter", Estimate.of(chains.particles()))
            : new Value(
                draft.derived("divergences"),
                "iterations whose trajectory broke down",
                Estimate.of(chains.divergences())));
    if (Draft.has(posterior.warnings(), Code.POOR_FIT)) {
      draft.answer.add("The fitted curve is far from the counts, so none of this should be used.");
    } else if (posterior.warnings().stream()
        .anyMatch(
            warning ->
                warning.code() == Code.OVERDISPERSION
                    || warning.code() == Code.CORRELATED_RESIDUALS
                    || warning.code() == Code.CUMULATIVE_COUNTS)) {
      draft.answer.add(
          "The counts do not behave as the model says, so these intervals may be too narrow.");
    }
    if (Draft.has(posterior.warnings(), Code.NOT_IDENTIFIABLE)) {
      draft.answer.add(
          "Some estimates follow from their bounds, and not from the data; see the warnings.");
    }
  }
}
