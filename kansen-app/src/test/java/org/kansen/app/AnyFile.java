package org.kansen.app;

import java.time.LocalDate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files that {@link AnyInputTest}'s commands and models name, drawn at random. */
final class AnyFile {
  private static final LocalDate FIRST = LocalDate.of(2020, 3, 1);

  private AnyFile() {}

  static String named(String name, Slips slips) {
    return switch (name) {
      case "plain.epi" -> AnyModel.plain(slips);
      case "steps.epi" -> AnyModel.inSteps(slips);
      case "groups.epi" -> AnyModel.withGroups(slips);
      case "space.epi" -> AnyModel.inSpace(slips);
      case "network.epi" -> AnyModel.onANetwork(slips);
      case "counts.csv" ->
          slips.table(
              "date,cases,deaths",
              24,
              i -> row(FIRST.plusDays(i), i * (26 - i) / 4 + slips.below(4), slips.below(3)));
      case "reports.csv" -> slips.table("date,age,reports", 45, i -> report(i - 1, slips));
      case "places.csv" ->
          slips.table(
              "date,x,y,cases",
              12,
              i -> row(FIRST.plusDays((i + 1) / 2), i % 2 * 2 + 0.5, 0.5, slips.below(i + 2)));
      case "contacts.csv" ->
          slips.table(
              row("age", band(0), band(1), band(2)),
              3,
              i -> row(band(i - 1), 5 - i, 2 + slips.below(2), i));
      case "population.csv" ->
          slips.table("age,population", 3, i -> row(band(i - 1), 3000 + slips.below(2000)));
      case "homes.csv" ->
          slips.table("x,y,people", 12, i -> row(i % 4 + 0.5, i % 3 + 0.5, 3 + slips.below(500)));
      case "links.csv" ->
          slips.table("from,to", 60, i -> row(1 + slips.below(40), 1 + slips.below(40)));
      case "roster.csv" -> slips.table("id,compartment", 40, i -> row(i, i < 3 ? "I" : ""));
      case "degrees.csv" -> slips.table("degree,count", 4, i -> row(2 * i, 1 + slips.below(20)));
      case "flights.csv" ->
          slips.table(
              "country,first_case_date,passengers",
              8,
              i -> row("c" + i, i == 8 ? "" : FIRST.plusDays(10 + i + slips.below(5)), 900 / i));
      case "stages.csv" ->
          slips.table("stage,stay,infectiousness", 3, i -> row("s" + i, 1 + slips.below(4), i - 1));
      case "ages.csv" ->
          slips.table("age,positive,tested", 8, i -> row(4 * i, 2 * i + slips.below(4), 20));
      case "wells.csv" ->
          slips.table("name,x,y", 4, i -> row("w" + i / 2, slips.below(9), slips.below(9)));
      case "people.csv" ->
          slips.table(
              "age,sex,onset,report,ill,ate,outcome,x,y,titre,secondary_cases",
              40,
              i -> person(FIRST.plusDays(i / 4), slips));
      default -> throw new IllegalArgumentException(name);
    };
  }

  /** A row of one wave in three age bands, whose peak is in the eighth week. */
  private static String report(int index, Slips slips) {
    int week = index / 3;
    long count = Math.round(60 / Math.pow(Math.cosh((week - 7) / 3.0), 2));
    return row(FIRST.plusWeeks(week), band(index % 3), count + slips.below(4));
  }

  private static String person(LocalDate onset, Slips slips) {
    return row(
        slips.below(90),
        slips.any("M", "F"),
        onset,
        onset.plusDays(slips.below(6)),
        slips.any("Y", "N"),
        slips.any("Y", "N"),
        slips.any("dead", "alive"),
        slips.below(9),
        slips.below(9),
        slips.any("<10", "20", "80"),
        slips.below(4));
  }

  private static String band(int index) {
    return 20 * index + "-" + (20 * index + 19);
  }

  private static String row(Object... cells) {
    return Stream.of(cells).map(String::valueOf).collect(Collectors.joining(","));
  }
}
