package org.kansen.estimate.reproduction.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.data.Incidence;
import org.kansen.engine.internal.Recipe;
import org.kansen.engine.internal.Workers;
import org.kansen.estimate.reproduction.Convention;
import org.kansen.estimate.reproduction.GenerationTime;
import org.kansen.estimate.reproduction.ReproductionOptions;
import org.kansen.estimate.reproduction.Rt;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Problems;
import org.kansen.problem.internal.Words;

/** Estimates Rt for each of the data's curves, and says what should temper trust in it. */
public final class RtEstimator {
  /** With more cases than this, Poisson noise is likely to be the lesser part of the scatter. */
  private static final int MANY_CASES = 200;

  private record Done(Rt.Course course, List<Problem> warnings) {}

  /** The curves, for a cluster. */
  private record Curves(Incidence data, Generation generation, ReproductionOptions options)
      implements Recipe<Done> {
    @Override
    public IntFunction<Done> prepare() {
      return new RtEstimator(data, Setting.of(generation, options))::course;
    }
  }

  private final Incidence data;
  private final Setting setting;
  private final Rt.Method method;

  private RtEstimator(Incidence data, Setting setting) {
    this.data = data;
    this.setting = setting;
    method = setting.options().method();
  }

  /** Estimates it, with each curve as one job. */
  public static Rt of(
      Incidence data, GenerationTime time, ReproductionOptions options, Workers workers) {
    boolean cori = options.method() == Rt.Method.CORI;
    if (options.convention() == (cori ? Convention.R0_PACKAGE : Convention.EPIESTIM)) {
      throw new KansenException(
          Code.BAD_OPTION,
          cori
              ? "the package R0 does not have Cori's method"
              : "--like epiestim is for Cori's method alone",
          cori
              ? "give --method cohort or --method sequential"
              : "give --like r0-package, or leave it out");
    }
    Generation generation = Generation.of(time);
    RtEstimator estimator = new RtEstimator(data, Setting.of(generation, options));
    List<Done> done =
        workers.map(
            "curves",
            data.curves().size(),
            estimator::course,
            new Curves(data, generation, options));
    List<String> notes = new ArrayList<>(List.of(estimator.describe()));
    List<Problem> warnings = new ArrayList<>();
    GenerationTime.Realised realised =
        generation.realised(estimator.setting.weights(), options.level(), notes, warnings);
    estimator.setting.describe(data, notes, warnings);
    notes.add(
        "Dates are those of the counts. Transmission came earlier, by the delay from infection to"
            + " the count, and R reads low at the end if recent cases are still to be reported.");
    done.forEach(each -> warnings.addAll(each.warnings));
    List<Rt.Course> courses = done.stream().map(Done::course).toList();
    estimator.doubtAll(courses, warnings);
    return new Rt(
        options.method(),
        options.level(),
        realised,
        courses,
        List.copyOf(notes),
        Stream.concat(data.warnings().stream(), Problems.condensed(warnings).stream()).toList());
  }

  private String describe() {
    ReproductionOptions options = setting.options();
    return switch (method) {
      case CORI ->
          "R is the posterior mean over the "
              + Words.count(options.window(), "day")
              + " that end with each row, rounded up to whole rows, from a gamma prior with mean "
              + Words.number(options.priorMean())
              + " and sd "
              + Words.number(options.priorSd())
              + " (Cori et al. 2013). There is no estimate where earlier cases were too few to"
              + " outweigh the prior.";
      case COHORT ->
          "R is the mean number infected by each row's cases, with every case shared among earlier"
              + " ones by the generation time (Wallinga and Teunis 2004), and corrected for"
              + " offspring not yet seen (Cauchemez et al. 2006).";
      case SEQUENTIAL ->
          "R is the posterior mode from all counts up to each row, from a flat prior (Bettencourt"
              + " and Ribeiro 2008). It assumes one R throughout, and an exponential generation"
              + " time of which it takes only the mean.";
    };
  }

  private Done course(int index) {
    Incidence.Curve curve = data.curves().get(index);
    Days days = new Days(data, curve);
    Renewal renewal = setting.renewal(days, setting.weights());
    // A cohort's offspring fall on about as many days as its generation time is wide.
    double pooled =
        method == Rt.Method.CORI
            ? setting.options().window()
            : 1
                / setting.weights().table.weights().stream()
                    .mapToDouble(weight -> weight * weight)
                    .sum();
    Scatter scatter = Scatter.of(days, renewal, setting, pooled);
    List<Rt.Point> estimated =
        switch (method) {
          case CORI -> Cori.of(days, renewal, scatter, setting);
          case COHORT -> Cohort.of(days, renewal, scatter, setting);
          case SEQUENTIAL -> Sequential.of(days, setting);
        };
    List<Rt.Point> points =
        IntStream.range(0, curve.periods().size())
            .mapToObj(
                i ->
                    i >= days.offset && i < days.offset + days.size()
                        ? estimated.get(i - days.offset)
                        : Setting.blank(curve.periods().get(i)))
            .toList();
    String where = curve.name().isEmpty() ? "" : " in " + Words.quote(curve.name());
    List<Problem> warnings = new ArrayList<>();
    if (points.stream().noneMatch(point -> point.r().isKnown())) {
      warnings.add(nothing(days, where));
    } else if (!scatter.judged() && method != Rt.Method.SEQUENTIAL && curve.total() > MANY_CASES) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "there are too few rows"
                  + where
                  + " to tell whether the counts scatter more than Poisson counts; real ones mostly"
                  + " do, and the intervals would then be too narrow",
              "give more rows"));
    }
    if (!renewal.orphans.isEmpty()
        && method != Rt.Method.SEQUENTIAL
        && !setting.isLike(Convention.EPIESTIM)) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "no earlier case could have caused those of "
                  + Words.list(
                      renewal.orphans.stream()
                          .map(row -> data.describe(days.rows.get(row).time()))
                          .toList())
                  + where
                  + ", so they were taken as imported",
              "name the imported cases with --imported, or check the generation time"));
    }
    if (Setting.beganEarlier(days) && flagged(points, Rt.Flag.EARLY)) {
      warnings.add(
          new Problem(
              Code.PROVISIONAL,
              "the counts"
                  + where
                  + " begin with the outbreak under way, so the estimates flagged early lack some"
                  + " infectors and are too high",
              "give earlier counts, or pass over those estimates"));
    }
    return new Done(new Rt.Course(curve.name(), points), warnings);
  }

  private Problem nothing(Days days, String where) {
    int window = setting.options().window();
    int needed = days.length(0) + window;
    if (method == Rt.Method.CORI && days.cases.length < needed) {
      Problem problem =
          new Problem(
              Code.NOT_ESTIMABLE,
              "a window of "
                  + Words.count(window, "day")
                  + " needs "
                  + needed
                  + " days of counts, and there "
                  + (days.cases.length == 1 ? "is " : "are ")
                  + days.cases.length
                  + where,
              "give more counts, or a shorter --window",
              Place.of(data.file(), 0));
      if (data.curves().size() == 1 && days.cases.length < window) {
        throw new KansenException(List.of(problem));
      }
      return problem;
    }
    return new Problem(
        Code.NOT_ESTIMABLE,
        (days.firstCase == days.size()
                ? "there is no case"
                : "there are too few cases, or too few days after them,")
            + where
            + (days.firstCase == days.size()
                ? ", so R cannot be estimated"
                : " to estimate R on any date"),
        "wait for more counts, or pool groups");
  }

  private static boolean flagged(List<Rt.Point> points, Rt.Flag flag) {
    return points.stream().anyMatch(point -> point.flag() == flag);
  }

  /** Every method leaves out the first rows or the last, which needs no warning. */
  private boolean hasGaps(Rt.Course course) {
    return course.points().stream()
        .limit(course.points().size() - 1L)
        .skip(setting.options().window())
        .anyMatch(point -> !point.r().isKnown());
  }

  private void doubtAll(List<Rt.Course> courses, List<Problem> warnings) {
    List<String> scattered =
        courses.stream()
            .filter(
                course -> course.points().stream().anyMatch(point -> point.widened().isPresent()))
            .map(course -> Words.quote(course.name()))
            .toList();
    if (!scattered.isEmpty()) {
      warnings.add(
          new Problem(
              Code.OVERDISPERSION,
              "the counts"
                  + (data.by().isEmpty()
                      ? ""
                      : scattered.size() == courses.size()
                          ? " of every group"
                          : " of " + Words.list(scattered))
                  + " scatter more than Poisson counts with a steady R would, so the plain"
                  + " intervals are too narrow",
              "rely on the widened intervals"));
    }
    if (courses.stream().anyMatch(course -> flagged(course.points(), Rt.Flag.INCOMPLETE))) {
      warnings.add(
          new Problem(
              Code.PROVISIONAL,
              "the last cohorts have not had all their offspring; their estimates, flagged"
                  + " incomplete, were corrected for that and will still change",
              "use --method cori for the present"));
    }
    if (courses.stream().anyMatch(course -> flagged(course.points(), Rt.Flag.PAST_PEAK))) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "the sequential method assumes one R throughout, so the estimates flagged past-peak"
                  + " mix the counts before the peak with those after it, and drift to 1",
              "use --method cori for how R changes"));
    }
    if (warnings.stream().noneMatch(warning -> warning.code() == Code.NOT_ESTIMABLE)
        && courses.stream().anyMatch(this::hasGaps)) {
      warnings.add(
          new Problem(
              Code.NOT_ESTIMABLE,
              "on some dates too few cases are known for an estimate; those dates are kept, and"
                  + " left empty",
              method == Rt.Method.CORI
                  ? "a longer --window gathers more cases"
                  : "pool days or groups"));
    }
  }
}
