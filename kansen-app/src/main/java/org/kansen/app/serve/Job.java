package org.kansen.app.serve;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.app.command.Confined;
import org.kansen.app.render.JsonReport;
import org.kansen.app.report.Provenance;
import org.kansen.data.internal.TextFile;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** One analysis, from its turn in the queue to its folder of results. */
final class Job {
  /** The file in that folder that lets a later server list it. */
  static final String RECORD = ".kansen-job";

  private enum State {
    WAITING,
    RUNNING,
    DONE,
    FAILED,
    CANCELLED
  }

  private final Path folder;
  private final List<String> arguments;
  private State state = State.WAITING;
  private Map<String, Object> details = Map.of();
  private @Nullable Child child;
  private long began;

  Job(Path folder, List<String> arguments) {
    this.folder = folder;
    this.arguments = arguments;
  }

  /** One that an earlier server finished, if its record can be read. */
  static Optional<Job> saved(Path folder) {
    try {
      Message saved = Message.parse(TextFile.text(folder.resolve(RECORD), 1 << 20));
      Job job = new Job(folder, saved.texts("arguments"));
      job.end(State.DONE, saved.copy());
      return Optional.of(job).filter(any -> !job.arguments.isEmpty());
    } catch (KansenException unreadable) {
      return Optional.empty();
    }
  }

  String id() {
    return String.valueOf(folder.getFileName());
  }

  synchronized boolean isOpen() {
    return state == State.WAITING || state == State.RUNNING;
  }

  void run(Path root, Allowance allowance) {
    try (Child own = begin(root, allowance)) {
      if (own != null) {
        own.send(Map.of("kind", "job", "arguments", arguments));
        Message result =
            Message.parse(
                own.result(
                    allowance.seconds(),
                    "ask for less, or allow more with 'kansen serve --time-limit'",
                    this::advance));
        Map<String, Object> gist = result.copy();
        gist.put("arguments", arguments);
        if (!result.has("errors")) {
          Files.writeString(folder.resolve(RECORD), Message.line(gist));
        }
        end(result.has("errors") ? State.FAILED : State.DONE, gist);
      }
    } catch (KansenException e) {
      fail(e);
    } catch (IOException e) {
      fail(Folder.unwritable(id(), e));
    } catch (InterruptedException e) {
      end(State.CANCELLED, Map.of());
      Thread.currentThread().interrupt();
    } finally {
      // Only an empty folder goes, so a result or a checkpoint stays.
      folder.toFile().delete();
    }
  }

  private void fail(KansenException cause) {
    end(State.FAILED, Map.of("errors", Confined.problems(cause.problems())));
  }

  private synchronized @Nullable Child begin(Path root, Allowance allowance) {
    if (state == State.WAITING) {
      child = Child.forAnalysis(root, allowance);
      state = State.RUNNING;
      began = System.nanoTime();
    }
    return child;
  }

  private synchronized void advance(Message progress) {
    details = isOpen() ? Map.of("progress", progress.fields()) : details;
  }

  /** The first end stands: a job that was cancelled has not also failed. */
  private synchronized void end(State last, Map<String, Object> gist) {
    if (isOpen()) {
      state = last;
      details = gist;
    }
  }

  void cancel() {
    Child running;
    synchronized (this) {
      running = state == State.RUNNING ? child : null;
      end(State.CANCELLED, Map.of());
    }
    if (running != null) {
      running.close();
    }
  }

  /** The files that it offers. */
  synchronized List<String> files() {
    File[] files =
        state == State.DONE
            ? folder.toFile().listFiles(file -> file.isFile() && !file.getName().startsWith("."))
            : null;
    return files == null ? List.of() : Stream.of(files).map(File::getName).sorted().toList();
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  synchronized Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>(details);
    json.putAll(
        JsonReport.object(
            "id",
            id(),
            "folder",
            Jobs.RESULTS + "/" + id(),
            "arguments",
            arguments,
            "command",
            Provenance.commandLine(arguments),
            "state",
            Words.spelling(state),
            "files",
            files()));
    if (state == State.RUNNING) {
      json.put("seconds", (System.nanoTime() - began) / 1_000_000_000);
    }
    return json;
  }
}
