package org.kansen.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.data.internal.Json;

/** What the archive holds besides the examples. */
@DisabledOnOs(OS.WINDOWS)
class PackageIT {
  @TempDir static Path folder;
  private static Archive archive;
  private static Path home;

  private static Shell.Result sh(String script) throws IOException, InterruptedException {
    return archive.sh(script);
  }

  @BeforeAll
  static void unpack() throws Exception {
    archive = Archive.in(folder);
    home = archive.home();
  }

  @Test
  void theMainJobRunsThroughALink() throws Exception {
    Files.createSymbolicLink(folder.resolve("linked"), home.resolve("bin/kansen"));
    assertThat(
            sh("../../linked example ebola --out 'エボラ 2014' --json").number("values/R0/estimate"))
        .isCloseTo(1.354, within(1e-3));
    assertThat(home.resolve("エボラ 2014/report.html")).isNotEmptyFile();
    assertThat(Stream.of(home.resolve("examples").toFile().list()))
        .containsAll(Manual.text("examples/index.txt").lines().toList());
  }

  @Test
  void aModelMayNameAFileInJapanese() throws Exception {
    Files.writeString(
        home.resolve("人口 表.csv"),
        "age,population\n子供,100\n大人,300\n",
        Charset.forName("windows-31j"));
    Files.writeString(
        home.resolve("m.epi"),
        "group age from \"人口 表.csv\"\n"
            + "parameter N[age] from \"人口 表.csv\"\n"
            + "compartment S[a in age] = N[a]\n"
            + "flow S[a] -> at S[a]");
    assertThat(sh("kansen run m.epi --until 1 --json").number("tables/trajectory/1/S[大人]"))
        .isCloseTo(300 / Math.E, within(1e-4));
  }

  @Test
  void theWorkbenchAndItsWorkersRunFromTheJar() throws Exception {
    Process server =
        new ProcessBuilder(home.resolve("bin/kansen").toString(), "serve", "--no-open")
            .directory(home.toFile())
            .start();
    try {
      URI address = URI.create(server.inputReader().readLine());
      assertThat(
              new String(
                  address.resolve("assets/codemirror.js").toURL().openStream().readAllBytes(),
                  StandardCharsets.UTF_8))
          .contains("5.65.16");
      URLConnection preview = address.resolve("preview").toURL().openConnection();
      preview.setDoOutput(true);
      preview
          .getOutputStream()
          .write(
              Json.write(Map.of("kind", "model", "name", "m.epi", "text", Shell.SIR))
                  .getBytes(StandardCharsets.UTF_8));
      assertThat(new String(preview.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
          .contains("\"columns\"");
    } finally {
      server.destroy();
      server.waitFor();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "seve, severity",
    "run --eng, --engine",
    "fit --optimiser n, nelder-mead",
    "example osw, oswego"
  })
  void theShellCompletes(String typed, String offered) throws Exception {
    assertThat(
            sh("source completion/kansen.bash; COMP_LINE='kansen "
                    + typed
                    + "'; COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                    + " _complete_kansen; echo \"${COMPREPLY[@]}\"")
                .out()
                .strip())
        .isEqualTo(offered);
  }

  @ParameterizedTest
  @CsvSource({
    "r, Rscript -e 'library(jsonlite)', Rscript",
    "python, python3 -c 'import pandas' || /usr/bin/python3 -c 'import pandas', python3"
  })
  void theManualsRecipeEndsInADataFrame(String language, String check, String program)
      throws Exception {
    Needs.orSkip(sh(check).status() == 0, check);
    Files.writeString(home.resolve("recipe"), Manual.blocks("docs/scripts.md", language).get(0));
    Shell.Result result =
        sh("export LC_ALL=C.UTF-8; " + program + " recipe || /usr/bin/" + program + " recipe");
    double estimate =
        Double.parseDouble(
            sh("kansen rt examples/flu-1918/cases.csv --generation 'gamma(mean=3, sd=1.5)' --csv |"
                    + " grep ^1918-10-20")
                .out()
                .split(",")[1]);
    assertThat(Double.parseDouble(result.out().replaceFirst("(?s).*1918-10-20 +(\\S+).*", "$1")))
        .as(result.err())
        .isCloseTo(estimate, within(1e-5));
  }
}
