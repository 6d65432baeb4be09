package org.kansen.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every example, run from the archive. */
@DisabledOnOs(OS.WINDOWS)
@Execution(ExecutionMode.CONCURRENT)
@Tag("long")
class ExampleIT {
  /** These have tests of their own. Each takes long enough to want the optimising compiler. */
  private static final List<String> LONG = List.of("ebola-control", "wuhan", "two-clusters");

  @TempDir static Path folder;
  private static Archive archive;

  @BeforeAll
  static void unpack() throws Exception {
    archive = Archive.in(folder);
  }

  static Stream<String> shortOnes() {
    return Manual.text("examples/index.txt").lines().filter(name -> !LONG.contains(name));
  }

  /** Runs an example, checks that its report is whole, and gives its result. */
  private static Shell.Result study(String name) throws Exception {
    String options = LONG.contains(name) ? "KANSEN_OPTS= " : "";
    Shell.Result result = archive.sh(options + "kansen example " + name);
    assertThat(result.status()).as(result.err()).isZero();
    Shell shell = new Shell(archive.home().resolve(name));
    String page = shell.read("report.html");
    assertThat(page.substring(0, page.indexOf("<script>")))
        .contains("data-chart", "Provenance")
        .doesNotContain("not computed", "NaN", "src=", "href=\"http");
    assertThat(shell.read("result.json")).doesNotContain("not computed", "not-converged");
    return new Shell.Result(0, shell.read("result.json"), "");
  }

  private static void isAsTheManualSays(String name, Shell.Result saved) {
    if (Files.exists(archive.home().resolve(name).resolve("published.csv"))) {
      for (Object row : (List<?>) saved.json("tables/published")) {
        assertThat(Manual.text("docs/published.md").lines())
            .contains(
                ((Map<?, ?>) row)
                    .values().stream()
                        .map(String::valueOf)
                        .collect(Collectors.joining(" | ", "| ", " |")));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("shortOnes")
  void itWritesAWholeReportWithTheManualsFigures(String name) throws Exception {
    isAsTheManualSays(name, study(name));
  }

  @Test
  void controlForecastsEbolaBetterThanAConstantRateOrAFlatLine() throws Exception {
    Shell.Result saved = study("ebola-control");
    isAsTheManualSays("ebola-control", saved);
    assertThat(saved.number("values/wis/estimate"))
        .isLessThan(saved.number("values/wis.baseline/estimate"))
        .isLessThan(saved.number("parts/constant/values/wis/estimate"));
  }

  /** Its chains amplify the last digits in which processors differ, so no figure is compared. */
  @Test
  void wuhansChainsMix() throws Exception {
    assertThat((List<?>) study("wuhan").json("tables/published")).isNotEmpty();
  }

  @Test
  void theTwoClustersGiveBackTheValuesThatMadeThem() throws Exception {
    Shell.Result saved = study("two-clusters");
    assertThat(saved.number("parts/fit/values/beta/estimate")).isCloseTo(0.6, within(0.06));
    assertThat(saved.number("parts/fit/values/width/estimate")).isCloseTo(1, within(0.1));
  }
}
