package org.kansen.app.describe;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.estimate.trace.Trace;
import org.kansen.estimate.trace.TraceOptions;
import org.kansen.math.Estimate;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Words;

/** Describes what comes of an imported infection. */
public final class TraceReport {
  private final Trace trace;
  private final TraceOptions options;
  private final Draft draft;

  private TraceReport(Trace trace, TraceOptions options) {
    this.trace = trace;
    this.options = options;
    draft = new Draft("An imported infection under contact tracing", options.level());
  }

  /** The report of {@code trace}. */
  public static Report of(Trace trace, TraceOptions options) {
    TraceReport report = new TraceReport(trace, options);
    Draft draft = report.draft;
    report.addSize();
    trace.ending().ifPresent(report::addEnding);
    report.addControl();
    TraceParts.addSetting(draft, trace.setting(), options);
    TraceCharts.add(draft, trace, options);
    report.addTables();
    draft.method.add(
        (trace.runs() > 0
                ? "The sizes are those of " + Words.count(trace.runs(), "simulated outbreak") + "."
                : "The sizes are those of the branching process with the same means, from its"
                    + " generating function (Harris 1963; Abate and Whitt 1992).")
            + " A case infects a Poisson number"
            + (Double.isFinite(options.dispersion())
                ? ", in proportion to its own gamma-distributed infectiousness (Lloyd-Smith and"
                    + " others 2005)"
                : "")
            + ". Intervals hold "
            + Words.percent(options.level())
            + " of outbreaks, and take the inputs as certain"
            + (trace.setting().r0().hasInterval() ? ", but for R0." : "."));
    return draft.finish("trace", trace.warnings());
  }

  private String range(Estimate range) {
    DoubleFunction<String> end =
        cases ->
            Double.isFinite(cases)
                ? Words.number(Words.rounded(cases, 4))
                : Double.isFinite(options.days()) ? "over 1e15" : "no limit";
    return Words.percent(options.level())
        + " of outbreaks: "
        + end.apply(range.lower())
        + (range.lower() == range.upper() ? "" : " to " + end.apply(range.upper()));
  }

  private void addSize() {
    String when = TraceParts.when(options);
    Estimate infected = trace.infected();
    draft.values.add(
        Value.unbounded(
                "infected",
                "mean number infected " + when + "; the interval is of single outbreaks",
                infected,
                "they can be of any size")
            .as(Value.Style.MEAN));
    if (trace.meanByRecursion() != infected.value()) {
      draft.values.add(
          new Value(
              "infected.recursion",
              "the same by the recursion",
              Estimate.of(trace.meanByRecursion())));
    }
    if (!Double.isNaN(trace.patients())) {
      draft.values.add(
          Value.unbounded(
              "patients",
              "the same, less those who are free and not yet infectious",
              Estimate.of(trace.patients()),
              "likewise"));
    }
    draft.values.add(Value.share("no_cases", "chance that nobody is infected", trace.noCases()));
    draft.values.add(
        Value.share("no_cases.untraced", "the same with no tracing", trace.noCasesUntraced()));
    draft.values.add(
        new Value(
            "R.traced",
            "mean number that a case infects once tracing has begun",
            Estimate.of(trace.tracedR())));
    draft.answer.add(
        "With R0 "
            + options.r0()
            + " and "
            + (options.tracing() == 0
                ? "no tracing"
                : Words.percent(options.tracing())
                    + " of cases traced each day from day "
                    + options.responseDay())
            + ", "
            + (Double.isFinite(infected.value())
                ? (Draft.has(trace.warnings(), Code.UNDEFINED_OUTPUT) ? "at least " : "")
                    + Words.number(Words.rounded(infected.value(), 3))
                    + " people are infected "
                    + when
                    + " on average"
                : "the mean number infected " + when + " has no limit")
            + " ("
            + range(infected)
            + ").");
    draft.answer.add(
        "The chance of no case at all is "
            + Words.chance(trace.noCases())
            + (options.tracing() == 0 || trace.noCases() < 1e-4 || trace.noCasesUntraced() == 1
                ? "."
                : trace.noCases() - trace.noCasesUntraced() < 1e-9
                    ? ", and that is luck alone: tracing begins too late to change it."
                    : ", against " + Words.chance(trace.noCasesUntraced()) + " with no tracing."));
  }

  private void addEnding(Trace.Ending ending) {
    boolean bounded = Double.isFinite(options.population());
    draft.values.add(
        Value.share(
            "uncontrolled",
            bounded
                ? "chance that it reaches a tenth of the population"
                : "chance that it never ends",
            ending.uncontrolled()));
    if (!bounded || ending.size() < 0.01 * options.population()) {
      draft.values.add(
          Value.unbounded(
              "final_size",
              "mean number infected when it has ended",
              Estimate.of(ending.size()),
              ending.uncontrolled() > 0 ? "it may never end" : "R can be 1, so any size may come"));
    }
    if (ending.lastDay().isKnown()) {
      draft.values.add(
          Value.unbounded(
                  "last_day",
                  "median day of the last infection; 0 if there is none",
                  ending.lastDay(),
                  "it is not over in ten years")
              .as(Value.Style.MEAN));
    }
    if (ending.uncontrolled() > 0) {
      draft.answer.add(
          "With a chance of "
              + Words.chance(ending.uncontrolled())
              + ", the outbreak "
              + (bounded ? "reaches a tenth of the population." : "never ends by itself."));
    } else {
      draft.context.add(
          "Every outbreak ends, since a case infects "
              + (trace.setting().r0().hasInterval()
                  ? "at most one"
                  : Words.number(trace.tracedR(), 3))
              + " on average"
              + (options.tracing() > 0 ? " once tracing has begun." : "."));
    }
  }

  private void addControl() {
    Trace.Control control = trace.control();
    String size = Words.number(options.atLeast()) + " or more cases " + TraceParts.when(options);
    String risk = Words.percent(options.risk());
    draft.values.add(
        Value.share("risk", "chance of " + size, control.chance())
            .with("at_least", options.atLeast()));
    if (trace.setting().r0().hasInterval()) {
      draft.values.add(
          Value.share(
              "mean_reaches", "chance that R0 makes the mean so many", control.meanReaches()));
    }
    Value least =
        Value.share(
            "least_tracing",
            "that keeps it within " + risk + ", from day " + options.responseDay(),
            control.leastTracing());
    draft.values.add(least.estimate().isKnown() ? least : least.noting("none is enough"));
    Value latest =
        Value.unbounded(
            "latest_response_day",
            "that does so at this tracing",
            Estimate.of(control.latestResponse()),
            "no response is needed");
    draft.values.add(
        Double.isNaN(control.latestResponse())
            ? latest.noting(options.tracing() == 0 ? "it needs --tracing" : "none is early enough")
            : latest);
    String chance = "The chance of " + size + " is " + Words.chance(control.chance());
    if (control.leastTracing() == 0) {
      draft.answer.add(chance + ", and is within " + risk + " even with no tracing.");
      return;
    }
    // Rounded up, so that the figure in words is enough.
    draft.answer.add(
        chance
            + ". "
            + (Double.isNaN(control.leastTracing())
                ? "Even complete tracing from day "
                    + options.responseDay()
                    + " cannot keep it within "
                    + risk
                : "To keep it within "
                    + risk
                    + ", it is enough to trace "
                    + Words.percent(Math.ceil(1000 * control.leastTracing()) / 1000)
                    + " a day from day "
                    + options.responseDay())
            + (options.tracing() == 0
                ? "."
                : Double.isFinite(control.latestResponse())
                    ? "; at "
                        + Words.percent(options.tracing())
                        + ", the response must begin by day "
                        + Words.number(control.latestResponse())
                        + "."
                    : Double.isNaN(control.latestResponse())
                        ? "; at "
                            + Words.percent(options.tracing())
                            + ", no response is early enough."
                        : "."));
  }

  private void addTables() {
    draft.tables.add(
        Table.of(
            "sizes",
            "The distribution of the number infected",
            List.of("cases", "up_to", "probability", "at_least"),
            trace.sizes().stream()
                .map(
                    row ->
                        List.<Object>of(
                            row.cases(), Estimates.cell(row.upTo()), row.chance(), row.atLeast()))
                .toList(),
            false));
    draft.tables.add(
        Table.of(
            "course",
            "The means on each day",
            List.of("day", "infected", "patients", "free"),
            trace.course().stream()
                .map(
                    day ->
                        DoubleStream.of(day.day(), day.infected(), day.patients(), day.free())
                            .<Object>mapToObj(Estimates::cell)
                            .toList())
                .toList(),
            false));
    boolean uncertain = trace.setting().r0().hasInterval();
    draft.tables.add(
        Table.of(
            "tracing",
            "The results at each level of tracing",
            Stream.of(
                    Stream.of("tracing", "infected"),
                    Trace.COUNTS.stream().map(cases -> "at_least." + cases),
                    Trace.COUNTS.stream()
                        .filter(any -> uncertain)
                        .map(cases -> "mean_reaches." + cases))
                .flatMap(part -> part)
                .toList(),
            trace.byTracing().stream()
                .map(
                    point ->
                        Stream.of(
                                List.of(point.tracing(), Estimates.cell(point.infected())),
                                point.atLeast(),
                                uncertain ? point.meanReaches() : List.<Double>of())
                            .<Object>flatMap(List::stream)
                            .toList())
                .toList(),
            false));
  }
}
