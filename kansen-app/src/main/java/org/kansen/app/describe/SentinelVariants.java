package org.kansen.app.describe;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Table;
import org.kansen.estimate.sentinel.Sentinel;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** What a sentinel report shows of its estimates under other assumptions. */
final class SentinelVariants {
  private SentinelVariants() {}

  static void add(Draft draft, Sentinel result) {
    List<Sentinel.Variant> variants = result.variants();
    if (variants.isEmpty()) {
      return;
    }
    double total = result.infections().value();
    draft.tables.add(
        Table.of(
            "variants",
            "The estimate under other assumptions",
            List.of(
                "variant",
                "R0",
                "infections",
                "ratio",
                "most_moved",
                "its_ratio",
                "log_likelihood_change"),
            variants.stream()
                .map(
                    variant -> {
                      Optional<Sentinel.Part> moved =
                          variant.parts().stream()
                              .filter(part -> part.ratio() > 0)
                              .max(
                                  Comparator.comparingDouble(
                                      part -> Math.abs(Math.log(part.ratio()))));
                      return List.<Object>of(
                          variant.description(),
                          variant.r0(),
                          variant.infections(),
                          variant.infections() / total,
                          moved.map(Sentinel.Part::label).orElse(""),
                          moved.map(Sentinel.Part::ratio).orElse(Double.NaN),
                          variant.logLikelihoodGain());
                    })
                .toList(),
            true));
    draft.tables.add(
        Table.of(
            "variant_groups",
            "Each group under those assumptions",
            List.of("variant", "group", "reporting", "infections", "ratio"),
            variants.stream()
                .flatMap(
                    variant ->
                        variant.parts().stream()
                            .map(
                                part ->
                                    List.<Object>of(
                                        variant.description(),
                                        part.label(),
                                        part.reporting(),
                                        part.infections(),
                                        part.ratio())))
                .toList(),
            false));
    if (result.infections().isKnown()) {
      addRanges(draft, result);
      addCharts(draft, result);
    }
  }

  private static Stream<Sentinel.Variant> of(Sentinel result, Sentinel.Change change) {
    return result.variants().stream()
        .filter(variant -> variant.change() == change && !variant.parts().isEmpty());
  }

  /** A main estimate, with the range of it and some others. */
  private static Estimate range(double main, DoubleStream others) {
    var all = DoubleStream.concat(DoubleStream.of(main), others).summaryStatistics();
    return new Estimate(main, all.getMin(), all.getMax());
  }

  private static Estimate totals(Sentinel result, Sentinel.Change change) {
    return range(
        result.infections().value(), of(result, change).mapToDouble(Sentinel.Variant::infections));
  }

  private static String cause(Sentinel.Change change) {
    return switch (change) {
      case MATRIX -> "a distorted contact matrix";
      case PERIOD -> "an infectious period 20% shorter or longer";
      case GROUPS -> "merged groups";
    };
  }

  private static void addRanges(Draft draft, Sentinel result) {
    List<String> ranges =
        Stream.of(Sentinel.Change.values())
            .filter(change -> of(result, change).findAny().isPresent())
            .map(
                change ->
                    Words.number(Words.rounded(totals(result, change).lower(), 2))
                        + " to "
                        + Words.number(Words.rounded(totals(result, change).upper(), 2))
                        + " with "
                        + cause(change))
            .toList();
    long failed = result.variants().stream().filter(variant -> variant.parts().isEmpty()).count();
    if (!ranges.isEmpty()) {
      draft.answer.add("Other assumptions give other totals: " + String.join("; ", ranges) + ".");
    }
    if (failed > 0) {
      draft.answer.add(
          "Under "
              + failed
              + " of "
              + result.variants().size()
              + " other assumptions there is no estimate at all.");
    }
  }

  private static void addCharts(Draft draft, Sentinel result) {
    List<Sentinel.Group> groups = result.groups();
    List<String> labels = groups.stream().map(Sentinel.Group::label).toList();
    List<Estimate> distorted =
        IntStream.range(0, groups.size())
            .mapToObj(
                i ->
                    range(
                            groups.get(i).reporting().value(),
                            of(result, Sentinel.Change.MATRIX)
                                .mapToDouble(variant -> variant.parts().get(i).reporting()))
                        .times(100))
            .toList();
    draft.charts.add(
        new Chart(
            "reporting",
            "The share that is reported",
            "The same estimate twice: with its interval, and with its range when the matrix is"
                + " distorted.",
            new Chart.Axis("Reporting rate (%)", Chart.Scale.FROM_ZERO),
            Chart.Axis.of(""),
            List.of(
                new Chart.Ranges(
                    "noise in the counts",
                    0,
                    labels,
                    groups.stream().map(group -> group.reporting().times(100)).toList()),
                new Chart.Ranges("errors in the matrix", 4, labels, distorted))));
    List<String> names = new ArrayList<>(List.of("as estimated"));
    List<Estimate> totals = new ArrayList<>(List.of(result.infections()));
    Map<String, List<Sentinel.Variant>> alike =
        result.variants().stream()
            .filter(variant -> !variant.parts().isEmpty())
            .collect(
                Collectors.groupingBy(
                    variant -> variant.description().replaceFirst(", draw \\d+$", ""),
                    LinkedHashMap::new,
                    Collectors.toList()));
    alike.forEach(
        (name, draws) -> {
          double mean =
              draws.stream().mapToDouble(Sentinel.Variant::infections).average().orElseThrow();
          names.add(name);
          totals.add(
              draws.size() == 1
                  ? Estimate.of(mean)
                  : range(mean, draws.stream().mapToDouble(Sentinel.Variant::infections)));
        });
    draft.charts.add(
        new Chart(
            "variants",
            "How the total moves with the assumptions",
            "The first line is the interval. That of the random errors is the range of their"
                + " draws.",
            new Chart.Axis("Infections", Chart.Scale.FROM_ZERO),
            Chart.Axis.of(""),
            List.of(new Chart.Ranges("infections", 0, names, totals))));
  }
}
