package org.kansen.estimate.sero.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.kansen.data.internal.Answers;
import org.kansen.data.internal.Coded;
import org.kansen.data.internal.LineList;
import org.kansen.estimate.sero.Serosurvey;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Exact;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Words;

/** A column of titres or concentrations, such as {@code 1:40}, {@code <10} or {@code 160倍}. */
final class Titres {
  /** The usual headings. */
  static final String HEADING = "(.*[ _])?(titre|titer)s?([ _(].*)?|.*抗体価.*";

  private static final Pattern TITRE =
      Pattern.compile(
          "(<=|≤|≦|<|>=|≥|≧|>)? ?(?:1 ?[:/] ?)?(<|>)?"
              + " ?([0-9]{1,3}(?:,[0-9]{3})+|[0-9]*\\.?[0-9]+(?:[eE][-+]?[0-9]{1,2})?) ?(?:倍|x)?"
              + " ?(未満|以下|以上|\\+)?");
  private static final int MOST_STEPS = 24;

  private final Coded cells;

  /** By text, its number, or NaN. */
  private final double[] values;

  /** By text, whether the titre lies below that number, and whether it may lie above. */
  private final boolean[] below;

  private final boolean[] above;

  /** By text, whether the titre may be that number or any less. */
  private final boolean[] atMost;

  Titres(Coded cells, boolean blankIsNegative) {
    this.cells = cells;
    values = new double[cells.texts().size()];
    below = new boolean[values.length];
    above = new boolean[values.length];
    atMost = new boolean[values.length];
    for (int code = 0; code < values.length; code++) {
      String text = cells.texts().get(code);
      Matcher titre = TITRE.matcher(text);
      if (text.matches("(?i)neg(ative)?|nd|not detected|陰性")
          || (blankIsNegative && cells.isBlank(code))) {
        below[code] = true;
      } else if (cells.isUnknown(code)) {
        values[code] = Double.NaN;
      } else if (titre.matches()) {
        String signs =
            Objects.toString(titre.group(1), "")
                + Objects.toString(titre.group(2), "")
                + Objects.toString(titre.group(4), "");
        values[code] = Double.parseDouble(titre.group(3).replace(",", ""));
        below[code] = values[code] == 0 || signs.matches("<|未満");
        above[code] = signs.matches(">=?|≥|≧|以上|\\+");
        atMost[code] = signs.matches("<=|≤|≦|以下");
      } else {
        throw cells.error(
            Code.BAD_VALUE,
            code,
            "is not a titre",
            text.matches("[0-9]+:[0-9]+:[0-9]+.*")
                ? "a spreadsheet seems to have turned it into a time; write 40 for 1:40"
                : "write it as in 40, 1:40 or <10, with a point before any decimals");
      }
    }
    // A bare "negative" lies below the least that was measured.
    double least = Arrays.stream(values).filter(value -> value > 0).min().orElse(Double.NaN);
    Arrays.setAll(
        values, code -> values[code] == 0 ? (Double.isNaN(least) ? 1 : least) : values[code]);
  }

  /** Each row's result at a cutoff. */
  IntUnaryOperator results(double cutoff) {
    int[] results = new int[values.length];
    for (int code = 0; code < values.length; code++) {
      if ((below[code] ? values[code] > cutoff : atMost[code] && values[code] >= cutoff)
          || (above[code] && values[code] < cutoff)) {
        throw cells.error(
            Code.BAD_OPTION,
            code,
            "could lie on either side of the cutoff, " + Words.number(cutoff),
            "give --cutoff a titre within the range that was measured; write 40 for 1:40");
      }
      results[code] =
          Double.isNaN(values[code])
              ? Answers.UNKNOWN
              : !below[code] && values[code] >= cutoff ? Answers.YES : Answers.NO;
    }
    return row -> results[cells.at(row)];
  }

  /** By text, its people. */
  double[] people(LineList list) {
    double[] people = new double[values.length];
    for (int row = 0; row < list.size(); row++) {
      people[cells.at(row)] += Double.isNaN(values[cells.at(row)]) ? 0 : list.people(row);
    }
    return people;
  }

  /** By custom, a titre below the limit stands as half of it. */
  private double usual(int code) {
    return below[code] ? values[code] / 2 : values[code];
  }

  /**
   * Dilutions stand as they are. Concentrations, of which each person has their own, go by
   * doublings.
   */
  List<Serosurvey.Titre> distribution(double[] people, double level) {
    int[] held = IntStream.range(0, people.length).filter(code -> people[code] > 0).toArray();
    double[] measured =
        IntStream.of(held)
            .filter(code -> !below[code])
            .mapToDouble(code -> values[code])
            .sorted()
            .distinct()
            .toArray();
    boolean dilutions =
        measured.length <= MOST_STEPS
            && IntStream.range(1, measured.length)
                .allMatch(i -> measured[i] >= 1.3 * measured[i - 1]);
    double limit =
        IntStream.of(held)
            .filter(code -> below[code])
            .mapToDouble(code -> values[code])
            .max()
            .orElse(0);
    double unit = limit > 0 ? limit : 1;
    SortedMap<Double, Double> steps = new TreeMap<>();
    Map<Double, String> labels = new HashMap<>();
    for (int code : held) {
      double from =
          below[code] || values[code] < limit
              ? 0
              : dilutions ? values[code] : Math.scalb(unit, Math.getExponent(values[code] / unit));
      steps.merge(from, people[code], Double::sum);
      labels.merge(
          from,
          from == 0
              ? "<" + Words.exact(limit)
              : !dilutions
                  ? Words.number(from) + " to <" + Words.number(2 * from)
                  : Words.exact(from) + (above[code] ? "+" : ""),
          (one, other) -> one.length() > other.length() ? one : other);
    }
    double all = Arrays.stream(people).sum();
    return steps.entrySet().stream()
        .map(
            step ->
                new Serosurvey.Titre(
                    labels.getOrDefault(step.getKey(), ""),
                    step.getValue(),
                    Exact.share(step.getValue(), all, level),
                    Exact.share(
                        steps.tailMap(step.getKey()).values().stream()
                            .mapToDouble(count -> count)
                            .sum(),
                        all,
                        level)))
        .toList();
  }

  /** The geometric mean, with Student's interval on the scale of logs. */
  Estimate mean(double[] people, double level) {
    int[] held = IntStream.range(0, people.length).filter(code -> people[code] > 0).toArray();
    double all = Arrays.stream(people).sum();
    double mean =
        IntStream.of(held).mapToDouble(code -> people[code] * Math.log(usual(code))).sum() / all;
    if (IntStream.of(held).allMatch(code -> below[code]) || all < 2) {
      return Estimate.of(Double.NaN);
    }
    double variance =
        IntStream.of(held)
                .mapToDouble(code -> people[code] * Math.pow(Math.log(usual(code)) - mean, 2))
                .sum()
            / (all - 1);
    double margin =
        TDistribution.of(all - 1).inverseCumulativeProbability((1 + level) / 2)
            * Math.sqrt(variance / all);
    return new Estimate(Math.exp(mean), Math.exp(mean - margin), Math.exp(mean + margin));
  }
}
