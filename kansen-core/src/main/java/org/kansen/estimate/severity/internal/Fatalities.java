package org.kansen.estimate.severity.internal;

import java.util.Arrays;
import java.util.Optional;
import org.kansen.estimate.reproduction.GenerationTime;
import org.kansen.estimate.reproduction.internal.Generations;
import org.kansen.estimate.severity.Severity;
import org.kansen.estimate.severity.SeverityOptions;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Exact;

/**
 * Deaths over cases, allowing for those who have yet to die. Of C cases, a share u would have died
 * by now if they were to die, and the ratio is deaths over uC (Nishiura and others 2009). Which
 * cases those are is a matter of chance too, so the interval takes deaths as binomial among all C,
 * and not among uC.
 *
 * @param delay the delay to death in words, or ""
 * @param byNow by the days since a case's date, the chance that a death has come; 1 after its end
 */
record Fatalities(String delay, double[] byNow, double level) {
  private static final String DELAY = "delay";

  static Fatalities of(SeverityOptions options) {
    Optional<GenerationTime> delay =
        options
            .delayTable()
            .map(file -> Generations.read(file, GenerationTime.Family.GAMMA, DELAY))
            .or(() -> options.delay().map(text -> Generations.spelled(text, DELAY)));
    double[] weights = delay.map(time -> Generations.byDay(time, DELAY)).orElse(new double[] {1});
    double sum = Arrays.stream(weights).sum();
    for (int day = 0; day < weights.length; day++) {
      weights[day] = weights[day] / sum + (day == 0 ? 0 : weights[day - 1]);
    }
    return new Fatalities(
        delay.map(GenerationTime::description).orElse(""), weights, options.level());
  }

  /** The chance that a death has come by the end of so many days after a case's own. */
  double chance(int days) {
    return days < byNow.length - 1 ? byNow[days] : 1;
  }

  /** The cases of some first days whose deaths would have come by their end. */
  double outcomes(double[] daily, double[] running, int days) {
    int settled = Math.max(0, days - byNow.length + 1);
    double outcomes = running[settled];
    for (int day = settled; day < days; day++) {
      outcomes += daily[day] * chance(days - 1 - day);
    }
    return outcomes;
  }

  /**
   * Where deaths outnumber outcomes the delay is wrong, and only the naive lower limit still holds.
   */
  Severity.Fatality of(double deaths, double cases, double outcomes) {
    Estimate naive = deaths > cases ? Estimate.of(Double.NaN) : Exact.share(deaths, cases, level);
    Estimate raised = naive.times(cases / outcomes);
    Estimate cfr =
        !naive.isKnown()
            ? naive
            : deaths > outcomes
                ? new Estimate(1, naive.lower(), 1)
                : outcomes == 0
                    ? new Estimate(Double.NaN, 0, 1)
                    : new Estimate(raised.value(), raised.lower(), Math.min(1, raised.upper()));
    return new Severity.Fatality(deaths, cases, outcomes, naive, cfr);
  }
}
