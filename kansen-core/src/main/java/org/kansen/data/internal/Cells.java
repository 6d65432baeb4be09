package org.kansen.data.internal;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells what a cell holds. */
final class Cells {
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "#n/a", "nan", "null", "none", ".", "...", "?", "unknown", "missing",
          "不明", "欠測", "調査中", "非公表");
  private static final Set<String> UNKNOWN =
      Set.of(
          "unk",
          "dk",
          "don't know",
          "not known",
          "not sure",
          "unsure",
          "not stated",
          "no answer",
          "pending",
          "equivocal",
          "indeterminate",
          "△",
          "±",
          "不詳",
          "年齢不明",
          "年齢不詳",
          "確認中",
          "わからない",
          "覚えていない",
          "無回答",
          "未回答",
          "判定保留");
  private static final Set<String> UNDATED = Set.of("asymptomatic", "無症状", "なし");
  private static final Set<String> DASHES = Set.of("-", "–", "—", "―", "ー", "‐");
  private static final Pattern TOTAL =
      Pattern.compile(
          "(grand)?totals?(cases|deaths|count)?|sum|overall|nationwide|world|gesamt|bothsexes|all(ages|regions|areas|groups|sexes|cases)?|総数|合計|総計|計|全国計?|全体|全年齢|男女計");
  private static final Pattern SUMMARY =
      Pattern.compile("subtotal|mean|average|median|平均|.{1,12}計");
  private static final Set<String> YES =
      Set.of("1", "y", "yes", "true", "imported", "あり", "有", "はい", "○", "〇");
  private static final Set<String> NO =
      Set.of("0", "n", "no", "false", "local", "なし", "無", "いいえ", "×");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?([0-9]++[.,]?[0-9]*+|[.,][0-9]++)([eE][-+]?[0-9]{1,3})?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?[1-9][0-9]{0,2}([,. '’])[0-9]{3}(?:\\1[0-9]{3}){0,5}((?!\\1)[.,][0-9]+)?");

  private static final Pattern FOOTNOTE =
      Pattern.compile("(?is)[*†※(]?(sources?|notes?|出典|資料|注|備考)(?![a-z]).*|[*†※].*");

  private static final int EXACT_DIGITS = 15;

  private Cells() {}

  /** A cell trimmed, with its full-width digits and letters made plain. */
  static String plain(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) > '~') {
        return Normalizer.normalize(cell, Normalizer.Form.NFKC)
            .replace('\u2212', '-')
            .replace("\u200b", "")
            .replace("\ufeff", "")
            .strip();
      }
    }
    return cell.strip();
  }

  /** Whether a cell says that its value is not known. */
  static boolean isMissing(String cell) {
    return !beginsWithDigit(cell) && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  private static boolean beginsWithDigit(String cell) {
    return !cell.isEmpty() && isDigits(cell, 0, 1);
  }

  /** Whether a cell is a dash, which some tables use for zero and others for a missing value. */
  static boolean isDash(String cell) {
    return cell.length() == 1 && DASHES.contains(cell);
  }

  /** Whether a cell holds no value, for whatever reason. */
  static boolean isVoid(String cell) {
    return isMissing(cell) || isDash(cell);
  }

  /** Whether a cell begins as a footnote does. */
  static boolean isFootnote(String cell) {
    return FOOTNOTE.matcher(cell).matches();
  }

  /** Whether a cell is empty or a dash, as on a form that marks only its yeses. */
  static boolean isBlank(String cell) {
    return cell.isEmpty() || isDash(cell);
  }

  /** Whether a person's answer is not known, which forms say in more ways than tables of counts. */
  static boolean isUnknown(String cell) {
    return !beginsWithDigit(cell)
        && (isVoid(cell) || UNKNOWN.contains(cell.toLowerCase(Locale.ROOT)));
  }

  /** Whether a case's cell says that there is no such date. */
  static boolean isUndated(String cell) {
    return isUnknown(cell) || UNDATED.contains(cell.toLowerCase(Locale.ROOT));
  }

  private static boolean isLabel(String cell) {
    return !cell.isEmpty() && cell.length() < 16 && cell.charAt(cell.length() - 1) > '9';
  }

  /** Whether a label stands for the sum of its fellows. */
  static boolean isTotal(String cell) {
    return isLabel(cell) && TOTAL.matcher(cell.toLowerCase(Locale.ROOT).replace(" ", "")).matches();
  }

  /** Whether a label stands for a subtotal or an average, which adds nothing to the other rows. */
  static boolean isSummary(String cell) {
    return isLabel(cell)
        && !isTotal(cell)
        && SUMMARY.matcher(cell.toLowerCase(Locale.ROOT).replace(" ", "")).matches();
  }

  /**
   * Whether a cell is meant for a number, even if it is spoilt, as in {@code <5} or {@code 30 (1)}.
   */
  static boolean isNumberLike(String cell) {
    return isNumber(cell)
        || (cell.matches("[<>≤~]? ?[0-9][0-9,.]*(\\*+| .*|\\(.*|未満|以下)?") && !Dates.isDate(cell));
  }

  /** 1 for a yes, 0 for a no, and else NaN. */
  static double answer(String cell) {
    String word = cell.toLowerCase(Locale.ROOT);
    return YES.contains(word) ? 1 : NO.contains(word) ? 0 : Double.NaN;
  }

  /** Whether a stretch of a cell holds only digits. */
  static boolean isDigits(String cell, int from, int to) {
    for (int i = from; i < to; i++) {
      if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }

  static boolean isNumber(String cell) {
    return !Double.isNaN(number(cell));
  }

  /** Whether a cell is a number or a date, as opposed to a label. */
  static boolean isData(String cell) {
    return isNumber(cell) || Dates.isDate(cell);
  }

  /** A cell's number with either decimal mark, the point if both would do, or NaN. */
  static double number(String cell) {
    double number = number(cell, '.');
    return Double.isNaN(number) ? number(cell, ',') : number;
  }

  /**
   * Both the digits and the power of ten are exact, so their quotient is rightly rounded (Clinger
   * 1990).
   */
  private static double shortDecimal(String cell, int first, int mark) {
    double digits = 0;
    double power = 1;
    for (int i = first; i < cell.length(); i++) {
      digits = i == mark ? digits : 10 * digits + (cell.charAt(i) - '0');
      power *= i > mark ? 10 : 1;
    }
    return digits / power;
  }

  /** A cell's number with a given decimal mark, or NaN if it is none. */
  static double number(String cell, char decimal) {
    if (cell.isEmpty() || cell.charAt(0) > '9') {
      return Double.NaN;
    } else if (cell.length() < 16 && isDigits(cell, 0, cell.length())) {
      return (double) Long.parseLong(cell);
    } else if (cell.length() > 4 && cell.charAt(4) == '-' && isDigits(cell, 0, 4)) {
      return Double.NaN;
    }
    // A list of coordinates has millions of plain decimals, and the patterns would take most of its
    // time.
    int mark = cell.indexOf(decimal);
    int first = cell.charAt(0) == '-' ? 1 : 0;
    if (mark > first
        && cell.length() < 40
        && isDigits(cell, first, mark)
        && isDigits(cell, mark + 1, cell.length())) {
      return cell.length() - first > EXACT_DIGITS + 1
          ? Double.parseDouble(cell.replace(',', '.')) + 0.0
          : (1 - 2 * first) * shortDecimal(cell, first, mark) + 0.0;
    }
    String text =
        "人件例名".indexOf(cell.charAt(cell.length() - 1)) >= 0
            ? cell.substring(0, cell.length() - 1)
            : cell;
    Matcher grouped = GROUPED.matcher(text);
    if (grouped.matches() && grouped.group(1).charAt(0) != decimal) {
      text = text.replace(grouped.group(1), "");
    }
    if (text.indexOf(decimal == '.' ? ',' : '.') >= 0 || !NUMBER.matcher(text).matches()) {
      return Double.NaN;
    }
    double number = Double.parseDouble(text.replace(',', '.'));
    return Double.isFinite(number) ? number + 0.0 : Double.NaN;
  }
}
