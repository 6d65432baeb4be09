package org.kansen.estimate.map.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.kansen.data.internal.Ages;
import org.kansen.data.internal.Answers;
import org.kansen.data.internal.Axes;
import org.kansen.data.internal.Column;
import org.kansen.data.internal.Groups;
import org.kansen.data.internal.LineList;
import org.kansen.data.internal.Measured;
import org.kansen.data.internal.Question;
import org.kansen.data.internal.Window;
import org.kansen.estimate.map.MapOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * The cases that each row of a list adds to a map.
 *
 * @param people its people at risk, or NaN if it does not say; where no row does, its cases
 * @param atRisk whether rows say
 */
record Burden(double[] cases, double[] people, boolean atRisk) {
  /** Asks for the columns. They can be had once the list has been read. */
  static Supplier<Burden> ask(LineList list, MapOptions options, List<Problem> warnings) {
    if (options.outcome().isPresent() && options.population().isPresent()) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--outcome is for a row for each person, and --population for counts",
          "give one of them");
    }
    Optional<Question> outcome =
        options.outcome().map(text -> Question.of(list, text, "--outcome"));
    Optional<Column> whole = options.population().map(name -> list.named(name, "--population"));
    Optional<Column> counted =
        list.weigh(outcome.isPresent() ? LineList.FREQUENCY : LineList.CASES + "|deaths", whole);
    Optional<Measured> population =
        whole.map(
            all -> {
              list.requireWithin(
                  counted.orElseThrow(
                      () -> list.lacks("the cases among those people", "name it with --count")),
                  all);
              return list.counts(all);
            });
    boolean atRisk = outcome.isPresent() || population.isPresent();
    if (!atRisk) {
      doubtCases(list, warnings);
    }
    if (!atRisk && counted.isEmpty()) {
      doubtCounts(list, warnings);
    }
    IntPredicate within = Window.ask(list);
    return () -> {
      Optional<Answers> answers = outcome.map(Question::answers);
      answers.ifPresent(own -> list.note(own.note()));
      double[] cases = new double[list.size()];
      double[] people = new double[list.size()];
      for (int row = 0; row < cases.length; row++) {
        int ill = answers.isEmpty() ? Answers.YES : answers.get().at(row);
        cases[row] = ill == Answers.YES && within.test(row) ? list.people(row) : 0;
        people[row] =
            ill < 0
                ? Double.NaN
                : population.isPresent()
                    ? population.get().values()[row]
                    : atRisk ? list.people(row) : cases[row];
      }
      return new Burden(cases, people, atRisk);
    };
  }

  /** A survey's well people would otherwise be drawn as cases. */
  private static void doubtCases(LineList list, List<Problem> warnings) {
    Question.status(list)
        .map(Question::name)
        .map(Words::quote)
        .ifPresent(
            name ->
                warnings.add(
                    new Problem(
                        Code.DOUBTFUL_DATA,
                        "every row is counted as a case, but " + name + " seems to say who is one",
                        "give --outcome " + name + " to compare risks",
                        Place.of(list.file(), 0))));
  }

  /** A table of areas may head its counts with any word, such as a disease's name. */
  private static void doubtCounts(LineList list, List<Problem> warnings) {
    if (!list.options().lineList()
        && list.columns().stream()
            .noneMatch(column -> column.isHeaded(Ages.HEADING + "|" + Groups.SEX))) {
      list.columns().stream()
          .filter(
              column ->
                  column.mostly(cell -> cell.matches("[0-9]{1,5}"))
                      && !column.isAside()
                      && !column.isRunning()
                      && !column.isHeaded(Axes.HEADING)
                      && !Answers.suit(column))
          .findFirst()
          .ifPresent(
              column ->
                  warnings.add(
                      new Problem(
                          Code.DOUBTFUL_DATA,
                          "each row is counted as one case, but "
                              + column.quoted()
                              + " could say how many it is",
                          "give --count " + column.quoted() + ", or --line-list if each row is one",
                          Place.of(list.file(), 0))));
    }
  }
}
