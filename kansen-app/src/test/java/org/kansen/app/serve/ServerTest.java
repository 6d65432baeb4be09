package org.kansen.app.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kansen.app.Shell;
import org.kansen.app.command.Fence;
import org.kansen.app.command.Forms;

class ServerTest {
  /** More runs than any limit here allows for. */
  private static final String ENDLESS =
      "run sir.epi --engine exact --runs 50000000 --until 30 --threads 1";

  @TempDir Path outside;
  private Path folder;
  private Shell shell;

  @BeforeEach
  void makeFolder() throws IOException {
    folder = Files.createDirectory(outside.resolve("served 資料"));
    shell = Shell.in(folder);
  }

  private Served serve() {
    return Served.in(folder, Served.allowing(1, 600, 256));
  }

  private static String status(URI address, String path, String headers) throws IOException {
    try (Socket socket = new Socket(address.getHost(), address.getPort())) {
      socket
          .getOutputStream()
          .write(
              ("GET " + path + " HTTP/1.1\r\n" + headers + "\r\nConnection: close\r\n\r\n")
                  .getBytes(StandardCharsets.UTF_8));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
          .substring(9, 12);
    }
  }

  @Test
  void itNeedsItsTokenItsHostAndItsOrigin() throws IOException {
    try (Served served = serve();
        Served other = serve()) {
      URI at = URI.create(served.workbench().address());
      String host = "Host: " + at.getAuthority();
      assertThat(at.toString()).matches("http://127\\.0\\.0\\.1:[0-9]+/[0-9a-f]{32}/");
      assertThat(status(at, at.getPath(), host + "\r\nOrigin: http://" + at.getAuthority()))
          .isEqualTo("200");
      assertThat(status(at, at.getPath() + "files", "Host: localhost:" + at.getPort()))
          .isEqualTo("200");
      for (String path :
          List.of("/", "/files", URI.create(other.workbench().address()).getPath() + "files")) {
        assertThat(status(at, path, host)).isEqualTo("403");
      }
      for (String headers :
          List.of(
              "Host: example.test:" + at.getPort(),
              host + "\r\nOrigin: http://example.test",
              host + "\r\nOrigin: null",
              host + "\r\nOrigin: http://127.0.0.1:1")) {
        assertThat(status(at, at.getPath() + "files", headers)).isEqualTo("403");
      }
      assertThatThrownBy(
              () -> Workbench.start(Fence.about(folder), at.getPort(), new Allowance(1, 1, 64, 1)))
          .hasMessageContaining("--port");
    }
  }

  @Test
  void nothingOutsideTheFolderIsReadOrWritten() throws IOException {
    Files.writeString(outside.resolve("secret.csv"), "age,population\nhidden,5\n");
    Files.writeString(outside.resolve("secret.epi"), "hidden");
    Files.createSymbolicLink(folder.resolve("link.csv"), outside.resolve("secret.csv"));
    Files.createSymbolicLink(folder.resolve("up"), outside);
    try (Served served = serve()) {
      for (String name :
          List.of(
              "../secret.csv",
              "../absent.csv",
              outside + "/secret.csv",
              "link.csv",
              "up/secret.csv",
              "up/../" + outside.getFileName() + "/secret.csv")) {
        assertThat(served.preview("group age from \"" + name + "\"\ncompartment S[a in age] = 1"))
            .contains("outside the folder")
            .doesNotContain("hidden");
        assertThat(
                served
                    .send("POST", "preview", Map.of("kind", "data", "arguments", List.of(name)))
                    .body())
            .contains("outside the folder");
      }
      assertThat(
              served.ended(served.start("rt in_bed.csv --generation link.csv")).fields().toString())
          .contains("outside the folder");
      assertThat(served.preview(Shell.SIR, "--using", "..")).contains("outside the folder");
      assertThat(served.preview(Shell.SIR, "--runs", "10", "--cluster", "local[1]"))
          .contains("bad-option", "connects to no other machine");
      assertThat(served.get("model?name=up/secret.epi")).contains("outside the folder");
      assertThat(served.send("PUT", "model?name=up/new.epi", Map.of("text", "x")).statusCode())
          .isEqualTo(400);
      assertThat(served.start("read in_bed.csv --out=..")).isEmpty();
      assertThat(served.send("POST", "files?name=../new.csv", "a").body())
          .isEqualTo("{\"name\":\"__new.csv\"}");
      assertThat(served.get("files")).isEqualTo("[\"__new.csv\",\"in_bed.csv\",\"sir.epi\"]");
      assertThat(outside.toFile().list()).hasSize(3);
    }
  }

  @Test
  void noFileIsLostAndAnUploadHasItsLimit() {
    try (Served served = serve()) {
      String counts = shell.read("in_bed.csv");
      assertThat(served.send("POST", "files?name=in_bed.csv", counts).body())
          .contains("\"in_bed.csv\"");
      assertThat(served.send("POST", "files?name=in_bed.csv", "other").body())
          .contains("in_bed-2.csv");
      assertThat(served.send("POST", "files?name=run.sh", "x").statusCode()).isEqualTo(400);
      assertThat(served.send("POST", "files?name=big.csv", "x".repeat((1 << 20) + 1)).body())
          .contains("over 1 MB");
      assertThat(
              served
                  .send("PUT", "model?name=sir.epi", Map.of("text", "new", "opened", "older"))
                  .body())
          .contains("changed-model");
      assertThat(shell.contents("."))
          .containsOnlyKeys("in_bed.csv", "in_bed-2.csv", "sir.epi")
          .containsValues(counts, Shell.SIR);
      served.send("PUT", "model?name=sir.epi", Map.of("text", "new", "opened", Shell.SIR));
      assertThat(shell.read("sir.epi")).isEqualTo("new");
    }
  }

  @Test
  void aResultIsTheCommandsOwnAndOutlivesItsServer() {
    String id;
    try (Served served = serve()) {
      id = served.start("fit sir.epi in_bed.csv");
      assertThat(served.ended(id).text("command"))
          .isEqualTo("kansen fit sir.epi in_bed.csv --out kansen-results/001-fit");
      served.send("PUT", "state", Map.of("data", "in_bed.csv"));
    }
    try (Served served = serve()) {
      assertThat(served.get("jobs/" + id + "/values.csv"))
          .isEqualTo(shell.run("fit @sir.epi @in_bed.csv --csv values").out());
      assertThat(served.send("GET", "jobs/" + id + "/" + Job.RECORD, "").statusCode())
          .isEqualTo(404);
      assertThat(served.get("state")).contains("in_bed.csv");
      assertThat(served.start("vaccine --r0 2")).isEqualTo("002-vaccine");
    }
  }

  @Test
  void aRunawayIsStoppedAndTheServerGoesOn() {
    try (Served served = Served.in(folder, Served.allowing(1, 1, 64))) {
      String slow = "--engine binomial --dt 0.00001 --runs 5000 --until 30";
      String endless = served.start("run sir.epi --threads 1 " + slow);
      assertThat(served.preview(Shell.SIR, slow.split(" "))).contains("too slow to follow live");
      assertThat(served.ended(endless).fields().toString()).contains("stopped after 1 second");
      Served.await(() -> folder.resolve(Jobs.RESULTS).toFile().list().length == 0);
      assertThat(served.workers()).isEmpty();
    }
  }

  @Test
  void previewsOutliveTheirMemoryAndTheirWorkerButNotTheServer() {
    Served served = Served.in(folder, Served.allowing(1, 600, 64));
    try (served) {
      assertThat(served.preview("space 4000 by 4000 cell 1 kernel gaussian(sd=2)\n" + Shell.SIR))
          .contains("limit-exceeded");
      assertThat(served.workers()).hasSize(1).allMatch(ProcessHandle::destroyForcibly);
      Served.await(() -> served.preview(Shell.SIR).contains("\"columns\""));
    }
    assertThat(served.workers()).isEmpty();
  }

  @Test
  void itConnectsToNoCluster() {
    try (Served served = serve()) {
      Message job =
          served.ended(served.start("run sir.epi --until 5 --runs 10 --cluster local[1]"));
      assertThat(job.text("state")).isEqualTo("failed");
      assertThat(job.fields().get("errors").toString())
          .contains("bad-option", "connects to no other machine");
    }
  }

  @Test
  void analysesWaitTheirTurnInAQueueOfLimitedLength() {
    try (Served served = serve()) {
      List<String> ids =
          Stream.generate(() -> served.start(ENDLESS)).limit(2 + Allowance.WAITING).toList();
      assertThat(ids.get(1 + Allowance.WAITING)).isEmpty();
      assertThat(served.job(ids.get(1)).text("state")).isEqualTo("waiting");
      assertThat(served.send("POST", "jobs/" + ids.get(1) + "/cancel", "").body())
          .contains("cancelled");
      served.send("POST", "jobs/" + ids.get(0) + "/cancel", "");
      Served.await(() -> !served.job(ids.get(2)).text("state").equals("waiting"));
    }
  }

  @Test
  void everyOptionOfTheHelpIsAFieldAndEveryAssetIsInThePackage() {
    for (Map<String, Object> form : Forms.all()) {
      List<String> fields =
          ((List<?>) form.get("fields"))
              .stream()
                  .map(field -> (String) ((Map<?, ?>) field).get("name"))
                  .filter(name -> name.startsWith("--"))
                  .toList();
      assertThat(
              Pattern.compile("(?m)^ {2,6}(--[a-z0-9-]+)")
                  .matcher(shell.run(form.get("name") + " --help").out())
                  .results()
                  .map(found -> found.group(1))
                  .filter(name -> !name.matches("--(json|csv|out|resume|cluster)")))
          .containsExactlyInAnyOrderElementsOf(fields);
      assertThat((String) form.get("question")).endsWith("?");
    }
    try (Served served = serve()) {
      assertThat(
              Pattern.compile("(?:src|href)=\"([^\"#]*)\"")
                  .matcher(served.get(""))
                  .results()
                  .map(found -> found.group(1))
                  .filter(path -> !path.startsWith("data:"))
                  .toList())
          .hasSize(7)
          .allMatch(
              path ->
                  path.startsWith("assets/") && served.send("GET", path, "").statusCode() == 200);
    }
  }
}
