package org.kansen.estimate.reproduction.internal;

import java.util.List;
import java.util.Optional;
import org.kansen.data.Incidence;
import org.kansen.data.Series;
import org.kansen.estimate.reproduction.Convention;
import org.kansen.estimate.reproduction.ReproductionOptions;
import org.kansen.estimate.reproduction.Rt;
import org.kansen.math.Estimate;
import org.kansen.problem.Code;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;

/**
 * What every curve of one analysis shares.
 *
 * @param weights the generation time
 * @param draws its draws, if it is uncertain
 * @param options the user's choices
 * @param intervals the tails at their level
 */
record Setting(
    Weights weights, List<Weights> draws, ReproductionOptions options, Intervals intervals) {
  /** With fewer cases, an estimate's coefficient of variation is above 0.3 (Cori et al. 2013). */
  static final int FEW_CASES = 12;

  /** With less pressure than this, an estimate would be mostly prior or mostly noise. */
  static final double LEAST_PRESSURE = 2;

  /** A first count so large suggests that the outbreak began before the data. */
  private static final int MANY_FIRST_CASES = 10;

  static Setting of(Generation generation, ReproductionOptions options) {
    Convention like = options.convention();
    return new Setting(
        new Weights(generation.law, like),
        generation.draws.stream().map(law -> new Weights(law, like)).toList(),
        options,
        Intervals.at(options.level()));
  }

  boolean isLike(Convention convention) {
    return options.convention() == convention;
  }

  Renewal renewal(Days days, Weights with) {
    return new Renewal(days, with, options.convention(), 0);
  }

  /** The renewal equation under each draw of the generation time. */
  List<Renewal> drawnRenewals(Days days) {
    return draws.stream().map(draw -> renewal(days, draw)).toList();
  }

  /** Whether a row may have been infected by cases from before the data began. */
  boolean isEarly(Days days, int row) {
    return (days.firstCase == 0 || beganEarlier(days))
        && days.starts[row] - days.starts[days.firstCase] < weights.mostBy;
  }

  /** Whether so many fell ill at once that the outbreak must be older than the data. */
  static boolean beganEarlier(Days days) {
    return days.firstCase < days.size()
        && days.local(days.firstCase) >= MANY_FIRST_CASES * days.length(days.firstCase);
  }

  /** Notes and warnings on how the data's times were taken. */
  void describe(Incidence data, List<String> notes, List<Problem> warnings) {
    if (data.clock() == Series.Clock.PLAIN) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "the times have no unit, and were taken as days",
              "head their column day or week",
              Place.of(data.file(), 0)));
    }
    List<Incidence.Period> periods =
        data.curves().stream().flatMap(curve -> curve.periods().stream()).toList();
    if (data.clock() == Series.Clock.WEEKS
        || periods.stream().anyMatch(period -> period.to() - period.from() > 1)) {
      notes.add(
          "Counts that cover several days were spread over them along a smooth curve that keeps"
              + " each total, so that the generation time stays in days. A sudden change in R is"
              + " blurred into the rows on both sides, and the next row revises the last"
              + " estimate.");
      if (!isLike(Convention.KANSEN)) {
        warnings.add(
            new Problem(
                Code.DOUBTFUL_ASSUMPTION,
                "the package would take each row as one step, but these rows were spread over days,"
                    + " so the results differ",
                "to match it, number the rows in a column headed day, and give the generation time"
                    + " in rows"));
      }
    }
    if (periods.stream().anyMatch(period -> Double.isNaN(period.count()))) {
      notes.add(
          "A missing count is no outcome. As a source of infection, it lies on a line between its"
              + " neighbours.");
    }
    if (periods.stream().anyMatch(period -> period.imported() > 0)) {
      notes.add(
          "Imported cases infect others, but are nobody's offspring here (Thompson et al. 2019).");
    }
    if (!isLike(Convention.KANSEN)) {
      notes.add(
          "The conventions are those of the R package "
              + (isLike(Convention.EPIESTIM) ? "EpiEstim." : "R0."));
    }
  }

  static Rt.Point point(Days days, int row, Estimate r, Optional<Estimate> widened, Rt.Flag flag) {
    return new Rt.Point(days.rows.get(row).time(), days.count(row), r, widened, flag);
  }

  static Rt.Point blank(Incidence.Period row) {
    return new Rt.Point(
        row.time(), row.count(), Estimate.of(Double.NaN), Optional.empty(), Rt.Flag.NOT_ESTIMABLE);
  }
}
