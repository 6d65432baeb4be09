package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.kansen.analysis.Arrival;
import org.kansen.analysis.ArrivalOptions;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.model.TimeUnit;
import org.kansen.model.Timeline;
import org.kansen.problem.internal.Words;

/** Describes when an infection arrives. */
public final class ArrivalReport {
  private static final int MOST_DRAWN = 30;

  private final Arrival arrival;
  private final ArrivalOptions options;
  private final Draft draft;
  private final Times times;
  private final ArrivalMeasures measures;

  private ArrivalReport(Arrival arrival, ArrivalOptions options, Draft draft, Timeline timeline) {
    this.arrival = arrival;
    this.options = options;
    this.draft = draft;
    times = new Times(new Timeline(TimeUnit.DAY, timeline.origin()), arrival.course().size());
    measures = new ArrivalMeasures(arrival, options, draft);
    addFirst();
    addDestinations();
    addCourse();
    measures.add();
    draft.method.addAll(arrival.notes());
    draft.method.add(
        "With I(j) able to travel on day j, each arriving with the chance mu, none has come by day"
            + " n with the chance (1 - mu) to the power I(1) + … + I(n) (Asai 2023). Day 24.3 lies"
            + " within day 25, whose date is given. The interval holds "
            + Words.percent(options.level())
            + " of arrivals. The"
            + " check draws the travellers of each day, "
            + Words.number(arrival.trips())
            + " times over. A first arrival may go unnoticed, and may infect nobody.");
  }

  /** The report for exponential growth. */
  public static Report of(
      Arrival arrival, ArrivalOptions options, Arrival.Growth growth, Timeline timeline) {
    Draft draft =
        new ArrivalReport(
                arrival, options, new Draft("When does it arrive?", options.level()), timeline)
            .draft;
    draft.values.add(
        new Value(
            "growth_rate", "per day at the source, with no help", Estimate.of(growth.rate())));
    double fades = growth.r0() > 1 ? Math.pow(growth.r0(), -growth.initial()) : 0;
    draft.context.add(
        "The source has "
            + Words.number(growth.initial())
            + " infectious on day 0, with R0 "
            + Words.number(growth.r0())
            + " and an infectious period of "
            + Words.count(growth.infectiousPeriod(), "day")
            + ", and never runs short of susceptibles."
            + (fades > 0.02 && growth.initial() > 0
                ? " So small an outbreak would die out by chance "
                    + Words.percent(Words.rounded(fades, 2))
                    + " of the time; a model with --engine allows for that."
                : growth.r0() <= 1 && growth.initial() > 0 && growth.initial() < 100
                    ? " So few cases would die out or grow by chance, which makes an arrival less"
                        + " likely; a model with --engine allows for that."
                    : ""));
    return draft.finish("arrival", arrival.warnings());
  }

  /** The report for a model. */
  public static Report of(Arrival arrival, ArrivalOptions options, Model model) {
    ModelDraft draft = new ModelDraft(model, options.level());
    new ArrivalReport(arrival, options, draft, model.timeline()).addTravellers();
    draft.addParameters();
    draft.method.add(
        options
            .chance()
            .map(
                chance ->
                    ChanceParts.method(draft, chance, arrival.step())
                        + " The chance of an arrival is the mean over "
                        + Words.count(chance.runs(), "run")
                        + ".")
            .orElse(draft.solverMethod()));
    model
        .level()
        .ifPresent(
            any -> draft.method.add("That chance is also averaged over draws from the saved fit."));
    return draft.finish("arrival", arrival.warnings());
  }

  private void addTravellers() {
    draft.context.add(
        "Those in "
            + Words.list(arrival.travellers())
            + " travel as often as anybody (--travellers). Help at the source scales every 'infect'"
            + " flow.");
  }

  private String day(double day) {
    return "day "
        + Words.number(day, 3)
        + (times.dayOf(day).isEmpty() ? "" : " (" + times.dayOf(day) + ")");
  }

  private void addFirst() {
    Arrival.Timing first = arrival.first();
    Estimate day = first.day();
    String where = arrival.destinations().isEmpty() ? "" : " at any of the places";
    Value median =
        Value.unbounded(
            "median_day",
            "of the first arrival" + where + "; the interval is that of chance",
            day,
            "it is more likely never to arrive");
    draft.values.add(
        times.dayOf(day.value()).isEmpty()
            ? median
            : median.with("date", times.dayOf(day.value())).noting(times.dayOf(day.value())));
    draft.values.add(
        Value.share(
            "never",
            "chance that it never arrives"
                + (options.chance().isEmpty()
                    ? ", leaving out that it may die out by chance at the source"
                    : ""),
            first.never()));
    if (Double.isNaN(first.never())) {
      draft.values.add(
          Value.share("not_yet", "chance that it has not by day " + options.days(), first.later()));
    }
    String under = measures.any() ? "Under these measures, the" : "The";
    if (first.never() == 1) {
      draft.answer.add(
          under + " infection never arrives, since nobody who is infected gets through.");
    } else if (Double.isFinite(day.value())) {
      draft.answer.add(
          under
              + " first infected traveller has an even chance of arriving"
              + where
              + " by "
              + day(day.value())
              + "."
              + (Double.isFinite(day.upper())
                  ? " With a chance of "
                      + Words.percent(options.level())
                      + " that is between "
                      + day(day.lower())
                      + " and "
                      + day(day.upper())
                      + "."
                  : ""));
    }
    if (first.never() >= 1e-4 && first.never() < 1) {
      draft.answer.add(
          (Double.isFinite(day.value()) ? "It" : under + " infection")
              + " may never arrive: the chance of that is "
              + Words.chance(first.never())
              + ".");
    } else if (Double.isNaN(first.never()) && !Double.isFinite(day.upper())) {
      draft.answer.add(
          "With a chance of "
              + Words.percent(first.later())
              + " it has not arrived by day "
              + options.days()
              + ", when the run ends.");
    }
  }

  private void addDestinations() {
    List<Arrival.Destination> places = arrival.destinations();
    if (places.isEmpty()) {
      return;
    }
    List<Arrival.Destination> reached =
        places.stream()
            .filter(place -> Double.isFinite(place.timing().day().value()))
            .limit(MOST_DRAWN)
            .toList();
    draft.addMain(
        new Table(
                "destinations",
                "The places, the earliest first",
                List.of(
                    "rank", "place", "passengers", "median_day", "lower", "upper", "date", "never"),
                places.size(),
                index -> {
                  Arrival.Destination place = places.get(index);
                  Estimate day = place.timing().day();
                  return List.of(
                      1.0
                          + (double)
                              places.stream()
                                  .filter(other -> other.passengers() > place.passengers())
                                  .count(),
                      place.name(),
                      place.passengers(),
                      Estimates.cell(day.value()),
                      Estimates.cell(day.lower()),
                      Estimates.cell(day.upper()),
                      times.dayOf(day.value()),
                      place.timing().never());
                },
                true)
            .asListing());
    if (!reached.isEmpty()) {
      draft.answer.add(
          "It is expected first in "
              + Words.list(
                  reached.stream()
                      .limit(3)
                      .map(place -> place.name() + " on " + day(place.timing().day().value()))
                      .toList())
              + ".");
      draft.charts.add(
          new Chart(
              "destinations",
              "Arrival day by place",
              "Medians, with "
                  + Words.percent(options.level())
                  + " intervals."
                  + (reached.size() < places.size() ? " The table has every place." : ""),
              new Chart.Axis("Day", Chart.Scale.FROM_ZERO),
              Chart.Axis.of(""),
              List.of(
                  new Chart.Ranges(
                      "arrival",
                      0,
                      reached.stream().map(Arrival.Destination::name).toList(),
                      reached.stream()
                          .map(place -> Estimates.finite(place.timing().day()))
                          .toList()))));
    }
  }

  private void addCourse() {
    List<Arrival.Day> days = arrival.course();
    draft.tables.add(
        new Table(
            "arrival",
            "The chance of an arrival by each day",
            List.of("day", "date", "probability", "cumulative", "simulated", "baseline"),
            days.size(),
            index -> {
              Arrival.Day day = days.get(index);
              return List.of(
                  day.day(),
                  times.dayOf(day.day()),
                  day.chance() - days.get(Math.max(0, index - 1)).chance(),
                  day.chance(),
                  day.simulated(),
                  day.baseline());
            },
            false));
    double[] x = days.stream().mapToDouble(day -> times.position(day.day())).toArray();
    int[] marked = Chart.thinned(x.length, 45);
    List<Chart.Layer> layers =
        new ArrayList<>(
            List.of(
                new Chart.Line(
                    measures.any() ? "with the measures" : "calculated",
                    0,
                    x,
                    days.stream().mapToDouble(Arrival.Day::chance).toArray()),
                new Chart.Points(
                    "simulated",
                    IntStream.of(marked).mapToDouble(i -> x[i]).toArray(),
                    IntStream.of(marked).mapToDouble(i -> days.get(i).simulated()).toArray())));
    if (measures.any()) {
      layers.add(
          new Chart.Line(
              "with none", 1, x, days.stream().mapToDouble(Arrival.Day::baseline).toArray()));
    }
    draft.charts.add(
        0,
        new Chart(
            "arrival",
            "Chance that it has arrived",
            "The points are a simulation of the travellers, and should lie on their line.",
            times.axis(),
            new Chart.Axis("Chance", Chart.Scale.FROM_ZERO),
            layers));
  }
}
