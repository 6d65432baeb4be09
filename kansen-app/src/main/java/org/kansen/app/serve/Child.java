package org.kansen.app.serve;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kansen.data.internal.TextFile;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** The server's hold on a {@link Worker}. */
final class Child implements AutoCloseable {
  private static final String ENDED = "ended";

  private final Process process;
  private final Writer requests;
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

  /** A worker for one analysis. */
  static Child forAnalysis(Path folder, Allowance allowance) {
    return new Child(folder, allowance, List.of());
  }

  /** Previews are short, and the optimising compiler would compete with the browser for a core. */
  static Child forPreviews(Path folder, Allowance allowance) {
    return new Child(folder, allowance, List.of("-XX:TieredStopAtLevel=1"));
  }

  /** Starts one in a folder, with the same Java, classes and start-up options as this process. */
  private Child(Path folder, Allowance allowance, List<String> own) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + allowance.megabytes() + "m",
                "-XX:+UseSerialGC"));
    command.addAll(own);
    command.addAll(allowance.javaOptions());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(
            option ->
                option.matches(
                    "-XX:(SharedArchiveFile=.*|TieredStopAtLevel=.|-UsePerfData)|-Xlog:disable"))
        .forEach(command::add);
    command.addAll(
        List.of(
            "-cp",
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator)),
            Worker.class.getName()));
    try {
      process =
          new ProcessBuilder(command)
              .directory(folder.toFile())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
    } catch (IOException e) {
      throw new KansenException(
          Code.INTERNAL_ERROR,
          "no process could be started for the work: " + TextFile.reason(e),
          "check that the folder is still there");
    }
    requests = process.outputWriter(StandardCharsets.UTF_8);
    Thread reader = new Thread(this::listen, "kansen-listening");
    reader.setDaemon(true);
    reader.start();
  }

  private void listen() {
    try (BufferedReader results = process.inputReader(StandardCharsets.UTF_8)) {
      for (String line = results.readLine(); line != null; line = results.readLine()) {
        lines.add(line);
      }
    } catch (IOException e) {
      close();
    } finally {
      lines.add(ENDED);
    }
  }

  /** Sends a request. If the process has gone, waiting for the result will say so. */
  synchronized void send(Object request) {
    try {
      requests.write(Message.line(request) + "\n");
      requests.flush();
    } catch (IOException e) {
      close();
    }
  }

  /**
   * Waits for a result, and kills the process if none comes in time.
   *
   * @param remedy what to do about that
   */
  String result(int seconds, String remedy, Consumer<Message> progress)
      throws InterruptedException {
    long end = System.nanoTime() + seconds * 1_000_000_000L;
    while (true) {
      String line =
          System.nanoTime() < end
              ? lines.poll(end - System.nanoTime(), TimeUnit.NANOSECONDS)
              : null;
      if (line == null || line.equals(ENDED)) {
        close();
        throw line == null
            ? new KansenException(
                Code.LIMIT_EXCEEDED,
                "this was stopped after " + Words.count(seconds, "second"),
                remedy)
            : new KansenException(
                Code.LIMIT_EXCEEDED,
                "the process that did this work ended early, perhaps for lack of memory",
                "try again, or run the command in a terminal to see why");
      } else if (line.startsWith(Worker.RESULT)) {
        return line.substring(Worker.RESULT.length());
      } else if (line.startsWith(Worker.PROGRESS)) {
        progress.accept(Message.parse(line.substring(Worker.PROGRESS.length())));
      }
    }
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Asks it to end, which lets it remove half-written files, and then makes sure. */
  @Override
  public void close() {
    process.toHandle().destroy();
    try {
      if (!process.waitFor(2, TimeUnit.SECONDS)) {
        process.destroyForcibly().waitFor();
      }
    } catch (InterruptedException e) {
      process.destroyForcibly();
      Thread.currentThread().interrupt();
    }
  }
}
