package org.kansen.engine.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Models;

/**
 * The contract that both methods keep, on x' = -x^2 + cos(t) + (2 + sin(t))^2, or x = 2 + sin(t).
 */
class MethodTest {
  private static final OdeSystem SYSTEM =
      new OdeSystem(
          Models.model(
              "compartment X = 2; flow -> X at cos(t) + (2 + sin(t))^2; flow X -> at X * X"),
          Needs.states());

  /** The errors at the end of one step and in its middle, and the method's own estimate. */
  private static double[] errors(boolean stiff, double length) {
    Field field = new Field(SYSTEM.slopes, new double[0], new double[0]);
    Method method =
        stiff
            ? new Rosenbrock(field, SYSTEM.jacobian(), 1)
            : new DormandPrince(field, SYSTEM.layout());
    Step step = new Step(1);
    step.from = 0.7;
    step.to = 0.7 + length;
    step.length = length;
    step.start[0] = 2 + Math.sin(0.7);
    field.slope(step.from, step.start, step.startSlope);
    double estimate = method.attempt(step)[0];
    method.interpolate(step);
    double[] middle = new double[1];
    step.at(0.7 + 0.3 * length, middle, 0, 1);
    return new double[] {
      step.end[0] - 2 - Math.sin(step.to), middle[0] - 2 - Math.sin(0.7 + 0.3 * length), estimate
    };
  }

  @ParameterizedTest
  @CsvSource({
    "false, 0, 6",
    "false, 1, 5",
    "false, 2, 5",
    "true, 0, 5",
    "true, 1, 4",
    "true, 2, 4"
  })
  void errorsShrinkAtTheStatedOrder(boolean stiff, int which, int order) {
    double measured =
        Math.log(errors(stiff, 0.02)[which] / errors(stiff, 0.01)[which]) / Math.log(2);
    assertThat(measured).isCloseTo(order, within(0.35));
  }
}
