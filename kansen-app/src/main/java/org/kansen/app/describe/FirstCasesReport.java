package org.kansen.app.describe;

import java.util.Collections;
import java.util.List;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.estimate.arrival.FirstCaseOptions;
import org.kansen.estimate.arrival.FirstCases;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Quantiles;
import org.kansen.model.TimeUnit;
import org.kansen.model.Timeline;
import org.kansen.problem.internal.Words;

/** Describes the growth that first cases abroad show. */
public final class FirstCasesReport {
  private FirstCasesReport() {}

  /** The report of {@code arrival --observed}. */
  public static Report of(FirstCases fit, FirstCaseOptions options) {
    Draft draft = new Draft("Growth, from the first cases abroad", options.level());
    Estimate rate = fit.growthRate();
    Value growth = new Value("growth_rate", "per day", rate);
    Value r0 =
        new Value(
            "R0",
            "with an infectious period of "
                + Words.count(fit.infectiousPeriod(), "day")
                + (options.latentPeriod() > 0
                    ? " after " + Words.count(options.latentPeriod(), "latent day")
                    : ""),
            fit.r0());
    double arrivals =
        (double) fit.places().stream().filter(place -> !Double.isNaN(place.observed())).count();
    Collections.addAll(draft.values, growth, r0);
    if (rate.value() > 0) {
      draft.values.add(new Value("doubling_time", "days", Estimates.doubling(rate)));
    }
    Collections.addAll(
        draft.values,
        new Value(
            "initial",
            options.initial().isPresent()
                ? "infectious on day 0, as it was given"
                : "infectious on day 0, counting only those who would be found abroad",
            fit.initial()),
        new Value("arrivals", "places with a first case by " + fit.until(), Estimate.of(arrivals)),
        new Value(
            "censored",
            "places with passengers, but no case by then",
            Estimate.of(fit.places().size() - arrivals)),
        new Value("log_likelihood", "with all constant terms", Estimate.of(fit.logLikelihood()))
            .as(Value.Style.SCORE));
    draft.answer.add(
        "By the first cases in "
            + Words.number(arrivals)
            + " of "
            + Words.count(fit.places().size(), "place")
            + ", the growth rate per day was "
            + draft.phrase(growth)
            + ". R0, "
            + r0.label()
            + ", is then "
            + draft.phrase(r0)
            + ".");
    draft.answer.add(
        "A first detected case is not a first arrival: if places got better at finding cases during"
            + " this time, the true growth was slower.");
    draft.context.add(
        options.initial().isPresent()
            ? "The initial number is held, so the growth rate rests on it and on --start, and its"
                + " interval leaves out doubt about both. Cases that were missed, or found late,"
                + " lower it; leave out --initial to allow for them."
            : "A delay or a share of detection that is the same in all places and at all times"
                + " changes the initial number, and not the growth rate.");
    addPlaces(
        draft,
        fit,
        new Times(new Timeline(TimeUnit.DAY, (double) options.start().toEpochDay()), 0));
    addProfile(draft, fit, options);
    draft.method.addAll(fit.notes());
    draft.method.add(
        "With I(j) = I0 exp(r j) infectious on day j after "
            + options.start()
            + ", a place that each reaches with the daily chance mu has no case by day n with the"
            + " chance (1 - mu) to the power I(1) + … + I(n) (Asai 2023). A place with none by "
            + fit.until()
            + " is censored there. Intervals are from the profile likelihood. R0 is (1 + r ×"
            + " infectious period) (1 + r × latent period) (Wallinga and Lipsitch 2007).");
    return draft.finish("arrival", fit.warnings());
  }

  private static void addProfile(Draft draft, FirstCases fit, FirstCaseOptions options) {
    double[] rates = fit.profile().stream().mapToDouble(FirstCases.Point::growthRate).toArray();
    draft.charts.add(
        new Chart(
                "profile",
                "Profile of the growth rate",
                "",
                Chart.Axis.of("Growth rate per day"),
                Chart.Axis.of("Log-likelihood less its maximum"),
                List.of(
                    new Chart.Line(
                        "profile",
                        0,
                        rates,
                        fit.profile().stream()
                            .mapToDouble(
                                point -> Math.max(-20, point.logLikelihood() - fit.logLikelihood()))
                            .toArray()),
                    new Chart.Rule(
                        Words.percent(options.level()) + " interval",
                        false,
                        -Math.pow(Quantiles.normal((1 + options.level()) / 2), 2) / 2)))
            .placed(Chart.Placing.DIAGNOSTIC));
  }

  private static void addPlaces(Draft draft, FirstCases fit, Times times) {
    draft.addMain(
        Table.of(
                "places",
                "Each place's first case, beside the fit's",
                List.of(
                    "place", "passengers", "observed", "median", "lower", "upper", "cumulative"),
                fit.places().stream()
                    .map(
                        place ->
                            List.<Object>of(
                                place.name(),
                                place.passengers(),
                                times.dayOf(place.observed()),
                                times.dayOf(place.expected().value()),
                                times.dayOf(place.expected().lower()),
                                times.dayOf(place.expected().upper()),
                                Words.rounded(place.chance(), 3)))
                    .toList(),
                true)
            .asListing());
    double[] x = fit.places().stream().mapToDouble(FirstCases.Destination::passengers).toArray();
    List<Estimate> expected =
        fit.places().stream().map(place -> Estimates.finite(place.expected())).toList();
    double last = fit.until().toEpochDay() - times.timeline().origin();
    draft.charts.add(
        new Chart(
            "places",
            "First case against passengers",
            "The band should hold "
                + Words.percent(draft.level)
                + " of the places. Those with no case are not drawn: their day lies above the"
                + " dashed line.",
            new Chart.Axis("Passengers a day", Chart.Scale.LOG),
            Chart.Axis.of("Days after " + times.date(0)),
            List.of(
                Estimates.band("model", 0, x, expected),
                new Chart.Line(
                    "model", 0, x, expected.stream().mapToDouble(Estimate::value).toArray()),
                new Chart.Points(
                    "first case",
                    x,
                    fit.places().stream().mapToDouble(FirstCases.Destination::observed).toArray()),
                new Chart.Rule("last day watched", false, last))));
  }
}
