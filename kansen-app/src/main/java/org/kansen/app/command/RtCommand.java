package org.kansen.app.command;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kansen.app.describe.RtReport;
import org.kansen.app.report.Report;
import org.kansen.data.Incidence;
import org.kansen.estimate.reproduction.GenerationTime;
import org.kansen.estimate.reproduction.ReproductionOptions;
import org.kansen.estimate.reproduction.Rt;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code kansen rt}. */
@Command(name = "rt", description = "Estimate the reproduction number over time from counts alone.")
final class RtCommand extends ReproductionTask {
  @Option(
      names = "--method",
      order = 2,
      paramLabel = "NAME",
      description = "cori (the default), cohort or sequential.")
  Rt.Method method = Rt.Method.CORI;

  @Option(names = "--by", order = 3, paramLabel = "COLUMN", description = ReadCommand.BY)
  @Nullable String by;

  @Option(
      names = "--window",
      order = 4,
      paramLabel = "DAYS",
      description = "The length of cori's window (default: 7).")
  @Nullable Integer window;

  @Option(
      names = "--prior-mean",
      order = 5,
      paramLabel = "R",
      description = "The mean of cori's prior (default: 5).")
  @Nullable Double priorMean;

  @Option(
      names = "--prior-sd",
      order = 6,
      paramLabel = "R",
      description = "Its standard deviation (default: 5).")
  @Nullable Double priorSd;

  @Mixin ClusterChoice cluster = new ClusterChoice();

  @Override
  Report report(Session session) {
    if (method != Rt.Method.CORI && (window != null || priorMean != null || priorSd != null)) {
      throw new KansenException(
          Code.BAD_OPTION,
          "only cori has a window and a prior",
          "leave out --window, --prior-mean and --prior-sd, or --method");
    }
    ReproductionOptions options = options().withMethod(method);
    options =
        options
            .withWindow(Objects.requireNonNullElse(window, options.window()))
            .withPrior(
                Objects.requireNonNullElse(priorMean, options.priorMean()),
                Objects.requireNonNullElse(priorSd, options.priorSd()));
    GenerationTime time = generation(session);
    Incidence data = data(session, by);
    return RtReport.of(
        data,
        cluster
            .kansen(session, by != null || data.curves().size() > 1, "--by")
            .rt(data, time, options));
  }
}
