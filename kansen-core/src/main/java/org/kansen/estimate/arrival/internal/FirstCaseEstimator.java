package org.kansen.estimate.arrival.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.data.internal.TimeScale;
import org.kansen.data.internal.Traffic;
import org.kansen.estimate.arrival.FirstCaseOptions;
import org.kansen.estimate.arrival.FirstCases;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Roots;
import org.kansen.math.internal.Summits;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Estimates growth from the dates of first cases abroad, by maximum likelihood. */
public final class FirstCaseEstimator {
  /** The growth rates that are searched, per day. */
  private static final double SLOWEST = -1;

  private static final double FASTEST = 3;

  /** The infectious period of Asai (2023). */
  private static final double USUAL_PERIOD = 5;

  private static final int FEWEST = 3;

  private final FirstCaseOptions options;
  private final List<Problem> warnings = new ArrayList<>();
  private final Traffic traffic;
  private final List<Traffic.Route> routes;
  private final double start;
  private final double end;
  private final FirstCaseLikelihood likelihood;
  private final double cut;

  /** Reads the places. They are watched up to the reading's last date. */
  public FirstCaseEstimator(DataFile file, DataOptions reading, FirstCaseOptions options) {
    this.options = options;
    traffic = Traffic.read(file, reading, options.population(), true);
    routes =
        traffic.routes().stream()
            .filter(route -> route.travel() > 0)
            .sorted(Comparator.comparingDouble(route -> -route.travel()))
            .toList();
    start = (double) options.start().toEpochDay();
    end =
        reading
            .to()
            .map(date -> TimeScale.limit(Series.Clock.DATES, "--to", date))
            .orElseGet(
                () ->
                    routes.stream()
                        .mapToDouble(Traffic.Route::firstCase)
                        .filter(Double::isFinite)
                        .max()
                        .orElse(start));
    cut = Summits.fall(options.level());
    check(Place.of(file.name(), 0), reading.to().isPresent());
    boolean[] arrived = new boolean[routes.size()];
    IntStream.range(0, arrived.length).forEach(i -> arrived[i] = routes.get(i).firstCase() <= end);
    likelihood =
        new FirstCaseLikelihood(
            routes.stream().mapToDouble(route -> -Math.log1p(-route.travel())).toArray(),
            routes.stream()
                .mapToDouble(route -> (route.firstCase() <= end ? route.firstCase() : end) - start)
                .toArray(),
            arrived);
  }

  private void check(Place file, boolean censored) {
    List<String> early =
        routes.stream()
            .filter(route -> route.firstCase() <= start)
            .map(route -> Words.quote(route.name()))
            .toList();
    long arrivals = routes.stream().filter(route -> route.firstCase() <= end).count();
    if (!early.isEmpty()) {
      throw new KansenException(
          Code.DATA_BEFORE_START,
          "the first case in "
              + Words.list(early)
              + " is not after day 0, which is "
              + options.start(),
          "give an earlier --start, or correct the date",
          file);
    } else if (end - start > 36_500) {
      throw new KansenException(
          Code.BAD_DATE,
          "the places are watched for over a hundred years",
          "check --start, --to and the dates",
          file);
    } else if (arrivals < FEWEST) {
      throw new KansenException(
          Code.NOT_ESTIMABLE,
          "growth cannot be told from first cases in "
              + Words.count((double) arrivals, "place")
              + " with passengers",
          "it takes at least " + FEWEST + "; check --to and the columns",
          file);
    }
    List<String> unreached =
        traffic.routes().stream()
            .filter(route -> route.travel() == 0 && route.firstCase() <= end)
            .map(route -> Words.quote(route.name()))
            .toList();
    if (!unreached.isEmpty()) {
      warnings.add(
          new Problem(
              Code.MISSING_VALUES,
              Words.list(unreached) + " had a case but no passengers, and so cannot be used",
              "give their passengers if you can; cases that came by other routes make the rest look"
                  + " early too",
              file));
    }
    if (!censored) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "growth and travel are taken as unchanged up to the last first case, on " + date(end),
              "give --to the last date on which they were, and list the places with no case too"));
    } else if (arrivals == routes.size()) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "every place had a case; if those with none were left out, the growth is too high",
              "list every place with passengers, and leave its date empty if it had no case",
              file));
    }
    if (options.infectiousPeriod().isEmpty()) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "R0 assumes an infectious period of "
                  + Words.count(USUAL_PERIOD, "day")
                  + "; the growth rate does not",
              "give --infectious-period, and --latent-period if there is one"));
    }
  }

  private static LocalDate date(double day) {
    return LocalDate.ofEpochDay((long) day);
  }

  private double logInitial(double rate) {
    return options.initial().map(Math::log).orElseGet(() -> likelihood.logInitial(rate));
  }

  private double profile(double rate) {
    return likelihood.at(rate, logInitial(rate));
  }

  /** Fits. */
  public FirstCases estimate() {
    double best = Summits.scanned(this::profile, SLOWEST, FASTEST, 80);
    double log = logInitial(best);
    Estimate rate = Summits.interval(this::profile, best, SLOWEST, FASTEST, cut);
    Estimate initial = Estimate.of(options.initial().orElse(Double.NaN));
    if (Double.isNaN(rate.lower() + rate.upper())) {
      warnings.add(
          0,
          new Problem(
              Code.NOT_IDENTIFIABLE,
              "these dates put no "
                  + (Double.isNaN(rate.upper()) ? "upper" : "lower")
                  + " limit on the growth rate",
              "add places with more or fewer passengers, or watch for longer"));
      rate = new Estimate(Double.NaN, rate.lower(), rate.upper());
    } else if (options.initial().isEmpty()) {
      // Any point within the cut has its rate within that rate's interval. The
      // log-likelihood is concave there, so a coarse scan will do.
      Estimate rates = rate;
      double reach = 20 + (rate.upper() - rate.lower()) * (end - start);
      Estimate logs =
          Summits.interval(
              own ->
                  likelihood.at(
                      Summits.scanned(r -> likelihood.at(r, own), rates.lower(), rates.upper(), 8),
                      own),
              log,
              log - reach,
              log + reach,
              cut);
      initial = new Estimate(Math.exp(log), Math.exp(logs.lower()), Math.exp(logs.upper()));
    }
    double period = options.infectiousPeriod().orElse(USUAL_PERIOD);
    // Exponential stays (Wallinga and Lipsitch 2007). No R0 gives a faster fall than they allow.
    DoubleUnaryOperator r0 =
        r -> Math.max(0, 1 + r * period) * Math.max(0, 1 + r * options.latentPeriod());
    List<FirstCases.Destination> places =
        IntStream.range(0, routes.size()).mapToObj(i -> place(i, best, log)).toList();
    outliers(places, best, log);
    double low = Double.isNaN(rate.lower()) ? SLOWEST : best - 1.6 * (best - rate.lower());
    double high = Double.isNaN(rate.upper()) ? FASTEST : best + 1.6 * (rate.upper() - best);
    return new FirstCases(
        rate,
        new Estimate(
            r0.applyAsDouble(rate.value()),
            r0.applyAsDouble(rate.lower()),
            r0.applyAsDouble(rate.upper())),
        period,
        initial,
        profile(best),
        date(end),
        places,
        IntStream.rangeClosed(0, 40)
            .mapToDouble(i -> low + (high - low) * i / 40)
            .mapToObj(r -> new FirstCases.Point(r, profile(r)))
            .toList(),
        traffic.notes(),
        List.copyOf(warnings));
  }

  private double chance(int index, double day, double rate, double logInitial) {
    return -Math.expm1(-likelihood.hazard(index, day, rate, logInitial));
  }

  private FirstCases.Destination place(int index, double rate, double logInitial) {
    DoubleUnaryOperator quantile =
        share ->
            chance(index, 1e5, rate, logInitial) < share
                ? Double.POSITIVE_INFINITY
                : Roots.least(day -> chance(index, day, rate, logInitial) >= share, 0, 1e5, 1e-6);
    double tail = (1 - options.level()) / 2;
    double day = likelihood.days()[index];
    return new FirstCases.Destination(
        routes.get(index).name(),
        routes.get(index).passengers(),
        likelihood.arrived()[index] ? day : Double.NaN,
        new Estimate(
            quantile.applyAsDouble(0.5),
            quantile.applyAsDouble(tail),
            quantile.applyAsDouble(1 - tail)),
        chance(index, day, rate, logInitial));
  }

  /**
   * A place is odd if so early or so late a case would come to any of them once in twenty times.
   */
  private void outliers(List<FirstCases.Destination> places, double rate, double logInitial) {
    double rare = 0.025 / places.size();
    List<String> odd =
        IntStream.range(0, places.size())
            .mapToObj(
                i -> {
                  FirstCases.Destination place = places.get(i);
                  boolean arrived = likelihood.arrived()[i];
                  boolean late =
                      1 - chance(i, likelihood.days()[i] - (arrived ? 1 : 0), rate, logInitial)
                          < rare;
                  return late || (arrived && place.chance() < rare)
                      ? Words.quote(place.name()) + (late ? " (late)" : " (early)")
                      : "";
                })
            .filter(name -> !name.isEmpty())
            .toList();
    if (!odd.isEmpty()) {
      warnings.add(
          new Problem(
              Code.POOR_FIT,
              "the first case in "
                  + Words.list(odd)
                  + " lies outside what its passengers make likely, so places may differ in how"
                  + " soon they find cases",
              "fit again without them, and see how far the growth rate moves"));
    }
  }
}
