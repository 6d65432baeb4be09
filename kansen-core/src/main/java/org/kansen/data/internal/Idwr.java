package org.kansen.data.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Words;

/**
 * Turns the sentinel tables of Japan's Infectious Diseases Weekly Report into a long table. One
 * kind has a week's diseases side by side. The other has a block for each disease, with weeks
 * across.
 */
final class Idwr {
  private static final String WEEK = "([0-9]{4})年([0-9]{1,2})週\\(([0-9]{1,2})月([0-9]{1,2})日.*";
  private static final String REPORTS = "報告";
  private static final String PER_SENTINEL = "定当";
  private static final int MOST_LINES = 5000;
  private static final List<String> COLUMNS =
      List.of("date", "prefecture", "disease", "reports", "per_sentinel");
  private static final List<List<String>> ALIASES =
      List.of(
          List.of("週"), List.of("都道府県"), List.of("疾病"), List.of(REPORTS), List.of(PER_SENTINEL));
  private static final Map<String, String> ENGLISH =
      Map.of(
          "influenza",
          "インフルエンザ",
          "rsv",
          "RSウイルス感染症",
          "gastroenteritis",
          "感染性胃腸炎",
          "chickenpox",
          "水痘",
          "hfmd",
          "手足口病",
          "mumps",
          "流行性耳下腺炎");

  private record Made(List<Line> lines, String form) implements Rows {
    @Override
    public void scan(Predicate<Line> visitor) {
      for (Line line : lines) {
        if (!visitor.test(line)) {
          return;
        }
      }
    }

    @Override
    public boolean typed() {
      return true;
    }
  }

  private Idwr() {}

  static boolean recognises(List<Line> head) {
    return head.stream().limit(6).anyMatch(line -> line.cell(1).equals(REPORTS))
        && head.stream().limit(3).anyMatch(line -> line.cell(0).matches(WEEK));
  }

  static Table table(Rows source, DataOptions options) {
    List<Line> lines = new ArrayList<>();
    source.scan(line -> lines.add(line) && lines.size() <= MOST_LINES);
    Line title = lines.get(0);
    if (lines.size() > MOST_LINES
        || lines.stream().mapToLong(Line::size).sum() > 200L * MOST_LINES) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "this is far larger than any IDWR table",
          "name the files one by one, as they were downloaded",
          title.place());
    } else if (title.cell(0).startsWith("累積") && !options.cumulative()) {
      throw title.error(
          Code.AMBIGUOUS_DATA,
          0,
          "this IDWR table holds running totals",
          "give --cumulative, or use the weekly tables");
    }
    List<Line> rows = lengthened(lines);
    Header header =
        new Header(
            title.with(COLUMNS),
            ALIASES,
            0,
            false,
            "it is an IDWR sentinel table, in which a dash is zero and a week is dated by its"
                + " Monday");
    Rows made = new Made(rows, source.form());
    return Table.of(header, made, rows, chosen(options, header, rows));
  }

  private static List<Line> lengthened(List<Line> lines) {
    List<Line> rows = new ArrayList<>();
    double firstMonday = Double.NaN;
    int week = 0;
    int measures = 0;
    Pattern weekTitle = Pattern.compile(WEEK);
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      Matcher dated = weekTitle.matcher(line.cell(0));
      if (dated.matches()) {
        week = Integer.parseInt(dated.group(2));
        firstMonday = monday(line, dated) - 7 * (week - 1);
      } else if (i > 1 && line.cell(1).equals(REPORTS)) {
        measures = i;
      } else if (measures > 0 && line.size() > 1 && !line.cell(0).isEmpty()) {
        Line above = lines.get(measures - 1);
        Line kinds = lines.get(measures);
        for (int column = 1; column < kinds.size(); column++) {
          String label = above.cell(column);
          boolean weekly = label.endsWith("週") && label.matches("[0-9]{1,2}週");
          if (kinds.cell(column).equals(REPORTS) && !Cells.isTotal(label)) {
            int number = weekly ? Integer.parseInt(label.replace("週", "")) : week;
            rows.add(
                line.with(
                    List.of(
                        LocalDate.ofEpochDay((long) firstMonday + 7L * (number - 1)).toString(),
                        line.cell(0),
                        weekly ? lines.get(measures - 2).cell(0) : label,
                        zeroed(line.cell(column)),
                        kinds.cell(column + 1).equals(PER_SENTINEL)
                            ? zeroed(line.cell(column + 1))
                            : "")));
          }
        }
      }
    }
    return rows;
  }

  /** The week's first day as the title gives it. It may lie in the year before. */
  private static double monday(Line line, Matcher dated) {
    int month = Integer.parseInt(dated.group(3));
    boolean lastYear = month == 12 && Integer.parseInt(dated.group(2)) == 1;
    double day =
        Dates.of(
            Integer.parseInt(dated.group(1)) - (lastYear ? 1 : 0),
            month,
            Integer.parseInt(dated.group(4)));
    if (Double.isNaN(day)) {
      throw line.error(
          Code.BAD_DATE, 0, "this week's first day does not exist", "download the file again");
    }
    return day;
  }

  private static String zeroed(String cell) {
    return Cells.isDash(cell) ? "0" : cell;
  }

  /** In these tables --count names a disease, perhaps followed by 定当. */
  private static DataOptions chosen(DataOptions options, Header header, List<Line> rows) {
    List<String> diseases = rows.stream().map(row -> row.cell(2)).distinct().toList();
    String count = Cells.plain(options.count().orElse(REPORTS));
    DataOptions weekly = options.withPeriod(7).withDatedBy(DataOptions.DatedBy.START);
    if (header.named(count).length > 0) {
      boolean settled =
          Stream.concat(options.filters().keySet().stream(), options.by().stream())
              .anyMatch(name -> Arrays.equals(header.named(name), new int[] {2}));
      if (!settled && diseases.size() > 1) {
        throw new KansenException(
            Code.AMBIGUOUS_DATA,
            "this IDWR table holds " + Words.list(diseases),
            "name one, as with --count "
                + diseases.get(0)
                + "; choose a place with --where prefecture=NAME or --by prefecture",
            Place.of(header.line().file(), 0));
      }
      return weekly.withCount(count);
    }
    String name = count.replaceFirst(" *(報告|定当)$", "");
    return weekly
        .withFilter("disease", ENGLISH.getOrDefault(name.toLowerCase(Locale.ROOT), name))
        .withCount(count.endsWith(PER_SENTINEL) ? PER_SENTINEL : REPORTS);
  }
}
