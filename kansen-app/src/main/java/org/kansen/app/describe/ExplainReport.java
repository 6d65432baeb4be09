package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.kansen.analysis.Connectivity;
import org.kansen.analysis.Explanation;
import org.kansen.analysis.Threshold;
import org.kansen.analysis.Wave;
import org.kansen.analysis.internal.Structure;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.inference.FitOptions;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Describes what a model says about the start of an outbreak. */
public final class ExplainReport {
  private static final int MOST_BARS = 15;

  private ExplainReport() {}

  /** The report of {@code explain}. */
  public static Report of(
      Model model,
      Structure structure,
      Explanation explanation,
      Optional<Wave> wave,
      Optional<Connectivity> network) {
    boolean simulated =
        explanation.noisy().filter(noisy -> noisy.growthRate().hasInterval()).isPresent();
    ModelDraft draft =
        new ModelDraft(
            model, model.level().orElse(simulated ? FitOptions.DEFAULT.level() : Double.NaN));
    draft.structure = Optional.of(structure);
    addValues(draft, explanation);
    List<Problem> warnings = new ArrayList<>(explanation.warnings());
    wave.ifPresent(
        own -> {
          SpaceParts.addWave(draft, own);
          warnings.addAll(own.warnings());
        });
    network.ifPresent(
        own -> {
          // What holds on the network is the answer, and even mixing only a comparison.
          draft.context.add("With even mixing instead: " + String.join(" ", draft.answer));
          draft.answer.clear();
          NetworkParts.addGraph(draft, own);
          draft.answer.add(
              Double.isNaN(own.r0())
                  ? "This model has no R0 on its network."
                  : Draft.has(own.warnings(), Code.DOUBTFUL_ASSUMPTION)
                      ? "That is rough here; see the warning."
                      : own.r0() > 1 ? "So an outbreak can grow." : "So an outbreak dies out.");
          warnings.addAll(own.warnings());
        });
    for (Threshold threshold : explanation.thresholds()) {
      Value value = ThresholdParts.value(threshold, threshold.value(), Optional.empty());
      draft.values.add(value);
      draft.answer.add(ThresholdParts.sentence(draft, threshold, value));
      ThresholdParts.addChart(draft, threshold);
    }
    GroupParts.addAttackRates(draft, explanation.attackRates());
    explanation.nextGeneration().ifPresent(matrix -> GroupParts.addNextGeneration(draft, matrix));
    addElasticities(draft, explanation.elasticities());
    List<List<Object>> state =
        explanation.diseaseFree().entrySet().stream()
            .map(
                entry ->
                    List.<Object>of(
                        entry.getKey(),
                        entry.getValue(),
                        structure.infected().contains(entry.getKey()) ? "yes" : "no"))
            .toList();
    String origin =
        explanation.diseaseFreeMoved()
            ? "where births or waning settle it"
            : "the initial state without the infected";
    if (!state.isEmpty()) {
      draft.tables.add(
          Table.of(
              "disease_free",
              "Disease-free state: " + origin,
              List.of("compartment", "value", "infected"),
              state,
              model.groups().isEmpty()));
    }
    draft.addParameters();
    draft.method.add(ModelDraft.R0_METHOD);
    draft.method.add(
        "The growth rate is the dominant eigenvalue of the infected compartments' equations at that"
            + " state. Herd immunity is 1 - 1/R0, for immunity that is perfect and spread evenly.");
    if (model.isDiscrete()) {
      draft.method.add(
          "Both are those of the model's steps, with each draw at its mean (Allen and van den"
              + " Driessche 2008).");
    }
    explanation.noisy().ifPresent(noisy -> NoiseParts.addMethod(draft, noisy));
    draft.noteUncertainty();
    return draft.finish("explain", warnings);
  }

  private static void addValues(ModelDraft draft, Explanation explanation) {
    draft.model.settings().stream()
        .filter(setting -> setting.name().equals("R0"))
        .forEach(
            setting ->
                draft.values.add(
                    new Value("R0", "the model's own parameter", Estimate.of(setting.value()))));
    Value r0 = new Value(draft.derived("R0"), "basic reproduction number", explanation.r0());
    r0 = r0.withFormula(explanation.formula());
    Value doubling =
        new Value(
            draft.derived("doubling_time"),
            draft.unit + "s for infections to double",
            explanation.doublingTime());
    Value herd =
        new Value(
                draft.derived("herd_immunity"),
                "share that must be immune",
                explanation.herdImmunity())
            .as(Value.Style.SHARE);
    draft.values.add(r0);
    if (explanation.cycle() > 1) {
      draft.values.add(
          new Value(
              "R0.cycle",
              "R0 over a whole cycle of " + explanation.cycle() + " hosts",
              explanation.r0PerCycle()));
    }
    // The two differ only where one case meets a fair share of the population within a step.
    if (Math.abs(explanation.r0OfOneCase() / explanation.r0().value() - 1) > 1e-3) {
      draft.values.add(
          new Value(
              "R0.one_case",
              "the same for one whole case, who cannot infect anyone twice",
              Estimate.of(explanation.r0OfOneCase())));
    }
    explanation
        .noisy()
        .ifPresent(noisy -> NoiseParts.addValues(draft, noisy, explanation.warnings()));
    draft.values.add(
        new Value(
            draft.derived("growth_rate"),
            "early growth per "
                + draft.unit
                + (explanation.noisy().isPresent() ? ", without the noise" : ""),
            explanation.growthRate()));
    draft.values.add(doubling);
    draft.values.add(
        new Value(
            draft.derived("generation_time"),
            "mean " + draft.unit + "s from one infection to the next",
            explanation.generationTime()));
    draft.values.add(
        explanation.herdImmunityByGroup().isEmpty()
            ? herd
            : herd.noting("in every group at once, vectors too"));
    explanation
        .herdImmunityByGroup()
        .forEach(
            (group, share) ->
                draft.values.add(
                    new Value(
                            "herd_immunity." + group,
                            "the same if only those who would enter " + group + " are immune",
                            share)
                        .as(Value.Style.SHARE)));
    addAnswer(draft, explanation, r0, doubling);
  }

  private static void addAnswer(
      ModelDraft draft, Explanation explanation, Value r0, Value doubling) {
    if (explanation.noisy().isPresent() && explanation.r0().isKnown()) {
      NoiseParts.addAnswer(draft, r0, explanation.noisy().get(), explanation.warnings());
    } else if (!explanation.r0().isKnown()) {
      draft.answer.add(
          explanation.r0().hasInterval()
              ? "R0 is " + draft.phrase(r0) + "."
              : "This model has no R0; the warning says why.");
    } else if (explanation.r0().value() > 1) {
      String doubles =
          doubling.estimate().isKnown()
              ? ", and at first infections double about every "
                  + doubling.text()
                  + " "
                  + draft.unit
                  + "s"
              : "";
      draft.answer.add(
          "R0 is "
              + draft.phrase(r0)
              + ", so an outbreak "
              + (explanation.r0().lower() < 1 ? "may grow" : "grows")
              + doubles
              + ".");
    } else {
      draft.answer.add(
          "R0 is "
              + draft.phrase(r0)
              + ", so an outbreak "
              + (explanation.r0().upper() > 1 ? "may not grow." : "does not grow."));
    }
    if (explanation.cycle() > 1 && explanation.r0PerCycle().isKnown()) {
      draft.answer.add(
          "That counts each host in the cycle as a generation. Over the whole cycle, as in"
              + " Macdonald's convention, it is "
              + Words.number(explanation.r0PerCycle().value())
              + ".");
    }
    if (Draft.has(explanation.warnings(), Code.RATES_VARY)) {
      draft.answer.add("R0 holds at t = 0 only, as the rates change with time.");
    }
    if (Draft.has(explanation.warnings(), Code.DISEASE_FREE_STATE)) {
      draft.answer.add(
          "That rests on a disease-free state which may not be the one you mean; see the warning.");
    }
    if (Draft.has(explanation.warnings(), Code.ABSURD_R0)) {
      draft.answer.add("That is implausibly high: check the model before using it.");
    }
  }

  private static void addElasticities(ModelDraft draft, Map<String, Double> elasticities) {
    if (elasticities.isEmpty()) {
      return;
    }
    List<List<Object>> rows =
        elasticities.entrySet().stream()
            .map(entry -> List.<Object>of(entry.getKey(), entry.getValue()))
            .toList();
    draft.tables.add(
        Table.of(
            "elasticities",
            "Elasticities: the % change in R0 for a 1% rise",
            List.of("parameter", "elasticity"),
            rows,
            true));
    draft.charts.add(
        new Chart(
            "elasticities",
            "What moves R0",
            "The percentage by which R0 changes when a parameter rises by 1%. Parameters that do"
                + " not move it are left out.",
            new Chart.Axis("Elasticity of R0", Chart.Scale.FROM_ZERO),
            new Chart.Axis("", Chart.Scale.LINEAR),
            List.of(
                new Chart.Bars(
                    elasticities.keySet().stream().limit(MOST_BARS).toList(),
                    elasticities.values().stream()
                        .limit(MOST_BARS)
                        .mapToDouble(Double::doubleValue)
                        .toArray()))));
  }
}
