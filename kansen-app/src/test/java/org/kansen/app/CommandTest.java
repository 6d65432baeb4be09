package org.kansen.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kansen.app.command.Forms;
import org.kansen.problem.Code;

class CommandTest {
  private Shell shell;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    shell = Shell.in(folder);
  }

  @Test
  void explainGivesItsValuesUnderTheirContractNames() {
    Shell.Result result = shell.run("explain @sir.epi --set gamma=1/4 --threshold beta --json");
    assertThat(result.number("format")).isEqualTo(1);
    assertThat(result.json("command")).isEqualTo("explain");
    assertThat(result.number("values/R0/estimate")).isCloseTo(6.096, within(1e-12));
    assertThat(result.json("values/R0/formula")).isEqualTo("762 * beta / gamma");
    assertThat(result.number("values/growth_rate/estimate")).isCloseTo(1.274, within(1e-12));
    assertThat(result.number("values/generation_time/estimate")).isCloseTo(4, within(1e-6));
    assertThat(result.number("values/herd_immunity/estimate"))
        .isCloseTo(1 - 1 / 6.096, within(1e-12));
    assertThat(result.number("values/threshold.beta/estimate"))
        .isCloseTo(0.25 / 762, within(1e-15));
    assertThat(result.json("model/equations/1")).isEqualTo("dI/dt = beta * S * I - gamma * I");
    assertThat(result.out())
        .contains("\"lower\": null")
        .containsPattern("sir.epi\": \"sha256:[0-9a-f]{64}\"");
  }

  @Test
  void runEndsOnADateAndPrintsItsTrajectoryAsCsv() {
    List<String> lines =
        shell.run("run @sir.epi --until 1978-01-22 --every 0.3 --csv").out().lines().toList();
    assertThat(lines).startsWith("t,date,S,I,R", "0,1978-01-21,762,1,0");
    assertThat(lines)
        .extracting(line -> line.split(",")[0])
        .containsExactly("t", "0", "0.3", "0.6", "0.9", "1");
    assertThat(lines.get(5)).startsWith("1,1978-01-22,");
  }

  @Test
  void sweepHasTheParametersR0AndEachOutput() {
    Shell.Result result =
        shell.run(
            "sweep @sir.epi --vary gamma=0.5:1:0.25 --vary beta=0.001,0.002 --until 100 --json");
    assertThat((List<?>) result.json("tables/sweep")).hasSize(6);
    assertThat(List.<Object>copyOf(((Map<?, ?>) result.json("tables/sweep/0")).keySet()))
        .containsExactly("gamma", "beta", "R0", "top", "infections");
    assertThat(result.number("tables/sweep/5/R0")).isCloseTo(1.524, within(1e-12));
  }

  @Test
  void aSavedFitCarriesIntoEveryOtherCommand() {
    Shell.Result fit = shell.run("fit @sir.epi @in_bed.csv --out @fit --json");
    assertThat(shell.contents("fit"))
        .containsKeys("report.html", "result.json", "fit.json", "fitted.csv", "values.csv")
        .containsEntry("result.json", fit.out());
    assertThat(fit.err()).contains("warning[overdispersion]");
    Shell.Result explained = shell.run("explain @sir.epi --using @fit --json");
    assertThat(explained.number("values/R0/estimate"))
        .isCloseTo(fit.number("values/R0/estimate"), within(1e-12));
    assertThat(explained.json("warnings/0/code")).isEqualTo("overdispersion");
    assertThat(
            shell
                .run("likelihood @sir.epi @in_bed.csv --using @fit --json")
                .number("values/log_likelihood/estimate"))
        .isCloseTo(-75.5995, within(1e-4));
    Shell.Result run = shell.run("run @sir.epi --using @fit --until 30 --json");
    assertThat(run.number("values/top/estimate"))
        .isStrictlyBetween(run.number("values/top/lower"), run.number("values/top/upper"));
    Shell.Result sweep =
        shell.run("sweep @sir.epi --using @fit --vary gamma=1,2 --until 99 --json");
    assertThat(sweep.number("tables/sweep/0/R0"))
        .isCloseTo(762 * fit.number("values/beta/estimate"), within(1e-12))
        .isGreaterThan(sweep.number("tables/sweep/0/R0.lower"));
  }

  @Test
  void aUsersNameHidesAComputedOne() {
    shell.write(
        "own.epi",
        Shell.SIR.replace(
            "unknown beta = 0.002 in (0, 1)",
            "unknown R0 = 2 in (0, 20)\nparameter beta = R0 * gamma / 1524"));
    Shell.Result fit = shell.run("fit @own.epi @in_bed.csv --json");
    assertThat(fit.number("values/derived.R0/estimate")).isCloseTo(3.5149, within(1e-4));
    assertThat(fit.number("values/R0/estimate")).isCloseTo(2 * 3.5149, within(2e-4));
  }

  @Test
  void aMistakeIsShownInItsLine() {
    shell.write("bad.epi", Shell.SIR.replace("gamma * I", "gama * I"));
    Shell.Result result = shell.run("explain @bad.epi");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err())
        .startsWith(
            "error[unknown-name]: there is no 'gama' in this model\n"
                + "  bad.epi:7:16 | flow I -> R at gama * I\n")
        .contains("^^^^", "did you mean 'gamma'?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          fitt | did you mean 'fit'?
          run @sir.epi | --until
          run @sir.epi --until 5 --evry 1 | did you mean '--every'?
          run @sir.epi --until -5 | after the start
          run @sir.epi --until 1e9 | --every
          run @sir.epi --until 5 --set betta=1 | did you mean 'beta'?
          run @sir.epi --until 5 --set beta | NAME=VALUE
          run @sir.epi --until 5 --engine magic | 'magic' is not deterministic
          run @sir.epi --until 5 --threads 0 | from 1 to
          run @sir.epi --until 5 --out @sir.epi | a file stands
          run @sir.epi --until 5 --using @nothing | no saved fit
          run @sir.epi --until 5 --csv nothing | trajectory
          run @missing.epi --until 5 | no such file
          run @ --until 5 | a folder
          sweep @sir.epi --until 5 --vary beta=1:2 | FROM:TO:STEP
          fit @sir.epi @in_bed.csv --level 95 | 0.95
          fit @sir.epi @in_bed.csv --count cases | no column 'cases'
          fit @sir.epi @in_bed.csv --set beta=1 --set gamma=1 | no unknown left
          fit @sir.epi @in_bed.csv --to 1900-01-01 | 1978-01-22
          example ebloa | did you mean 'ebola'?
          """)
  void badInputExitsWithTwoAndARemedy(String line, String words) {
    Shell.Result result = shell.run(line);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err().replaceAll("\\s+", " "))
        .startsWith("error[")
        .contains(words)
        .doesNotContain("Exception");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run @sir.epi --until 5 | without --runs this is one piece of work
          forecast @sir.epi @in_bed.csv --horizon 3 | without --backtest
          rt @in_bed.csv --generation table(0,1) | without --by
          run @sir.epi --until 5 --runs 10 | a cluster needs Apache Spark
          sweep @sir.epi --until 5 --vary gamma=1,2 | a cluster needs Apache Spark
          """)
  void aClusterNeedsABatchAndSpark(String line, String words) {
    Shell.Result result = shell.run(line + " --cluster local[1]");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err().replaceAll("\\s+", " "))
        .startsWith("error[bad-option]")
        .contains(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          explain @sir.epi | values
          run @sir.epi --until 40 --runs 50 | trajectory
          sweep @sir.epi --until 5 --vary gamma=1,2 | sweep
          rt @in_bed.csv --generation table(0,1) | rt
          risk --counts 43,11,3,18 | risk
          vaccine --r0 3 | values
          example | examples
          """)
  void csvAloneGivesTheMainTable(String line, String table) {
    assertThat(shell.run(line + " --csv").out())
        .isNotEmpty()
        .isEqualTo(shell.run(line + " --csv " + table).out());
  }

  @Test
  void aFailedComputationExitsWithOne() {
    shell.write("boom.epi", "compartment X = 1\nflow -> X at X * X");
    assertThat(shell.run("run @boom.epi --until 2").status()).isEqualTo(1);
  }

  static Stream<String> commands() {
    return Stream.concat(Forms.commands().stream(), Stream.of("serve"));
  }

  @Test
  void theOverviewListsEveryCommand() {
    assertThat(
            new File("src/main/java/org/kansen/app/command")
                .list((folder, name) -> name.endsWith("Command.java")))
        .extracting(name -> name.replace("Command.java", "").toLowerCase(Locale.ROOT))
        .containsExactlyInAnyOrderElementsOf(commands().toList());
  }

  @ParameterizedTest
  @MethodSource("commands")
  void theManualHasEveryOptionThatTheHelpHas(String command) throws IOException {
    String help = shell.run(command + " --help").out();
    List<String> options =
        Pattern.compile("--[a-z-]+").matcher(help).results().map(match -> match.group()).toList();
    assertThat(options).contains(command.equals("serve") ? "--port" : "--json");
    StringBuilder manual = new StringBuilder();
    for (File page : new File("../docs").listFiles((folder, name) -> name.endsWith(".md"))) {
      manual.append(Files.readString(page.toPath()));
    }
    assertThat(manual.toString()).contains(options);
  }

  @Test
  void theManualExplainsEveryCode() throws IOException {
    assertThat(Files.readString(Path.of("../docs/errors.md")))
        .contains(Stream.of(Code.values()).map(code -> "`" + code.id() + "`").toList());
  }
}
