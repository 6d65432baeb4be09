package org.kansen.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CountsCommandTest {
  private static final String GAMMA = " --generation gamma(mean=3,sd=1.5)";

  @TempDir Path folder;

  @Test
  void standardInputIsReadAndItsTidyTableReadsBackTheSame() {
    Shell shell = new Shell(folder);
    String tidy = shell.run("read - --csv", "週報\n週;件数\n2021年第2週;3\n2021年第1週;1.200\n").out();
    assertThat(tidy.lines())
        .containsExactly("date,count,period", "2021-01-04,1200,7", "2021-01-11,3,7");
    assertThat(shell.run("read - --csv", tidy).out()).isEqualTo(tidy);
    assertThat(shell.run("read - --json", tidy).json("provenance/inputs/standard input"))
        .asString()
        .startsWith("sha256:");
  }

  @Test
  void r0GivesItsMethodsSideBySideAndToEndsTheWindow() {
    Shell shell = Shell.in(folder);
    Shell.Result result = shell.run("r0 @in_bed.csv --population 763 --json" + GAMMA);
    assertThat(result.number("values/R0.growth/estimate")).isCloseTo(6.1985, within(1e-4));
    assertThat(result.number("values/R0.attack_rate/estimate")).isNaN();
    assertThat(result.json("values/R0.likelihood/to")).isEqualTo("1978-01-27");
    assertThat(
            shell
                .run("r0 @in_bed.csv --to 1978-01-29 --json" + GAMMA)
                .json("values/R0.likelihood/to"))
        .isEqualTo("1978-01-29");
  }

  @Test
  void groupsGiveTheSameOnAnyThreadsAndTheirNamesStayText() {
    Shell shell = new Shell(folder);
    shell.write(
        "wide.csv",
        IntStream.range(1, 20)
            .mapToObj(day -> day + "," + (20 + day % 3) + "," + (90 - 3 * day) + ",0")
            .collect(Collectors.joining("\n", "day,<script>,=1+1,quiet\n", "")));
    Shell.Result result = shell.run("rt @wide.csv --by town --threads 3 --out @out --csv" + GAMMA);
    assertThat(result.out())
        .startsWith("town,date,estimate,lower,upper")
        .contains("'=1+1,19,0.8", "quiet,19,,,")
        .isEqualTo(shell.run("rt @wide.csv --by town --threads 1 --csv" + GAMMA).out());
    assertThat(shell.read("out/report.html"))
        .contains("<h3>&lt;script&gt;</h3>", "class=\"panels\"");
    assertThat(result.err()).contains("there is no case in 'quiet'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rt @in_bed.csv | --generation
          rt @in_bed.csv --generation @none.csv | there is no such file
          rt @in_bed.csv --generation @in_bed.csv | neither a table of days
          rt @in_bed.csv --generation table(0,1) --like r0-package | --method cohort
          rt @in_bed.csv --generation table(0,1) --method cohort --window 3 | only cori
          rt @in_bed.csv --generation table(0,1) --generation-se 1 | given mean and sd
          r0 @in_bed.csv --generation table(0,1) --infected 5 | --population
          r0 @in_bed.csv --generation table(0,1) --begin 1979-01-01 | no row lies in the window
          read @in_bed.csv --encoding klingon | no encoding
          """)
  void aMistakeIsNamed(String line, String words) {
    Shell.Result result = Shell.in(folder).run(line);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(words);
  }
}
