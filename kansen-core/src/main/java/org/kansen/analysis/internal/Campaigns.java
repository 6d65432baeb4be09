package org.kansen.analysis.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kansen.analysis.CampaignOptions;
import org.kansen.analysis.Vaccination;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.engine.internal.Recipe;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.network.Campaign;
import org.kansen.engine.internal.network.Graph;
import org.kansen.engine.internal.network.NetworkModel;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Quantiles;
import org.kansen.math.internal.Sample;
import org.kansen.model.internal.CheckedModel;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/** Compares the ways to use a stock of vaccine on a network. */
public final class Campaigns {
  /** Each run's infections and doses under each campaign, all on one graph. */
  private record Trials(CheckedModel model, List<Campaign> campaigns, double until, long seed)
      implements Recipe<List<double[]>> {
    @Override
    public IntFunction<List<double[]>> prepare() {
      return by(new NetworkModel(model));
    }

    IntFunction<List<double[]>> by(NetworkModel plan) {
      double[] parameters = model.values();
      IntFunction<Graph> graphs = plan.graphs(parameters, seed);
      return run -> {
        Graph graph = graphs.apply(run);
        return campaigns.stream()
            .map(each -> plan.run(parameters, graph, new double[] {until}, each, seed, run, false))
            .map(result -> new double[] {result.log().infections(), result.doses()})
            .toList();
      };
    }
  }

  private Campaigns() {}

  /** Each strategy's result, from as many runs as are asked for. */
  public static List<Vaccination> compare(
      CheckedModel model,
      double until,
      ChanceOptions options,
      CampaignOptions stock,
      Workers workers) {
    if (options.engine() != Engine.NETWORK) {
      throw new KansenException(
          Code.BAD_OPTION,
          "vaccinating hubs and rings needs individuals and their links",
          "use --engine network; for other engines, write an event that moves people, and compare"
              + " scenarios");
    }
    Rows.checkEnd(model, until);
    NetworkModel plan = new NetworkModel(model);
    double[] parameters = model.values();
    int people = plan.people(parameters);
    List<Vaccination.Strategy> strategies = List.of(Vaccination.Strategy.values());
    List<Campaign> campaigns =
        strategies.stream()
            .map(
                strategy ->
                    strategy == Vaccination.Strategy.NONE
                        ? Campaign.NONE
                        : new Campaign(
                            Campaign.Target.valueOf(strategy.name()),
                            (int) Math.rint(stock.coverage() * people),
                            stock.efficacy(),
                            stock.detection(),
                            stock.ringDelay(),
                            stock.ringDepth()))
            .toList();
    Trials trials = new Trials(model, campaigns, until, options.seed());
    List<List<double[]>> runs =
        workers
            .withThreads(Math.min(workers.threads(), plan.room(parameters)))
            .map("vaccination", options.runs(), trials.by(plan), trials);
    double[] without = runs.stream().mapToDouble(run -> run.get(0)[0]).toArray();
    return IntStream.range(0, strategies.size())
        .mapToObj(
            k -> {
              double[] infections = runs.stream().mapToDouble(run -> run.get(k)[0]).toArray();
              Sample sample = new Sample(infections.clone());
              return new Vaccination(
                  strategies.get(k),
                  runs.stream().mapToDouble(run -> run.get(k)[1]).average().orElseThrow(),
                  sample.around(sample.mean(), options.level()),
                  averted(infections, without, options.level()),
                  Sample.share(
                      (int)
                          Arrays.stream(infections).filter(count -> count >= 0.1 * people).count(),
                      runs.size(),
                      options.level()));
            })
        .toList();
  }

  /** One less a ratio of paired means, with its error by the delta method. */
  private static Estimate averted(double[] with, double[] without, double level) {
    double total = Arrays.stream(without).sum();
    double ratio = Arrays.stream(with).sum() / total;
    double squares =
        IntStream.range(0, with.length)
            .mapToDouble(run -> Math.pow(with[run] - ratio * without[run], 2))
            .sum();
    double error =
        Quantiles.normal((1 + level) / 2)
            * Math.sqrt(squares * with.length / (with.length - 1))
            / total;
    return new Estimate(1 - ratio, 1 - ratio - error, Math.min(1, 1 - ratio + error));
  }
}
