package org.kansen.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.data;
import static org.kansen.Models.model;
import static org.kansen.Models.problem;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.model.Model;
import org.kansen.problem.Problem;

class CheckpointTest {
  private static final Model DEATHS =
      model(
          "unknown rate = 0.2 in (0, 1); compartment X = 20; flow X -> at rate * X; observe y ~"
              + " poisson(X + 0.1)");
  private static final Series SEEN = data(DEATHS, "t,y\n1,15\n2,9\n3,9\n4,8\n5,3\n6,4");
  private static final SamplingOptions SHORT =
      SamplingOptions.DEFAULT.withChains(2).withWarmup(40).withIterations(30);

  @TempDir Path folder;

  /** The first release wrote these files, and they must never be edited. It was killed midway. */
  @Test
  void formatOneStillGoesOnAndItsPosteriorStillOpens() throws IOException {
    Path kept = Path.of("src/test/resources/format-1/sampled");
    Path file = Files.copy(kept.resolve("checkpoint.json"), folder.resolve("checkpoint.json"));
    Model model = KANSEN.model(kept.resolve("deaths.epi"));
    Posterior posterior =
        KANSEN.sample(
            model,
            KANSEN.data(model, kept.resolve("seen.csv"), DataOptions.DEFAULT),
            SamplingOptions.DEFAULT
                .withChains(2)
                .withWarmup(100)
                .withIterations(4000)
                .withDraws(100)
                .withCheckpoint(file));
    assertThat(posterior.unknowns().get(0).draws()).hasSize(200);
    assertThat(posterior.unknowns().get(0).draws().get(0))
        .isCloseTo(0.200788182378529, within(1e-14));
    assertThat(posterior.unknowns().get(0).estimate().value()).isCloseTo(0.277, within(0.02));
    // The median of first * exp(-6 * rate) over the saved draws.
    assertThat(KANSEN.run(KANSEN.using(model, kept), 6, 1).outputs().get(0).estimate().value())
        .isCloseTo(3.5213765, within(1e-6));
  }

  @Test
  void inSpaceTheApproximationAndTheCatchmentsArePartOfTheTask() {
    Model line =
        model(
            "unknown rate = 0.2 in (0, 1); space 4 kernel gaussian(sd=1); compartment X = 20; flow"
                + " X -> at rate * X * near(X) / 20; observe seen ~ poisson(X + 0.1)");
    String table = "t,x,seen\n1,0.5,15\n2,0.5,13\n1,3.5,17\n2,3.5,12";
    SamplingOptions options = SHORT.withCheckpoint(folder.resolve("checkpoint.json"));
    KANSEN.sample(line, data(line, table), options);
    assertThat(
            problem(() -> KANSEN.sample(line.byDiffusion(), data(line, table), options)).message())
        .contains("other options");
    Series wider = KANSEN.data(line, "d.csv", table, DataOptions.DEFAULT.withCatchments(true));
    assertThat(problem(() -> KANSEN.sample(line, wider, options)).message())
        .contains("other options");
  }

  @Test
  void aCheckpointOfAnotherTaskOrWithDamageIsRefused() throws IOException {
    Path file = folder.resolve("checkpoint.json");
    SamplingOptions options = SHORT.withCheckpoint(file);
    List<Posterior.Marginal> whole = KANSEN.sample(DEATHS, SEEN, options).unknowns();
    assertThat(KANSEN.sample(DEATHS, SEEN, options).unknowns()).isEqualTo(whole);
    String saved = Files.readString(file);
    assertThat(problem(() -> KANSEN.sample(DEATHS, SEEN, options.withSeed(2))).message())
        .contains("other options");
    assertThat(
            problem(() -> KANSEN.sample(DEATHS, data(DEATHS, "t,y\n1,15\n2,9"), options)).message())
        .contains("other data");
    assertThat(file).hasContent(saved);
    for (String damaged :
        List.of("", saved.substring(0, saved.length() / 2), saved.replace("AAAA", "AAAB"))) {
      Files.writeString(file, damaged);
      assertThat(problem(() -> KANSEN.sample(DEATHS, SEEN, options)).message()).contains("damaged");
    }
  }

  /** A later format need have none of this one's other fields. */
  @ParameterizedTest
  @ValueSource(
      strings = {"{\"format\": 2}", "{\"format\": 2, \"task\": \"other\", \"chains\": []}"})
  void aLaterFormatIsRefusedAndKept(String later) throws IOException {
    Path file = Files.writeString(folder.resolve("checkpoint.json"), later);
    Problem refusal = problem(() -> KANSEN.sample(DEATHS, SEEN, SHORT.withCheckpoint(file)));
    assertThat(refusal.message()).contains("later format");
    assertThat(refusal.remedy()).contains("release of Kansen");
    assertThat(file).hasContent(later);
  }
}
