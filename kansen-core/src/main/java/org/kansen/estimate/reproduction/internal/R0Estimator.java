package org.kansen.estimate.reproduction.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.data.Incidence;
import org.kansen.data.internal.TimeScale;
import org.kansen.estimate.reproduction.Convention;
import org.kansen.estimate.reproduction.GenerationTime;
import org.kansen.estimate.reproduction.R0Estimates;
import org.kansen.estimate.reproduction.ReproductionOptions;
import org.kansen.math.Estimate;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Estimates R0 from an outbreak's rise in two ways, and from its final size. */
public final class R0Estimator {
  static final int FEWEST_ROWS = 3;

  private static final int MOST_VARIANTS = 40;

  /** A window of more generations than this is hardly an outbreak's start. */
  private static final int MANY_GENERATIONS = 20;

  private static final R0Estimates.Result NOTHING =
      new R0Estimates.Result(Estimate.of(Double.NaN), Optional.empty());

  private final Incidence data;
  private final Setting setting;
  private final Days days;
  private final boolean likePackage;
  private final int first;
  private final int last;
  private final List<String> notes = new ArrayList<>();
  private final List<Problem> warnings = new ArrayList<>();

  private R0Estimator(Incidence data, Setting setting) {
    this.data = data;
    this.setting = setting;
    days = new Days(data, data.curves().get(0));
    likePackage = setting.isLike(Convention.R0_PACKAGE);
    ReproductionOptions options = setting.options();
    double begin =
        options
            .begin()
            .map(text -> TimeScale.limit(data.clock(), "--begin", text))
            .orElse(
                days.rows
                    .get(likePackage || days.firstCase == days.size() ? 0 : days.firstCase)
                    .time());
    first = (int) days.rows.stream().filter(row -> row.time() < begin).count();
    last =
        options
            .end()
            .map(text -> TimeScale.limit(data.clock(), "--end", text))
            .map(end -> (int) days.rows.stream().filter(row -> row.time() <= end).count() - 1)
            .orElse(days.peak(first));
    if (last < first) {
      throw new KansenException(
          Code.BAD_OPTION,
          "no row lies in the window",
          "give --begin and --end from " + date(0) + " to " + date(days.size() - 1));
    }
  }

  /** Estimates it for data with one curve. */
  public static R0Estimates of(Incidence data, GenerationTime time, ReproductionOptions options) {
    if (data.curves().size() != 1) {
      throw new KansenException(
          Code.BAD_OPTION, "R0 is estimated for one curve at a time", "choose one with --where");
    } else if (options.convention() == Convention.EPIESTIM) {
      throw new KansenException(
          Code.BAD_OPTION,
          "EpiEstim does not estimate R0",
          "give --like r0-package, or use 'kansen rt'");
    } else if (options.population().isEmpty()
        && (options.infected().isPresent() || options.susceptible() < 1)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--infected and --susceptible are for the attack rate, which needs the population",
          "give --population too");
    }
    Generation generation = Generation.of(time);
    return new R0Estimator(data, Setting.of(generation, options)).estimates(generation);
  }

  private String date(int row) {
    return data.describe(days.rows.get(row).time());
  }

  private R0Estimates estimates(Generation generation) {
    ReproductionOptions options = setting.options();
    notes.add(
        "The window runs from "
            + date(first)
            + " to "
            + date(last)
            + (options.end().isEmpty() ? ", the peak." : "."));
    notes.add(
        "By growth, the rate r comes from a Poisson regression on time, and R0 is 1 / M(-r), where"
            + " M generates the generation time's moments (Wallinga and Lipsitch 2007). By"
            + " likelihood, each count is Poisson with a mean of R0 times the earlier counts,"
            + " weighted by the generation time (White and Pagano 2008). Both have profile"
            + " intervals, of which growth's is widened for the chance that cases pass on to their"
            + " offspring. They give R as it was in the window, with whatever immunity and control"
            + " there was.");
    GenerationTime.Realised realised =
        generation.realised(setting.weights(), options.level(), notes, warnings);
    setting.describe(data, notes, warnings);
    Optional<Likelihoods> growth = Likelihoods.ofGrowth(days, first, last);
    Optional<Likelihoods> renewal = renewal(setting.weights(), first, last);
    R0Estimates.Result rate = rate(growth, setting.weights(), first, last);
    R0Estimates.Result byGrowth =
        doubted(
            fromRate(rate, setting.weights(), first, last),
            weights -> fromRate(rate, weights, first, last).estimate().value());
    R0Estimates.Result byLikelihood =
        doubted(
            fromRenewal(renewal),
            weights -> renewal(weights, first, last).map(Likelihoods::best).orElse(Double.NaN));
    doubt(growth, renewal, byGrowth.cautious(), byLikelihood.cautious());
    Optional<Estimate> attackRate =
        options.population().map(people -> AttackRate.of(days, people, setting, warnings));
    notes.add(
        attackRate.isPresent()
            ? "By the attack rate, R0 follows from the share ever infected, if the population is"
                + " closed and well mixed, every infection is counted, and nothing checked the"
                + " outbreak (Dietz 1993)."
            : "With --population, R0 is also estimated from the attack rate.");
    Map<Integer, Double> byGrowthRows = expected(growth);
    Map<Integer, Double> byRenewalRows = expected(renewal);
    List<R0Estimates.Row> window =
        IntStream.rangeClosed(first, last)
            .mapToObj(
                row ->
                    new R0Estimates.Row(
                        days.rows.get(row).time(),
                        days.count(row),
                        byGrowthRows.getOrDefault(row, Double.NaN),
                        byRenewalRows.getOrDefault(row, Double.NaN)
                            + days.rows.get(row).imported()))
            .toList();
    int reach = Math.max(FEWEST_ROWS, (last - first) / 2);
    return new R0Estimates(
        options.level(),
        realised,
        rate,
        byGrowth,
        byLikelihood,
        attackRate,
        window,
        around(first, Math.max(0, first - reach), Math.min(first + reach, last - FEWEST_ROWS + 1))
            .mapToObj(row -> inWindow(row, row, last))
            .toList(),
        around(
                last,
                Math.max(first + FEWEST_ROWS - 1, last - reach),
                Math.min(days.size() - 1, last + reach))
            .mapToObj(row -> inWindow(row, first, row))
            .toList(),
        byGeneration(growth),
        List.copyOf(notes),
        Stream.concat(data.warnings().stream(), warnings.stream()).toList());
  }

  private static Map<Integer, Double> expected(Optional<Likelihoods> fit) {
    return fit.stream()
        .flatMap(each -> each.fitted().stream())
        .collect(Collectors.toMap(Likelihoods.Fitted::row, Likelihoods.Fitted::expected));
  }

  private static IntStream around(int chosen, int from, int to) {
    int stride = 1 + (to - from) / MOST_VARIANTS;
    return IntStream.rangeClosed(from, to).filter(row -> (row - chosen) % stride == 0);
  }

  private List<R0Estimates.Variant> byGeneration(Optional<Likelihoods> growth) {
    Law law = setting.weights().law;
    return IntStream.rangeClosed(5, 15)
        .mapToDouble(tenths -> tenths / 10.0)
        .filter(
            factor ->
                factor == 1
                    || (factor * law.mean() >= 1
                        && factor * setting.weights().lastDay() < Law.LONGEST - 10))
        .mapToObj(
            factor ->
                factor == 1
                    ? setting.weights()
                    : new Weights(law.stretched(factor), setting.options().convention()))
        .map(
            weights ->
                variant(
                    weights.law instanceof Tabled ? weights.table.mean() : weights.law.mean(),
                    growth,
                    weights,
                    first,
                    last))
        .toList();
  }

  /** The estimates in another window, known by the row at the end that was moved. */
  private R0Estimates.Variant inWindow(int moved, int from, int to) {
    return variant(
        days.rows.get(moved).time(),
        Likelihoods.ofGrowth(days, from, to),
        setting.weights(),
        from,
        to);
  }

  private R0Estimates.Variant variant(
      double value, Optional<Likelihoods> growth, Weights weights, int from, int to) {
    return new R0Estimates.Variant(
        value,
        fromRate(rate(growth, weights, from, to), weights, from, to).cautious(),
        fromRenewal(renewal(weights, from, to)).cautious());
  }

  /** The package forgets the cases before its window. */
  private Optional<Likelihoods> renewal(Weights weights, int from, int to) {
    return Likelihoods.ofRenewal(
        new Renewal(days, weights, setting.options().convention(), likePackage ? from : 0),
        from,
        to);
  }

  private R0Estimates.Result rate(Optional<Likelihoods> growth, Weights weights, int from, int to) {
    return growth
        .map(fit -> result(fit, 1, Likelihoods.echo(days, from, to, fit.best(), weights)))
        .orElse(NOTHING);
  }

  private R0Estimates.Result result(Likelihoods fit, double fallFactor, double echo) {
    Estimate plain = fit.interval(fallFactor * Math.pow(setting.intervals().deviate(), 2) / 2);
    return new R0Estimates.Result(
        plain,
        fit.widened(setting.options().level(), echo)
            .filter(wide -> !(wide.upper() < plain.upper())));
  }

  /** The package lets the log-likelihood fall twice as far as its level calls for. */
  private R0Estimates.Result fromRenewal(Optional<Likelihoods> fit) {
    return fit.map(each -> result(each, likePackage ? 2 : 1, 1)).orElse(NOTHING);
  }

  /** Only the local share of the growing counts is anybody's offspring. */
  private R0Estimates.Result fromRate(R0Estimates.Result rate, Weights weights, int from, int to) {
    ToDoubleFunction<IntToDoubleFunction> sum =
        part ->
            IntStream.rangeClosed(from + 1, to).mapToDouble(part).filter(Double::isFinite).sum();
    double local = sum.applyAsDouble(days::local);
    double share = likePackage ? 1 : local / sum.applyAsDouble(days::count);
    double margin = Math.exp(setting.intervals().deviate() * Math.sqrt((1 - share) / local));
    double best = share * fromRate(rate.estimate().value(), weights);
    if (!(best > 0)) {
      return NOTHING;
    }
    UnaryOperator<Estimate> convert =
        r ->
            setting
                .intervals()
                .doubted(
                    new Estimate(
                        best,
                        share * fromRate(r.lower(), weights),
                        share * fromRate(r.upper(), weights)),
                    share < 1 ? new double[] {best / margin, best * margin} : new double[0]);
    return new R0Estimates.Result(convert.apply(rate.estimate()), rate.widened().map(convert));
  }

  /** The package spreads each day's weight over the day after, which adds half a day. */
  private double fromRate(double rate, Weights weights) {
    if (Double.isNaN(rate) || rate == 0) {
      return rate + 1;
    }
    return likePackage
        ? rate / (-Math.expm1(-rate) * weights.table.discounted(rate))
        : 1 / weights.law.discounted(rate);
  }

  private R0Estimates.Result doubted(
      R0Estimates.Result result, ToDoubleFunction<Weights> estimate) {
    double[] others = setting.draws().stream().mapToDouble(estimate).toArray();
    return new R0Estimates.Result(
        setting.intervals().doubted(result.estimate(), others),
        result.widened().map(wide -> setting.intervals().doubted(wide, others)));
  }

  private void doubt(
      Optional<Likelihoods> growth, Optional<Likelihoods> renewal, Estimate one, Estimate other) {
    int rows = last - first + 1;
    if (growth.isPresent() && !one.isKnown()) {
      warnings.add(
          new Problem(
              Code.NOT_ESTIMABLE,
              "R0 cannot be estimated by growth: no case is local, or the counts fall faster than"
                  + " this generation time's long tail allows",
              "check the generation time, or follow R with 'kansen rt'"));
    }
    if (growth.isEmpty() || renewal.isEmpty()) {
      String methods =
          growth.isPresent()
              ? "likelihood"
              : renewal.isPresent() ? "growth" : "growth or by likelihood";
      warnings.add(
          new Problem(
              Code.NOT_ESTIMABLE,
              "R0 cannot be estimated by "
                  + methods
                  + ": "
                  + (days.firstCase == days.size()
                      ? "there is no case"
                      : rows == 1 && last < days.size() - 1 && setting.options().end().isEmpty()
                          ? "the first count is the highest, so there is no rise"
                          : rows < FEWEST_ROWS
                              ? "the window has "
                                  + Words.count(rows, "row")
                                  + ", and "
                                  + FEWEST_ROWS
                                  + " are needed"
                              : "the window has too few cases"),
              "give more counts, or choose the window with --begin and --end"));
    }
    doubtFit(growth, renewal, one, other);
  }

  private void doubtFit(
      Optional<Likelihoods> growth, Optional<Likelihoods> renewal, Estimate one, Estimate other) {
    double dispersion =
        Math.max(
            growth.map(Likelihoods::dispersion).orElse(1.0),
            renewal.map(Likelihoods::dispersion).orElse(1.0));
    if (dispersion > 1) {
      warnings.add(
          new Problem(
              Code.OVERDISPERSION,
              "the counts scatter around a fit with up to "
                  + Words.number(dispersion, 3)
                  + " times the variance of Poisson counts, so its plain interval is too narrow",
              "rely on the widened intervals, and see whether growth slows within the window"));
    }
    if (one.lower() > other.upper() || other.lower() > one.upper()) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "the intervals by growth and by likelihood do not overlap, so growth was not steady,"
                  + " or the first cases were missed or imported",
              "quote both, and try a window in which the counts lie straight on a log scale"));
    }
    if (renewal.isPresent()
        && Setting.beganEarlier(days)
        && setting.isEarly(days, Math.min(first + 1, last))) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "the counts begin with the outbreak under way, so the likelihood lacks some infectors"
                  + " and runs high",
              "start the window a few generations in with --begin, which keeps the earlier cases as"
                  + " infectors"));
    }
    int peak = days.peak(first);
    if (peak > first
        && peak < last
        && days.starts[last] - days.starts[peak] > 2 * setting.weights().table.mean()
        && days.perDay(last) < days.perDay(peak) / 2) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "the window runs on past the peak of "
                  + date(peak)
                  + ", so it mixes growth with decline",
              "end it by the peak with --end"));
    }
    double generations =
        (days.starts[last + 1] - days.starts[first]) / setting.weights().table.mean();
    if (generations > MANY_GENERATIONS) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "the window spans "
                  + Words.number(generations, 2)
                  + " generations, so the estimates are an average over them and hardly R0",
              "choose the first steady rise with --begin and --end, or follow R with 'kansen rt'"));
    }
  }
}
