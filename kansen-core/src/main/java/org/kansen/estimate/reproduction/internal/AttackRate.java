package org.kansen.estimate.reproduction.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.kansen.estimate.reproduction.Convention;
import org.kansen.estimate.reproduction.ReproductionOptions;
import org.kansen.math.Estimate;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** R0 from the share that an outbreak infected, by the final-size relation (Dietz 1993). */
final class AttackRate {
  /** An outbreak that still has this share of its peak is not over. */
  private static final double UNFINISHED = 0.1;

  /** An outbreak that ran its course would hardly stop below this share. */
  private static final double SMALL = 0.1;

  private AttackRate() {}

  static Estimate of(Days days, double population, Setting setting, List<Problem> warnings) {
    ReproductionOptions options = setting.options();
    double infected = options.infected().orElseGet(() -> Arrays.stream(days.cases).sum());
    double susceptible = options.susceptible();
    // The package takes its attack rate to include those who were immune at the start.
    boolean likePackage = setting.isLike(Convention.R0_PACKAGE);
    double share = (infected / population - (likePackage ? 1 - susceptible : 0)) / susceptible;
    if (!(share > 0 && share < 1)) {
      warnings.add(
          new Problem(
              Code.NOT_ESTIMABLE,
              Words.count(infected, "case")
                  + " among "
                  + Words.number(population * susceptible)
                  + " susceptible people give no R0 by the attack rate"
                  + (share >= 1 ? ", as nobody is left uninfected" : ""),
              "if the counts are of people ill on each day, give the number ever ill with"
                  + " --infected"));
      return Estimate.of(Double.NaN);
    }
    if (options.infected().isEmpty()
        && days.perDay(days.size() - 1) > UNFINISHED * days.perDay(days.peak(0))) {
      warnings.add(
          new Problem(
              Code.UNFINISHED_OUTBREAK,
              "the counts end before the outbreak does, so R0 by the attack rate is too low",
              "give the whole outbreak, and end the window with --end; or give the final number"
                  + " with --infected"));
    } else if (share < SMALL) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "only "
                  + Words.percent(share)
                  + " were infected, so control or missed cases probably made the attack rate, and"
                  + " its R0 is near 1 whatever the disease",
              "rely on the other two methods"));
    }
    DoubleUnaryOperator r0 = z -> z > 0 && z < 1 ? -Math.log1p(-z) / z / susceptible : Double.NaN;
    double value = r0.applyAsDouble(share);
    if (likePackage) {
      double rate = infected / population;
      double margin =
          setting.intervals().deviate() * Math.sqrt(rate * (1 - rate) / population) / susceptible;
      return new Estimate(
          value, r0.applyAsDouble(share - margin), r0.applyAsDouble(share + margin));
    }
    // The final size varies more than a binomial count, as cases cause cases (Becker 1989).
    double error =
        1 / Math.sqrt(population * susceptible * share * (1 - share)) / (value * susceptible);
    double factor = Math.exp(setting.intervals().deviate() * error);
    return new Estimate(value, value / factor, value * factor);
  }
}
