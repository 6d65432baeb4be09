package org.kansen.app.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.kansen.app.command.Fence;

/** A workbench on a folder, and requests to it. */
record Served(Workbench workbench, Allowance allowance, HttpClient client)
    implements AutoCloseable {
  /** One that starts no process until it is asked for work. */
  static Served in(Path folder, Allowance allowance) {
    Fence fence = Fence.about(folder);
    return new Served(
        Workbench.start(fence, 0, allowance, new Previews(fence.root(), allowance)), allowance);
  }

  Served(Workbench workbench, Allowance allowance) {
    this(
        workbench, allowance, HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build());
  }

  /**
   * The work of a test is short, so the optimising compiler would double its cost. Other tests have
   * workers at the same time, so these bear a mark.
   */
  static Allowance allowing(int jobs, int seconds, int megabytes) {
    return new Allowance(
        jobs,
        seconds,
        seconds,
        megabytes,
        1,
        List.of("-Dkansen.test=" + UUID.randomUUID(), "-XX:TieredStopAtLevel=1"));
  }

  /** Its worker processes. */
  List<ProcessHandle> workers() {
    String mark = allowance.javaOptions().get(0);
    return ProcessHandle.current()
        .children()
        .filter(child -> child.info().commandLine().orElse("").contains(mark))
        .toList();
  }

  /** Sends a text as it is, and anything else as JSON. */
  HttpResponse<String> send(String method, String path, Object body) {
    try {
      return client.send(
          HttpRequest.newBuilder(URI.create(workbench.address() + path))
              .method(
                  method,
                  HttpRequest.BodyPublishers.ofString(
                      body instanceof String text ? text : Message.line(body)))
              .build(),
          HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  String get(String path) {
    return send("GET", path, "").body();
  }

  String preview(String text, String... arguments) {
    return send(
            "POST",
            "preview",
            Map.of("kind", "model", "name", "m.epi", "text", text, "arguments", List.of(arguments)))
        .body();
  }

  /** Starts an analysis, and gives its id. */
  String start(String line) {
    return Message.parse(send("POST", "jobs", Map.of("arguments", List.of(line.split(" ")))).body())
        .text("id");
  }

  Message job(String id) {
    return ((List<?>) Message.parse("{\"all\":" + get("jobs") + "}").fields().get("all"))
        .stream()
            .map(each -> new Message((Map<?, ?>) each))
            .filter(job -> job.text("id").equals(id))
            .findFirst()
            .orElseThrow();
  }

  Message ended(String id) {
    await(() -> !job(id).text("state").matches("waiting|running"));
    return job(id);
  }

  /** Waits for a condition. The limit only keeps a broken test from hanging. */
  static void await(BooleanSupplier condition) {
    for (long end = System.nanoTime() + 90_000_000_000L;
        !condition.getAsBoolean();
        LockSupport.parkNanos(50_000_000)) {
      assertThat(System.nanoTime() - end).as("the time left to wait").isNegative();
    }
  }

  @Override
  public void close() {
    workbench.close();
  }
}
