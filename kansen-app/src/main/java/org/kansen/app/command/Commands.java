package org.kansen.app.command;

import java.util.List;
import java.util.stream.Stream;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Suggestions;
import org.kansen.problem.internal.Words;

/** Every command: where the help lists it, and the class that runs it. */
final class Commands {
  /**
   * By the question that each answers. It must fit a screen of 24 lines, so related ones share a
   * line.
   */
  static final String OVERVIEW =
      """
      Usage: kansen COMMAND [OPTIONS]
      Who fell ill, when, where and why?
        read, curve           how a file is read; its cases by time, age and sex
        risk, map             which exposure, or which place, is the source
      How fast does it spread?
        r0, rt                R0, and R over time, from counts alone
        offspring             R and superspreading, from who infected whom
        explain               a model's equations, R0 and thresholds
        fit, likelihood       a model against data, with intervals and a verdict
      How severe is it, and how much is missed?
        severity, detection   deaths among cases, and the infections they imply
        sentinel, sero        true totals by age, from clinics or from antibodies
      What comes next?
        run, forecast         a model's course, and the counts to come
        arrival               when it arrives from abroad, and what delays it
      What would stop it?
        scenarios, sweep      a model's alternatives, and its parameters in turn
        trace                 whether contact tracing contains an imported case
        vaccine               the coverage needed, and efficacy from a trial
      Where do I start?
        example               worked studies; try 'kansen example ebola'
        serve                 all of this in a browser, with sliders

      'kansen COMMAND --help' lists a command's options.
      """;

  private Commands() {}

  /** The command of a name. No other is built, because reading a command's options takes time. */
  static Object create(String name) {
    return switch (name) {
      case "read" -> new ReadCommand();
      case "curve" -> new CurveCommand();
      case "risk" -> new RiskCommand();
      case "map" -> new MapCommand();
      case "r0" -> new R0Command();
      case "rt" -> new RtCommand();
      case "offspring" -> new OffspringCommand();
      case "explain" -> new ExplainCommand();
      case "fit" -> new FitCommand();
      case "likelihood" -> new LikelihoodCommand();
      case "severity" -> new SeverityCommand();
      case "detection" -> new DetectionCommand();
      case "sentinel" -> new SentinelCommand();
      case "sero" -> new SeroCommand();
      case "run" -> new RunCommand();
      case "forecast" -> new ForecastCommand();
      case "arrival" -> new ArrivalCommand();
      case "scenarios" -> new ScenariosCommand();
      case "sweep" -> new SweepCommand();
      case "trace" -> new TraceCommand();
      case "vaccine" -> new VaccineCommand();
      case "example" -> new ExampleCommand();
      case "serve" -> new ServeCommand();
      default ->
          throw new KansenException(
              Code.BAD_OPTION,
              "there is no command " + Words.quote(name),
              Suggestions.remedy(name, names(), "the commands are " + Words.list(names())));
    };
  }

  /** The question that a command answers. */
  static String question(String command) {
    return OVERVIEW
        .lines()
        .takeWhile(line -> !line.matches(" +([a-z0-9]+, )*" + command + "[, ].*"))
        .filter(line -> line.endsWith("?"))
        .reduce("", (earlier, later) -> later);
  }

  /** Their names, in the order of the overview. */
  static List<String> names() {
    return OVERVIEW
        .lines()
        .filter(line -> line.startsWith(" "))
        .flatMap(line -> Stream.of(line.strip().split(" {2}", -1)[0].split(", ", -1)))
        .toList();
  }
}
