package org.kansen.app.describe;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.estimate.vaccine.Vaccine;
import org.kansen.estimate.vaccine.VaccineOptions;
import org.kansen.problem.internal.Words;

/** Describes what a vaccine can do. */
public final class VaccineReport {
  private VaccineReport() {}

  /** The report of {@code vaccine}. */
  public static Report of(Vaccine vaccine, VaccineOptions options) {
    Draft draft =
        new Draft(
            "What a vaccine can do", options.trial().isEmpty() ? Double.NaN : options.level());
    Value efficacy =
        Value.unbounded(
                "efficacy",
                options.trial().isEmpty()
                    ? "as it was given"
                    : "one less the ratio of the arms' rates",
                vaccine.efficacy(),
                "the control arm had no case")
            .as(Value.Style.SHARE);
    draft.values.add(efficacy);
    if (!options.trial().isEmpty()) {
      draft.answer.add(
          "In the trial, the efficacy is "
              + draft.phrase(efficacy)
              + (vaccine.efficacy().lower() < 0
                  ? ", so it does not show that the vaccine protects."
                  : "."));
      draft.method.add(
          "The efficacy's interval is exact, given the number of cases in both arms together"
              + " (Clopper and Pearson 1934). It is cautious where a large share of people fall"
              + " ill. Other intervals carry it, and take R0 as certain.");
      draft.context.addAll(
          options.r0().isEmpty()
              ? List.of()
              : List.of(
                  "A trial's efficacy is against what it counted. If that was illness, the efficacy"
                      + " against infection may be lower, and the coverage needed higher."));
    }
    vaccine.needs().ifPresent(needs -> addNeeds(draft, needs, vaccine, options));
    vaccine
        .campaign()
        .ifPresent(
            after -> {
              Value r =
                  Value.unbounded(
                      "R", "after the campaign", after.r(), "the efficacy has no lower limit");
              Value size =
                  new Value(
                          "final_size",
                          "share of all people whom a large outbreak then infects",
                          after.finalSize())
                      .as(Value.Style.SHARE);
              Collections.addAll(draft.values, r, size);
              draft.answer.add(
                  "With "
                      + Words.percent(after.coverage())
                      + " vaccinated, R is "
                      + draft.phrase(r)
                      + (after.finalSize().value() > 0
                          ? ", and a large outbreak infects "
                              + draft.phrase(size)
                              + " of people, against "
                              + Words.percent(vaccine.byCoverage().get(0).finalSize().value())
                              + " with no vaccine."
                          : after.r().upper() > 1
                              ? ", so a large outbreak is not ruled out."
                              : ", so there is no large outbreak."));
            });
    return draft.finish("vaccine", vaccine.warnings());
  }

  private static void addNeeds(
      Draft draft, Vaccine.Needs needs, Vaccine vaccine, VaccineOptions options) {
    List<Vaccine.Point> points = vaccine.byCoverage();
    Value coverage =
        Value.unbounded("coverage", "share to vaccinate, so that R is 1", needs.coverage(), "")
            .as(Value.Style.SHARE);
    boolean enough = Double.isFinite(needs.coverage().value());
    Collections.addAll(
        draft.values,
        enough
            ? coverage
            : new Value("coverage", coverage.label(), coverage.estimate())
                .as(Value.Style.SHARE)
                .noting("no coverage is enough"),
        Value.share(
            "herd_immunity", "share of all people who must be immune", needs.herdImmunity()),
        Value.share(
            "least_efficacy",
            "at which vaccinating everyone is just enough",
            needs.leastEfficacy()),
        Value.share(
            "final_size.unvaccinated",
            "share whom a large outbreak infects with no vaccine",
            points.get(0).finalSize().value()));
    String setting =
        "With R0 "
            + Words.number(options.r0().orElseThrow())
            + (options.immune() > 0
                ? ", " + Words.percent(options.immune()) + " immune already"
                : "")
            + (options.trial().isEmpty()
                ? " and an efficacy of " + Words.percent(vaccine.efficacy().value())
                : "")
            + ", ";
    draft.answer.add(
        setting
            + (needs.leastEfficacy() == 0
                ? "infection does not spread even with no vaccine."
                : enough
                    ? "more than "
                        + draft.phrase(coverage)
                        + " of people must be vaccinated to stop spread."
                    : "no coverage is enough to stop spread. That takes an efficacy of at least "
                        + Words.percent(needs.leastEfficacy())
                        + ", with everyone vaccinated."));
    draft.context.add(
        "This assumes that people mix evenly, that doses go to them at random, and that protection"
            + " lasts. Where the unvaccinated live together, outbreaks can come at a higher"
            + " coverage.");
    addCurves(draft, points, options);
  }

  private static void addCurves(Draft draft, List<Vaccine.Point> points, VaccineOptions options) {
    boolean banded = !options.trial().isEmpty();
    draft.tables.add(
        Table.of(
            "coverage",
            "R and the final size at each coverage",
            Stream.of(
                    List.of("coverage"),
                    Estimates.headings("R", banded),
                    Estimates.headings("final_size", banded))
                .flatMap(List::stream)
                .toList(),
            points.stream()
                .map(
                    point ->
                        Stream.of(
                                List.<Object>of(point.coverage()),
                                Estimates.of(Estimates.finite(point.r()), banded),
                                Estimates.of(point.finalSize(), banded))
                            .flatMap(List::stream)
                            .toList())
                .toList(),
            false));
    double[] x = points.stream().mapToDouble(point -> 100 * point.coverage()).toArray();
    Chart.Axis axis = new Chart.Axis("Coverage (%)", Chart.Scale.LINEAR, 100);
    draft.charts.add(
        new Chart(
            "R",
            "R after a campaign",
            "",
            axis,
            new Chart.Axis("R", Chart.Scale.FROM_ZERO),
            Stream.concat(
                    Estimates.curves(
                        x,
                        Map.of(
                            "R",
                            points.stream().map(point -> Estimates.finite(point.r())).toList()))
                        .stream(),
                    Stream.of(new Chart.Rule("R = 1", false, 1)))
                .toList()));
    draft.charts.add(
        new Chart(
            "size",
            "The size of a large outbreak",
            "",
            axis,
            new Chart.Axis("Share of people infected (%)", Chart.Scale.FROM_ZERO),
            Estimates.curves(
                x,
                Map.of(
                    "infected",
                    points.stream().map(point -> point.finalSize().times(100)).toList()))));
    draft.method.add(
        "R is R0 × the share not yet immune × (1 - efficacy × coverage). The final size is that of"
            + " Kermack and McKendrick (1927), for a vaccine that "
            + (options.leaky()
                ? "lowers every taker's risk at each contact."
                : "protects some takers wholly, and the others not at all."));
  }
}
