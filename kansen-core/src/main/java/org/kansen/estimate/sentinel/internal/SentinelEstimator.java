package org.kansen.estimate.sentinel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.engine.internal.Workers;
import org.kansen.estimate.sentinel.Sentinel;
import org.kansen.estimate.sentinel.SentinelOptions;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Quantiles;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Problems;
import org.kansen.problem.internal.Words;

/** Estimates reporting rates by age, and judges how far they can be trusted. */
public final class SentinelEstimator {
  /** A wave has risen, or fallen, once it is below this share of its height. */
  private static final double FLANK = 0.75;

  /** A week before its end, it must already have been below this share. */
  private static final double PAST = 0.9;

  private final Inputs inputs;
  private final Season season;
  private final SentinelOptions options;

  private SentinelEstimator(Inputs inputs, SentinelOptions options) {
    this.inputs = inputs;
    this.options = options;
    season = inputs.season;
  }

  /** Reads the reports, and estimates. */
  public static Sentinel of(
      List<DataFile> files, DataOptions reading, SentinelOptions options, Workers workers) {
    if (options.method() == Sentinel.Method.PEAK
        && (options.background() || options.serosurvey().isPresent())) {
      throw new KansenException(
          Code.BAD_OPTION,
          "the peak method has no place for a background or a serosurvey",
          "leave out --background and --serosurvey, or use --method likelihood");
    }
    return new SentinelEstimator(new Inputs(files, reading, options), options).estimate(workers);
  }

  private Sentinel estimate(Workers workers) {
    double[][] noParabolas =
        season.groups().stream()
            .map(group -> group.counts().stream().mapToDouble(any -> Double.NaN).toArray())
            .toArray(double[][]::new);
    if (!hasPeak()) {
      return result(
          Answer.none(season.size(), Optional.empty()), noParabolas, List.of(), List.of());
    }
    Variants variants = new Variants(season, options.seed());
    if (options.method() == Sentinel.Method.PEAK) {
      PeakMethod peaks = new PeakMethod(season, options.seed());
      return result(
          peaks.answer(options.level(), inputs.notes, inputs.warnings),
          peaks.means(),
          peaks.roots,
          variants.of(
              peaks.solution(),
              other -> new PeakMethod(other, options.seed()).solution(),
              workers));
    }
    CurveFit fit = CurveFit.of(season);
    Answer answer = new WholeCurve(fit, options.level(), inputs.notes, inputs.warnings).answer();
    return result(
        answer,
        noParabolas,
        List.of(),
        answer.total().isKnown()
            ? variants.of(fit.solution(), other -> CurveFit.of(other).solution(), workers)
            : List.of());
  }

  /** Both methods read the size of an epidemic from how it turns, so they need to see it turn. */
  private boolean hasPeak() {
    List<Season.Count> counts = Shapes.together(season);
    double[] daily = Shapes.smoothed(counts, Shapes.reports(counts));
    double height = Arrays.stream(daily).max().orElseThrow();
    double flank = FLANK * height;
    boolean rose = daily[0] < flank;
    // The last week of live reports is often incomplete, so the fall must show before it too.
    double lastWeek = counts.get(daily.length - 1).to() - Shapes.WEEK;
    int earlier =
        (int)
            Math.max(
                0,
                Math.min(
                    daily.length - 2,
                    counts.stream()
                            .filter(
                                count ->
                                    count.to()
                                        <= lastWeek
                                            - Shapes.WEEK / 2
                                            + (count.to() - count.from()) / 2)
                            .count()
                        - 1));
    boolean fell = daily[daily.length - 1] < flank && daily[earlier] < PAST * height;
    if (!rose || !fell) {
      inputs.warnings.add(
          new Problem(
              Code.NOT_ESTIMABLE,
              "the reports "
                  + (rose
                      ? "have not yet clearly passed their peak"
                      : fell ? "begin at or after their peak" : "have no peak")
                  + ", and only the turn of a wave tells its size",
              rose
                  ? "estimate again once they have fallen for two weeks, and by a quarter; a last"
                      + " week may be low only because it is incomplete"
                  : "give one wave, from its rise to its fall",
              Place.of(inputs.data.file(), 0)));
    }
    return rose && fell;
  }

  private Sentinel result(
      Answer answer,
      double[][] parabolas,
      List<PeakEquations.Root> roots,
      List<Sentinel.Variant> variants) {
    double[][] means = answer.curve().map(CurveFit::expected).orElse(parabolas);
    List<Shapes.Verdict> verdicts =
        answer.curve().isPresent()
            ? Shapes.judge(season, means, options.seed())
            : season.groups().stream()
                .map(
                    group ->
                        new Shapes.Verdict(
                            Shapes.of(group.counts(), Shapes.reports(group.counts())),
                            new Sentinel.Shape(Double.NaN, Double.NaN, Double.NaN),
                            List.of()))
                .toList();
    List<Sentinel.Group> groups = new ArrayList<>();
    List<String> misses = new ArrayList<>();
    for (int i = 0; i < season.size(); i++) {
      Season.Group group = season.group(i);
      Shapes.Verdict verdict = verdicts.get(i);
      List<Sentinel.Row> rows = new ArrayList<>();
      for (Season.Count count : group.counts()) {
        rows.add(
            new Sentinel.Row(
                count.time(),
                count.reports(),
                answer.curve().isPresent()
                    ? band(means[i][rows.size()], answer.curve().get().dispersion())
                    : Answer.NONE,
                parabolas[i][rows.size()]));
      }
      groups.add(
          new Sentinel.Group(
              group.label(),
              group.people(),
              group.reports(),
              answer.reporting().get(i),
              answer.infections().get(i),
              dated(verdict.observed()),
              dated(verdict.fitted()),
              answer.curve().isPresent() && verdict.misses().isEmpty(),
              List.copyOf(rows)));
      if (!verdict.misses().isEmpty()) {
        misses.add("for " + Words.quote(group.label()) + " it " + Words.list(verdict.misses()));
      }
    }
    List<Problem> warnings = new ArrayList<>();
    answer.curve().flatMap(any -> misfit(misses, means)).ifPresent(warnings::add);
    warnings.addAll(inputs.warnings);
    Variants.doubt(variants).ifPresent(warnings::add);
    inputs.notes.add(
        "A case was taken to be infectious at once, for "
            + Words.count(options.infectiousPeriod(), "day")
            + " on average. The estimates assume that the wave ended for want of susceptible"
            + " people, with contacts and reporting steady throughout. If holidays, weather or"
            + " control ended it, they overstate the infections, perhaps a hundredfold.");
    return new Sentinel(
        options.method(),
        options.level(),
        inputs.data,
        answer.r0(),
        answer.initialR(),
        answer.susceptible(),
        answer.total(),
        List.copyOf(groups),
        roots.stream()
            .map(
                root ->
                    new Sentinel.Root(
                        Arrays.stream(root.solution().reporting()).boxed().toList(),
                        Arrays.stream(root.shares()).boxed().toList(),
                        root.miss()))
            .toList(),
        variants,
        List.copyOf(inputs.notes),
        Problems.condensed(warnings));
  }

  private Optional<Problem> misfit(List<String> misses, double[][] means) {
    if (!misses.isEmpty()) {
      return Optional.of(
          new Problem(
              Code.POOR_FIT,
              "the model cannot reproduce the shape of the reports, from which every estimate"
                  + " comes: "
                  + String.join("; ", misses.subList(0, Math.min(3, misses.size())))
                  + (misses.size() > 3
                      ? "; and it misses in " + (misses.size() - 3) + " more groups"
                      : ""),
              "choose one wave with --from and --to, try --background, --susceptibility or another"
                  + " matrix, and do not quote these estimates as they stand"));
    }
    List<String> strays = Shapes.strays(season, means).mapToObj(inputs.data::describe).toList();
    return strays.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Problem(
                Code.DOUBTFUL_DATA,
                "the reports of "
                    + Words.list(strays)
                    + " are less than half of what the other rows lead one to expect",
                "if clinics were shut, or have yet to report, empty those cells",
                Place.of(inputs.data.file(), 0)));
  }

  private Sentinel.Shape dated(Sentinel.Shape shape) {
    return new Sentinel.Shape(inputs.timeOf(shape.peak()), shape.width(), shape.height());
  }

  private Estimate band(double mean, double k) {
    double tail = (1 - options.level()) / 2;
    double deviate = Quantiles.normal(tail);
    double variance = mean + mean * mean / k;
    return new Estimate(
        mean,
        Quantiles.count(mean, variance, tail, deviate),
        Quantiles.count(mean, variance, 1 - tail, -deviate));
  }
}
