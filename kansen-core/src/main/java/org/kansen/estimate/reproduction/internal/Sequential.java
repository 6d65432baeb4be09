package org.kansen.estimate.reproduction.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.kansen.estimate.reproduction.Convention;
import org.kansen.estimate.reproduction.Rt;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Gammas;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/**
 * Each count is Poisson with a mean of the count before times exp((R - 1) / T), and each posterior
 * is the next prior (Bettencourt and Ribeiro 2008). From a flat prior on R, that factor's posterior
 * is a gamma distribution, cut where R is 0.
 */
final class Sequential {
  private static final double GRID = 0.01;

  private final Setting setting;

  /** A row's length, in mean generation times. */
  private final double step;

  private double later;
  private double earlier;

  private Sequential(Setting setting, double step) {
    this.setting = setting;
    this.step = step;
  }

  static List<Rt.Point> of(Days days, Setting setting) {
    if (IntStream.range(0, days.size()).anyMatch(row -> days.length(row) != days.length(0))) {
      throw new KansenException(
          Code.BAD_OPTION,
          "the sequential method needs rows of equal length, and these are uneven",
          "use --method cori");
    }
    return new Sequential(setting, days.length(0) / setting.weights().table.mean()).points(days);
  }

  private List<Rt.Point> points(Days days) {
    boolean likePackage = setting.isLike(Convention.R0_PACKAGE);
    double steepest =
        IntStream.range(1, days.size())
            .mapToDouble(row -> days.count(row) - days.count(row - 1))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    List<Rt.Point> points = new ArrayList<>(days.rows.stream().map(Setting::blank).toList());
    int peak = days.peak(0);
    double squares = 0;
    int pairs = 0;
    for (int row = 1; row < days.size(); row++) {
      if (!(days.count(row - 1) > 0 && days.local(row) >= 0)) {
        continue;
      }
      later += days.local(row);
      earlier += days.count(row - 1);
      squares += days.local(row) * days.local(row) / days.count(row - 1);
      if (later > 0 && (likePackage || earlier >= Setting.LEAST_PRESSURE)) {
        double factor = Scatter.factor(squares * earlier / later - later, pairs);
        Estimate r = likePackage ? onGrid(Math.max(0, steepest)) : posterior(1);
        Rt.Flag flag =
            row > peak
                ? Rt.Flag.PAST_PEAK
                : later < Setting.FEW_CASES ? Rt.Flag.FEW_CASES : Rt.Flag.NONE;
        int dated = likePackage ? row - 1 : row;
        if (r.isKnown()) {
          points.set(
              dated,
              Setting.point(
                  days,
                  dated,
                  doubted(r),
                  factor > 1
                      ? Optional.of(doubted(posterior(factor)))
                          .filter(Estimate::isKnown)
                          .map(
                              wide ->
                                  new Estimate(
                                      r.value(),
                                      Math.min(r.lower(), wide.lower()),
                                      Math.max(r.upper(), wide.upper())))
                      : Optional.empty(),
                  flag));
        }
      }
      pairs++;
    }
    return points;
  }

  private Estimate doubted(Estimate r) {
    double mean = setting.weights().table.mean();
    return setting
        .intervals()
        .doubted(
            r,
            setting.draws().stream()
                .mapToDouble(draw -> 1 + (r.value() - 1) * draw.table.mean() / mean)
                .toArray());
  }

  private double reproduction(double growth) {
    return 1 + Math.log(growth) / step;
  }

  /** The mode and the interval, with the evidence divided by a factor. */
  private Estimate posterior(double factor) {
    double shape = later / factor;
    double rate = earlier / factor;
    double cut = RegularizedGamma.P.value(shape, rate * Math.exp(-step));
    if (cut > 0.999) {
      // The counts fall faster than they could if nobody were infected at all.
      return Estimate.of(Double.NaN);
    }
    DoubleUnaryOperator quantile =
        p -> Math.max(0, reproduction(new Gammas(cut + p * (1 - cut)).at(shape) / rate));
    double mode = Math.max(0, reproduction(later / earlier));
    return new Estimate(
        mode,
        Math.min(mode, quantile.applyAsDouble(setting.intervals().lower().probability())),
        quantile.applyAsDouble(setting.intervals().upper().probability()));
  }

  /** The package's grid runs from 0 to the largest rise in the counts. */
  private Estimate onGrid(double most) {
    double top =
        Math.min(most, Math.max(1, reproduction((later + 10 * Math.sqrt(later) + 40) / earlier)));
    double[] logs =
        IntStream.rangeClosed(0, (int) Math.ceil(top / GRID))
            .mapToDouble(
                i -> later * step * (i * GRID - 1) - earlier * Math.exp(step * (i * GRID - 1)))
            .toArray();
    int mode =
        IntStream.range(0, logs.length).reduce((a, b) -> logs[b] > logs[a] ? b : a).orElseThrow();
    double[] running = Arrays.stream(logs).map(log -> Math.exp(log - logs[mode])).toArray();
    for (int i = 1; i < running.length; i++) {
      running[i] += running[i - 1];
    }
    DoubleUnaryOperator quantile =
        p ->
            IntStream.range(0, running.length)
                    .filter(i -> running[i] >= p * running[running.length - 1])
                    .findFirst()
                    .orElseThrow()
                / 100.0;
    return most == 0
        ? Estimate.of(Double.NaN)
        : new Estimate(
            mode / 100.0,
            quantile.applyAsDouble(setting.intervals().lower().probability()),
            quantile.applyAsDouble(setting.intervals().upper().probability()));
  }
}
