package org.kansen.app.serve;

import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.kansen.app.Main;
import org.kansen.app.command.Confined;
import org.kansen.app.report.Resources;

/**
 * A process that does the workbench's work, so that a model that takes all memory or never ends can
 * be killed with no harm to the server. Each line of its input is a request. All but those to
 * cancel and to rehearse get one line of result, perhaps after lines of progress. It ends when its
 * input does, and so never outlives the server.
 */
public final class Worker {
  static final String PROGRESS = "progress ";
  static final String RESULT = "result ";
  private static final long PROGRESS_NANOS = 150_000_000;

  private static final int REHEARSALS = 40;

  private final Confined confined = new Confined();
  private final PrintStream out =
      new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);
  private long reported = System.nanoTime() - PROGRESS_NANOS;

  private Worker() {}

  /** Serves standard input. */
  public static void main(String[] arguments) throws IOException {
    Main.quickenOptions();
    Worker worker = new Worker();
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    Thread current = new Thread("kansen-request");

    for (String line = in.readLine(); line != null; line = in.readLine()) {
      Message request = Message.parse(line);
      if (request.text("kind").equals("cancel")) {
        current.interrupt();
      } else if (request.text("kind").equals("rehearse")) {
        worker.rehearse();
      } else {
        current =
            new Thread(
                null,
                () ->
                    worker.out.println(
                        RESULT + Message.line(Confined.attempt(() -> worker.answer(request)))),
                "kansen-request",
                8L << 20);
        current.start();
      }
    }
    System.exit(0);
  }

  /**
   * Java compiles code only once it has been run often, and the first moves of a slider would pay
   * for that.
   */
  private void rehearse() {
    String model = Resources.text("examples/seirs/seirs.epi");
    Thread rehearsal =
        new Thread(
            () ->
                IntStream.range(0, REHEARSALS)
                    .forEach(
                        k ->
                            Message.line(
                                confined.model(
                                    "seirs.epi",
                                    model,
                                    List.of("--set", "beta=" + (0.4 + k / 1000.0))))),
            "kansen-rehearsal");
    rehearsal.setDaemon(true);
    rehearsal.start();
  }

  private Map<String, Object> answer(Message request) throws IOException {
    return switch (request.text("kind")) {
      case "model" ->
          confined.model(request.text("name"), request.text("text"), request.texts("arguments"));
      case "data" -> confined.data(request.texts("arguments"));
      default -> confined.analyse(request.texts("arguments"), this::report);
    };
  }

  private synchronized void report(String task, int done, int total) {
    if (done == 0 || done == total || System.nanoTime() - reported >= PROGRESS_NANOS) {
      reported = System.nanoTime();
      out.println(PROGRESS + Message.line(Map.of("task", task, "done", done, "total", total)));
    }
  }
}
