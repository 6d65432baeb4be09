package org.kansen;

import static org.kansen.Models.KANSEN;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Incidence;
import org.kansen.data.Series;
import org.kansen.problem.internal.Words;

/** Tables of counts for tests. */
public final class Counts {
  private Counts() {}

  /** A file whose lines are separated by spaces and a slash. */
  public static DataFile file(String name, String lines) {
    return DataFile.of(name, lines.replace(" / ", "\n").getBytes(StandardCharsets.UTF_8));
  }

  public static Incidence read(String lines, DataOptions options) {
    return KANSEN.read(List.of(file("test.csv", lines)), options);
  }

  public static Incidence read(String lines) {
    return read(lines, DataOptions.DEFAULT);
  }

  public static Incidence read(Path file, DataOptions options) {
    return KANSEN.read(List.of(DataFile.of(file)), options);
  }

  /** Each row of a curve, as in {@code 2020-01-01=5}. */
  public static List<String> rows(Incidence data, int curve) {
    return data.curves().get(curve).periods().stream()
        .map(period -> data.describe(period.time()) + "=" + Words.exact(period.count()))
        .toList();
  }

  /** Counts from day 0, each of which covers so many days. */
  public static Incidence every(int days, double... counts) {
    List<Incidence.Period> periods =
        IntStream.range(0, counts.length)
            .mapToObj(i -> new Incidence.Period(i * days, i * days, (i + 1) * days, counts[i], 0))
            .toList();
    return new Incidence(
        "test",
        "cases",
        "",
        Series.Clock.DAYS,
        List.of(new Incidence.Curve("", periods)),
        true,
        List.of(),
        List.of());
  }

  /** The sums of whole weeks. */
  public static double[] weekly(double[] daily) {
    return IntStream.range(0, daily.length / 7)
        .mapToDouble(week -> Math.rint(Arrays.stream(daily, 7 * week, 7 * week + 7).sum()))
        .toArray();
  }
}
