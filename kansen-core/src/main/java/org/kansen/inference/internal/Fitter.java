package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kansen.analysis.internal.Coordinates;
import org.kansen.data.Series;
import org.kansen.engine.internal.Workers;
import org.kansen.inference.Fit;
import org.kansen.inference.FitOptions;
import org.kansen.inference.Fitted;
import org.kansen.inference.Inferred;
import org.kansen.inference.Likelihood;
import org.kansen.math.internal.Climber;
import org.kansen.math.internal.Matrices;
import org.kansen.math.internal.Scoring;
import org.kansen.math.internal.Simplex;
import org.kansen.math.internal.Surface;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Parameter;
import org.kansen.model.internal.ParameterValues;
import org.kansen.model.internal.Region;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Fits a model by maximum likelihood: the search, the profiles, and the verdict on both. */
public final class Fitter {
  /** A profile that finds a higher point restarts the fit there, this many times at most. */
  private static final int MOST_RESTARTS = 3;

  /** Summits closer in height than this are the same. */
  private static final double SAME_HEIGHT = 0.01;

  private static final int MOST_UNKNOWNS = 100;

  private final Evidence evidence;
  private final CheckedModel model;
  private final FitOptions options;
  private final Workers workers;
  private final int[] indices;
  private final List<Parameter> unknowns;
  private final LogLikelihood likelihood;
  private final Coordinates coordinates;

  private final Bands bands;
  private final double cut;

  private Fitter(Evidence evidence, FitOptions options, Workers workers) {
    this.evidence = evidence;
    this.options = options;
    this.workers = workers;
    model = evidence.model();
    indices = model.unknowns();
    unknowns = IntStream.of(indices).mapToObj(model.parameters()::get).toList();
    likelihood = new LogLikelihood(evidence, indices, true);
    coordinates =
        new Coordinates(unknowns, new ParameterValues(model, indices).pick(model.values()));

    bands = new Bands(evidence, options.level());
    cut = bands.deviate() * bands.deviate() / 2;
  }

  /** Estimates the model's unknowns. */
  public static Fit fit(CheckedModel model, Series data, FitOptions options, Workers workers) {
    options.thresholds().forEach(model::indexToVary);
    requireUnknowns(model);
    return new Fitter(Evidence.of(model, data, false), options, workers).fit();
  }

  static void requireUnknowns(CheckedModel model) {
    Place file = Place.of(model.source().file(), 0);
    if (model.unknowns().length == 0) {
      throw new KansenException(
          Code.INCOMPLETE_MODEL,
          "there is no unknown left to estimate",
          "write 'unknown' in place of 'parameter', or use the command 'likelihood'",
          file);
    } else if (model.unknowns().length > MOST_UNKNOWNS) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          "there are more than " + MOST_UNKNOWNS + " unknowns",
          "hold some of them with --set",
          file);
    }
  }

  /** The log-likelihood at the model's present values. */
  public static Likelihood likelihood(CheckedModel model, Series data) {
    Evidence evidence = Evidence.of(model, data, false);
    LogLikelihood.Terms terms = new LogLikelihood(evidence, new int[0], false).terms(new double[0]);
    Bands bands = new Bands(evidence, FitOptions.DEFAULT.level());
    List<Problem> warnings = new ArrayList<>(new Residuals(evidence, terms.all(), 0).cumulative());
    warnings.addAll(evidence.warnings());
    warnings.addAll(terms.warnings());
    warnings.addAll(model.leftOut());
    List<Fitted> counts = terms.all().stream().map(term -> bands.of(term, Double.NaN, 1)).toList();
    return new Likelihood(
        terms.sum(), evidence.model().timeline(), counts, Optional.empty(), List.copyOf(warnings));
  }

  private Landscape landscape(boolean simplex) {
    Climber scoring = Scoring::climb;
    return new Landscape(
        coordinates.of(likelihood::at),
        coordinates,
        simplex ? Simplex::climb : scoring.orElse(Simplex::climb));
  }

  private Fit fit() {
    boolean simplex = options.optimiser() == FitOptions.Optimiser.NELDER_MEAD;
    Landscape landscape = landscape(simplex);
    List<Climber.Summit> summits = summits(landscape);
    if (!simplex && hasHiddenSlope(landscape.surface(), summits.get(0).point())) {
      landscape = landscape(true);
      summits = summits(landscape);
    }
    Climber.Summit top = summits.get(0);
    for (int restart = 0; ; restart++) {
      LogLikelihood.Terms terms = likelihood.terms(coordinates.values(top.point().position()));
      Residuals residuals = new Residuals(evidence, terms.all(), indices.length);
      Targets targets =
          new Targets(
              model, options.thresholds(), coordinates, this::parametersAt, top.point().position());
      List<Profiled> profiles =
          profiles(landscape, top.point(), targets.quantities, cuts(residuals));
      Profile.Node higher =
          profiles.stream()
              .flatMap(profile -> profile.nodes().stream())
              .min(Comparator.comparingDouble(Profile.Node::drop))
              .orElseThrow();
      boolean best = higher.drop() > -SAME_HEIGHT;
      if (best || restart == MOST_RESTARTS) {
        Climber.Summit judged =
            new Climber.Summit(top.point(), best && top.converged(), top.bySimplex());
        return conclude(landscape, judged, summits, terms, residuals, targets, profiles);
      }
      top =
          Objects.requireNonNull(
              landscape.climb(landscape.surface(), higher.position(), Starts.TOLERANCE));
    }
  }

  private List<Climber.Summit> summits(Landscape landscape) {
    List<Climber.Summit> summits = Starts.climb(landscape, options, workers);
    if (summits.isEmpty()) {
      // This throws the reason why the first guess fails.
      likelihood.terms(coordinates.values(coordinates.guess()));
      throw new KansenException(
          Code.SOLVER_FAILED,
          "the log-likelihood is not finite at any start",
          "change the first guesses");
    }
    return summits;
  }

  /**
   * Whether an unknown moves the likelihood in jumps, as through floor(…), which no gradient shows.
   */
  static boolean hasHiddenSlope(Surface surface, Surface.Point top) {
    for (int i = 0; i < top.position().length; i++) {
      for (int side = -1; side <= 1 && top.curvature()[i][i] == 0; side += 2) {
        double[] moved = top.position().clone();
        moved[i] += side;
        if (Math.abs(surface.at(moved).height() - top.height()) > SAME_HEIGHT) {
          return true;
        }
      }
    }
    return false;
  }

  private double[] parametersAt(double[] position) {
    return likelihood.parameters(coordinates.values(position));
  }

  /** The drops at which the plain interval ends, and the widened one if there is one. */
  private double[] cuts(Residuals residuals) {
    return residuals.widening() > 1
        ? new double[] {cut, cut * residuals.widening()}
        : new double[] {cut};
  }

  private List<Profiled> profiles(
      Landscape landscape, Surface.Point top, List<Quantity> quantities, double[] cuts) {
    double[] best = top.position();
    List<Profile.Side> sides =
        workers.map(
            "profiles",
            2 * quantities.size(),
            i -> Profile.follow(landscape, top, quantities.get(i / 2), 2 * (i % 2) - 1, cuts));
    return IntStream.range(0, quantities.size())
        .mapToObj(
            i ->
                new Profiled(
                    quantities.get(i),
                    quantities.get(i).valueAt(best),
                    sides.get(2 * i),
                    sides.get(2 * i + 1)))
        .toList();
  }

  private Fit conclude(
      Landscape landscape,
      Climber.Summit summit,
      List<Climber.Summit> summits,
      LogLikelihood.Terms terms,
      Residuals residuals,
      Targets targets,
      List<Profiled> separate) {
    Surface.Point top = summit.point();
    int count = indices.length;
    double widest = cut * residuals.widening();
    List<Profile.Node> rivals = Rivals.of(summits, top, separate.subList(0, count), widest);
    List<Profile.Node> known = new ArrayList<>(rivals);
    separate.subList(0, count).forEach(profile -> known.addAll(profile.nodes()));
    List<Profiled> profiles =
        separate.stream().map(profile -> profile.holding(known, cuts(residuals))).toList();
    Identifiability verdict =
        new Identifiability(unknowns, profiles, cut, residuals.widening() > 1);
    List<Inferred> inferred =
        IntStream.range(0, profiles.size()).mapToObj(verdict::inferred).toList();
    boolean ridge = targets.haveRidge(model, inferred);

    List<Problem> warnings = new ArrayList<>(convergence(summit, profiles, targets.labels));
    warnings.addAll(verdict.warnings(targets.labels));
    if (!rivals.isEmpty() && !ridge) {
      warnings.add(Rivals.warning(rivals.get(0).position(), separate, targets.labels));
    }
    warnings.addAll(residuals.warnings());
    CheckedModel best = model;
    for (int k = 0; k < count; k++) {
      best = best.with(indices[k], profiles.get(k).best(), true);
    }
    Lags.outgrown(model, best).ifPresent(warnings::add);
    List<double[]> extremes = new ArrayList<>(Outline.extremes(profiles, widest));
    rivals.forEach(rival -> extremes.add(rival.position()));
    Region region =
        new Region(
            IntStream.of(indices).boxed().toList(),
            values(Outline.axes(landscape, top, widest)),
            values(extremes),
            List.of(),
            false,
            evidence.last(),
            options.level(),
            ridge,
            List.copyOf(warnings));
    warnings.addAll(targets.doubts());
    priorsLeftOut().ifPresent(warnings::add);
    warnings.addAll(evidence.warnings());
    warnings.addAll(terms.warnings());

    warnings.addAll(model.leftOut());

    FitOptions.Optimiser used =
        summit.bySimplex() ? FitOptions.Optimiser.NELDER_MEAD : FitOptions.Optimiser.SCORING;
    int agreeing =
        (int)
            summits.stream()
                .filter(other -> other.point().height() > top.height() - SAME_HEIGHT)
                .count();
    return new Fit(
        best.within(region),
        options,
        inferred.subList(0, count),
        targets.r0(inferred),
        targets.crossings(inferred),
        targets.outputs(inferred),
        top.height(),
        counts(terms, top, residuals),
        new Fit.Search(summit.converged(), used, agreeing, likelihood.solutions()),
        residuals.dispersion(),
        residuals.widening(),
        List.copyOf(warnings));
  }

  private Optional<Problem> priorsLeftOut() {
    return unknowns.stream()
        .map(Parameter::prior)
        .filter(Objects::nonNull)
        .findFirst()
        .map(
            prior ->
                new Problem(
                    Code.DOUBTFUL_ASSUMPTION,
                    "maximum likelihood leaves out the priors, and keeps only to the values that"
                        + " they allow",
                    "use --method mcmc to include them",
                    prior.place()));
  }

  private List<List<Double>> values(List<double[]> positions) {
    return positions.stream()
        .map(position -> Arrays.stream(coordinates.values(position)).boxed().toList())
        .toList();
  }

  private static List<Problem> convergence(
      Climber.Summit top, List<Profiled> profiles, List<String> labels) {
    List<String> rough =
        IntStream.range(0, profiles.size())
            .filter(i -> !profiles.get(i).down().converged() || !profiles.get(i).up().converged())
            .mapToObj(labels::get)
            .toList();
    if (top.converged() && rough.isEmpty()) {
      return List.of();
    }
    return List.of(
        new Problem(
            Code.NOT_CONVERGED,
            top.converged()
                ? "a search along the profile of "
                    + Words.list(rough)
                    + " did not settle, so that interval may be too narrow"
                : "the search did not settle on a maximum, so neither the estimates nor their"
                    + " intervals can be trusted",
            "give better first guesses or tighter bounds, hold an unknown with --set, or raise"
                + " --starts"));
  }

  private List<Fitted> counts(LogLikelihood.Terms terms, Surface.Point top, Residuals residuals) {
    double[] slopes = coordinates.slopes(top.position());
    List<Fitted> counts = new ArrayList<>();
    for (LogLikelihood.Term term : terms.all()) {
      double[] gradient = new double[slopes.length];
      Arrays.setAll(gradient, k -> term.centreSlope(k) * slopes[k]);
      double doubt =
          residuals.widening() * Matrices.dot(gradient, Landscape.covarianceTimes(top, gradient));
      counts.add(bands.of(term, doubt, residuals.excess()));
    }
    return List.copyOf(counts);
  }
}
