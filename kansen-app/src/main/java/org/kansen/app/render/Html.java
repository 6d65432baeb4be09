package org.kansen.app.render;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.analysis.internal.Structure;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Provenance;
import org.kansen.app.report.Report;
import org.kansen.app.report.Resources;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Renders a report as one HTML file that needs no network. The templates escape all text. */
public final class Html {
  /** A longer table is shown by a sample of its rows. */
  public static final int MOST_ROWS = 150;

  /** A wider table is shown by its first columns. */
  public static final int MOST_COLUMNS = 20;

  /** Where the chart library is in the package. */
  public static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  private static final FutureTask<byte[]> LIBRARY =
      new FutureTask<>(() -> Resources.bytes(ECHARTS));

  private Html() {}

  /** Unpacks the chart library, if that has not been done. A command does so while it computes. */
  static void prepare() {
    LIBRARY.run();
  }

  private static byte[] library() throws IOException {
    prepare();
    try {
      return LIBRARY.get();
    } catch (ExecutionException | InterruptedException e) {
      throw new IOException("the chart library could not be unpacked", e);
    }
  }

  /** Writes a report. */
  public static void write(Report report, Provenance provenance, OutputStream into)
      throws IOException {
    StringOutput page = new StringOutput(1 << 16);
    TemplateEngine.createPrecompiled(ContentType.Html)
        .render(
            "report.jte", Map.<String, Object>of("report", report, "provenance", provenance), page);
    String text = page.toString();
    int end = text.lastIndexOf("</body>");
    into.write((text.substring(0, end) + "<script>").getBytes(StandardCharsets.UTF_8));
    // The chart library is a megabyte. Passing it through as text would take as long as a fit.
    into.write(library());
    into.write(
        ("\n" + scripts() + "</script>\n" + text.substring(end)).getBytes(StandardCharsets.UTF_8));
  }

  /** The scripts that draw a page's charts. */
  public static String scripts() {
    return Stream.of("maps.js", "plans.js", "people.js", "saves.js", "charts.js")
        .map(Resources::text)
        .collect(Collectors.joining());
  }

  /** A model's flow diagram, flows and equations, as a part of a page. */
  public static String of(Structure structure) {
    StringOutput part = new StringOutput();
    TemplateEngine.createPrecompiled(ContentType.Html).render("structure.jte", structure, part);
    return part.toString();
  }

  /** The page's own style. */
  public static String style() {
    return Resources.text("report.css");
  }

  /** A message or a remedy as a sentence. */
  public static String sentence(String clause) {
    String text = Words.capitalised(clause);
    return text.endsWith("?") || text.endsWith(".") ? text : text + ".";
  }

  /** Whether a chart checks the method, as opposed to showing the result. */
  public static boolean isDiagnostic(Chart chart) {
    return chart.placing() == Chart.Placing.DIAGNOSTIC;
  }

  /** Some charts, cut wherever panels or wide ones begin or end. */
  public static List<List<Chart>> stretches(List<Chart> charts) {
    int[] cuts =
        IntStream.rangeClosed(0, charts.size())
            .filter(
                i ->
                    i == 0
                        || i == charts.size()
                        || isWide(charts.get(i)) != isWide(charts.get(i - 1))
                        || charts.get(i).topic().equals(Chart.PANEL)
                            != charts.get(i - 1).topic().equals(Chart.PANEL))
            .toArray();
    return IntStream.range(1, cuts.length)
        .mapToObj(k -> charts.subList(cuts[k - 1], cuts[k]))
        .toList();
  }

  /** Whether a chart takes the page's width. */
  public static boolean isWide(Chart chart) {
    return chart.placing() == Chart.Placing.WIDE;
  }

  /** The warnings that must be seen before any number. */
  public static List<Problem> urgent(Report report) {
    return report.warnings().stream()
        .filter(warning -> warning.code() == Code.NOT_CONVERGED)
        .toList();
  }

  /** A part's warnings, less those that only repeat the whole report's. */
  public static List<Problem> ownWarnings(Report part, Report whole) {
    return part.warnings().stream()
        .filter(own -> whole.warnings().stream().noneMatch(shared -> shared.code() == own.code()))
        .toList();
  }

  /** A report's notes on method, then any on carried intervals that only its parts need. */
  public static List<String> method(Report report) {
    Stream<String> ofParts =
        report.parts().stream()
            .flatMap(part -> part.report().method().stream())
            .filter(note -> note.startsWith(Report.CARRIED));
    return Stream.concat(report.method().stream(), ofParts).distinct().toList();
  }
}
