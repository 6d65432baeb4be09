package org.kansen.math.internal;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.TriangularDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;

/**
 * A distribution as an option or a cell spells it, such as {@code gamma(mean=3, sd=1.5)}.
 *
 * @param family its name in lower case, or "" if the text is no call
 * @param named the arguments with names, in the order of those
 * @param unnamed the others; both are empty if any argument cannot be read
 */
public record Spelling(String family, Map<String, Double> named, List<Double> unnamed) {
  private static final Pattern CALL = Pattern.compile("([A-Za-z]+)\\s*\\((.*)\\)");
  private static final Pattern NAMED = Pattern.compile("\\s*([a-z]+)\\s*=(.*)");
  private static final String DECIMAL =
      "\\s*([-+]?(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?)\\s*";
  private static final Pattern NUMBER = Pattern.compile(DECIMAL + "(?:/" + DECIMAL + ")?");

  /** Reads a text. */
  public static Spelling of(String text) {
    Matcher call = CALL.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC).strip());
    if (!call.matches()) {
      return new Spelling("", Map.of(), List.of());
    }
    String family = call.group(1).toLowerCase(Locale.ROOT);
    Map<String, Double> named = new TreeMap<>();
    List<Double> unnamed = new ArrayList<>();
    for (String part : call.group(2).split(",", -1)) {
      Matcher name = NAMED.matcher(part);
      double value = number(name.matches() ? name.group(2) : part);
      if (!Double.isFinite(value)
          || (name.matches() ? named.put(name.group(1), value) != null : !unnamed.add(value))) {
        return new Spelling(family, Map.of(), List.of());
      }
    }
    return new Spelling(family, Collections.unmodifiableMap(named), List.copyOf(unnamed));
  }

  /** A number, or a ratio such as {@code 1/9}; or else NaN. */
  public static double number(String text) {
    Matcher number = NUMBER.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC));
    return number.matches()
        ? Double.parseDouble(number.group(1))
            / Double.parseDouble(Objects.toString(number.group(2), "1"))
        : Double.NaN;
  }

  /** The family with its arguments' names, or with their number if they have none. */
  public String form() {
    return family
        + " "
        + String.join(" ", named.keySet())
        + (unnamed.isEmpty() ? "" : unnamed.size());
  }

  /** An argument, by its place in the {@link #form}. */
  public double at(int index) {
    return unnamed.isEmpty() ? List.copyOf(named.values()).get(index) : unnamed.get(index);
  }

  /** The distribution over positive numbers that it stands for, if it is one and is possible. */
  public Optional<ContinuousDistribution> continuous() {
    try {
      return Optional.ofNullable(
              switch (form()) {
                case "uniform 2" -> UniformContinuousDistribution.of(at(0), at(1));
                case "uniform max min" -> UniformContinuousDistribution.of(at(1), at(0));
                case "triangular 3" -> TriangularDistribution.of(at(0), at(1), at(2));
                case "triangular max min mode" -> TriangularDistribution.of(at(1), at(2), at(0));
                case "gamma mean sd" ->
                    GammaDistribution.of(
                        Math.signum(at(0)) * Math.pow(at(0) / at(1), 2),
                        at(1) * Math.abs(at(1)) / at(0));
                case "gamma rate shape" -> GammaDistribution.of(at(1), 1 / at(0));
                case "gamma scale shape" -> GammaDistribution.of(at(1), at(0));
                case "exponential mean" -> GammaDistribution.of(1, at(0));
                case "exponential rate" -> GammaDistribution.of(1, 1 / at(0));
                case "lognormal meanlog sdlog" -> LogNormalDistribution.of(at(0), at(1));
                case "lognormal mean sd" -> {
                  double variance = Math.log1p(Math.pow(at(1) / at(0), 2));
                  yield LogNormalDistribution.of(
                      Math.log(at(0)) - variance / 2, Math.signum(at(1)) * Math.sqrt(variance));
                }
                case "weibull scale shape" -> WeibullDistribution.of(at(1), at(0));
                default -> (ContinuousDistribution) null;
              })
          .filter(law -> law.getSupportLowerBound() >= 0 && Double.isFinite(law.getMean()));
    } catch (IllegalArgumentException impossible) {
      return Optional.empty();
    }
  }
}
