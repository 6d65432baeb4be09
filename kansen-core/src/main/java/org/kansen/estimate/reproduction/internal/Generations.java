package org.kansen.estimate.reproduction.internal;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.kansen.data.DataFile;
import org.kansen.data.internal.NumberTable;
import org.kansen.estimate.reproduction.Convention;
import org.kansen.estimate.reproduction.GenerationTime;
import org.kansen.math.internal.Spelling;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/** Reads a generation time from its spelling or its file. */
public final class Generations {
  private static final Map<String, String> FORMS =
      new TreeMap<>(
          Map.of(
              "gamma", "gamma(mean=3, sd=1.5), or name shape and rate, or shape and scale",
              "lognormal", "lognormal(mean=3, sd=1.5), or name meanlog and sdlog",
              "weibull", "weibull(mean=3, sd=1.5), or name shape and scale",
              "exponential", "exponential(mean=3), or name rate",
              "normal", "normal(mean=3, sd=1.5)",
              "table", "table(0, 0.3, 0.5, 0.2), with the weights of days 0, 1, 2 and so on"));

  private Generations() {}

  /** One that is spelled as in a model, such as {@code gamma(mean=3, sd=1.5)}. */
  public static GenerationTime spelled(String text) {
    return spelled(text, Law.GENERATION_TIME);
  }

  /** The same for any delay, with what an error calls it. */
  public static GenerationTime spelled(String text, String what) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).strip();
    Spelling spelling = Spelling.of(plain);
    String family = spelling.family();
    if (!FORMS.containsKey(family)) {
      throw new KansenException(
          Code.BAD_OPTION,
          Words.quote(text) + " is neither a known distribution nor a file",
          Suggestions.remedy(
              family,
              FORMS.keySet(),
              "write it as in \"gamma(mean=3, sd=1.5)\"; the families are "
                  + Words.list(FORMS.keySet())));
    }
    KansenException wrong =
        new KansenException(
            Code.BAD_ARGUMENTS,
            "the arguments of " + Words.quote(text) + " cannot be read",
            "write " + FORMS.get(family));
    Map<String, Double> named = spelling.named();
    List<Double> unnamed = new ArrayList<>(spelling.unnamed());
    if (named.isEmpty() && unnamed.isEmpty()) {
      throw wrong;
    }
    if (family.equals("table")
        && named.isEmpty()
        && unnamed.size() <= Law.LONGEST
        && Collections.min(unnamed) >= 0) {
      return tabled(plain, unnamed.stream().mapToDouble(weight -> weight).toArray(), what);
    } else if (family.equals("normal") && named.isEmpty() && unnamed.size() == 2) {
      return new Generation(
          plain,
          checked(text, Smooth.Shape.NORMAL, unnamed.get(0), unnamed.get(1)),
          List.of(),
          List.of());
    }
    Law law =
        Optional.of(named)
            .filter(all -> unnamed.isEmpty())
            .flatMap(all -> smooth(text, family, all))
            .orElseThrow(() -> wrong);
    return new Generation(plain, law, List.of(), List.of());
  }

  /** The arguments are in the order of their names. */
  private static Optional<Law> smooth(String text, String family, Map<String, Double> named) {
    double a = named.values().stream().findFirst().orElse(Double.NaN);
    double b = named.values().stream().skip(1).findFirst().orElse(Double.NaN);
    return Optional.ofNullable(
        switch (family + " " + String.join(" ", named.keySet())) {
          case "gamma mean sd", "lognormal mean sd", "weibull mean sd", "normal mean sd" ->
              checked(text, Smooth.Shape.valueOf(family.toUpperCase(Locale.ROOT)), a, b);
          case "gamma rate shape" -> checked(text, Smooth.Shape.GAMMA, b / a, Math.sqrt(b) / a);
          case "gamma scale shape" -> checked(text, Smooth.Shape.GAMMA, b * a, Math.sqrt(b) * a);
          case "exponential mean" -> checked(text, Smooth.Shape.GAMMA, a, a);
          case "exponential rate" -> checked(text, Smooth.Shape.GAMMA, 1 / a, 1 / a);
          case "lognormal meanlog sdlog" -> {
            double mean = Math.exp(a + b * b / 2);
            yield checked(
                text,
                Smooth.Shape.LOGNORMAL,
                mean,
                Math.signum(b) * mean * Math.sqrt(Math.expm1(b * b)));
          }
          case "weibull scale shape" -> {
            double first = Math.exp(LogGamma.value(1 + 1 / b));
            yield checked(
                text,
                Smooth.Shape.WEIBULL,
                Math.signum(b) * a * first,
                a * Math.sqrt(Math.exp(LogGamma.value(1 + 2 / b)) - first * first));
          }
          default -> null;
        });
  }

  private static Law checked(String text, Smooth.Shape shape, double mean, double sd) {
    if (!(mean >= 0.5 && sd >= 0.001 * mean && sd <= 5 * mean && mean < Law.LONGEST)) {
      throw new KansenException(
          Code.BAD_VALUE,
          Words.quote(text)
              + " has a mean of "
              + Words.number(mean)
              + " days and an sd of "
              + Words.number(sd),
          "give a mean from half a day to ten years, and an sd from a thousandth of it to five"
              + " times it; a fixed time of 2 days is table(0, 0, 1)");
    }
    return Smooth.of(shape, mean, sd);
  }

  private static GenerationTime tabled(String description, double[] weights, String what) {
    double sum = Arrays.stream(weights).sum();
    return new Generation(
        description,
        Tabled.of(weights, what),
        List.of(),
        Math.abs(sum - 1) < 1e-3
            ? List.of()
            : List.of(
                "Its weights add up to " + Words.number(sum) + ", and were divided by that."));
  }

  /** Its share on each day from 0, with none cut but its far tail. */
  public static double[] byDay(GenerationTime time, String what) {
    return Generation.of(time).law.byDay(Convention.KANSEN, what);
  }

  /** One from a table of days and weights, or fitted to a table of pairs. */
  public static GenerationTime read(DataFile file, GenerationTime.Family family) {
    return read(file, family, Law.GENERATION_TIME);
  }

  /** The same for any delay, with what an error calls it. */
  public static GenerationTime read(DataFile file, GenerationTime.Family family, String what) {
    NumberTable table = NumberTable.of(file);
    List<String> headings = table.headings();
    int days =
        IntStream.range(0, headings.size())
            .filter(i -> headings.get(i).matches("days?|lag|t|time|日|日数"))
            .findFirst()
            .orElse(headings.size() == 2 ? 0 : -1);
    int shares =
        headings.size() == 2
            ? 1 - days
            : IntStream.range(0, headings.size())
                .filter(i -> headings.get(i).matches("prob(ability)?|weights?|確率"))
                .findFirst()
                .orElse(-1);
    if (headings.containsAll(Pairs.COLUMNS)) {
      return Pairs.fit(table, Smooth.Shape.valueOf(family.name()));
    } else if (days < 0 || shares < 0 || table.dated().contains(days) || table.rows().isEmpty()) {
      throw new KansenException(
          Code.MISSING_COLUMN,
          "this is neither a table of days and weights nor one of pairs",
          "give it the columns day and probability, or EL, ER, SL and SR",
          Place.of(file.name(), 0));
    }
    double[] weights = new double[Law.LONGEST + 1];
    Set<Double> seen = new HashSet<>();
    int last = 0;
    for (int row = 0; row < table.rows().size(); row++) {
      double day = table.at(row, days);
      if (day != Math.rint(day)
          || day < 0
          || day > Law.LONGEST
          || !seen.add(day)
          || table.at(row, shares) < 0) {
        throw table.error(
            row,
            "day "
                + Words.number(day)
                + " with weight "
                + Words.number(table.at(row, shares))
                + " cannot be part of a "
                + what,
            "give each whole day from 0 at most once, with a weight of 0 or more");
      }
      weights[(int) day] = table.at(row, shares);
      last = Math.max(last, (int) day);
    }
    return tabled("the table in " + file.name(), Arrays.copyOf(weights, last + 1), what);
  }
}
