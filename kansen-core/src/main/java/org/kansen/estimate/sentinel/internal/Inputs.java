package org.kansen.estimate.sentinel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Incidence;
import org.kansen.data.Series;
import org.kansen.data.internal.AgeBand;
import org.kansen.data.internal.AgeColumn;
import org.kansen.data.internal.Block;
import org.kansen.data.internal.Census;
import org.kansen.data.internal.Contacts;
import org.kansen.data.internal.IncidenceReader;
import org.kansen.data.internal.LabelledTable;
import org.kansen.estimate.sentinel.SentinelOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Reads a season from its files, and checks that their labels agree. */
final class Inputs {
  private static final int MOST_GROUPS = 40;
  static final int FEWEST_ROWS = 6;
  private static final double MOST_GENERATIONS = 2000;
  private static final String OWNER = "the reports";

  final Incidence data;
  final Season season;
  final List<String> notes = new ArrayList<>();
  final List<Problem> warnings = new ArrayList<>();

  private final List<String> labels;
  private final LabelledTable.Axis axis;
  private final Map<String, String> filters;
  private final double unit;
  private final double origin;

  Inputs(List<DataFile> files, DataOptions given, SentinelOptions options) {
    DataOptions reading =
        AgeColumn.split(files, options.per().map(given::withIgnored).orElse(given));
    data = IncidenceReader.read(files, reading);
    filters = reading.filters();
    notes.addAll(data.notes());
    warnings.addAll(data.warnings());
    List<Incidence.Curve> curves = curves();
    labels = curves.stream().map(Incidence.Curve::name).toList();
    axis = new LabelledTable.Axis("age", labels);
    unit = data.clock().days();
    origin = known(curves).mapToDouble(Incidence.Period::from).min().orElseThrow();
    check(curves, options.infectiousPeriod());

    Contacts contacts =
        Contacts.of(
            table(options.contacts()).block(List.of(axis, axis), "contacts", "", false),
            Census.of(table(options.population()), axis),
            new Contacts.Request(
                labels, OWNER, options.transposed(), options.reciprocal(), "--transposed"));
    notes.addAll(contacts.notes());
    warnings.addAll(contacts.warnings());
    double[] susceptibility =
        byGroup(options.susceptibility(), "susceptibility", 1, value -> value > 0, "above 0");
    double[] immune =
        byGroup(
            options.immune(),
            "immune",
            0,
            value -> value >= 0 && value < 1,
            "a fraction from 0 up to 1, such as 0.3");
    double[][] survey = options.serosurvey().map(this::survey).orElse(new double[2][labels.size()]);
    Map<List<Object>, Double> exposures =
        options
            .per()
            .map(
                column ->
                    exposures(
                        files,
                        AgeColumn.isShared(files, reading, column)
                            ? given
                            : given.withBy(data.by()),
                        column))
            .orElse(Map.of());
    List<Season.Group> groups = new ArrayList<>();
    for (int i = 0; i < labels.size(); i++) {
      Season.Group group =
          new Season.Group(
              labels.get(i),
              contacts.people()[i],
              susceptibility[i],
              1 - immune[i],
              survey[0][i],
              survey[1][i],
              counts(curves.get(i), exposures));
      check(group, contacts.matrix().rates()[i], options);
      groups.add(group);
    }
    season =
        new Season(
            List.copyOf(groups),
            contacts.matrix(),
            1 / options.infectiousPeriod(),
            options.background());
  }

  /** The time in the data of a day of the season. */
  double timeOf(double day) {
    return origin + day / unit;
  }

  private static Stream<Incidence.Period> known(List<Incidence.Curve> curves) {
    return curves.stream()
        .flatMap(curve -> curve.periods().stream())
        .filter(period -> !Double.isNaN(period.count()));
  }

  /** The groups of known age, from the youngest if their labels are bands. */
  private List<Incidence.Curve> curves() {
    List<Incidence.Curve> curves = new ArrayList<>();
    for (Incidence.Curve curve : data.curves()) {
      if (!AgeColumn.isUnknown(curve.name())) {
        curves.add(curve);
      } else if (curve.total() > 0) {
        warnings.add(
            new Problem(
                Code.MISSING_VALUES,
                Words.count(curve.total(), "report") + " of unknown age were left out",
                "the rates are for reports with an age",
                Place.of(data.file(), 0)));
      }
    }
    if (curves.isEmpty() || curves.size() > MOST_GROUPS) {
      throw new KansenException(
          curves.isEmpty() ? Code.NO_DATA : Code.LIMIT_EXCEEDED,
          "the reports have " + Words.count(curves.size(), "group") + " of known age",
          "give from 1 to "
              + MOST_GROUPS
              + "; put ages in years into bands such as 0-4, and name their column with --by",
          Place.of(data.file(), 0));
    } else if (!AgeBand.all(curves.stream().map(Incidence.Curve::name).toList()).isEmpty()) {
      curves.sort(
          Comparator.comparingDouble(curve -> AgeBand.of(curve.name()).orElseThrow().from()));
    }
    return curves;
  }

  private void check(List<Incidence.Curve> curves, double period) {
    double days =
        unit * (known(curves).mapToDouble(Incidence.Period::to).max().orElseThrow() - origin);
    if (days > MOST_GENERATIONS * period) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "the reports span "
              + Words.count(days, "day")
              + ", or more than "
              + Words.count(MOST_GENERATIONS, "infectious period"),
          "choose one wave with --from and --to",
          Place.of(data.file(), 0));
    }
    if (data.clock() == Series.Clock.PLAIN) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_DATA,
              "the rows' times have no unit, and were taken as days",
              "head their column 'day' or 'week', or give dates",
              Place.of(data.file(), 0)));
    }
    if (known(curves).anyMatch(row -> row.count() != Math.rint(row.count()))) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_DATA,
              "some reports are not whole numbers; if they are per clinic or per head, the"
                  + " reporting rates are in that unit too, and the intervals are wrong",
              "give the counts themselves, with --per for the column of clinics",
              Place.of(data.file(), 0)));
    }
  }

  private void check(Season.Group group, double[] contacts, SentinelOptions options) {
    String name = Words.quote(group.label());
    if (group.counts().size() < FEWEST_ROWS) {
      throw new KansenException(
          Code.NOT_ESTIMABLE,
          name
              + " has "
              + Words.count(group.counts().size(), "count")
              + ", and a curve's shape needs "
              + FEWEST_ROWS,
          "give the whole wave, from its rise to its fall",
          Place.of(data.file(), 0));
    } else if (!(group.pool() > group.reports())) {
      throw new KansenException(
          Code.IMPOSSIBLE_DATA,
          name
              + " has "
              + Words.count(group.reports(), "report")
              + ", but only "
              + Words.number(group.pool())
              + " people who can be infected",
          group.susceptible() < 1 && group.people() > group.reports()
              ? "lower --immune"
              : "give the population in persons, and new reports in place of running totals",
          Place.of(options.population().name(), 0));
    } else if (Arrays.stream(contacts).sum() == 0) {
      throw new KansenException(
          Code.IMPOSSIBLE_DATA,
          name + " meets nobody, so it cannot be infected",
          "fill in its row",
          Place.of(options.contacts().name(), 0));
    }
  }

  /** A table, cut down by those of the reports' filters whose columns it has. */
  private LabelledTable table(DataFile file) {
    return LabelledTable.of(file, "").where(filters);
  }

  /** A number for each group. A lone row labelled {@code *} serves them all. */
  private double[] byGroup(
      Optional<DataFile> file, String name, double usual, DoublePredicate valid, String range) {
    if (file.isEmpty()) {
      return labels.stream().mapToDouble(any -> usual).toArray();
    }
    Block block = table(file.get()).block(List.of(axis), name, "", false);
    List<String> given = block.labels().get(0);
    List<AgeBand> wide = AgeBand.all(given);
    int[] holders =
        AgeBand.all(labels).stream()
            .mapToInt(
                band ->
                    IntStream.range(0, wide.size())
                        .filter(k -> wide.get(k).holds(band))
                        .findFirst()
                        .orElse(-1))
            .toArray();
    double[] values =
        given.equals(List.of("*"))
            ? labels.stream().mapToDouble(any -> block.values()[0]).toArray()
            : holders.length > 0 && IntStream.of(holders).allMatch(k -> k >= 0)
                ? IntStream.of(holders).mapToDouble(k -> block.values()[k]).toArray()
                : block.ordered(
                    List.of(labels),
                    List.of(OWNER),
                    false,
                    "give a number for each of the reports' groups, or for wider bands that hold"
                        + " them");
    for (int i = 0; i < values.length; i++) {
      if (!valid.test(values[i])) {
        throw new KansenException(
            Code.BAD_NUMBER,
            "'" + name + "' is " + Words.number(values[i]) + " for " + Words.quote(labels.get(i)),
            "it must be " + range,
            Place.of(block.file(), 0));
      }
    }
    notes.add(
        "'"
            + name
            + "' was taken as "
            + Words.list(
                IntStream.range(0, values.length)
                    .mapToObj(i -> Words.number(values[i]) + " at " + labels.get(i))
                    .toList())
            + ".");
    return values;
  }

  private double[][] survey(DataFile file) {
    LabelledTable table = table(file);
    double[][] survey =
        Stream.of("positive", "tested")
            .map(
                heading ->
                    table
                        .block(List.of(axis), heading, heading, false)
                        .ordered(
                            List.of(labels),
                            List.of(OWNER),
                            true,
                            "use the reports' groups; some may be left out"))
            .toArray(double[][]::new);
    for (int i = 0; i < labels.size(); i++) {
      if (!(survey[0][i] >= 0
          && survey[0][i] <= survey[1][i]
          && survey[0][i] % 1 == 0
          && survey[1][i] % 1 == 0)) {
        throw new KansenException(
            Code.BAD_NUMBER,
            Words.quote(labels.get(i))
                + " has "
                + Words.number(survey[0][i])
                + " positive of "
                + Words.number(survey[1][i])
                + " tested",
            "give whole numbers of people, the first no larger than the second",
            Place.of(file.name(), 0));
      }
    }
    if (Arrays.stream(survey[1]).sum() == 0) {
      throw new KansenException(
          Code.NO_DATA,
          "nobody was tested in this serosurvey",
          "fill it in, or leave out --serosurvey",
          Place.of(file.name(), 0));
    }
    return survey;
  }

  /** By group and time, a column's value as a share of its largest for that group. */
  private Map<List<Object>, Double> exposures(
      List<DataFile> files, DataOptions reading, String column) {
    Map<List<Object>, Double> shares = new HashMap<>();
    for (Incidence.Curve curve :
        IncidenceReader.read(files, reading.withCount(column).withCumulative(false)).curves()) {
      double most = known(List.of(curve)).mapToDouble(Incidence.Period::count).max().orElseThrow();
      (curve.name().isEmpty() ? labels : List.of(curve.name()))
          .forEach(
              label ->
                  curve
                      .periods()
                      .forEach(
                          period ->
                              shares.put(List.of(label, period.time()), period.count() / most)));
    }
    notes.add(
        "Reports were taken to be in proportion to "
            + Words.quote(column)
            + ". The reporting rates are those at its largest value.");
    return shares;
  }

  private List<Season.Count> counts(Incidence.Curve curve, Map<List<Object>, Double> exposures) {
    List<Season.Count> counts = new ArrayList<>();
    for (Incidence.Period period : known(List.of(curve)).toList()) {
      double exposure =
          exposures.isEmpty()
              ? 1
              : exposures.getOrDefault(List.<Object>of(curve.name(), period.time()), Double.NaN);
      if (exposure > 0) {
        counts.add(
            new Season.Count(
                period.time(),
                unit * (period.from() - origin),
                unit * (period.to() - origin),
                period.count(),
                exposure));
      } else if (period.count() > 0) {
        throw new KansenException(
            Code.BAD_NUMBER,
            Words.quote(curve.name())
                + " has reports on "
                + data.describe(period.time())
                + ", but the column of --per is empty or 0 there",
            "fill it in, or empty the count too",
            Place.of(data.file(), 0));
      }
    }
    return List.copyOf(counts);
  }
}
