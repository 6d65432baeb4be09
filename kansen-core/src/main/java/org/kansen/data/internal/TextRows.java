package org.kansen.data.internal;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;

/** The rows of a CSV file, or of one with another separator. */
final class TextRows implements Rows {
  private static final String SEPARATORS = ",\t;|， ";
  private static final List<String> NAMES =
      List.of("commas", "tabs", "semicolons", "bars", "full-width commas", "spaces");
  private static final int LONGEST_ROW = 1 << 20;

  private final DataFile file;
  private final Charset charset;
  private final char separator;

  TextRows(DataFile file, DataOptions options) throws IOException {
    this.file = file;
    charset = options.encoding().orElseGet(() -> Encodings.of(file));
    try (Reader reader = reader()) {
      char[] start = new char[1 << 15];
      String text = new String(start, 0, Math.max(0, reader.read(start)));
      if (text.indexOf(0) >= 0 || text.startsWith("%PDF")) {
        throw TextFile.notText(file.name());
      } else if (text.stripLeading()
          .matches("(?is)<(!doctype|html|\\?xml|table).*|\\[?\\s*\\{.*")) {
        throw new KansenException(
            Code.UNREADABLE_FILE,
            "this is a web page, XML or JSON, not a table",
            "download the CSV or xlsx file itself",
            Place.of(file.name(), 0));
      }
      separator = separator(text.lines().filter(line -> !line.isBlank()).limit(40).toList());
    }
  }

  private Reader reader() throws IOException {
    BufferedReader reader = new BufferedReader(new InputStreamReader(file.open(), charset));
    reader.mark(1);
    if (reader.read() != '\ufeff') {
      reader.reset();
    }
    return reader;
  }

  /**
   * The separator that yields the most dates and numbers. Counting separators would be misled by
   * titles, and by commas within numbers.
   */
  private static char separator(List<String> lines) {
    char best = ',';
    long most = -1;
    for (int i = 0; i < SEPARATORS.length(); i++) {
      char candidate = SEPARATORS.charAt(i);
      char rival = best;
      if (candidate == ' '
          && 2 * lines.stream().filter(line -> line.indexOf(rival) >= 0).count() > lines.size()) {
        break;
      }
      if (i > 0 && String.join("", lines).indexOf(candidate) < 0) {
        continue;
      }
      long score = 0;
      for (String line : lines) {
        List<String> cells = split(line, candidate);
        score += 100 * cells.stream().map(Cells::plain).filter(Cells::isData).count();
        score += cells.size() > 1 && candidate != ' ' ? 1 : 0;
      }
      if (score > most) {
        most = score;
        best = candidate;
      }
    }
    return best;
  }

  /** A rough split, which need only be fair to each candidate. */
  private static List<String> split(String line, char candidate) {
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    int from = 0;
    for (int i = 0; i <= line.length(); i++) {
      if (i == line.length() || (line.charAt(i) == candidate && !quoted)) {
        cells.add(line.substring(from, i).replace("\"", ""));
        from = i + 1;
      } else {
        quoted ^= line.charAt(i) == '"';
      }
    }
    return cells;
  }

  @Override
  public void scan(Predicate<Line> visitor) {
    long last = 0;
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .trimWhitespacesAroundQuotes(separator != ' ' && separator != '\t')
            .allowUnclosedQuote(false)
            .maxBufferSize(2 * LONGEST_ROW)
            .build(
                CsvRecordHandler.builder()
                    .maxFields(WIDEST)
                    .maxFieldSize(LONGEST_ROW)
                    .maxRecordSize(LONGEST_ROW)
                    .build(),
                reader())) {
      for (CsvRecord record : reader) {
        last = record.getStartingLineNumber();
        List<String> fields =
            separator == ' '
                ? record.getFields().stream().filter(field -> !field.isEmpty()).toList()
                : record.getFields();
        Line line = Line.of(file.name(), last, fields, separator);
        refuseSwallowedRows(line);
        if (line.size() > 0 && !visitor.test(line)) {
          return;
        }
      }
    } catch (CsvParseException e) {
      throw unclosed(Place.of(file.name(), (int) last + 1));
    } catch (UncheckedIOException e) {
      throw TextFile.unreadable(file.name(), Objects.requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw TextFile.unreadable(file.name(), e);
    }
  }

  /** Two stray quotation marks would make one cell of all the rows between them. */
  private void refuseSwallowedRows(Line line) {
    for (String field : line.fields()) {
      if ((field.indexOf('\n') >= 0 || field.indexOf('\r') >= 0)
          && field
              .lines()
              .skip(1)
              .map(part -> split(part, separator))
              .anyMatch(cells -> cells.size() > 1 && cells.stream().anyMatch(Dates::isDate))) {
        throw unclosed(line.place());
      }
    }
  }

  private static KansenException unclosed(Place place) {
    return new KansenException(
        Code.BAD_TABLE,
        "the table cannot be read from here on",
        "look for a quotation mark that is not closed, or a row of more than 20,000 cells or a"
            + " million characters",
        place);
  }

  @Override
  public String form() {
    return Encodings.name(charset)
        + " text separated by "
        + NAMES.get(SEPARATORS.indexOf(separator));
  }

  @Override
  public boolean typed() {
    return false;
  }
}
