package org.kansen.data.internal;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/** A column of a {@link LineList}. What it holds is judged by its first cells. */
public final class Column {
  final Table table;
  final int index;

  Column(Table table, int index) {
    this.table = table;
    this.index = index;
  }

  /** Its heading. */
  public String name() {
    return table.header().name(index);
  }

  /** Its heading, for a sentence. */
  public String quoted() {
    return Words.quote(name());
  }

  /** Whether its whole heading matches a pattern, in any case. */
  public boolean isHeaded(String pattern) {
    return table.header().says(index, Headings.like(pattern));
  }

  /** Whether it only tells one row from another. */
  public boolean isIdentifier() {
    return Headings.isIdentifier(name());
  }

  /** Whether its first values are 1, 2, 3 and so on, as the numbers of rows are. */
  public boolean isRunning() {
    List<String> first = sample();
    return first.size() > 2
        && IntStream.range(0, first.size())
            .allMatch(i -> Cells.number(first.get(i)) == Cells.number(first.get(0)) + i);
  }

  /** Whether its heading says that its numbers are no counts. */
  public boolean isAside() {
    return Headings.isAside(name());
  }

  /** Whether its heading calls it a count. */
  public boolean isCount() {
    return table.header().says(index, Headings::isCount);
  }

  /** Whether it numbers days, weeks, months or years. */
  public boolean isClock() {
    return mostly(cell -> cell.chars().anyMatch(Character::isDigit))
        && !mostly(cell -> cell.contains(":"))
        && (Headings.clock(name()).isPresent()
            || Headings.isMonth(name())
            || isHeaded("onset.?(day|week)?"));
  }

  /** Whether no two of its first values are the same. */
  public boolean isUnique() {
    return Set.copyOf(sample()).size() == sample().size();
  }

  /** Whether its first cells are all without a value. */
  public boolean isEmpty() {
    return table.values(index, 1).isEmpty();
  }

  /** Whether it holds numbers. */
  public boolean holdsNumbers() {
    return table.mostly(index, Cells::isNumber);
  }

  /** Whether it holds dates. */
  public boolean holdsDates() {
    return TimeColumn.holdsDates(table, index) || table.holdsSerials(index);
  }

  /** Whether it holds dates with times of day. */
  public boolean holdsMoments() {
    return mostly(cell -> Dates.isDate(cell) && cell.matches(".*[:時].*"));
  }

  /** Whether most of its values pass a test. */
  public boolean mostly(Predicate<String> test) {
    return table.mostly(index, test);
  }

  /** Its first values. */
  public List<String> sample() {
    return table.values(index);
  }

  /** An error about the column as a whole. */
  public KansenException error(Code code, String message, String remedy) {
    return table.header().line().error(code, index, message, remedy);
  }
}
