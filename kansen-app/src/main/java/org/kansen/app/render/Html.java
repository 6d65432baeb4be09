package org.kansen.app.render;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.WriterOutput;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Provenance;
import org.kansen.app.report.Report;
import org.kansen.app.report.Resources;
import org.kansen.data.internal.TextFile;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Renders a report as one HTML file that needs no network. The templates escape all text. */
public final class Html {
  /** A longer table is shown by a sample of its rows. */
  public static final int MOST_ROWS = 150;

  /** A wider table is shown by its first columns. */
  public static final int MOST_COLUMNS = 20;

  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  private Html() {}

  /** Writes a report. */
  public static void write(Report report, Provenance provenance, Writer into) {
    TemplateEngine.createPrecompiled(ContentType.Html)
        .render(
            "report.jte",
            Map.<String, Object>of("report", report, "provenance", provenance),
            new WriterOutput(into));
  }

  /** The page's own style. */
  public static String style() {
    return Resources.text("report.css");
  }

  /** The chart library, and the script that feeds it. */
  public static String script() {
    return Resources.text(ECHARTS) + "\n" + Resources.text("charts.js");
  }

  /** A message or a remedy as a sentence. */
  public static String sentence(String clause) {
    String text = Words.capitalised(clause);
    return text.endsWith("?") || text.endsWith(".") ? text : text + ".";
  }

  /** Whether a chart checks the method, as opposed to showing the result. */
  public static boolean isDiagnostic(Chart chart) {
    return chart.topic().equals("residuals") || chart.topic().startsWith("profile");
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
            .filter(note -> note.startsWith("Intervals carry"));
    return Stream.concat(report.method().stream(), ofParts).distinct().toList();
  }

  /** Each model file among the inputs, by name. */
  public static Map<String, String> models(Provenance provenance) {
    Map<String, String> models = new LinkedHashMap<>();
    provenance
        .inputs()
        .forEach(
            (name, bytes) -> {
              if (name.endsWith(".epi") && bytes.length < 20_000) {
                models.put(name, TextFile.text(name, bytes).strip());
              }
            });
    return models;
  }
}
