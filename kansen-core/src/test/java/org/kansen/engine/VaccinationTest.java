package org.kansen.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kansen.Models.KANSEN;
import static org.kansen.engine.NetworkModels.LINKED;
import static org.kansen.engine.NetworkModels.run;
import static org.kansen.engine.NetworkModels.runs;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.kansen.Models;
import org.kansen.analysis.CampaignOptions;
import org.kansen.analysis.Ensemble;
import org.kansen.analysis.Vaccination;
import org.kansen.model.Model;

/** Whom to vaccinate on a network. */
class VaccinationTest {
  @Test
  void randomDosesAreImmunityAndHubsDoBetter() {
    String model = "parameter N = 5000; compartment I = 25; network scale_free(degree=8)" + LINKED;
    List<Vaccination> results =
        KANSEN.vaccinate(
            Models.model(model), 2000, runs(60), CampaignOptions.of(0.2).withEfficacy(0.5));
    Ensemble immune = run(model + "; compartment V; event at 0: move 0.1 * S from S to V", 60);
    assertThat(results.get(1).infections().value())
        .isCloseTo(immune.infections().value(), withinPercentage(3));
    assertThat(results.get(2).averted().lower()).isGreaterThan(results.get(1).averted().upper());
    assertThat(results.stream().map(Vaccination::doses))
        .allMatch(doses -> doses <= 1000)
        .startsWith(0.0, 1000.0, 1000.0);
  }

  @Test
  void aRingSavesThoseWhoAreNotYetInfected() {
    // Of a pair, the other is infected if that comes before both recovery and, for a case that is
    // found, the ring.
    Model pair = Models.model("parameter N = 2; compartment I = 1; network complete()" + LINKED);
    assertThat(
            KANSEN
                .vaccinate(
                    pair,
                    2000,
                    runs(6000),
                    CampaignOptions.of(1).withDetection(0.7).withRingDelay(2))
                .get(3)
                .infections()
                .value())
        .isCloseTo(0.5 * (1 - 0.7 * Math.exp(-0.4 * 2)), within(0.025));
  }
}
