package org.kansen.model.internal.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;

/** A model's text, which turns offsets into places. Its lines end in {@code \n} alone. */
public final class Source {
  private static final int CONTEXT = 70;

  private final String file;
  private final String text;
  private final int[] lineStarts;

  /** Takes a file's name and its text, with any line ends. */
  public Source(String file, String text) {
    this.file = file;
    this.text = text.replace("\r\n", "\n").replace('\r', '\n');
    List<Integer> starts = new ArrayList<>(List.of(0));
    for (int at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1)) {
      starts.add(at + 1);
    }
    lineStarts = starts.stream().mapToInt(Integer::intValue).toArray();
  }

  /** The file's name. */
  public String file() {
    return file;
  }

  /** The whole text. */
  public String text() {
    return text;
  }

  /** What is written in a span, on one line and without comments. */
  public String text(Span span) {
    StringJoiner joined = new StringJoiner(" ");
    for (String line : text.substring(span.start(), span.end()).split("\n", -1)) {
      int comment = Math.max(line.indexOf('#'), line.indexOf('＃'));
      joined.add((comment < 0 ? line : line.substring(0, comment)).strip());
    }
    return joined.toString();
  }

  /** Where a span lies. One that runs over several lines is shown by its first. */
  public Place place(Span span) {
    int found = Arrays.binarySearch(lineStarts, span.start());
    int line = found >= 0 ? found : -found - 2;
    int lineStart = lineStarts[line];
    int lineEnd = line + 1 < lineStarts.length ? lineStarts[line + 1] - 1 : text.length();
    int from = Math.max(lineStart, span.start() - CONTEXT);
    int end = Math.min(Math.min(span.end(), lineEnd), span.start() + CONTEXT);
    int to = Math.min(lineEnd, end + CONTEXT);
    return new Place(
        file,
        line + 1,
        text.codePointCount(lineStart, span.start()) + 1,
        (from > lineStart ? "…" : "") + text.substring(from, span.start()),
        text.substring(span.start(), end),
        text.substring(end, to) + (to < lineEnd ? "…" : ""));
  }

  /** An error at a span, ready to throw. */
  public KansenException error(Code code, Span span, String message, String remedy) {
    return new KansenException(code, message, remedy, place(span));
  }
}
