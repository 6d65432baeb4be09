package org.kansen.app.command;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.app.describe.SentinelReport;
import org.kansen.app.report.Report;
import org.kansen.data.DataFile;
import org.kansen.estimate.sentinel.Sentinel;
import org.kansen.estimate.sentinel.SentinelOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code kansen sentinel}. */
@Command(
    name = "sentinel",
    description =
        "Estimate reporting rates by age, and the true infections, from sentinel reports.")
final class SentinelCommand extends Task {
  private static final String FORMS = " A file, a list such as 0-19=0.1,20+=0.3, or one number.";

  @Parameters(arity = "1..*", paramLabel = "DATA", description = CountsTask.FILES)
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--contacts",
      required = true,
      order = 1,
      paramLabel = "FILE",
      description = "A contact matrix, whose rows make the contacts.")
  Path contacts = Path.of("");

  @Option(
      names = "--population",
      required = true,
      order = 2,
      paramLabel = "FILE",
      description = "People by age.")
  Path population = Path.of("");

  @Option(
      names = "--infectious-period",
      required = true,
      order = 3,
      paramLabel = "DAYS",
      description =
          "The mean days for which a case infects. With a latent period, give the generation time.")
  double period;

  @Option(
      names = "--method",
      order = 4,
      paramLabel = "NAME",
      description = "likelihood (the default) or peak.")
  Sentinel.Method method = Sentinel.Method.LIKELIHOOD;

  @Option(
      names = "--by",
      order = 5,
      paramLabel = "COLUMN",
      description = "The column of age groups, if it is not plain.")
  @Nullable String by;

  @Option(
      names = "--per",
      order = 6,
      paramLabel = "COLUMN",
      description = "A column to which reports are in proportion, such as the number of clinics.")
  @Nullable String per;

  @Option(
      names = "--background",
      order = 7,
      description = "Allow for a steady number of reports with other causes.")
  boolean background;

  @Option(
      names = "--susceptibility",
      order = 8,
      paramLabel = "VALUES",
      description = "Each group's relative chance of infection." + FORMS)
  @Nullable String susceptibility;

  @Option(
      names = "--immune",
      order = 9,
      paramLabel = "VALUES",
      description = "Each group's share immune at the start." + FORMS)
  @Nullable String immune;

  @Option(
      names = "--serosurvey",
      order = 10,
      paramLabel = "FILE",
      description = "By group, those tested and those positive for this wave's infection.")
  @Nullable Path serosurvey;

  @Option(
      names = "--transposed",
      order = 11,
      description = "The matrix's columns make the contacts.")
  boolean transposed;

  @Option(names = "--reciprocal", order = 12, description = "Make the matrix reciprocal.")
  boolean reciprocal;

  @Mixin LevelChoice level = new LevelChoice();

  @Mixin DataChoices choices = new DataChoices();

  @Override
  Report report(Session session) {
    SentinelOptions options =
        SentinelOptions.of(session.file(contacts), session.file(population), period)
            .withMethod(method)
            .withLevel(level.share)
            .withSeed(session.seed)
            .withTransposed(transposed)
            .withReciprocal(reciprocal)
            .withBackground(background);
    options = per == null ? options : options.withPer(per);
    options =
        susceptibility == null
            ? options
            : options.withSusceptibility(table(session, "--susceptibility", susceptibility));
    options = immune == null ? options : options.withImmune(table(session, "--immune", immune));
    options = serosurvey == null ? options : options.withSerosurvey(session.file(serosurvey));
    return SentinelReport.of(
        session.kansen.sentinel(
            files.stream().map(session::file).toList(),
            by == null ? choices.options() : choices.options().withBy(by),
            options));
  }

  /** A file, or the table that a list of values stands for. */
  private static DataFile table(Session session, String option, String text) {
    if (!session.has(text) && text.matches(".*[%％].*")) {
      throw new KansenException(
          Code.BAD_OPTION,
          option + " " + Words.quote(text) + " holds a percentage",
          "write a share as a fraction, such as 0.3");
    } else if (session.has(text) || !text.matches(".*[=＝].*|[-+0-9.eE]+")) {
      return session.file(Path.of(text));
    }
    String rows =
        Stream.of((text.matches(".*[=＝].*") ? text : "*=" + text).split(",", -1))
            .map(item -> pair(option, item, "0-19=0.1,20+=0.3"))
            .map(pair -> '"' + pair.getKey().replace("\"", "\"\"") + "\"," + pair.getValue())
            .collect(Collectors.joining("\n"));
    return DataFile.of(option, ("age,value\n" + rows + "\n").getBytes(StandardCharsets.UTF_8));
  }
}
