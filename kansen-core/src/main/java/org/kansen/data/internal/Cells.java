package org.kansen.data.internal;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers as people type them. */
final class Cells {
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", ".", "...", "?", "不明", "欠測");
  private static final Set<String> DASHES = Set.of("-", "–", "—", "―", "ー");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][-+]?[0-9]{1,3})?");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9][0-9]{0,2}([,. '])[0-9]{3}(?:\\1[0-9]{3}){0,5}([.,][0-9]+)?");

  private Cells() {}

  /** Whether a cell says that its value is not known. */
  static boolean isMissing(String cell) {
    return MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether a cell is a dash, which some tables use for zero and others for a missing value. */
  static boolean isDash(String cell) {
    return DASHES.contains(cell);
  }

  /**
   * A cell's number, or NaN if it holds none.
   *
   * @param continental whether the file comes from where a comma marks decimals
   * @param whole whether only whole numbers are expected, so that 1,234 and 1.234 cannot be
   *     decimals
   */
  static double number(String cell, boolean continental, boolean whole) {
    String text = cell;
    Matcher grouped = GROUPED.matcher(cell);
    if (grouped.matches()) {
      String mark = grouped.group(1);
      boolean decimal =
          mark.equals(".")
              ? !(continental && (whole || grouped.group(2) != null))
              : mark.equals(",") && continental && !whole;
      text = decimal ? cell : cell.replace(mark, "");
    }
    text = continental ? text.replace(',', '.') : text;
    double number = NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    return Double.isFinite(number) ? number : Double.NaN;
  }
}
