package org.kansen.app.describe;

import org.kansen.app.report.Report;
import org.kansen.app.report.Value;
import org.kansen.data.Series;
import org.kansen.inference.FitOptions;
import org.kansen.inference.Likelihood;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.problem.internal.Words;

/** Describes how well a model at given values agrees with data. */
public final class LikelihoodReport {
  private LikelihoodReport() {}

  /** The report of {@code likelihood}. */
  public static Report of(Model model, Series data, Likelihood likelihood) {
    ModelDraft draft = new ModelDraft(model);
    Value value = logLikelihood(draft, likelihood.logLikelihood());
    draft.values.add(value);
    draft.answer.add(
        "At these values, the log-likelihood of "
            + Words.count(likelihood.counts().size(), "count")
            + " is "
            + value.text()
            + ".");
    CountParts.addFitCharts(
        draft, likelihood.timeline(), likelihood.counts(), FitOptions.DEFAULT.level());
    CountParts.addResidualCharts(draft, likelihood.timeline(), likelihood.counts());
    CountParts.addTable(draft, likelihood.timeline(), likelihood.counts());
    draft.addParameters();
    draft.method.addAll(data.notes());
    draft.method.add(ModelDraft.SOLVER_METHOD);
    return draft.finish("likelihood", likelihood.warnings());
  }

  static Value logLikelihood(ModelDraft draft, double value) {
    return new Value(draft.derived("log_likelihood"), "with all constant terms", Estimate.of(value))
        .as(Value.Style.SCORE);
  }
}
