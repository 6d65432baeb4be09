package org.kansen.app.command;

import java.text.Normalizer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.kansen.Kansen;
import org.kansen.analysis.Sweep;
import org.kansen.app.describe.SweepReport;
import org.kansen.app.report.Report;
import org.kansen.engine.ChanceOptions;
import org.kansen.model.Model;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code kansen sweep}. */
@Command(name = "sweep", description = "Run a model over a range of one or two parameters.")
final class SweepCommand extends TimedTask {
  @Option(
      names = "--vary",
      order = 0,
      required = true,
      paramLabel = "NAME=FROM:TO:STEP",
      description = "A parameter's range, or a list such as q=1,3,5.2. May be given twice.")
  List<String> ranges = new ArrayList<>();

  @Override
  Report report(Session session) {
    Model model = model(session);
    List<Sweep.Axis> axes =
        ranges.stream().map(range -> axis(range, "q=1:7:0.5", model::evaluate)).toList();
    double end = until(model);
    Optional<LocalDate> date = model.timeline().date(end).filter(any -> hasDate(until));
    Optional<ChanceOptions> chance = engine.chance(model, session.seed, "--runs", runs, 100);
    Kansen kansen = cluster.kansen(session);
    Sweep sweep;
    if (chance.isPresent()) {
      sweep =
          date.isPresent()
              ? kansen.sweep(model, axes, date.get(), chance.get())
              : kansen.sweep(model, axes, end, chance.get());
    } else {
      sweep =
          date.isPresent() ? kansen.sweep(model, axes, date.get()) : kansen.sweep(model, axes, end);
    }
    return SweepReport.of(model, sweep, end, chance);
  }

  private static boolean hasDate(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC).matches(".*\\d{4}-\\d\\d?-\\d.*");
  }

  /** A range's values, given a way to read each number and to say where it came from. */
  static Sweep.Axis axis(String range, String example, ToDoubleBiFunction<String, String> number) {
    Map.Entry<String, String> pair = pair("--vary", range, example);
    boolean stepped = pair.getValue().contains(":");
    List<Double> numbers =
        Stream.of(pair.getValue().split(stepped ? ":" : ",", -1))
            .map(text -> number.applyAsDouble(text, "--vary " + pair.getKey()))
            .toList();
    if (stepped && numbers.size() != 3) {
      throw new KansenException(
          Code.BAD_OPTION,
          "--vary " + Words.quote(range) + " is not FROM:TO:STEP",
          "write it as in: --vary " + example);
    }
    List<Double> values =
        stepped
            ? Sweep.Axis.range(pair.getKey(), numbers.get(0), numbers.get(1), numbers.get(2))
                .values()
            : numbers;
    return new Sweep.Axis(pair.getKey(), values, hasDate(pair.getValue()));
  }
}
