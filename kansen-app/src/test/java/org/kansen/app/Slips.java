package org.kansen.app;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Spoils sound input at random, with the mistakes that a person might make.
 *
 * @param most the most slips in one file
 * @param numbers what a number may become
 */
record Slips(Random random, int most, List<String> numbers) {
  static final List<String> ANY_NUMBERS =
      List.of("0", "1", "2", "-1", "0.5", "1e-9", "1e9", "1e300", "7", "100000");

  /** Without those that make a model stiff or a run long, so that it takes seconds to end. */
  static final List<String> MILD_NUMBERS = List.of("0", "1", "2", "-1", "0.5", "1e300", "7");

  private static final Pattern NUMBER = Pattern.compile("(?<=[ =(\\[])[0-9.]+(?![-+0-9])");
  private static final Pattern OPERATOR = Pattern.compile(" [*/] ");
  private static final Pattern COMPARTMENT = Pattern.compile("\\b[SEIR]\\b");
  private static final Pattern OPEN_VALUE = Pattern.compile("\\{([^}]*)}");

  private static final List<String> CELLS =
      List.of(
          "",
          "NA",
          "-",
          "0",
          "1",
          "-3",
          "0.5",
          "1e300",
          "99999999999",
          "Total",
          "不明",
          "Y",
          "N",
          "\"",
          "2020-02-30",
          "1900-01-01",
          "2020-W53",
          "80+",
          "<10",
          "=1+1",
          "25:61",
          "a,b",
          "１２");

  /** For the further files of a command: were all as often spoilt, few would get past the first. */
  Slips seldom() {
    return below(4) == 0 ? this : new Slips(random, 0, numbers);
  }

  <T> T any(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  String any(String... items) {
    return any(List.of(items));
  }

  int below(int limit) {
    return random.nextInt(limit);
  }

  /** A model of some lines and up to three extras, each a line of statements. */
  String model(String needed, String extra) {
    List<String> lines = new ArrayList<>(needed.lines().toList());
    List<String> extras = extra.lines().toList();
    random
        .ints(below(4), 0, extras.size())
        .distinct()
        .forEach(k -> lines.addAll(List.of(extras.get(k).split("; "))));
    for (int slips = below(most + 1); slips > 0; slips--) {
      int at = below(lines.size());
      String line = lines.get(at);
      lines.set(
          at,
          switch (below(6)) {
            case 0 -> "";
            case 1 -> replaceOne(line, OPERATOR, any(" - ", " ^ ", " / ", " "));
            case 2 -> replaceOne(line, COMPARTMENT, any("S", "E", "I", "R", "t"));
            default -> replaceOne(line, NUMBER, any(numbers));
          });
    }
    return String.join("\n", lines);
  }

  private String replaceOne(String line, Pattern pattern, String replacement) {
    List<MatchResult> matches = pattern.matcher(line).results().toList();
    if (matches.isEmpty()) {
      return line;
    }
    MatchResult match = any(matches);
    return line.substring(0, match.start()) + replacement + line.substring(match.end());
  }

  /** A table with rows numbered from 1. Besides its slips, it may be cut short. */
  String table(String headings, int rows, IntFunction<String> row) {
    List<List<String>> cells = new ArrayList<>();
    IntStream.rangeClosed(0, most == 0 ? rows : any(List.of(rows, rows, rows, 3, 1)))
        .mapToObj(i -> i == 0 ? headings : row.apply(i))
        .forEach(line -> cells.add(new ArrayList<>(List.of(line.split(",", -1)))));
    for (int slips = below(most + 1); slips > 0; slips--) {
      int column = below(cells.get(0).size());
      String cell = any(CELLS);
      switch (below(5)) {
        case 0 -> cells.stream().skip(1).forEach(each -> each.set(column, cell));
        case 1 -> cells.add(new ArrayList<>(any(cells)));
        default -> any(cells).set(column, cell);
      }
    }
    return cells.stream().map(each -> String.join(",", each)).collect(Collectors.joining("\n"));
  }

  /** A command in which a value in braces is now and then another number. */
  String command(String line) {
    return OPEN_VALUE.matcher(line).replaceAll(value -> below(5) == 0 ? any(numbers) : "$1");
  }
}
