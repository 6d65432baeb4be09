package org.kansen.app.describe;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Value;
import org.kansen.data.Series;
import org.kansen.data.internal.TimeScale;
import org.kansen.estimate.severity.Detection;
import org.kansen.estimate.severity.DetectionOptions;
import org.kansen.math.Estimate;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Words;

/** Describes the infections that deaths imply. */
public final class DetectionReport {
  private DetectionReport() {}

  /** The report of {@code detection}. */
  public static Report of(Detection detection, DetectionOptions options) {
    Draft draft = new Draft("How many infections were missed?", options.level());
    addAnswer(draft, detection, options);
    draft.context.add(
        "This is a rough guide. It takes every death as counted, every age as infected alike, each"
            + " death as coming "
            + Words.count(options.lag(), "day")
            + " after its case, and the fatality ratio as true here and now. The intervals carry"
            + " only the chance in the deaths"
            + (detection.ifr().hasInterval() ? " and the ratio's own limits." : "."));
    if (!detection.ages().isEmpty()) {
      draft.addMain(
          new Sheet<>(detection.ages())
              .text("age_group", Detection.AgeGroup::label)
              .number("population_share", Detection.AgeGroup::share)
              .main("ifr", Detection.AgeGroup::ifr)
              .table("groups", "The fatality ratio by age", true)
              .asListing());
    }
    addCourse(draft, detection);
    draft.method.addAll(detection.notes());
    draft.method.add(
        "The method is that of Bommer and Vollmer (2020). The deaths' exact Poisson limits and the"
            + " ratio's limits are joined on the scale of logs (Zou and Donner 2008), with all ages"
            + " taken to err together.");
    Curves.addDoubt(draft, detection.warnings());
    return draft.finish("detection", detection.warnings());
  }

  private static void addAnswer(Draft draft, Detection detection, DetectionOptions options) {
    Detection.Point last = detection.latest();
    String now = TimeScale.describe(detection.clock(), last.time());
    String then =
        TimeScale.describe(
            detection.clock(),
            last.time() - options.lag() / (detection.clock() == Series.Clock.WEEKS ? 7 : 1));
    Value ifr =
        new Value(
                "ifr",
                "infection fatality ratio"
                    + (detection.ages().isEmpty()
                        ? ", as given"
                        : ", weighted by the population's ages"),
                detection.ifr())
            .as(Value.Style.SHARE);
    Value rate =
        new Value(
                "detection_rate",
                "the share of infections that was confirmed, by " + then,
                last.rate())
            .as(Value.Style.SHARE);
    Value infections =
        new Value("infections", "by " + now + ", if that share still held", last.infections())
            .as(Value.Style.COUNT);
    Value earlier =
        new Value(
                "infections.earlier", "by " + then + ", from the deaths", last.infectionsEarlier())
            .as(Value.Style.COUNT);
    Collections.addAll(draft.values, ifr, rate, infections, earlier);
    if (!Double.isNaN(detection.population())) {
      draft.values.add(
          new Value(
                  "prevalence",
                  "the share of people who had been infected by " + now,
                  last.prevalence())
              .as(Value.Style.SHARE));
    }
    Collections.addAll(
        draft.values,
        new Value("deaths", "by " + now, Estimate.of(last.deaths())),
        new Value("confirmed", "by " + now, Estimate.of(last.confirmed())),
        new Value("confirmed.earlier", "by " + then, Estimate.of(last.confirmedEarlier())));
    boolean implausible = Draft.has(detection.warnings(), Code.IMPLAUSIBLE);
    if (implausible) {
      draft.answer.add(
          "The result is "
              + (last.rate().isKnown() ? "implausible" : "impossible")
              + ", so some assumption does not hold here.");
    }
    draft.answer.add(
        "At a fatality ratio of "
            + Words.percent(detection.ifr().value())
            + ", "
            + Words.count(last.deaths(), "death")
            + " by "
            + now
            + " "
            + (last.deaths() == 1 ? "means " : "mean ")
            + (last.deaths() > 0
                ? earlier.text()
                : "at most " + Words.number(Math.ceil(last.infectionsEarlier().upper())))
            + " infections by "
            + then
            + ", when "
            + Words.number(Math.rint(last.confirmedEarlier()))
            + " had been confirmed.");
    if (last.rate().isKnown()) {
      draft.answer.add(
          "That is "
              + draft.phrase(rate)
              + ", so the "
              + Words.number(last.confirmed())
              + " confirmed by "
              + now
              + " stand for "
              + draft.phrase(infections)
              + ".");
    }
  }

  private static void addCourse(Draft draft, Detection detection) {
    draft.tables.add(
        new Sheet<>(detection.course())
            .time(detection.clock(), Detection.Point::time)
            .number("deaths", Detection.Point::deaths)
            .number("confirmed", Detection.Point::confirmed)
            .estimate("detection_rate", Detection.Point::rate)
            .estimate("infections", Detection.Point::infections)
            .table("course", "The result as it stood on each date", false));
    List<Detection.Point> drawn =
        detection.course().stream().dropWhile(point -> !point.rate().isKnown()).toList();
    if (drawn.size() > 1) {
      double[] times = drawn.stream().mapToDouble(Detection.Point::time).toArray();
      Chart.Axis axis = Curves.axis(detection.clock(), "Date");
      Map<String, List<Estimate>> totals = new LinkedHashMap<>();
      totals.put("infections", drawn.stream().map(Detection.Point::infections).toList());
      totals.put("confirmed", drawn.stream().map(point -> Estimate.of(point.confirmed())).toList());
      draft.charts.add(
          new Chart(
              "infections",
              "Infections and confirmed cases",
              "Both are totals, on a logarithmic scale, as they would have been estimated on each"
                  + " date.",
              axis,
              new Chart.Axis("People", Chart.Scale.LOG),
              Estimates.curves(times, totals)));
      draft.charts.add(
          new Chart(
              "rate",
              "The detection rate",
              "It is dated by the deaths. A gap is a date on which it would be impossible.",
              axis,
              new Chart.Axis("Infections confirmed (%)", Chart.Scale.FROM_ZERO),
              Estimates.curves(
                  times,
                  Map.of(
                      "detection rate",
                      drawn.stream().map(point -> point.rate().times(100)).toList()))));
    }
  }
}
