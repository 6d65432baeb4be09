package org.kansen.app.serve;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/**
 * Answers the page's live requests from one warm worker. A view's new request cancels its old one.
 */
final class Previews implements AutoCloseable {
  private static final String CANCELLED = "{\"cancelled\":true}";

  private final Path folder;
  private final Allowance allowance;
  private final ReentrantLock turn = new ReentrantLock(true);

  /** By view, its newest request that has no answer yet. */
  private final Map<String, Object> newest = new HashMap<>();

  private @Nullable Child child;
  private @Nullable String working;

  Previews(Path folder, Allowance allowance) {
    this.folder = folder;
    this.allowance = allowance;
  }

  /** Starts the worker before it is needed, and has it rehearse. */
  synchronized void warm() {
    worker().send(Map.of("kind", "rehearse"));
  }

  /** The worker, or a new one if there is none alive. */
  private Child worker() {
    if (child == null || !child.isAlive()) {
      child = Child.forPreviews(folder, allowance);
    }
    return child;
  }

  /** The answer as JSON. */
  String answer(Message request) throws InterruptedException {
    if (!List.of("model", "data").contains(request.text("kind"))) {
      throw new KansenException(
          Code.BAD_OPTION, "a preview is of a model or of data", "reload the page");
    }
    String view = request.text("page") + request.text("kind");
    Object ticket = announce(view);
    turn.lockInterruptibly();
    try {
      Optional<Child> busy = begin(view, ticket, request);
      return busy.isEmpty()
          ? CANCELLED
          : busy.get()
              .result(
                  allowance.previewSeconds(),
                  "it is too slow to follow live; ask for less, or run it as an analysis",
                  progress -> {});
    } finally {
      end(view, ticket);
      turn.unlock();
    }
  }

  private synchronized Object announce(String view) {
    if (child != null && view.equals(working)) {
      child.send(Map.of("kind", "cancel"));
    }
    Object ticket = new Object();
    newest.put(view, ticket);
    return ticket;
  }

  private synchronized Optional<Child> begin(String view, Object ticket, Message request) {
    if (!ticket.equals(newest.get(view))) {
      return Optional.empty();
    }
    Child worker = worker();
    working = view;
    worker.send(request.fields());
    return Optional.of(worker);
  }

  private synchronized void end(String view, Object ticket) {
    working = null;
    newest.remove(view, ticket);
  }

  @Override
  public synchronized void close() {
    if (child != null) {
      child.close();
    }
  }
}
