package org.kansen.app.render;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** Lines text up on a terminal, where most East Asian characters take two cells. */
final class Columns {
  private Columns() {}

  /** A user's text with no control character left to act on the terminal. */
  static String safe(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean reorders = (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
      safe.append(c == '\t' || c == '\n' ? ' ' : Character.isISOControl(c) || reorders ? '?' : c);
    }
    return safe.toString();
  }

  static int width(String text) {
    int width = 0;
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      int c = text.codePointAt(i);
      boolean wide =
          (c >= 0x1100 && c <= 0x115f)
              || (c >= 0x2e80 && c <= 0xa4cf)
              || (c >= 0xac00 && c <= 0xd7a3)
              || (c >= 0xf900 && c <= 0xfaff)
              || (c >= 0xff01 && c <= 0xff60)
              || c >= 0x1f300;
      width += wide ? 2 : Character.getType(c) == Character.NON_SPACING_MARK ? 0 : 1;
    }
    return width;
  }

  /** Rows as indented lines. A column that is empty in every row takes no room. */
  static String align(List<List<String>> rows, IntPredicate toTheRight) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, i -> Math.max(widths[i], width(safe(row.get(i)))));
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String cell = safe(row.get(i));
        String padding = " ".repeat(widths[i] - width(cell));
        line.append(widths[i] == 0 ? "" : "  ")
            .append(toTheRight.test(i) ? padding + cell : cell + padding);
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  /** A paragraph broken between words, with each later line indented. */
  static String wrap(String paragraph, String indent) {
    StringBuilder text = new StringBuilder();
    int used = 0;
    for (String word : safe(paragraph).split(" ", -1)) {
      boolean breaks = used > indent.length() && used + 1 + width(word) > 100;
      text.append(breaks ? "\n" + indent : text.isEmpty() ? "" : " ").append(word);
      used = (breaks ? indent.length() : used + 1) + width(word);
    }
    return text + "\n";
  }
}
