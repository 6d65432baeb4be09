package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Value;
import org.kansen.data.internal.AgeBand;
import org.kansen.estimate.sero.SeroOptions;
import org.kansen.estimate.sero.Serosurvey;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** Describes a serosurvey. */
public final class SeroReport {
  private SeroReport() {}

  /** The report of {@code sero}. */
  public static Report of(Serosurvey survey, SeroOptions options) {
    Draft draft = new Draft("How many have been infected, and how fast?", options.level());
    boolean corrected = options.sensitivity().isPresent() || options.specificity().isPresent();
    draft.method.addAll(survey.notes());
    survey.all().ifPresent(all -> addPrevalence(draft, all, corrected));
    survey
        .force()
        .ifPresentOrElse(
            force -> addForce(draft, force),
            () ->
                draft.values.add(
                    new Value(
                        "force_of_infection",
                        "needs results that rise with age",
                        Estimate.of(Double.NaN))));
    if (!survey.groups().isEmpty()) {
      draft.addMain(
          new Sheet<>(survey.groups())
              .text("age_group", Serosurvey.Group::label)
              .number("positive", group -> group.prevalence().positive())
              .number("tested", group -> group.prevalence().tested())
              .main("prevalence", group -> group.prevalence().corrected())
              .table(
                  "groups",
                  "Prevalence by age" + (corrected ? ", allowing for the test's errors" : ""),
                  true)
              .asListing());
    }
    if (survey.force().isEmpty() && survey.all().isPresent()) {
      List<Serosurvey.Group> groups =
          survey.groups().isEmpty()
              ? List.of(new Serosurvey.Group("all", survey.all().get()))
              : survey.groups();
      draft.charts.add(
          new Chart(
              "prevalence",
              "Prevalence",
              "Lines are intervals.",
              new Chart.Axis("Positive (%)", Chart.Scale.FROM_ZERO),
              Chart.Axis.of(""),
              List.of(
                  new Chart.Ranges(
                      "prevalence",
                      0,
                      groups.stream().map(Serosurvey.Group::label).toList(),
                      groups.stream()
                          .map(group -> group.prevalence().corrected().times(100))
                          .toList()))));
    }
    if (!survey.titres().isEmpty()) {
      addTitres(draft, survey);
    }
    return draft.finish("sero", survey.warnings());
  }

  private static void addPrevalence(Draft draft, Serosurvey.Prevalence all, boolean corrected) {
    Value prevalence =
        new Value(
                "prevalence",
                "among those tested"
                    + (corrected ? ", allowing for the test's errors" : ", if the test never errs"),
                all.corrected())
            .as(Value.Style.SHARE);
    Value apparent =
        new Value("prevalence.apparent", "the share who tested positive", all.apparent())
            .as(Value.Style.SHARE);
    draft.values.addAll(corrected ? List.of(prevalence, apparent) : List.of(prevalence));
    draft.values.add(new Value("tested", "people with a result", Estimate.of(all.tested())));
    draft.answer.add(
        Words.number(all.positive())
            + " of "
            + Words.number(all.tested())
            + " people tested positive, which is "
            + (corrected
                ? apparent.text() + ". Allowing for the test's errors, the prevalence is "
                : "")
            + draft.phrase(prevalence)
            + ".");
    draft.method.add(
        corrected
            ? "Prevalence is corrected as by Rogan and Gladen (1978). Its interval joins the exact"
                + " ones of the survey and of any known samples (Zou and Donner 2008)."
            : "Prevalence has an exact interval (Clopper and Pearson 1934).");
    draft.context.add(
        "Prevalence is that of the people tested, who are taken as a simple random sample."
            + (corrected
                ? ""
                : " Where it is low, false positives matter: give --sensitivity and"
                    + " --specificity."));
  }

  private static void addForce(Draft draft, Serosurvey.Force force) {
    Value rate =
        new Value(
                "force_of_infection",
                "infections of a susceptible person a year, if the same at all ages",
                force.constant())
            .widenedTo(force.widened());
    Function<Estimate, Estimate> reciprocal =
        own -> new Estimate(1 / own.value(), 1 / own.upper(), 1 / own.lower());
    Value r0 =
        new Value("R0", "the reciprocal of the susceptible share", force.r0())
            .widenedTo(force.r0Widened());
    Value byAge = new Value("R0.by_age", "the same, with the force of each age", force.r0ByAge());
    Collections.addAll(
        draft.values,
        rate,
        new Value(
                "susceptible",
                "the share of the whole population that it leaves",
                force.susceptible())
            .as(Value.Style.SHARE)
            .widenedTo(force.r0Widened().map(reciprocal)),
        r0,
        byAge);
    draft.answer.add(
        "The force of infection is "
            + draft.phrase(rate).replaceFirst("^[0-9]\\S*", "$0 a year")
            + (force.r0().isKnown() ? ", which makes R0 " + draft.phrase(r0) : "")
            + "."
            + (force.r0().isKnown()
                    && force.r0ByAge().isKnown()
                    && !r0.cautious().holds(force.r0ByAge().value())
                ? " With a force that differs by age, R0 is " + draft.phrase(byAge) + "."
                : ""));
    draft.context.add(
        "The force of infection and R0 hold only for an infection that has long been steady, with"
            + " lifelong antibodies and no vaccine. R0 also takes all ages to mix evenly; where"
            + " children mix most, it is lower.");
    addAges(draft, force);
  }

  private static void addAges(Draft draft, Serosurvey.Force force) {
    List<Serosurvey.Span> spans = force.byAge();
    Function<Serosurvey.Span, String> label = span -> new AgeBand(span.from(), span.to()).label();
    draft.addMainIfProminent(
        new Sheet<>(spans)
            .text("age_group", label)
            .main("force_of_infection", Serosurvey.Span::rate)
            .table(
                "force",
                "The yearly force of infection by age; an empty cell has no limit",
                spans.size() > 1));
    double[] ages = force.curve().stream().mapToDouble(Serosurvey.Expected::age).toArray();
    List<Chart.Layer> layers =
        new ArrayList<>(
            List.of(
                new Chart.Line(
                    "one force",
                    0,
                    ages,
                    force.curve().stream()
                        .mapToDouble(point -> 100 * point.constant())
                        .toArray())));
    if (spans.size() > 1) {
      layers.add(
          new Chart.Line(
              "force by age",
              1,
              ages,
              force.curve().stream().mapToDouble(point -> 100 * point.byAge()).toArray()));
    }
    layers.add(
        new Chart.Points(
            "data",
            force.seen().stream().mapToDouble(Serosurvey.Seen::age).toArray(),
            force.seen().stream().mapToDouble(seen -> 100 * seen.share()).toArray()));
    draft.charts.add(
        new Chart(
            "prevalence",
            "Positive tests by age",
            "Each point is a year or a band of age. Those of few people scatter widely.",
            Chart.Axis.of("Age (years)"),
            new Chart.Axis("Tested positive (%)", Chart.Scale.FROM_ZERO),
            layers));
    List<Serosurvey.Span> bounded = spans.stream().filter(span -> span.rate().isKnown()).toList();
    if (spans.size() > 1 && !bounded.isEmpty()) {
      draft.charts.add(
          new Chart(
              "force",
              "The force of infection by age",
              "Lines are intervals. Few adults are still susceptible, so their rates are poorly"
                  + " known"
                  + (bounded.size() < spans.size()
                      ? "; those with no upper limit are not drawn."
                      : "."),
              new Chart.Axis("Infections of a susceptible person a year", Chart.Scale.FROM_ZERO),
              Chart.Axis.of(""),
              List.of(
                  new Chart.Ranges(
                      "force",
                      0,
                      bounded.stream().map(label).toList(),
                      bounded.stream().map(Serosurvey.Span::rate).toList()))));
    }
    draft.method.add(
        "The force of infection is that of the catalytic model (Muench 1959), by maximum"
            + " likelihood, with profile intervals. At a steady state each case infects one other,"
            + " so R0 is 1 over the susceptible share (Anderson and May 1991).");
  }

  private static void addTitres(Draft draft, Serosurvey survey) {
    Value mean =
        new Value(
            "mean_titre",
            "the geometric mean, with one below the limit taken as half of it",
            survey.meanTitre());
    draft.values.add(mean);
    draft.answer.add("The geometric mean titre is " + draft.phrase(mean) + ".");
    List<Serosurvey.Titre> titres = survey.titres();
    draft.addMain(
        new Sheet<>(titres)
            .text("titre", Serosurvey.Titre::label)
            .number("people", Serosurvey.Titre::people)
            .estimate("share", Serosurvey.Titre::share)
            .estimate("at_least", Serosurvey.Titre::atLeast)
            .table("titres", "The titres", true));
    draft.charts.add(
        new Chart(
            "titres",
            "The distribution of titres",
            "Lines are exact intervals. Two humps part those who have been infected from those who"
                + " have not.",
            new Chart.Axis("People (%)", Chart.Scale.FROM_ZERO),
            Chart.Axis.of(""),
            List.of(
                new Chart.Ranges(
                    "people",
                    0,
                    titres.stream().map(Serosurvey.Titre::label).toList(),
                    titres.stream().map(titre -> titre.share().times(100)).toList()))));
  }
}
