package org.kansen.app.describe;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kansen.estimate.risk.Risks;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** The tables of {@code risk}: one in words to read, and others of numbers. */
final class RiskTables {
  private RiskTables() {}

  /** As in {@code 43 of 54 (79.6%)}. A slash would become a date in a spreadsheet. */
  static String share(double some, double all) {
    return Words.number(some)
        + " of "
        + Words.number(all)
        + (all > 0 ? " (" + Words.percent(some / all) + ")" : "");
  }

  static String p(double p) {
    return Double.isNaN(p) ? "" : p < 1e-300 ? "under 1e-300" : Words.number(p, 2);
  }

  private static String ratio(Estimate ratio) {
    DoubleFunction<String> text =
        number -> Double.isInfinite(number) ? "no limit" : Words.padded(number, 3);
    return !ratio.isKnown()
        ? "none"
        : text.apply(ratio.value())
            + (ratio.hasInterval()
                ? " (" + text.apply(ratio.lower()) + " to " + text.apply(ratio.upper()) + ")"
                : "");
  }

  static void add(Draft draft, Risks risks) {
    List<Risks.Exposure> exposures = risks.exposures();
    if (!exposures.isEmpty()) {
      addExposures(draft, exposures, risks.design() == Risks.Design.COHORT);
    }
    List<Map.Entry<Risks.Regression, Risks.Term>> terms =
        risks.regressions().stream()
            .flatMap(fit -> fit.terms().stream().map(term -> Map.entry(fit, term)))
            .toList();
    if (!terms.isEmpty()) {
      draft.tables.add(
          new Sheet<>(terms)
              .text("exposure", each -> each.getKey().exposure())
              .text("term", each -> each.getValue().name())
              .main("odds_ratio", each -> each.getValue().oddsRatio())
              .number("p", each -> each.getValue().p())
              .number("people", each -> each.getKey().people())
              .text("note", each -> each.getValue().reason())
              .table(
                  "regression",
                  "The terms of each logistic regression",
                  risks.regressions().size() == 1));
      draft.method.add(
          "Each exposure has a logistic regression of its own, with Wald's intervals. A column of"
              + " numbers is a straight line in the log of the odds. People are taken to be"
              + " independent, so intervals are too narrow if they come in clusters such as"
              + " villages.");
    }
  }

  private static void addExposures(Draft draft, List<Risks.Exposure> exposures, boolean cohort) {
    boolean pooled = exposures.get(0).pooled().isPresent();
    boolean adjusted = exposures.get(0).adjusted().isPresent();
    String kind = cohort && !adjusted ? "risk ratio" : "odds ratio";
    Function<Risks.Exposure, Risks.Pooled> within = exposure -> exposure.pooled().orElseThrow();
    Function<Risks.Exposure, Risks.Term> term = exposure -> exposure.adjusted().orElseThrow();
    draft.tables.add(
        inWords(
                new Sheet<>(exposures).text("exposure", Risks.Exposure::name),
                Risks.Exposure::crude,
                cohort,
                kind)
            .when(
                pooled,
                sheet ->
                    sheet.text(
                        "within strata",
                        within.andThen(
                            own ->
                                ratio(
                                    kind.startsWith("risk") ? own.riskRatio() : own.oddsRatio()))))
            .when(
                adjusted,
                sheet -> sheet.text("adjusted", term.andThen(own -> ratio(own.oddsRatio()))))
            .text(
                "p",
                exposure ->
                    p(
                        adjusted
                            ? term.apply(exposure).p()
                            : pooled ? within.apply(exposure).p() : exposure.crude().p()))
            .when(
                exposures.stream().anyMatch(exposure -> exposure.unknown() > 0),
                sheet -> sheet.number("unknown", Risks.Exposure::unknown))
            .ranked(
                "ranking",
                "Each exposure, with " + Words.number(100 * draft.level) + "% intervals",
                true));
    draft.addMain(
        inNumbers(
                new Sheet<>(exposures).text("exposure", Risks.Exposure::name),
                Risks.Exposure::crude)
            .number("p_holm", Risks.Exposure::holmP)
            .number("unknown", Risks.Exposure::unknown)
            .when(
                pooled,
                sheet ->
                    sheet
                        .estimate("risk_ratio_pooled", within.andThen(Risks.Pooled::riskRatio))
                        .estimate("odds_ratio_pooled", within.andThen(Risks.Pooled::oddsRatio))
                        .number("p_pooled", exposure -> within.apply(exposure).p())
                        .number("p_homogeneity", exposure -> within.apply(exposure).homogeneity()))
            .when(
                adjusted,
                sheet ->
                    sheet
                        .estimate("odds_ratio_adjusted", term.andThen(Risks.Term::oddsRatio))
                        .number("p_adjusted", exposure -> term.apply(exposure).p()))
            .text(
                "note",
                exposure ->
                    Stream.of(
                            note(exposure.crude()),
                            exposure.adjusted().map(Risks.Term::reason).orElse(""))
                        .filter(text -> !text.isEmpty())
                        .collect(Collectors.joining("; ")))
            .table("risk", "Each exposure, in numbers", false));
    if (pooled) {
      addStrata(draft, exposures, cohort, kind);
    }
  }

  private static void addStrata(
      Draft draft, List<Risks.Exposure> exposures, boolean cohort, String kind) {
    List<Map.Entry<String, Risks.Stratum>> strata =
        exposures.stream()
            .flatMap(
                exposure ->
                    exposure.pooled().stream()
                        .flatMap(own -> own.strata().stream())
                        .map(stratum -> Map.entry(exposure.name(), stratum)))
            .toList();
    Supplier<Sheet<Map.Entry<String, Risks.Stratum>>> sheet =
        () ->
            new Sheet<>(strata)
                .text("exposure", Map.Entry::getKey)
                .text("stratum", each -> each.getValue().label());
    if (!strata.isEmpty()) {
      draft.tables.add(
          inWords(sheet.get(), each -> each.getValue().association(), cohort, kind)
              .table("by_stratum", "Each stratum", exposures.size() == 1));
      draft.tables.add(
          inNumbers(sheet.get(), each -> each.getValue().association())
              .table("strata", "Each stratum, in numbers", false));
    }
    draft.method.add(
        "Strata are pooled and tested as by Mantel and Haenszel (1959), with the variances of"
            + " Robins, Breslow and Greenland (1986) and of Greenland and Robins (1985)."
            + " p_homogeneity is that of Breslow and Day (1980), with Tarone's correction.");
  }

  private static String note(Risks.Association table) {
    Risks.Counts counts = table.counts();
    return !table.oddsRatio().isKnown()
        ? "a row or a column is empty"
        : counts.exposedIll()
                    * counts.exposedWell()
                    * counts.unexposedIll()
                    * counts.unexposedWell()
                == 0
            ? "a cell is empty"
            : "";
  }

  private static <T> Sheet<T> inWords(
      Sheet<T> sheet, Function<T, Risks.Association> table, boolean cohort, String kind) {
    Function<T, Risks.Counts> counts = table.andThen(Risks.Association::counts);
    return sheet
        .text(
            cohort ? "ill among exposed" : "exposed among cases",
            counts.andThen(own -> share(own.exposedIll(), cohort ? own.exposed() : own.ill())))
        .text(
            cohort ? "among others" : "among controls",
            counts.andThen(
                own ->
                    cohort
                        ? share(own.unexposedIll(), own.unexposed())
                        : share(own.exposedWell(), own.well())))
        .text(
            kind,
            table.andThen(
                own -> ratio(kind.startsWith("risk") ? own.riskRatio() : own.oddsRatio())));
  }

  private static <T> Sheet<T> inNumbers(Sheet<T> sheet, Function<T, Risks.Association> table) {
    return sheet
        .estimate("risk_ratio", table.andThen(Risks.Association::riskRatio))
        .estimate("odds_ratio", table.andThen(Risks.Association::oddsRatio))
        .estimate("odds_ratio_exact", table.andThen(Risks.Association::exactOddsRatio))
        .number("exposed_ill", thing -> table.apply(thing).counts().exposedIll())
        .number("exposed_well", thing -> table.apply(thing).counts().exposedWell())
        .number("unexposed_ill", thing -> table.apply(thing).counts().unexposedIll())
        .number("unexposed_well", thing -> table.apply(thing).counts().unexposedWell())
        .number("p", thing -> table.apply(thing).p())
        .estimate("attack_rate_exposed", table.andThen(Risks.Association::exposedRate))
        .estimate("attack_rate_unexposed", table.andThen(Risks.Association::unexposedRate));
  }
}
