package org.kansen.engine;

import org.kansen.Chances;
import org.kansen.analysis.Ensemble;

/** What the tests of networks share. */
final class NetworkModels {
  /** The end of a model, up to its rate of infection. N and I are still to be given. */
  static final String SIR =
      "; compartment S = N - I, R; flow I -> R at 0.2 * I; output size = final(R) / N; infect S ->"
          + " I at ";

  static final String LINKED = SIR + "0.4 * S * near(I) / N";

  /** The start of a model of four people, whose links are in e.csv. */
  static final String FEW = "parameter N = 4; compartment I = 1; network from \"e.csv\"";

  private NetworkModels() {}

  static ChanceOptions runs(int count) {
    return ChanceOptions.of(Engine.NETWORK, count);
  }

  static Ensemble run(String model, int count) {
    return Chances.run(model, 2000, runs(count));
  }
}
