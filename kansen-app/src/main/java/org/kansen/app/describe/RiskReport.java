package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Value;
import org.kansen.data.internal.Labels;
import org.kansen.estimate.risk.RiskOptions;
import org.kansen.estimate.risk.Risks;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** Says which exposures go with illness. */
public final class RiskReport {
  private static final int MOST_DRAWN = 30;

  private final Risks risks;
  private final Draft draft;
  private final boolean cohort;
  private final boolean typed;

  private RiskReport(Risks risks, double level) {
    this.risks = risks;
    cohort = risks.design() == Risks.Design.COHORT;
    typed = risks.outcome().isEmpty();
    draft =
        new Draft(
            typed
                ? "Does the exposure go with illness?"
                : "Which exposures go with " + Words.quote(risks.outcome()) + "?",
            level);
  }

  /** The report of {@code kansen risk}. */
  public static Report of(Risks risks, RiskOptions options) {
    return new RiskReport(risks, options.level()).report();
  }

  private Report report() {
    if (!typed) {
      draft.answer.add(
          cohort
              ? Words.number(risks.ill())
                  + " of "
                  + Words.number(risks.people())
                  + " people were ill ("
                  + Words.percent(risks.attackRate().value())
                  + ")."
              : "There are "
                  + Words.count(risks.ill(), "case")
                  + " and "
                  + Words.count(risks.people() - risks.ill(), "control")
                  + ".");
    }
    if (!risks.exposures().isEmpty()) {
      addAnswer();
      addChart();
    }
    if (cohort) {
      draft.values.add(
          new Value("attack_rate", "the share of all who were ill", risks.attackRate())
              .as(Value.Style.SHARE));
    }
    draft.values.add(new Value("people", "whose outcome is known", Estimate.of(risks.people())));
    RiskTables.add(draft, risks);
    draft.context.add(
        (cohort
                ? "Attack rates and risk ratios hold only if people were not chosen by their"
                    + " outcome; if they were, give --design case-control. "
                : "Cases and controls were chosen by their outcome, so only odds ratios can be"
                    + " estimated. ")
            + "An exposure may go with illness only because it goes with the true cause"
            + (typed || allowsForOthers() ? "." : "; --strata and --adjust allow for that."));
    draft.method.addAll(risks.notes());
    draft.method.add(
        (cohort
                ? "Risk ratios have the interval of Katz and others (1978), or of Koopman (1984)"
                    + " where a cell is empty. "
                : "")
            + "Odds ratios have that of Woolf (1955), or the exact one where a cell is empty. The"
            + " exact odds ratio is conditional on the margins, and p is Fisher's, two-sided."
            + (risks.exposures().size() > 1
                ? " p_holm allows for the number of exposures (Holm 1979). They are ranked by the"
                    + " lower limit of the odds ratio: the adjusted one, the pooled one, or else"
                    + " the exact one."
                : ""));
    return draft.finish("risk", risks.warnings());
  }

  private boolean allowsForOthers() {
    return !risks.regressions().isEmpty() || risks.exposures().get(0).pooled().isPresent();
  }

  /** The odds ratio that allows for most. */
  private static Estimate best(Risks.Exposure exposure) {
    return Stream.of(
            exposure.adjusted().map(Risks.Term::oddsRatio),
            exposure.pooled().map(Risks.Pooled::oddsRatio))
        .flatMap(Optional::stream)
        .filter(Estimate::hasInterval)
        .findFirst()
        .orElse(exposure.crude().exactOddsRatio());
  }

  private void addAnswer() {
    Risks.Exposure top = risks.exposures().get(0);
    List<Risks.Exposure> raised =
        risks.exposures().stream().filter(exposure -> best(exposure).lower() > 1).toList();
    List<String> lowered =
        risks.exposures().stream()
            .filter(exposure -> best(exposure).upper() < 1)
            .map(Risks.Exposure::name)
            .toList();
    boolean one = risks.exposures().size() == 1;
    String name = typed ? "the exposure" : Words.quote(top.name());
    if (!raised.isEmpty()) {
      draft.answer.add(
          Words.capitalised(name)
              + (one ? " goes with more illness." : " goes most clearly with illness."));
    } else if (one) {
      draft.answer.add(
          !lowered.isEmpty()
              ? Words.capitalised(name) + " goes with less illness."
              : "These counts do not show whether " + name + " goes with illness.");
    } else {
      draft.answer.add("No exposure clearly goes with more illness; " + name + " comes nearest.");
    }
    addTop(top, one ? "" : " of " + top.name());
    if (raised.size() > 1) {
      draft.answer.add(
          "Illness also goes with "
              + Labels.list(raised.stream().skip(1).map(Risks.Exposure::name).toList())
              + ".");
    }
    if (!one && !lowered.isEmpty()) {
      draft.answer.add("There is less illness with " + Labels.list(lowered) + ".");
    }
    if (!raised.isEmpty() && top.holmP() > 1 - draft.level && !one && !allowsForOthers()) {
      draft.answer.add(
          "But among "
              + risks.exposures().size()
              + " exposures, one as striking could well arise by chance (p "
              + RiskTables.p(top.holmP())
              + ").");
    }
  }

  private void addTop(Risks.Exposure top, String of) {
    Risks.Association crude = top.crude();
    Risks.Counts counts = crude.counts();
    Function<Value, Value> kept =
        value -> {
          draft.values.add(value);
          return value;
        };
    Optional<Value> risk =
        Optional.of(crude.riskRatio())
            .filter(any -> cohort)
            .map(
                ratio ->
                    kept.apply(
                        ratio(
                            "risk_ratio",
                            "risk among the exposed over that among the others"
                                + (of.isEmpty() ? "" : ", for " + top.name()),
                            ratio)));
    Value odds = kept.apply(ratio("odds_ratio", "the cross-product" + of, crude.oddsRatio()));
    draft.values.add(
        ratio("odds_ratio_exact", "conditional on the margins", crude.exactOddsRatio()));
    draft.values.add(
        new Value("p", "Fisher's exact test", Estimate.of(crude.p()))
            .noting(crude.p() < 1e-300 ? RiskTables.p(0) : ""));
    draft.answer.add(
        (cohort
                ? "Among the exposed, "
                    + RiskTables.share(counts.exposedIll(), counts.exposed())
                    + " fell ill, and among the others "
                    + RiskTables.share(counts.unexposedIll(), counts.unexposed())
                : "Among cases, "
                    + RiskTables.share(counts.exposedIll(), counts.ill())
                    + " were exposed, and among controls "
                    + RiskTables.share(counts.exposedWell(), counts.well()))
            + risk.map(value -> ": the risk ratio " + phrase(value))
                .orElse(": the odds ratio " + phrase(odds))
            + ".");
    top.pooled()
        .ifPresent(
            pooled -> {
              Optional<Value> pooledRisk =
                  risk.map(
                      any ->
                          kept.apply(
                              ratio(
                                  "risk_ratio_pooled",
                                  "within strata (Mantel-Haenszel)",
                                  pooled.riskRatio())));
              Value pooledOdds =
                  kept.apply(
                      ratio(
                          "odds_ratio_pooled",
                          "within strata (Mantel-Haenszel)",
                          pooled.oddsRatio()));
              draft.answer.add("Within strata it " + phrase(pooledRisk.orElse(pooledOdds)) + ".");
            });
    top.adjusted()
        .ifPresent(
            term -> {
              Value adjusted =
                  kept.apply(
                      new Value("odds_ratio_adjusted", "by logistic regression", term.oddsRatio())
                          .noting(term.reason()));
              draft.answer.add(
                  "Allowing for the other columns, the odds ratio " + phrase(adjusted) + ".");
            });
  }

  private static Value ratio(String name, String label, Estimate ratio) {
    return Value.unbounded(name, label, ratio, "a cell is empty");
  }

  private String phrase(Value value) {
    return value.estimate().isKnown()
        ? "is " + draft.phrase(value)
        : value.estimate().hasInterval()
            ? "is " + value.text(value.estimate()) + ", with no upper limit"
            : "cannot be estimated";
  }

  private void addChart() {
    List<Risks.Exposure> drawn = risks.exposures().stream().limit(MOST_DRAWN).toList();
    List<String> labels = drawn.stream().map(Risks.Exposure::name).toList();
    boolean ofRisk = cohort && risks.regressions().isEmpty();
    List<Chart.Layer> layers = new ArrayList<>();
    BiConsumer<String, Function<Risks.Exposure, Optional<Estimate>>> layer =
        (name, part) -> {
          if (part.apply(drawn.get(0)).isPresent()) {
            layers.add(
                new Chart.Ratios(
                    name, labels, drawn.stream().map(part).map(Optional::orElseThrow).toList()));
          }
        };
    layer.accept(
        "crude",
        exposure ->
            Optional.of(ofRisk ? exposure.crude().riskRatio() : exposure.crude().oddsRatio()));
    layer.accept(
        "within strata",
        exposure ->
            exposure.pooled().map(pooled -> ofRisk ? pooled.riskRatio() : pooled.oddsRatio()));
    layer.accept("adjusted", exposure -> exposure.adjusted().map(Risks.Term::oddsRatio));
    String ratio = ofRisk ? "Risk ratio" : "Odds ratio";
    draft.charts.add(
        new Chart(
            "ratios",
            ratio + (drawn.size() > 1 ? "s" : ""),
            "To the right of 1, the exposed were ill more often. An arrow is an interval with no"
                + " end."
                + (drawn.size() < risks.exposures().size()
                    ? " These are the first " + MOST_DRAWN + "."
                    : ""),
            new Chart.Axis(ratio, Chart.Scale.LOG),
            Chart.Axis.of(""),
            layers));
    if (cohort) {
      Function<Function<Risks.Association, Estimate>, List<Estimate>> rates =
          part -> drawn.stream().map(exposure -> part.apply(exposure.crude()).times(100)).toList();
      draft.charts.add(
          new Chart(
              "rates",
              "Attack rates",
              "Lines are exact intervals.",
              new Chart.Axis("Ill (%)", Chart.Scale.FROM_ZERO),
              Chart.Axis.of(""),
              List.of(
                  new Chart.Ranges(
                      "exposed", 1, labels, rates.apply(Risks.Association::exposedRate)),
                  new Chart.Ranges(
                      "not exposed", 0, labels, rates.apply(Risks.Association::unexposedRate)))));
    }
  }
}
