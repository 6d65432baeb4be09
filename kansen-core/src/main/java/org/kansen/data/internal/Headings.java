package org.kansen.data.internal;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kansen.data.Series;

/** What a column's heading says of it, in English or Japanese. */
final class Headings {
  private static final Pattern WORD_BREAK =
      Pattern.compile("[^\\p{L}\\p{N}]++|(?<=[a-z])(?=[A-Z])");
  private static final Map<Series.Clock, Set<String>> CLOCKS =
      Map.of(
          Series.Clock.DATES, Set.of("date", "dates", "datum", "fecha", "日付", "年月日"),
          Series.Clock.DAYS, Set.of("day", "days", "日", "日数", "日目"),
          Series.Clock.WEEKS, Set.of("week", "weeks", "wk", "epiweek", "yearweek", "週"),
          Series.Clock.YEARS, Set.of("year", "years", "年"),
          Series.Clock.PLAIN, Set.of("t", "time", "generation"));
  private static final Set<String> QUALIFIERS =
      Set.of("iso", "mmwr", "epi", "number", "no", "num", "of");
  private static final Set<String> IDENTIFIERS =
      Set.of("id", "no", "case", "patient", "番号", "症例番号", "通し番号");
  private static final Set<String> ASIDES =
      Set.of(
          "code",
          "fips",
          "uid",
          "lat",
          "latitude",
          "long",
          "lon",
          "longitude",
          "age",
          "month",
          "index",
          "period",
          "flag",
          "population",
          "月",
          "年齢",
          "人口");
  private static final Set<String> COUNTS =
      Set.of(
          "cases",
          "count",
          "counts",
          "n",
          "i",
          "deaths",
          "incidence",
          "confirmed",
          "reports",
          "value",
          "new",
          "total",
          "infections",
          "positives",
          "onsets",
          "positive",
          "negative",
          "tests",
          "admissions",
          "freq");
  private static final Set<String> PLACES =
      Set.of(
          "country",
          "region",
          "province",
          "state",
          "prefecture",
          "county",
          "district",
          "city",
          "area",
          "place",
          "location",
          "都道府県",
          "都道府県名",
          "地域",
          "市区町村",
          "保健所");

  private static final Pattern OF_ANY_LIST =
      Pattern.compile("(?i)id|no\\.?|case|name|age|sex|date|番号|氏名|年齢|年代|性別");

  private Headings() {}

  /** A test of whether a whole heading matches a pattern, in any case. */
  static Predicate<String> like(String pattern) {
    return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE).asMatchPredicate();
  }

  /** A test for the headings of a list of people: those of any list, the usual and the named. */
  static Predicate<String> ofPeople(String usual, List<String> named) {
    List<String> names = named.stream().map(Cells::plain).toList();
    return like(usual)
        .or(OF_ANY_LIST.asMatchPredicate())
        .or(
            cell ->
                names.stream()
                    .anyMatch(name -> name.equalsIgnoreCase(cell) || name.startsWith(cell + "=")));
  }

  private static List<String> words(String heading) {
    return WORD_BREAK
        .splitAsStream(heading)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  /** The clock that a heading names, if it says nothing else. */
  static Optional<Series.Clock> clock(String heading) {
    List<String> words =
        words(heading).stream().filter(word -> !QUALIFIERS.contains(word)).toList();
    Series.Clock within = clockWithin(heading);
    boolean only =
        !words.isEmpty()
            && words.stream()
                .allMatch(word -> CLOCKS.values().stream().anyMatch(names -> names.contains(word)));
    return only || within == Series.Clock.DATES ? Optional.of(within) : Optional.empty();
  }

  /** The finest clock that a heading mentions. */
  static Series.Clock clockWithin(String heading) {
    List<String> words = words(heading);
    if (heading.length() > 1 && (heading.endsWith("日") || heading.endsWith("日付"))) {
      return Series.Clock.DATES;
    }
    return Stream.of(Series.Clock.values())
        .filter(clock -> !Collections.disjoint(words, Objects.requireNonNull(CLOCKS.get(clock))))
        .findFirst()
        .orElse(heading.endsWith("週") ? Series.Clock.WEEKS : Series.Clock.PLAIN);
  }

  static boolean isMonth(String heading) {
    return heading.equalsIgnoreCase("month") || heading.equals("月") || heading.equals("年月");
  }

  static boolean isMmwr(String heading) {
    return heading.toLowerCase(Locale.ROOT).contains("mmwr");
  }

  /** Whether a heading of week numbers tells their system. Japan's weeks are ISO's. */
  static boolean settlesWeeks(String heading) {
    return isMmwr(heading) || words(heading).contains("iso") || heading.contains("週");
  }

  /** Whether a column tells one row from another. */
  static boolean isIdentifier(String heading) {
    List<String> words = words(heading);
    return words.isEmpty()
        || IDENTIFIERS.containsAll(words)
        || words.get(words.size() - 1).equals("id");
  }

  /** Whether a column's numbers are no counts. */
  static boolean isAside(String heading) {
    List<String> words = words(heading);
    return isIdentifier(heading)
        || clock(heading).isPresent()
        || ASIDES.contains(words.get(words.size() - 1))
        || isPersonal(heading)
        || heading.endsWith("コード")
        || heading.endsWith("フラグ");
  }

  /** Whether a column describes one person. */
  static boolean isPersonal(String heading) {
    return heading
        .toLowerCase(Locale.ROOT)
        .matches("(patient.?)?(age(.?\\(?(years?|yrs?)\\)?)?|sex|gender)|.*(性別|年代|年齢)");
  }

  /** Whether a heading or a name stands for numbers of people. */
  static boolean isPopulation(String heading) {
    return heading.matches(
        "N0?|(?i:pop|(.*\\W|.*_)?(populations?|residents|inhabitants)( ?\\(.*\\))?)|総?人口("
            + " ?\\(.*\\))?");
  }

  static boolean isBirth(String heading) {
    return heading.toLowerCase(Locale.ROOT).matches("dob|.*(birth|生年).*");
  }

  static boolean isCumulative(String heading) {
    return heading.toLowerCase(Locale.ROOT).matches(".*(cumul|累計|累積).*|cum[_ ].*");
  }

  /** Whether a column's dates are the last days of their weeks. */
  static boolean isEnd(String heading) {
    return !Collections.disjoint(words(heading), Set.of("end", "ending", "ended"));
  }

  /** Whether a column calls itself a count. */
  static boolean isCount(String heading) {
    return !isAside(heading)
        && (!Collections.disjoint(words(heading), COUNTS) || heading.endsWith("数"));
  }

  /** Whether a column names places, whose counts may be added up. */
  static boolean isPlace(String heading) {
    return !Collections.disjoint(words(heading), PLACES);
  }
}
