package org.kansen.estimate.offspring.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.internal.SecondaryCases;
import org.kansen.estimate.offspring.Offspring;
import org.kansen.estimate.offspring.OffspringOptions;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Roots;
import org.kansen.math.internal.Summits;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Fits the distribution of secondary cases (Lloyd-Smith and others 2005). */
public final class OffspringEstimator {
  private static final int FEW = 30;

  private final OffspringOptions options;
  private final SecondaryCases read;
  private final Laws laws;
  private final double mean;
  private final double cut;
  private final List<Problem> warnings;

  /** Reads the table. */
  public OffspringEstimator(DataFile file, DataOptions reading, OffspringOptions options) {
    this.options = options;
    read = SecondaryCases.read(file, reading);
    warnings = new ArrayList<>(read.warnings());
    Map<Integer, Double> counts = new TreeMap<>(read.counts());
    double listed = new Laws(counts).cases();
    double unlisted = options.cases().map(all -> all - listed).orElse(0.0);
    if (listed == 0) {
      throw new KansenException(
          Code.NO_DATA,
          "this table has no case whose secondary cases are known",
          "check the column, and any --where",
          Place.of(file.name(), 0));
    } else if (unlisted < 0) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--cases is fewer than the " + Words.number(listed) + " in this table",
          "give the number of all known cases, these among them",
          Place.of(file.name(), 0));
    } else if (unlisted > 0) {
      counts.merge(0, unlisted, Double::sum);
    }
    laws = new Laws(counts);
    mean = laws.mean();
    cut = Summits.fall(options.level());
    doubt(
        !counts.containsKey(0) && listed > 3,
        Code.DOUBTFUL_DATA,
        "every case here infected someone; if those who did not were left out, R and k are too"
            + " high",
        "give their number with --cases");
    doubt(
        read.linked(),
        Code.DOUBTFUL_ASSUMPTION,
        "from who infected whom, R is the share of cases that have a known infector, so it is below"
            + " 1 however fast the outbreak grew; recent cases may infect more",
        "for R before control, count the secondary cases of the early ones alone"
            + (options.cases().isPresent() ? "" : "; give --cases if some cases are in no row"));
  }

  private void doubt(boolean holds, Code code, String message, String remedy) {
    if (holds) {
      warnings.add(new Problem(code, message, remedy));
    }
  }

  /** Fits the distributions. */
  public Offspring estimate() {
    List<Offspring.Count> counts =
        laws.counts().entrySet().stream()
            .map(row -> new Offspring.Count(row.getKey(), row.getValue()))
            .toList();
    if (mean == 0) {
      doubt(
          true,
          Code.NOT_ESTIMABLE,
          "nobody was infected, so there is no k, and R's upper limit holds only if there is no"
              + " superspreading",
          "follow more cases");
      Estimate none = Estimate.of(Double.NaN);
      return new Offspring(
          laws.cases(),
          new Estimate(
              0, 0, -Math.log((1 - options.level()) / 2) / laws.cases() / options.detected()),
          none,
          none,
          Double.NaN,
          counts,
          List.of(),
          List.of(),
          read.notes(),
          List.copyOf(warnings));
    }
    // The likelihood has a maximum in k just if the variance is above the mean (Aragón, Eberly and
    // Eberly 1992).
    double k =
        laws.sum(x -> (x - mean) * (x - mean)) / laws.cases() > mean * (1 + 1e-9)
            ? Math.exp(laws.dispersion(mean).at())
            : Double.POSITIVE_INFINITY;
    double best = laws.negativeBinomial(mean, k);
    Estimate dispersion =
        profile(k, log -> laws.negativeBinomial(mean, Math.exp(log)), best, -Laws.FAR, Laws.FAR);
    Estimate seen =
        profile(
            mean,
            log -> laws.dispersion(Math.exp(log)).height(),
            best,
            Math.log(mean) - Laws.FAR,
            Math.log(mean) + Laws.FAR);
    doubt(
        laws.cases() < FEW,
        Code.DOUBTFUL_ASSUMPTION,
        "so few cases may well lack a superspreader, so k tends to come out too high, and the"
            + " intervals are rough (Lloyd-Smith 2007)",
        "quote the intervals, and not the estimates");
    Estimate r = seen.times(1 / options.detected());
    return new Offspring(
        laws.cases(),
        r,
        dispersion,
        new Estimate(
            Laws.spreaders(r.value(), k),
            Laws.spreaders(r.value(), Math.max(1e-6, dispersion.lower())),
            Laws.spreaders(r.value(), dispersion.upper())),
        laws.spreaders(),
        counts,
        candidates(k),
        // Missing each secondary case with the same chance leaves a negative binomial with the same
        // k.
        DoubleStream.of(1, 0.75, 0.5, 0.25, 0.1)
            .mapToObj(
                share ->
                    new Offspring.Corrected(
                        share, seen.times(1 / share), Laws.spreaders(mean / share, k)))
            .toList(),
        read.notes(),
        List.copyOf(warnings));
  }

  /**
   * An estimate with the values at which its profile, over its log, has fallen by the cut. An end
   * that is not reached has no limit.
   */
  private Estimate profile(
      double estimate, DoubleUnaryOperator height, double best, double least, double most) {
    double centre = Math.max(least, Math.min(most, Math.log(estimate)));
    // The root of a fall is nearly straight, so few heights are needed.
    DoubleUnaryOperator spare =
        log -> Math.sqrt(cut) - Math.sqrt(Math.max(0, best - height.applyAsDouble(log)));
    boolean inside = spare.applyAsDouble(centre) > 0;
    return new Estimate(
        estimate,
        !inside
            ? Math.exp(centre)
            : spare.applyAsDouble(least) >= 0 ? 0 : Math.exp(Roots.between(spare, least, centre)),
        !inside || spare.applyAsDouble(most) >= 0
            ? Double.POSITIVE_INFINITY
            : Math.exp(Roots.between(spare, centre, most)));
  }

  private List<Offspring.Candidate> candidates(double k) {
    double power =
        Math.exp(Laws.top(log -> laws.scale(Math.exp(log)).height(), -5, Laws.FAR / 2).at());
    double scale = Math.exp(laws.scale(power).at());
    return Stream.of(
            candidate(
                Offspring.Law.POISSON,
                laws.negativeBinomial(mean, Double.POSITIVE_INFINITY),
                Double.NaN,
                x -> Laws.atLeast(x, mean, Double.POSITIVE_INFINITY)),
            candidate(
                Offspring.Law.NEGATIVE_BINOMIAL,
                laws.negativeBinomial(mean, k),
                k,
                x -> Laws.atLeast(x, mean, k)),
            candidate(
                Offspring.Law.POWER_LAW,
                laws.powerLaw(scale, power),
                power > 900 ? Double.POSITIVE_INFINITY : power + 1,
                x -> Math.exp(Laws.logTail(x, scale, power))))
        .sorted(Comparator.comparingDouble(Offspring.Candidate::aic))
        .toList();
  }

  private Offspring.Candidate candidate(
      Offspring.Law law, double height, double shape, DoubleUnaryOperator atLeast) {
    return new Offspring.Candidate(
        law,
        height,
        2 * (law == Offspring.Law.POISSON ? 1 : 2) - 2 * height,
        shape,
        laws.counts().keySet().stream().map(atLeast::applyAsDouble).toList());
  }
}
