package org.kansen.app.render;

import java.util.ArrayList;
import java.util.List;
import org.kansen.analysis.internal.Structure;
import org.kansen.app.report.Report;
import org.kansen.app.report.Table;
import org.kansen.app.report.Value;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Renders reports and problems as plain text. */
public final class Terminal {
  private static final int MOST_ROWS = 21;
  private static final int MOST_COLUMNS = 12;
  private static final int WIDEST_HEADINGS = 100;
  private static final int MOST_LINES = 60;

  private Terminal() {}

  /** A report, apart from its warnings. */
  public static String of(Report report) {
    StringBuilder text = new StringBuilder(Columns.safe(report.title())).append("\n\n");
    text.append(Columns.wrap(report.answer(), ""));
    report.context().forEach(paragraph -> text.append('\n').append(Columns.wrap(paragraph, "")));
    if (!report.values().isEmpty()) {
      text.append('\n').append(values(report));
    }
    report.structure().ifPresent(structure -> text.append(structure(structure)));
    report.tables().stream().filter(Table::prominent).forEach(table -> text.append(table(table)));
    for (Report.Part part : report.parts()) {
      text.append('\n')
          .append(Columns.safe(part.report().title()))
          .append("\n  ")
          .append(Columns.wrap(part.report().answer(), "  "));
    }
    return text.toString();
  }

  private static String values(Report report) {
    List<List<String>> rows = new ArrayList<>();
    if (report.hasIntervals() || report.hasWidened()) {
      rows.add(
          List.of(
              "", "estimate", report.intervalHeading(), report.hasWidened() ? "widened" : "", ""));
    }
    for (Value value : report.values()) {
      String remark =
          value.label()
              + (value.label().isEmpty() || value.note().isEmpty()
                  ? ""
                  : value.note().startsWith("=") ? " " : "; ")
              + value.note();
      rows.add(
          List.of(
              value.name(),
              value.text(),
              value.text(value.estimate()),
              value.widened().map(value::text).orElse(""),
              remark));
    }
    return Columns.align(rows, column -> column == 1);
  }

  private static String structure(Structure structure) {
    List<List<String>> flows =
        structure.arrows().stream()
            .limit(shown(structure.arrows().size()))
            .map(
                arrow ->
                    List.of(
                        arrow.from(),
                        arrow.infects() ? "==>" : "-->",
                        arrow.to(),
                        arrow.name(),
                        arrow.rate()))
            .toList();
    List<List<String>> equations =
        structure.equations().stream()
            .limit(shown(structure.equations().size()))
            .map(List::of)
            .toList();
    return (flows.isEmpty()
            ? ""
            : "\nFlows (==> makes new infections)\n" + Columns.align(flows, column -> column == 0))
        + more(structure.arrows().size())
        + (equations.isEmpty() ? "" : "\nEquations\n" + Columns.align(equations, column -> false))
        + more(structure.equations().size());
  }

  /** Of a list that is too long to read, the first few lines show the pattern. */
  private static int shown(int lines) {
    return lines > MOST_LINES ? 8 : lines;
  }

  private static String more(int lines) {
    return lines > MOST_LINES
        ? "  … and " + (lines - shown(lines)) + " more; --json and --out give them all\n"
        : "";
  }

  private static String table(Table table) {
    int columns = Math.min(MOST_COLUMNS, table.columns().size());
    while (columns > 4
        && Columns.width(String.join("  ", table.columns().subList(0, columns)))
            > WIDEST_HEADINGS) {
      columns--;
    }
    int[] shown = table.sample(table.listing() ? MOST_LINES : MOST_ROWS);
    List<List<String>> rows = new ArrayList<>(List.of(table.columns().subList(0, columns)));
    for (int index : shown) {
      rows.add(table.row().apply(index).stream().limit(columns).map(Table::text).toList());
    }
    boolean whole = shown.length == table.size() && columns == table.columns().size();
    return "\n"
        + Columns.safe(table.title())
        + "\n"
        + Columns.align(rows, table::isNumeric)
        + (whole
            ? ""
            : "  (part of "
                + Words.count(table.size(), "row")
                + " by "
                + Words.count(table.columns().size(), "column")
                + "; --csv "
                + table.name()
                + " gives them all)\n");
  }

  /**
   * A problem, with its line and a mark beneath the spot.
   *
   * @param severity {@code error} or {@code warning}
   */
  public static String of(String severity, Problem problem) {
    String head =
        Columns.wrap(severity + "[" + problem.code().id() + "]: " + problem.message(), "  ");
    Place place = problem.place();
    if (place == null || place.column() == 0) {
      return head
          + (place == null ? "" : "  in " + Columns.safe(place.toString()) + "\n")
          + "  "
          + Columns.wrap("help: " + problem.remedy(), "        ");
    }
    String lead = Columns.safe("  " + place + " | " + place.before());
    String marks =
        " ".repeat(Columns.width(lead))
            + "^".repeat(Math.max(1, Columns.width(Columns.safe(place.text()))));
    boolean fits = marks.length() + problem.remedy().length() < 120;
    return head
        + lead
        + Columns.safe(place.text() + place.after())
        + "\n"
        + marks
        + (fits
            ? " " + Columns.safe(problem.remedy()) + "\n"
            : "\n  " + Columns.wrap("help: " + problem.remedy(), "        "));
  }
}
