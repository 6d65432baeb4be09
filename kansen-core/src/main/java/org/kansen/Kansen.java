package org.kansen;

import static org.kansen.inference.internal.ObservedData.observing;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.kansen.analysis.Arrival;
import org.kansen.analysis.ArrivalOptions;
import org.kansen.analysis.CampaignOptions;
import org.kansen.analysis.Comparison;
import org.kansen.analysis.Connectivity;
import org.kansen.analysis.Ensemble;
import org.kansen.analysis.Explanation;
import org.kansen.analysis.OutputThreshold;
import org.kansen.analysis.Reproduction;
import org.kansen.analysis.Run;
import org.kansen.analysis.Sweep;
import org.kansen.analysis.Vaccination;
import org.kansen.analysis.Wave;
import org.kansen.analysis.internal.Campaigns;
import org.kansen.analysis.internal.Comparer;
import org.kansen.analysis.internal.Connectivities;
import org.kansen.analysis.internal.Ensembler;
import org.kansen.analysis.internal.Explainer;
import org.kansen.analysis.internal.OutputThresholds;
import org.kansen.analysis.internal.Reproducing;
import org.kansen.analysis.internal.Simulator;
import org.kansen.analysis.internal.Sweeper;
import org.kansen.analysis.internal.Waves;
import org.kansen.analysis.internal.arrival.Arrivals;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.data.Incidence;
import org.kansen.data.Series;
import org.kansen.data.internal.IncidenceReader;
import org.kansen.data.internal.TextFile;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Cluster;
import org.kansen.engine.Progress;
import org.kansen.engine.internal.Remote;
import org.kansen.engine.internal.Workers;
import org.kansen.estimate.arrival.FirstCaseOptions;
import org.kansen.estimate.arrival.FirstCases;
import org.kansen.estimate.arrival.internal.FirstCaseEstimator;
import org.kansen.estimate.curve.CurveOptions;
import org.kansen.estimate.curve.EpidemicCurve;
import org.kansen.estimate.curve.internal.CurveEstimator;
import org.kansen.estimate.map.CaseMap;
import org.kansen.estimate.map.MapOptions;
import org.kansen.estimate.map.internal.MapEstimator;
import org.kansen.estimate.offspring.Offspring;
import org.kansen.estimate.offspring.OffspringOptions;
import org.kansen.estimate.offspring.internal.OffspringEstimator;
import org.kansen.estimate.reproduction.GenerationTime;
import org.kansen.estimate.reproduction.R0Estimates;
import org.kansen.estimate.reproduction.ReproductionOptions;
import org.kansen.estimate.reproduction.Rt;
import org.kansen.estimate.reproduction.internal.Generations;
import org.kansen.estimate.reproduction.internal.R0Estimator;
import org.kansen.estimate.reproduction.internal.RtEstimator;
import org.kansen.estimate.risk.RiskOptions;
import org.kansen.estimate.risk.Risks;
import org.kansen.estimate.risk.internal.RiskEstimator;
import org.kansen.estimate.sentinel.Sentinel;
import org.kansen.estimate.sentinel.SentinelOptions;
import org.kansen.estimate.sentinel.internal.SentinelEstimator;
import org.kansen.estimate.sero.SeroOptions;
import org.kansen.estimate.sero.Serosurvey;
import org.kansen.estimate.sero.internal.SeroEstimator;
import org.kansen.estimate.severity.Detection;
import org.kansen.estimate.severity.DetectionOptions;
import org.kansen.estimate.severity.Severity;
import org.kansen.estimate.severity.SeverityOptions;
import org.kansen.estimate.severity.internal.DetectionEstimator;
import org.kansen.estimate.severity.internal.SeverityEstimator;
import org.kansen.estimate.trace.Trace;
import org.kansen.estimate.trace.TraceOptions;
import org.kansen.estimate.trace.internal.Tracer;
import org.kansen.estimate.vaccine.Vaccine;
import org.kansen.estimate.vaccine.VaccineOptions;
import org.kansen.estimate.vaccine.internal.Vaccines;
import org.kansen.inference.Fit;
import org.kansen.inference.FitOptions;
import org.kansen.inference.Forecast;
import org.kansen.inference.ForecastOptions;
import org.kansen.inference.Likelihood;
import org.kansen.inference.Posterior;
import org.kansen.inference.SamplingOptions;
import org.kansen.inference.internal.Fitter;
import org.kansen.inference.internal.Forecaster;
import org.kansen.inference.internal.ObservedData;
import org.kansen.inference.internal.ParticleFilter;
import org.kansen.inference.internal.Sampling;
import org.kansen.inference.internal.SavedFit;
import org.kansen.model.Model;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.check.Checker;
import org.kansen.model.internal.check.Networks;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;

/**
 * Reads models and data, and analyses them. It is immutable, and may be shared between threads.
 *
 * <p>Every method throws {@link KansenException} if its input is wrong or its computation fails.
 * Interrupting a thread cancels its work with a {@link CancellationException}.
 */
public final class Kansen {
  private final Workers workers;

  private Kansen(Workers workers) {
    this.workers = workers;
  }

  /** Kansen on all processors, working silently. */
  public static Kansen create() {
    return new Kansen(Workers.ALONE).withThreads(Runtime.getRuntime().availableProcessors());
  }

  /** A copy that uses a number of threads. No result depends on it. */
  public Kansen withThreads(int threads) {
    if (threads < 1 || threads > 1024) {
      throw new KansenException(
          Code.BAD_OPTION,
          "work cannot run on " + threads + " threads",
          "give a number from 1 to 1024");
    }
    return new Kansen(workers.withThreads(threads));
  }

  /** A copy that reports how far long work has come. */
  public Kansen withProgress(Progress progress) {
    return new Kansen(workers.withProgress(progress));
  }

  /** A copy that sends ensembles, sweeps, scenarios, backtests and Rt's curves to a cluster. */
  public Kansen withCluster(Cluster cluster) {
    return new Kansen(workers.on((Remote) cluster));
  }

  /** Reads and checks a model file. The files that it names are found from its folder. */
  public Model model(Path file) {
    return model(
        file.toString(),
        TextFile.text(file, Checker.LARGEST_FILE),
        name -> DataFile.of(file.resolveSibling(name)));
  }

  /** Checks the text of a model that names no files. The name appears in messages. */
  public Model model(String name, String text) {
    return model(
        name,
        text,
        file -> {
          throw new KansenException(
              Code.UNREADABLE_FILE,
              "a model that is given as text has no folder to find this in",
              "read the model from a file, or pass its files with it",
              Place.of(file, 0));
        });
  }

  /** Checks a model's text, given a way to open each file by the name that the model has for it. */
  public Model model(String name, String text, Function<String, DataFile> files) {
    return Checker.check(name, text, files);
  }

  /**
   * A model on a network, in place of any of its own. It is spelled as in {@code
   * random(degree=10)}.
   */
  public Model network(Model model, String spelling) {
    return Networks.on(CheckedModel.of(model), spelling);
  }

  /** The same for an edge list, or a table of degrees. */
  public Model network(Model model, DataFile file) {
    return Networks.on(CheckedModel.of(model), file);
  }

  /** Reads the columns that a model observes from a file. */
  public Series data(Model model, Path file, DataOptions options) {
    return data(model, List.of(DataFile.of(file)), options);
  }

  /** Reads the columns that a model observes from CSV text. The name appears in messages. */
  public Series data(Model model, String name, String text, DataOptions options) {
    return data(model, List.of(DataFile.of(name, text.getBytes(StandardCharsets.UTF_8))), options);
  }

  /** Reads the columns that a model observes from files of one kind. */
  public Series data(Model model, List<DataFile> files, DataOptions options) {
    return ObservedData.read(observing(model), files, options);
  }

  /** Reads new cases over time from files of one kind, in any usual shape. */
  public Incidence read(List<DataFile> files, DataOptions options) {
    return IncidenceReader.read(files, options);
  }

  /** A generation time in days, spelled as in {@code gamma(mean=3, sd=1.5)}. */
  public GenerationTime generationTime(String spelling) {
    return Generations.spelled(spelling);
  }

  /**
   * A generation time from a table of days and weights, or of a family fitted to pairs of cases.
   */
  public GenerationTime generationTime(DataFile file, GenerationTime.Family family) {
    return Generations.read(file, family);
  }

  /**
   * R0 from one curve of counts: by growth, by likelihood and, given a population, by attack rate.
   */
  public R0Estimates r0(Incidence data, GenerationTime generation, ReproductionOptions options) {
    return R0Estimator.of(data, generation, options);
  }

  /** The reproduction number over time, for each curve of counts. */
  public Rt rt(Incidence data, GenerationTime generation, ReproductionOptions options) {
    return RtEstimator.of(data, generation, options, workers);
  }

  /** The share of infections that is reported at each age, and their total, from reports by age. */
  public Sentinel sentinel(List<DataFile> reports, DataOptions reading, SentinelOptions options) {
    return SentinelEstimator.of(reports, reading, options, workers);
  }

  /** When an infection arrives from an outbreak that grows exponentially, and what delays it. */
  public Arrival arrival(Arrival.Growth source, ArrivalOptions options) {
    return Arrivals.of(source, options, workers);
  }

  /** The same from an outbreak that follows a model. */
  public Arrival arrival(Model source, ArrivalOptions options) {
    return Arrivals.of(CheckedModel.of(source), options, workers);
  }

  /** An outbreak's growth, from a table of places with their passengers and first cases. */
  public FirstCases firstCases(DataFile places, DataOptions reading, FirstCaseOptions options) {
    return new FirstCaseEstimator(places, reading, options).estimate();
  }

  /** What comes of an imported infection under contact tracing. */
  public Trace trace(TraceOptions options) {
    return new Tracer(options).trace(workers);
  }

  /**
   * Its means over a grid of one or two of {@code r0}, {@code tracing} and {@code response-day}.
   */
  public Trace.Grid trace(TraceOptions options, List<Sweep.Axis> axes) {
    return new Tracer(options).grid(axes, workers);
  }

  /** R and its dispersion, from a table of secondary cases or of who infected whom. */
  public Offspring offspring(DataFile cases, DataOptions reading, OffspringOptions options) {
    return new OffspringEstimator(cases, reading, options).estimate();
  }

  /** The coverage that stops spread, what a campaign leaves, and efficacy from a trial. */
  public Vaccine vaccine(VaccineOptions options) {
    return Vaccines.of(options);
  }

  /** A line list's cases by time, age and sex, and the delay between two of their dates. */
  public EpidemicCurve curve(DataFile cases, DataOptions reading, CurveOptions options) {
    return CurveEstimator.of(cases, reading, options);
  }

  /** How illness goes with each exposure of a line list. */
  public Risks risk(DataFile people, DataOptions reading, RiskOptions options) {
    return RiskEstimator.of(people, reading, options, workers);
  }

  /** The same for one two-by-two table. */
  public Risks risk(Risks.Counts counts, RiskOptions options) {
    return RiskEstimator.of(counts, options);
  }

  /** Cases by place: by their nearest source, and by their distance from one. */
  public CaseMap map(DataFile cases, DataOptions reading, MapOptions options) {
    return MapEstimator.of(cases, reading, options, workers);
  }

  /** The share of cases who die, from a series, a table by group or a line list. */
  public Severity severity(DataFile data, DataOptions reading, SeverityOptions options) {
    return SeverityEstimator.of(data, reading, options);
  }

  /** The infections that a series of deaths implies, and the share that was confirmed. */
  public Detection detection(DataFile series, DataOptions reading, DetectionOptions options) {
    return DetectionEstimator.of(series, reading, options);
  }

  /** Prevalence, titres and the force of infection, from a survey of antibodies. */
  public Serosurvey sero(DataFile survey, DataOptions reading, SeroOptions options) {
    return SeroEstimator.of(survey, reading, options);
  }

  /** R0 and what follows from it, with the value of each named parameter at which R0 is 1. */
  public Explanation explain(Model model, List<String> thresholds) {
    return explain(model, thresholds, 1);
  }

  /** The same, with a seed for the simulations that a model with noise needs. */
  public Explanation explain(Model model, List<String> thresholds, long seed) {
    return Explainer.explain(
        CheckedModel.of(model), thresholds.stream().distinct().toList(), seed, workers);
  }

  /** Runs a model with chance from t = 0, and records its compartments at even times. */
  public Ensemble run(Model model, double until, double every, ChanceOptions options) {
    return new Ensembler(CheckedModel.of(model), options).run(until, every, workers);
  }

  /** Solves a model's equations from t = 0, and records its compartments at even times. */
  public Run run(Model model, double until, double every) {
    return new Simulator(CheckedModel.of(model)).run(until, every, workers);
  }

  /** How fast infection spreads through a model's space, in theory. */
  public Wave wave(Model model) {
    return Waves.of(CheckedModel.of(model));
  }

  /** The graph that a model's first run on its network has, and R0 corrected for its degrees. */
  public Connectivity connectivity(Model model, long seed) {
    return Connectivities.of(CheckedModel.of(model), CheckedModel.of(model).values(), seed);
  }

  /** Runs on a network with no vaccine, and with a stock given at random, to hubs, and in rings. */
  public List<Vaccination> vaccinate(
      Model model, double until, ChanceOptions options, CampaignOptions stock) {
    return Campaigns.compare(CheckedModel.of(model), until, options, stock, workers);
  }

  /** Runs a model at each point of a grid of one or two parameters. */
  public Sweep sweep(Model model, List<Sweep.Axis> axes, double until) {
    return Sweeper.sweep(CheckedModel.of(model), axes, until, false, Optional.empty(), workers);
  }

  /** The same, with every run ending on a date, whatever its start. */
  public Sweep sweep(Model model, List<Sweep.Axis> axes, LocalDate until) {
    return Sweeper.sweep(CheckedModel.of(model), axes, until, Optional.empty(), workers);
  }

  /** Runs a model with chance at each point of a grid, with the same random numbers at each. */
  public Sweep sweep(Model model, List<Sweep.Axis> axes, double until, ChanceOptions options) {
    return Sweeper.sweep(CheckedModel.of(model), axes, until, false, Optional.of(options), workers);
  }

  /** The same, with every run ending on a date, whatever its start. */
  public Sweep sweep(Model model, List<Sweep.Axis> axes, LocalDate until, ChanceOptions options) {
    return Sweeper.sweep(CheckedModel.of(model), axes, until, Optional.of(options), workers);
  }

  /** R at even times along a model's solution, unless it has no R, or is too large for that. */
  public Optional<Reproduction> reproduction(Model model, double until, double every) {
    return Reproducing.of(CheckedModel.of(model), until, every);
  }

  /** Some of a model's scenarios beside its baseline. The seed is for draws from a fit. */
  public Comparison compare(Model model, List<String> scenarios, double until, long seed) {
    return new Comparer(CheckedModel.of(model), until, Optional.empty(), seed, workers)
        .compare(scenarios);
  }

  /** The same with chance. */
  public Comparison compare(
      Model model, List<String> scenarios, double until, ChanceOptions options) {
    return new Comparer(
            CheckedModel.of(model), until, Optional.of(options), options.seed(), workers)
        .compare(scenarios);
  }

  /**
   * The value of a parameter at which an output of a run reaches a limit. The seed is for draws
   * from a fit.
   */
  public OutputThreshold threshold(
      Model model, String parameter, String output, double limit, double until, long seed) {
    return new OutputThresholds(CheckedModel.of(model), parameter, output, limit, until)
        .find(seed, workers);
  }

  /** The log-likelihood of data at a model's present values. */
  public Likelihood likelihood(Model model, Series data) {
    return Fitter.likelihood(observing(model), data);
  }

  /** The same for the model with chance, by a filter with a particle for each of the runs. */
  public Likelihood likelihood(Model model, Series data, ChanceOptions options) {
    return new ParticleFilter(observing(model), data, options).run(workers);
  }

  /** Estimates a model's unknowns by maximum likelihood. */
  public Fit fit(Model model, Series data, FitOptions options) {
    return Fitter.fit(observing(model), data, options, workers);
  }

  /** A fit as JSON, to be saved as {@code fit.json}. */
  public String save(Fit fit) {
    return SavedFit.text(CheckedModel.of(fit.model()));
  }

  /** The same for a Bayesian fit. */
  public String save(Posterior posterior) {
    return SavedFit.text(CheckedModel.of(posterior.model()));
  }

  /** Samples the posterior of a model's unknowns. */
  public Posterior sample(Model model, Series data, SamplingOptions options) {
    return Sampling.of(observing(model), data, options, workers);
  }

  /**
   * Forecasts the counts after some data. The model is fitted to them, unless it comes from a fit.
   */
  public Forecast forecast(
      Model model, List<DataFile> files, DataOptions reading, ForecastOptions options) {
    return Forecaster.of(observing(model), files, reading, options, workers);
  }

  /** A model with the estimates and uncertainty of a saved fit: its file, or the folder of it. */
  public Model using(Model model, Path savedFit) {
    Path file = SavedFit.locate(savedFit);
    return using(model, file.toString(), TextFile.text(file, SavedFit.LARGEST_FILE));
  }

  /** The same, from the text of a saved fit. The name appears in messages. */
  public Model using(Model model, String name, String savedFit) {
    return SavedFit.apply(name, savedFit, CheckedModel.of(model));
  }
}
