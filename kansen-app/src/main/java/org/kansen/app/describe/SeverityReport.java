package org.kansen.app.describe;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Value;
import org.kansen.estimate.severity.Severity;
import org.kansen.estimate.severity.SeverityOptions;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** Describes the share of cases who die. */
public final class SeverityReport {
  private static final int MOST_DRAWN = 50;

  private SeverityReport() {}

  /** The report of {@code severity}. */
  public static Report of(Severity severity, SeverityOptions options) {
    Draft draft = new Draft("What share of cases die?", options.level());
    Severity.Fatality all = severity.all();
    boolean corrected = !severity.delay().isEmpty();
    Value cfr =
        new Value(
                "cfr",
                "case fatality ratio"
                    + (corrected ? ", allowing for the delay to death" : ": deaths over cases"),
                all.cfr())
            .as(Value.Style.SHARE);
    Value naive = new Value("cfr.naive", "deaths over cases", all.naive()).as(Value.Style.SHARE);
    draft.values.add(cfr);
    draft.answer.add(
        Words.number(all.deaths())
            + " of "
            + Words.count(all.cases(), "case")
            + " "
            + (all.deaths() == 1 ? "has" : "have")
            + " died, which is "
            + (corrected ? naive.text() : draft.phrase(naive))
            + ".");
    if (corrected) {
      draft.values.add(naive);
      draft.values.add(
          new Value(
              "outcomes", "cases whose death would have come by now", Estimate.of(all.followed())));
      draft.answer.add(
          all.deaths() > all.followed()
              ? "That is more than this delay allows, so the corrected ratio is held at 100% and is"
                  + " not to be relied on."
              : "Allowing for those who have yet to die, the case fatality ratio is "
                  + draft.phrase(cfr)
                  + ".");
    }
    severity
        .resolved()
        .ifPresent(
            share ->
                draft.values.add(
                    new Value(
                            "cfr.resolved",
                            "deaths over deaths and recoveries; too high if deaths come sooner",
                            share)
                        .as(Value.Style.SHARE)));
    Collections.addAll(
        draft.values,
        new Value("deaths", "", Estimate.of(all.deaths())),
        new Value("cases", "", Estimate.of(all.cases())));
    if (!severity.groups().isEmpty()) {
      addGroups(draft, severity, corrected);
    }
    if (severity.course().size() > 1) {
      addCourse(draft, severity, corrected);
    }
    draft.context.add(
        "This is the risk among cases that were found. Where mild ones are missed, the risk of an"
            + " infection is lower."
            + (corrected
                ? " The interval takes the delay as known."
                : " While an outbreak goes on, some of these cases will yet die; with dates,"
                    + " --delay allows for that."));
    draft.method.addAll(severity.notes());
    draft.method.add(
        "Intervals are exact (Clopper and Pearson 1934)."
            + (corrected
                ? " The delay to death is "
                    + severity.delay()
                    + ". The correction is that of Nishiura and others (2009), and its interval is"
                    + " the uncorrected one scaled up alike."
                : ""));
    Curves.addDoubt(draft, severity.warnings());
    return draft.finish("severity", severity.warnings());
  }

  private static <T> Sheet<T> columns(
      Sheet<T> sheet, Function<T, Severity.Fatality> fatality, boolean corrected) {
    return sheet
        .number("deaths", thing -> fatality.apply(thing).deaths())
        .number("cases", thing -> fatality.apply(thing).cases())
        .main("cfr", fatality.andThen(Severity.Fatality::cfr))
        .when(
            corrected,
            own ->
                own.number("naive", thing -> fatality.apply(thing).naive().value())
                    .number("outcomes", thing -> fatality.apply(thing).followed()));
  }

  private static void addGroups(Draft draft, Severity severity, boolean corrected) {
    List<Severity.Group> groups = severity.groups();
    // By the lower limit, so that one death of one case is not the headline.
    groups.stream()
        .filter(group -> group.fatality().cfr().lower() > severity.all().cfr().value())
        .max(Comparator.comparingDouble(group -> group.fatality().cfr().lower()))
        .ifPresent(
            group ->
                draft.answer.add(
                    "It is most clearly raised for "
                        + Words.quote(group.label())
                        + ", at "
                        + draft.phrase(
                            new Value("", "", group.fatality().cfr()).as(Value.Style.SHARE))
                        + "."));
    draft.addMain(
        columns(
                new Sheet<>(groups).text(severity.by(), Severity.Group::label),
                Severity.Group::fatality,
                corrected)
            .table("groups", "Each group", true)
            .asListing());
    List<Severity.Group> drawn =
        groups.stream()
            .sorted(
                Comparator.comparingDouble(
                    group -> groups.size() > MOST_DRAWN ? -group.fatality().cases() : 0))
            .limit(MOST_DRAWN)
            .toList();
    draft.charts.add(
        new Chart(
            "groups",
            "Case fatality by " + severity.by(),
            "Lines are intervals."
                + (drawn.size() < groups.size()
                    ? " These are the groups with the most cases."
                    : ""),
            new Chart.Axis("Cases who die (%)", Chart.Scale.FROM_ZERO),
            Chart.Axis.of(""),
            List.of(
                new Chart.Ranges(
                    "cfr",
                    0,
                    drawn.stream().map(Severity.Group::label).toList(),
                    drawn.stream().map(group -> group.fatality().cfr().times(100)).toList()))));
  }

  private static void addCourse(Draft draft, Severity severity, boolean corrected) {
    draft.tables.add(
        columns(
                new Sheet<>(severity.course()).time(severity.clock(), Severity.Point::time),
                Severity.Point::fatality,
                corrected)
            .table("course", "The ratio as it stood on each date", false));
    // The first dates' intervals reach 100%, and would flatten all the rest.
    double widest = 3 * severity.all().cfr().upper();
    List<Severity.Point> drawn =
        severity.course().stream()
            .dropWhile(
                point ->
                    !(point.fatality().cfr().upper() <= widest && point.fatality().cfr().isKnown()))
            .toList();
    if (drawn.size() > 1) {
      Map<String, List<Estimate>> curves = new LinkedHashMap<>();
      if (corrected) {
        curves.put(
            "allowing for the delay",
            drawn.stream().map(point -> point.fatality().cfr().times(100)).toList());
      }
      curves.put(
          "deaths over cases",
          drawn.stream()
              .map(
                  point ->
                      (corrected
                              ? Estimate.of(point.fatality().naive().value())
                              : point.fatality().naive())
                          .times(100))
              .toList());
      draft.charts.add(
          new Chart(
              "course",
              "The ratio as it stood on each date",
              "Each point uses all cases and deaths up to its date. The earliest, which say little,"
                  + " are left out."
                  + (corrected
                      ? " If the delay is right and testing is steady, the corrected line is level."
                      : ""),
              Curves.axis(severity.clock(), "Date"),
              new Chart.Axis("Cases who die (%)", Chart.Scale.FROM_ZERO),
              Estimates.curves(
                  drawn.stream().mapToDouble(Severity.Point::time).toArray(), curves)));
    }
  }
}
