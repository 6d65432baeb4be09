package org.kansen.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExampleTest {
  @TempDir Path folder;

  @Test
  void eachExampleIsListed() {
    assertThat(new Shell(folder).run("example").out())
        .contains(Manual.text("examples/index.txt").lines().toList());
  }

  @Test
  void ebolaGivesTheReferenceAndItsRidgeBesideThePublishedValues() {
    Shell.Result result = new Shell(folder).run("example ebola --out @study --json");
    assertThat(result.number("values/R0/estimate")).isCloseTo(1.3540, within(1e-4));
    assertThat(result.number("values/threshold.q/estimate")).isCloseTo(3.381, within(1e-3));
    assertThat(result.json("parts/ridge/warnings/0/code")).isEqualTo("not-identifiable");
    assertThat(result.number("tables/sweep/21/beds")).isCloseTo(495_012, within(1.0));
    assertThat(result.json("tables/published/0"))
        .isEqualTo(Map.of("quantity", "R0", "published", "1.32", "here", "1.35"));
  }

  @Test
  void aUsersEditToAnExampleIsKeptAndUsed() {
    Shell shell = new Shell(folder);
    shell.run("example seirs --out @study");
    String edited = shell.read("study/seirs.epi").replace("beta = 0.5", "beta = 0.8");
    shell.write("study/seirs.epi", edited);
    Shell.Result again = shell.run("example seirs --out @study --json");
    assertThat(again.number("parts/model/values/R0/estimate")).isCloseTo(4, within(1e-9));
    assertThat(again.json("warnings/0/code")).isEqualTo("changed-model");
    assertThat(shell.read("study/seirs.epi")).isEqualTo(edited);
  }
}
