package org.kansen.app.serve;

import java.util.List;
import org.kansen.problem.internal.Words;

/**
 * What the workbench may use.
 *
 * @param jobs the analyses that run at once
 * @param seconds the time that each may take
 * @param previewSeconds the time that a live preview may take
 * @param megabytes the memory that each may take
 * @param uploadMegabytes the largest upload
 * @param javaOptions further options for the Java of each worker
 */
public record Allowance(
    int jobs,
    int seconds,
    int previewSeconds,
    int megabytes,
    int uploadMegabytes,
    List<String> javaOptions) {
  /** The analyses that may wait for their turn. */
  static final int WAITING = 20;

  private static final int PREVIEW_SECONDS = 10;

  /** An allowance in which a preview may take as long as somebody would wait at a slider. */
  public Allowance(int jobs, int seconds, int megabytes, int uploadMegabytes) {
    this(jobs, seconds, Math.min(PREVIEW_SECONDS, seconds), megabytes, uploadMegabytes, List.of());
  }

  String inWords() {
    return "Uploads may be "
        + uploadMegabytes
        + " MB. Analyses run "
        + jobs
        + " at a time, each for up to "
        + Words.count(seconds, "second")
        + " in "
        + Words.number(megabytes)
        + " MB.";
  }
}
