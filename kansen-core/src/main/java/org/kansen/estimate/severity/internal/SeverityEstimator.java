package org.kansen.estimate.severity.internal;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Series;
import org.kansen.data.internal.Ages;
import org.kansen.data.internal.Coded;
import org.kansen.data.internal.Column;
import org.kansen.data.internal.Groups;
import org.kansen.data.internal.Labels;
import org.kansen.data.internal.LineList;
import org.kansen.data.internal.Measured;
import org.kansen.data.internal.Moments;
import org.kansen.data.internal.Window;
import org.kansen.estimate.severity.Severity;
import org.kansen.estimate.severity.SeverityOptions;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Exact;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** The share of cases who die: from a series, from a table by group, or from a line list. */
public final class SeverityEstimator {
  private final LineList list;
  private final DataOptions reading;
  private final SeverityOptions options;
  private final Fatalities fatalities;
  private final List<Problem> warnings = new ArrayList<>();

  private SeverityEstimator(DataFile file, DataOptions reading, SeverityOptions options) {
    this.reading = reading;
    this.options = options;
    fatalities = Fatalities.of(options);
    list =
        LineList.open(
            file,
            reading,
            Toll.DEATHS + "|" + Fates.HEADING,
            Stream.of(options.deaths(), options.outcome()).flatMap(Optional::stream).toList());
  }

  /** Reads a file of any of those forms. */
  public static Severity of(DataFile file, DataOptions reading, SeverityOptions options) {
    SeverityEstimator own = new SeverityEstimator(file, reading, options);
    LineList list = own.list;
    Optional<Column> deaths =
        options.outcome().isPresent() || reading.lineList()
            ? Optional.empty()
            : Toll.deaths(list, options.deaths());
    Optional<Column> cases = deaths.flatMap(any -> Toll.cases(list));
    if (cases.isEmpty()
        && (options.deaths().isPresent()
            || deaths
                .filter(column -> !column.sample().stream().allMatch(cell -> cell.matches("[01]")))
                .isPresent())) {
      throw list.lacks(
          "the cases",
          "name it with --count; for a line list, give --outcome in place of --deaths");
    } else if (cases.isEmpty()) {
      return own.ofPeople();
    } else if (options.asOf().isPresent()) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--as-of is for a line list, and these are counts",
          "end a series with --to");
    }
    boolean dated =
        reading.date().isPresent()
            || list.columns().stream()
                .anyMatch(
                    column ->
                        column.holdsDates() || (column.isClock() && !column.isHeaded("years?|年")));
    return dated
        ? own.ofSeries(Toll.read(file, reading, cases.get(), deaths.orElseThrow()))
        : own.ofTable(cases.get(), deaths.orElseThrow());
  }

  private boolean corrects() {
    return !fatalities.delay().isEmpty();
  }

  private Severity ofSeries(Toll toll) {
    warnings.addAll(toll.warnings());
    if (!corrects()) {
      warnings.add(
          new Problem(
              Code.PROVISIONAL,
              "recent cases may yet die, so this ratio is too low unless the outbreak is over",
              "give the days from a case's date to death, as in: --delay \"gamma(mean=13,"
                  + " sd=6)\""));
    }
    if (reading.from().isPresent()) {
      warnings.add(
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              "deaths after --from include those of cases before it, which makes the ratio too"
                  + " high",
              "begin where there had been few cases for some weeks"));
    }
    int days = toll.cases().get(0).length;
    List<Severity.Group> groups =
        IntStream.range(0, toll.data().by().isEmpty() ? 0 : toll.cases().size())
            .mapToObj(
                k ->
                    new Severity.Group(
                        toll.data().curves().get(k).name(),
                        upTo(toll.cases().get(k), toll.deaths().get(k)).apply(days)))
            .toList();
    IntFunction<Severity.Fatality> all =
        upTo(Toll.together(toll.cases()), Toll.together(toll.deaths()));
    List<Severity.Point> course =
        IntStream.range(0, toll.times().length)
            .mapToObj(k -> new Severity.Point(toll.times()[k], all.apply(toll.ends()[k])))
            .toList();
    return finish(
        all.apply(days),
        Optional.empty(),
        toll.data().by(),
        groups,
        course,
        toll.data().clock(),
        toll.notes());
  }

  private IntFunction<Severity.Fatality> upTo(double[] cases, double[] deaths) {
    double[] ill = Toll.running(cases);
    double[] dead = Toll.running(deaths);
    return days -> fatalities.of(dead[days], ill[days], fatalities.outcomes(cases, ill, days));
  }

  /** The column that is named, or else that of ages, or else a table's only column of labels. */
  private Optional<Coded> by(boolean table) {
    List<Column> labels =
        list.columns().stream()
            .filter(column -> table && !column.holdsNumbers() && !column.isEmpty())
            .toList();
    return reading
        .by()
        .map(name -> list.named(name, "--by"))
        .or(() -> Ages.column(list, Optional.empty()))
        .or(() -> labels.stream().filter(any -> labels.size() == 1).findFirst())
        .map(list::texts);
  }

  private Severity ofTable(Column cases, Column deaths) {
    if (corrects()
        || reading.cumulative()
        || reading.from().isPresent()
        || reading.to().isPresent()) {
      throw list.lacks(
          "dates, which --delay, --cumulative, --from and --to need",
          "name it with --date, or leave those out");
    }
    Optional<Coded> by = by(true);
    list.requireWithin(deaths, cases);
    Measured ill = list.counts(cases);
    Measured dead = list.counts(deaths);
    list.note("Deaths are under " + deaths.quoted() + ", and cases under " + cases.quoted() + ".");
    list.read();
    IntPredicate known = row -> !Double.isNaN(ill.values()[row] + dead.values()[row]);
    long lost = IntStream.range(0, list.size()).filter(known.negate()).count();
    if (lost > 0) {
      warnings.add(
          new Problem(
              Code.MISSING_VALUES,
              Words.count((double) lost, "row")
                  + " with no number of cases or of deaths "
                  + (lost == 1 ? "is" : "are")
                  + " left out",
              "fill in what is known",
              Place.of(list.file(), 0)));
    }
    return tally(
        by.map(cells -> Groups.of(cells, options.ages())),
        row -> known.test(row) ? dead.values()[row] : 0,
        row -> known.test(row) ? ill.values()[row] : 0,
        row -> 1,
        Optional.empty());
  }

  private Severity ofPeople() {
    if (reading.cumulative() || corrects() != options.asOf().isPresent()) {
      throw new KansenException(
          Code.BAD_OPTION,
          reading.cumulative()
              ? "this is read as a line list, which has no running totals"
              : "for a line list, --delay and --as-of go together",
          reading.cumulative()
              ? "name the columns with --deaths and --count"
              : "give the delay to death, and the date up to which deaths are known");
    }
    Supplier<IntFunction<Fates.Fate>> asked = Fates.ask(list, options.outcome());
    list.weigh(LineList.FREQUENCY);
    Optional<Coded> by = by(false);
    Optional<Moments> dates = corrects() ? Optional.of(Moments.required(list)) : Optional.empty();
    IntPredicate within = Window.ask(list);
    list.read();
    IntFunction<Fates.Fate> fates = asked.get();
    dates.ifPresent(own -> list.note("Cases are dated by " + own.name() + "."));
    IntToDoubleFunction people = row -> within.test(row) ? list.people(row) : 0;
    Map<Fates.Fate, Double> totals = new EnumMap<>(Fates.Fate.class);
    IntStream.range(0, list.size())
        .forEach(row -> totals.merge(fates.apply(row), people.applyAsDouble(row), Double::sum));
    ToDoubleFunction<Fates.Fate> total = fate -> totals.getOrDefault(fate, 0.0);
    if (total.applyAsDouble(Fates.Fate.UNKNOWN) > 0) {
      warnings.add(
          new Problem(
              Code.MISSING_VALUES,
              "the outcome of "
                  + Words.count(total.applyAsDouble(Fates.Fate.UNKNOWN), "case")
                  + " is not known; left out",
              "give --missing zero if an empty cell means that a case is alive",
              Place.of(list.file(), 0)));
    }
    double dead = total.applyAsDouble(Fates.Fate.DEAD);
    double recovered = total.applyAsDouble(Fates.Fate.RECOVERED);
    IntToDoubleFunction cases =
        row -> fates.apply(row) == Fates.Fate.UNKNOWN ? 0 : people.applyAsDouble(row);
    return tally(
        by.map(cells -> Groups.of(cells, options.ages()).anonymous(list, "--by")),
        row -> fates.apply(row) == Fates.Fate.DEAD ? people.applyAsDouble(row) : 0,
        cases,
        corrects() ? chances(dates.orElseThrow(), cases) : row -> 1,
        Optional.of(Exact.share(dead, dead + recovered, options.level()))
            .filter(any -> recovered > 0 && total.applyAsDouble(Fates.Fate.ALIVE) > 0));
  }

  /**
   * Each case's chance that a death would have come. One with no date is given the mean of the
   * others.
   */
  private IntToDoubleFunction chances(Moments dates, IntToDoubleFunction cases) {
    double asOf = dates.limit("--as-of", options.asOf().orElseThrow(), true);
    double unit = dates.clock() == Series.Clock.WEEKS ? 7 : 1;
    double[] chances = new double[list.size()];
    double dated = 0;
    double undated = 0;
    double outcomes = 0;
    for (int row = 0; row < chances.length; row++) {
      double people = cases.applyAsDouble(row);
      if (people > 0 && dates.from(row) >= asOf) {
        throw new KansenException(
            Code.BAD_OPTION,
            "a case is dated " + dates.describe(dates.from(row)) + ", which is after --as-of",
            "give the date on which the list was drawn up",
            Place.of(list.file(), 0));
      }
      double days = unit * (asOf - dates.from(row) - dates.width(row) / 2) / Moments.DAY;
      chances[row] = Double.isNaN(days) ? days : fatalities.chance((int) Math.max(0, days));
      undated += Double.isNaN(days) ? people : 0;
      dated += Double.isNaN(days) ? 0 : people;
      outcomes += Double.isNaN(days) ? 0 : people * chances[row];
    }
    if (undated > 0) {
      warnings.add(
          new Problem(
              Code.MISSING_VALUES,
              Words.count(undated, "case")
                  + " with no date under "
                  + dates.name()
                  + " are taken to be as recent as the others",
              "the ratio is too low if they are the latest; try another column with --date",
              Place.of(list.file(), 0)));
    }
    double mean = dated > 0 ? outcomes / dated : 0;
    return row -> Double.isNaN(chances[row]) ? mean : chances[row];
  }

  private Severity tally(
      Optional<Groups> by,
      IntToDoubleFunction deaths,
      IntToDoubleFunction cases,
      IntToDoubleFunction chance,
      Optional<Estimate> resolved) {
    int known = by.map(groups -> groups.labels().size()).orElse(0);
    double[][] sums = new double[known + 1][3];
    for (int row = 0; row < list.size(); row++) {
      double[] own = sums[by.isEmpty() ? 0 : by.get().orLast(row)];
      own[0] += deaths.applyAsDouble(row);
      own[1] += cases.applyAsDouble(row);
      own[2] += cases.applyAsDouble(row) * chance.applyAsDouble(row);
    }
    Function<double[], Severity.Fatality> fatality = own -> fatalities.of(own[0], own[1], own[2]);
    List<Severity.Group> groups =
        by.stream()
            .flatMap(
                own ->
                    IntStream.range(0, sums[known][1] > 0 ? known + 1 : known)
                        .mapToObj(k -> new Severity.Group(own.label(k), fatality.apply(sums[k]))))
            .toList();
    return finish(
        fatality.apply(Toll.together(List.of(sums))),
        resolved,
        by.map(own -> own.cells().column().name()).orElse(""),
        groups,
        List.of(),
        Series.Clock.DATES,
        list.notes());
  }

  private Severity finish(
      Severity.Fatality all,
      Optional<Estimate> resolved,
      String by,
      List<Severity.Group> groups,
      List<Severity.Point> course,
      Series.Clock clock,
      List<String> notes) {
    if (all.cases() == 0 || all.deaths() > all.cases()) {
      throw new KansenException(
          all.cases() == 0 ? Code.NO_DATA : Code.IMPOSSIBLE_DATA,
          "there are "
              + Words.count(all.deaths(), "death")
              + " among "
              + Words.count(all.cases(), "case"),
          "check the columns, and any --from, --to or --where",
          Place.of(list.file(), 0));
    }
    Function<Predicate<Severity.Fatality>, List<String>> labelled =
        test ->
            groups.stream()
                .filter(group -> test.test(group.fatality()))
                .map(Severity.Group::label)
                .toList();
    List<String> over =
        labelled.apply(own -> own.deaths() > own.followed() && own.deaths() <= own.cases());
    if (all.deaths() > all.followed() || !over.isEmpty()) {
      warnings.add(
          0,
          new Problem(
              Code.DOUBTFUL_ASSUMPTION,
              (all.deaths() > all.followed()
                      ? "there are "
                          + Words.count(all.deaths(), "death")
                          + ", but with this delay only "
                          + Words.number(all.followed(), 3)
                          + " cases could have died yet"
                      : "in " + Labels.list(over) + " there are more deaths than this delay allows")
                  + "; the ratio is held at 100%, and its lower limit is the uncorrected one",
              "the delay is probably too long: it must run from the date that the cases are counted"
                  + " by; or cases are found only when they die"));
    } else if (all.followed() < 0.1 * all.cases()) {
      warnings.add(
          new Problem(
              Code.PROVISIONAL,
              "only "
                  + Words.chance(all.followed() / all.cases())
                  + " of deaths would have come yet, so the ratio rests on the shortest delays",
              "try other delays, and see how far it moves"));
    }
    for (boolean empty : new boolean[] {true, false}) {
      List<String> without =
          labelled.apply(own -> !own.naive().isKnown() && (own.cases() == 0) == empty);
      if (!without.isEmpty()) {
        warnings.add(
            new Problem(
                Code.NOT_ESTIMABLE,
                "there is no ratio for "
                    + Labels.list(without)
                    + ", with "
                    + (empty ? "no cases" : "more deaths than cases"),
                empty
                    ? "nothing need change; wider groups would have some"
                    : "check their counts"));
      }
    }
    return new Severity(
        all,
        resolved,
        by,
        groups,
        fatalities.delay(),
        course,
        clock,
        notes,
        list.warnings(warnings));
  }
}
