package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Value;
import org.kansen.estimate.curve.Delay;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** What a report shows of a fitted delay. */
final class DelayParts {
  private DelayParts() {}

  static void add(Draft draft, Delay delay) {
    Value mean =
        new Value("delay.mean", "days from " + delay.from() + " to " + delay.to(), delay.mean());
    Value longest =
        new Value("delay.p95", "the days within which 95% of delays end", delay.percentile95());
    List<Delay.Candidate> fits = delay.fits();
    String spelling =
        fits.isEmpty()
            ? ""
            : Words.spelling(fits.get(0).family())
                + "(mean="
                + Words.exact(Words.rounded(delay.mean().value(), 3))
                + ", sd="
                + Words.exact(Words.rounded(delay.sd().value(), 3))
                + ")";
    Collections.addAll(
        draft.values,
        fits.isEmpty() ? mean : mean.with("distribution", spelling),
        new Value("delay.sd", "its standard deviation", delay.sd()),
        new Value("delay.median", "its median", delay.median()),
        longest,
        new Value(
            "delay.cases",
            "delays that ended"
                + (delay.waiting() > 0
                    ? "; " + Words.number(delay.waiting()) + " more had not"
                    : ""),
            Estimate.of(delay.ended())));
    boolean brief =
        !delay.histogram().isEmpty()
            && delay.histogram().get(0).to() - delay.histogram().get(0).from() < 1
            && delay.histogram().get(delay.histogram().size() - 1).to() < 5;
    double unit = brief ? 24 : 1;
    String units = brief ? "hours" : "days";
    if (fits.isEmpty()) {
      draft.answer.add("The delay cannot be estimated.");
    } else {
      Value shown = new Value("", "", delay.mean().times(unit));
      draft.answer.add(
          "The delay from "
              + delay.from()
              + " to "
              + delay.to()
              + " has a mean of "
              + draft.phrase(shown).replaceFirst("^\\S+", "$0 " + units)
              + ", and 95% end within "
              + Words.number(unit * delay.percentile95().value(), 3)
              + " "
              + units
              + ".");
      draft.context.add(
          "In days, the delay is \"" + spelling + "\", as --delay and --generation spell it.");
      draft.tables.add(
          new Sheet<>(fits)
              .text("distribution", fit -> Words.spelling(fit.family()))
              .number("mean", Delay.Candidate::mean)
              .number("sd", Delay.Candidate::sd)
              .number("log_likelihood", Delay.Candidate::logLikelihood)
              .number("AIC", Delay.Candidate::aic)
              .table(
                  "distributions",
                  "Which distribution fits the delay; a lower AIC is better, and the first is used",
                  true));
      draft.method.add(
          "The delay is fitted by maximum likelihood, with each date standing for its whole day,"
              + " hour or minute, and the first event equally likely at any time in its window"
              + " (Reich and others 2009). Intervals are from the profile likelihood of the one"
              + " distribution.");
    }
    if (!delay.histogram().isEmpty()) {
      addHistogram(draft, delay, unit, units);
    }
  }

  private static void addHistogram(Draft draft, Delay delay, double unit, String units) {
    List<Delay.Bin> bins = delay.histogram();
    draft.tables.add(
        new Sheet<>(bins)
            .number("from", bin -> Math.max(0, bin.from()))
            .number("to", Delay.Bin::to)
            .number("cases", Delay.Bin::people)
            .table("delay", "The delays as seen, in days", false));
    Function<ToDoubleFunction<Delay.Bin>, double[]> each =
        part -> bins.stream().mapToDouble(part).toArray();
    List<Chart.Layer> layers =
        new ArrayList<>(
            List.of(
                new Chart.Columns(
                    "seen",
                    0,
                    each.apply(bin -> unit * bin.from()),
                    each.apply(bin -> unit * bin.to()),
                    each.apply(Delay.Bin::people))));
    delay
        .fits()
        .forEach(
            fit ->
                layers.add(
                    new Chart.Line(
                        Words.spelling(fit.family()),
                        layers.size(),
                        each.apply(bin -> unit * (bin.from() + bin.to()) / 2),
                        fit.expected().stream().mapToDouble(people -> people).toArray())));
    draft.charts.add(
        new Chart(
            "delay",
            "The delay",
            "Bars are the delays that ended, from the middles of their dates. A fit that allows for"
                + " those yet to end lies to their right.",
            Chart.Axis.of(Words.capitalised(units)),
            new Chart.Axis("Cases", Chart.Scale.FROM_ZERO),
            layers));
  }
}
