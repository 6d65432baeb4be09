package org.kansen.analysis.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kansen.analysis.Ensemble;
import org.kansen.analysis.Trajectory;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.internal.Recipe;
import org.kansen.engine.internal.Workers;
import org.kansen.math.internal.Streams;
import org.kansen.model.internal.CheckedModel;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

/**
 * The runs of one scenario, in lots. Every scenario has the same draws and random numbers. Without
 * chance, the run at the best values comes first, and then one for each draw.
 *
 * @param best the parameters at a fit's best values
 * @param draws other values that the fit allows
 * @param curves the compartments that each curve adds up
 */
record Trials(
    CheckedModel model,
    double[] best,
    List<double[]> draws,
    Rows rows,
    List<int[]> curves,
    Optional<ChanceOptions> chance)
    implements Recipe<Trials.Lot> {
  /** With chance, a lot has this many runs, and its own parameters and seed. */
  private static final int LOT = 20;

  /** Only so many runs have their curves kept. */
  private static final int TRACED = 1000;

  /** One run's outputs and infections, and its curves one after another. */
  record Trial(double[] results, double[] curves) {}

  /** Some runs. Only the first lot has warnings. */
  record Lot(List<Trial> trials, double step, List<Problem> warnings) {}

  private interface Sizes {
    double at(int row, int compartment);
  }

  int lots() {
    return chance
        .map(options -> Math.max(draws.size(), (options.runs() + LOT - 1) / LOT))
        .orElse(1 + draws.size());
  }

  @Override
  public IntFunction<Lot> prepare() {
    if (chance.isPresent()) {
      Ensembler ensembler = new Ensembler(model, chance.get());
      return lot -> withChance(ensembler, chance.get(), lot);
    }
    Simulator simulator = new Simulator(model);
    return lot -> {
      if (lot > 0) {
        return solved(
            simulator.onSameDates(draws.get(lot - 1), best, rows.times, rows.end()), List.of());
      }
      Simulator.Result central = simulator.once(best, rows.times, rows.end());
      return solved(central.numbers(), central.warnings());
    };
  }

  private Lot solved(double[] numbers, List<Problem> warnings) {
    int lead = model.outputs().size() + 1;
    int width = (numbers.length - lead) / rows.size();
    Trial trial =
        new Trial(
            Arrays.copyOf(numbers, lead),
            traced((row, compartment) -> numbers[lead + row * width + compartment]));
    return new Lot(List.of(trial), Double.NaN, warnings);
  }

  private Lot withChance(Ensembler ensembler, ChanceOptions options, int lot) {
    double[] parameters = draws.get(lot % draws.size());
    double later = model.headStart(parameters, model.timeline(best));
    int size = (int) ((lot + 1L) * options.runs() / lots() - (long) lot * options.runs() / lots());
    ChanceOptions own =
        options.withRuns(size).withSeed(new Streams(options.seed(), lot, 1).nextLong());
    Ensemble ensemble =
        ensembler.at(parameters, rows.shifted(later), own, List.of(), Workers.ALONE);
    List<Trajectory> paths = lot * size < TRACED ? ensemble.paths() : List.of();
    return new Lot(
        IntStream.range(0, size)
            .mapToObj(
                run ->
                    new Trial(
                        results(ensemble.runs(), run, later),
                        run < paths.size()
                            ? traced((row, member) -> paths.get(run).at(row, member).value())
                            : new double[0]))
            .toList(),
        ensemble.step(),
        ensemble.warnings().stream()
            .filter(warning -> lot == 0 && warning.code() != Code.UNFINISHED_OUTBREAK)
            .toList());
  }

  /** Times are put on the best fit's clock, which began so much later. */
  private double[] results(Ensemble.Runs runs, int run, double later) {
    double[] results = new double[model.outputs().size() + 1];
    for (int i = 0; i < results.length - 1; i++) {
      boolean isTime = Outcomes.isTime(model, model.outputs().get(i));
      results[i] = runs.output(run, i) - (isTime ? later : 0);
    }
    results[results.length - 1] = runs.infections(run);
    return results;
  }

  private double[] traced(Sizes sizes) {
    return curves.stream()
        .flatMapToDouble(
            members ->
                IntStream.range(0, rows.size())
                    .mapToDouble(
                        row ->
                            IntStream.of(members)
                                .mapToDouble(member -> Math.max(0, sizes.at(row, member)))
                                .sum()))
        .toArray();
  }
}
