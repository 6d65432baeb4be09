package org.kansen.app.render;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kansen.Kansen;
import org.kansen.analysis.internal.Structures;
import org.kansen.app.Shell;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Provenance;

class OutputTest {
  private Shell shell;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    shell = Shell.in(folder);
  }

  @Test
  void usersTextStaysTextInThePageTheTablesAndTheTerminal() {
    String attack = "</title><script>alert(1)</script>";
    shell.write(
        "text.epi",
        Shell.SIR
            .replace("A school", attack + "\u001b[2J")
            .replace("in (0, 5)", "in (0, 5) \"=1+1\"")
            .replace(
                "observe in_bed ~ poisson(I)",
                "observe \"=1+1\" ~ poisson(I) \"'\\\"" + attack + "\""));
    shell.write("text.csv", shell.read("in_bed.csv").replace("in_bed", "=1+1"));
    Shell.Result result = shell.run("fit @text.epi @text.csv --out @out");
    assertThat(result.out()).contains(attack).doesNotContain("\u001b");
    assertThat(shell.read("out/report.html"))
        .contains("<h1>&lt;/title&gt;&lt;script&gt;alert(1)")
        .doesNotContain("<script>alert");
    for (String table : List.of("fitted", "values", "parameters")) {
      assertThat(shell.read("out/" + table + ".csv")).contains(",'=1+1").doesNotContain(",=1+1");
    }
    assertThat(shell.read("out/values.csv")).contains("log_likelihood,-75.59");
  }

  @Test
  void theCommandInAReportIsQuotedForAShell() {
    assertThat(Provenance.commandLine(List.of("run", "a b.epi", "--set", "q=$(it's)")))
        .isEqualTo("kansen run 'a b.epi' --set 'q=$(it'\\''s)'");
  }

  @Test
  void aTableWithJapaneseGetsTheMarkThatExcelNeeds() {
    shell.write("jp.epi", "compartment 感染者 = 1");
    shell.run("run @jp.epi --until 1 --out @out");
    assertThat(shell.read("out/trajectory.csv")).startsWith("\ufefft,感染者\n");
    assertThat(shell.read("out/values.csv")).startsWith("name,");
  }

  @Test
  void aFailedRunLeavesTheEarlierFolderWhole() {
    shell.run("run @sir.epi --until 10 --out @out");
    Map<String, String> before = shell.contents("out");
    assertThat(shell.run("run @sir.epi --until 10 --set gamma=-1 --out @out").status())
        .isEqualTo(2);

    Map<String, OutFolder.Content<OutputStream>> files = new LinkedHashMap<>();
    files.put("result.json", into -> into.write('x'));
    files.put(
        "report.html",
        into -> {
          throw new IOException("No space left on device");
        });
    assertThatThrownBy(
            () -> OutFolder.at(shell.folder().resolve("out")).write(files, List.of(), Set.of()))
        .hasMessageContaining("no space left");
    assertThat(shell.contents("out")).isEqualTo(before);
  }

  @Test
  void aLaterRunRemovesStaleTablesButKeepsTheFitAndTheUsersFiles() {
    shell.run("fit @sir.epi @in_bed.csv --out @out");
    shell.write("out/notes.csv", "mine");
    shell.run("run @sir.epi --using @out --until 10 --out @out");
    assertThat(shell.contents("out"))
        .containsKeys("trajectory.csv", "fit.json")
        .containsEntry("notes.csv", "mine")
        .doesNotContainKey("fitted.csv");
  }

  @Test
  void aUsersFileWithAResultsNameIsNeverReplaced() {
    shell.write("trajectory.csv", "mine");
    assertThat(shell.run("run @sir.epi --until 10 --out @").status()).isEqualTo(2);
    assertThat(shell.contents("."))
        .containsOnlyKeys("sir.epi", "in_bed.csv", "trajectory.csv")
        .containsEntry("trajectory.csv", "mine");
  }

  @Test
  void aThinnedLineKeepsItsEndsAndItsPeak() {
    double[] values = new double[100_000];
    values[54_321] = 1;
    assertThat(Chart.outline(values)).contains(0, 54_321, 99_999).hasSizeLessThan(1300);
  }

  @Test
  void noTwoBoxesOfADiagramOverlapAndEveryFlowIsDrawn() {
    Kansen kansen = Kansen.create();
    FlowDiagram diagram =
        FlowDiagram.of(Structures.of(kansen.model(Path.of("../examples/ebola/ebola.epi"))))
            .orElseThrow();
    assertThat(diagram.nodes())
        .extracting(node -> List.of(node.x(), node.y()))
        .hasSize(7)
        .doesNotHaveDuplicates();
    assertThat(diagram.links())
        .extracting(FlowDiagram.Link::numbers)
        .containsExactly("1", "2", "3", "4", "5", "6", "7", "8");
  }
}
