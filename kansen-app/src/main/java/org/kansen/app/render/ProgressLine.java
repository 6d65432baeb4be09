package org.kansen.app.render;

import java.io.PrintWriter;
import org.kansen.engine.Progress;

/** Shows how far long work has come, on one line of a terminal. Quick work shows nothing. */
public final class ProgressLine implements Progress, AutoCloseable {
  private static final long QUIET_MILLIS = 700;
  private static final long REFRESH_MILLIS = 200;
  private static final int BAR = 24;

  private final PrintWriter terminal;
  private final long began = System.nanoTime();
  private final Thread painter = new Thread(this::paint, "kansen-progress");
  private String status = "working";
  private int shown;
  private boolean closed;

  /** Begins to watch the time. */
  public ProgressLine(PrintWriter terminal) {
    this.terminal = terminal;
    painter.setDaemon(true);
    painter.start();
  }

  @Override
  public synchronized void advanced(String task, int done, int total) {
    int filled = (int) ((long) BAR * done / Math.max(1, total));
    status =
        task + " [" + "#".repeat(filled) + ".".repeat(BAR - filled) + "] " + done + "/" + total;
  }

  private synchronized void paint() {
    try {
      for (long pause = QUIET_MILLIS; !closed; pause = REFRESH_MILLIS) {
        wait(pause);
        if (!closed) {
          show(status + "  " + (System.nanoTime() - began) / 1_000_000_000 + " s");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void show(String line) {
    terminal.print("\r" + line + " ".repeat(Math.max(0, shown - line.length())) + "\r");
    terminal.flush();
    shown = line.length();
  }

  /** Wipes the line. */
  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
    if (shown > 0) {
      show("");
    }
  }
}
