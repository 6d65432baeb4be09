package org.kansen.estimate.severity.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.kansen.data.internal.Answers;
import org.kansen.data.internal.Coded;
import org.kansen.data.internal.Column;
import org.kansen.data.internal.Labels;
import org.kansen.data.internal.LineList;
import org.kansen.data.internal.Moments;
import org.kansen.data.internal.Question;
import org.kansen.problem.Code;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** What has become of each case of a list, from words or from dates of death. */
final class Fates {
  /** The usual headings. */
  static final String HEADING =
      "outcome|(vital.?|final.?)?status|died|dead|death|deceased|fatal|.*転帰|死亡(の?有無|フラグ)?|生死";

  private static final String NOT_DEAD = "死亡[ :(]?(なし|無し?|せず|していない)\\)?";
  private static final Pattern DEAD =
      Pattern.compile("(?i)dead|died|death|deceased|fatal|d|(?!" + NOT_DEAD + ")死亡.*");
  private static final Pattern RECOVERED =
      Pattern.compile(
          "(?i)recover(ed|y)?|discharged?|released|cured|survived|退院.*|回復|治癒|軽快|療養(解除|終了)");
  private static final Pattern ILL =
      Pattern.compile(
          "(?i)alive|living|ill|active|hospitali[sz]ed|in hospital|isolated|under"
              + " treatment|transferred|転院|生存|入院中?|療養中|治療中|"
              + NOT_DEAD);

  /** A case's fate. */
  enum Fate {
    DEAD,
    RECOVERED,
    ALIVE,
    UNKNOWN
  }

  private Fates() {}

  /** Asks for them. They can be had once the list has been read. */
  static Supplier<IntFunction<Fate>> ask(LineList list, Optional<String> named) {
    Predicate<Column> dates =
        column -> column.holdsDates() && column.isHeaded(".*(death|died|死亡).*");
    Predicate<Column> words = column -> column.isHeaded(HEADING) && !column.isEmpty();
    Optional<Column> column =
        named.isPresent()
            ? named.filter(list::has).map(name -> list.named(name, "--outcome"))
            : Optional.of(
                list.find(
                        named,
                        list.columns().stream().anyMatch(words) ? words : dates,
                        "the outcome",
                        "--outcome")
                    .orElseThrow(
                        () ->
                            list.lacks(
                                "outcomes, nor are two those of deaths and cases",
                                "for a line list, name the column with --outcome; for counts, give"
                                    + " --deaths and --count")));
    if (column.isPresent() && column.get().holdsDates()) {
      Moments died = Moments.of(list, column.get(), Optional.empty());
      list.note(
          "A case with a date under "
              + died.name()
              + " has died, and any other is taken to be alive.");
      Coded cells = list.texts(column.get());
      return () -> {
        // An export writes NA for the living, but a person who writes "unknown" does not mean that.
        List<Fate> undated =
            cells.texts().stream()
                .map(
                    text ->
                        text.matches("(?i)unk(nown)?|not known|\\?|不明|不詳|調査中")
                            ? Fate.UNKNOWN
                            : Fate.ALIVE)
                .toList();
        return row -> Double.isNaN(died.from(row)) ? undated.get(cells.at(row)) : Fate.DEAD;
      };
    }
    Question question =
        column
            .map(own -> Question.of(list, own, "--outcome"))
            .orElseGet(() -> Question.of(list, named.orElseThrow(), "--outcome"));
    Optional<Coded> died = list.columns().stream().filter(dates).findFirst().map(list::texts);
    return () -> {
      IntFunction<Fate> fates = read(question, list);
      died.ifPresent(
          cells -> {
            long others =
                IntStream.range(0, list.size())
                    .filter(row -> fates.apply(row) != Fate.DEAD && !cells.isUnknown(cells.at(row)))
                    .count();
            if (others > 0) {
              list.warn(
                  new Problem(
                      Code.DOUBTFUL_DATA,
                      Words.count((double) others, "row")
                          + " with a date under "
                          + cells.column().quoted()
                          + " did not die by "
                          + question.cells().column().quoted()
                          + ", which is the column used",
                      "correct them, or give --outcome " + cells.column().quoted(),
                      Place.of(list.file(), 0)));
            }
          });
      return fates;
    };
  }

  private static IntFunction<Fate> read(Question question, LineList list) {
    Coded cells = question.cells();
    Answers answers = question.unchecked();
    // Under 'outcome' a yes could as well be a recovery, and under 'survived' it is one.
    boolean yesIsDeath =
        question.value().isPresent()
            || cells.column().isHeaded(".*(died|dead|death|deceased|fatal|死亡).*");
    Fate[] fates = new Fate[cells.texts().size()];
    for (int code = 0; code < fates.length; code++) {
      String text = cells.texts().get(code);
      int answer = answers.ofText(code);
      if (question.value().isEmpty()
          ? DEAD.matcher(text).matches() || (yesIsDeath && answer == Answers.YES)
          : answer == Answers.YES) {
        fates[code] = Fate.DEAD;
      } else if (RECOVERED.matcher(text).matches()) {
        fates[code] = Fate.RECOVERED;
      } else if (ILL.matcher(text).matches()
          || (answer == Answers.NO && (yesIsDeath || cells.isUnknown(code)))) {
        fates[code] = Fate.ALIVE;
      } else if (answer == Answers.UNKNOWN) {
        fates[code] = Fate.UNKNOWN;
      } else {
        throw cells.error(
            Code.BAD_VALUE,
            code,
            "does not say whether this case died",
            "write dead, recovered or alive; or say which value is a death, as in --outcome "
                + Words.quote(cells.column().name() + "=VALUE"));
      }
    }
    List<Fate> held = List.of(fates);
    if (held.contains(Fate.UNKNOWN)
        && !held.contains(Fate.ALIVE)
        && !held.contains(Fate.RECOVERED)) {
      throw cells
          .column()
          .error(
              Code.AMBIGUOUS_DATA,
              "no row under " + cells.column().quoted() + " says that a case is alive",
              "give --missing zero if an empty cell means that");
    }
    List<String> dead =
        IntStream.range(0, fates.length)
            .filter(code -> fates[code] == Fate.DEAD)
            .mapToObj(cells.texts()::get)
            .toList();
    List<String> alike =
        cells.texts().stream()
            .filter(text -> DEAD.matcher(text).matches() && !dead.contains(text))
            .toList();
    if (!alike.isEmpty()) {
      list.warn(
          new Problem(
              Code.DOUBTFUL_DATA,
              Labels.list(alike)
                  + " under "
                  + cells.column().quoted()
                  + " is not counted as a death",
              "to count it, put a bar between the values, as in --outcome "
                  + Words.quote(question.name() + "|" + alike.get(0)),
              Place.of(list.file(), 0)));
    }
    list.note(
        "Under "
            + cells.column().quoted()
            + (dead.isEmpty()
                ? ", no value is a death."
                : ", a death is " + Labels.list(dead) + "."));
    return row -> fates[cells.at(row)];
  }
}
