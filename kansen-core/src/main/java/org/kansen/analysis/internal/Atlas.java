package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.kansen.analysis.Spatial;
import org.kansen.analysis.Wave;
import org.kansen.engine.internal.grid.GridModel;
import org.kansen.math.Estimate;
import org.kansen.math.internal.Lattice;
import org.kansen.math.internal.Sample;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Space;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/** Gathers the maps of one run in space, or of several in their order. */
final class Atlas implements Spatial.Cells {
  /** A front that gains this much on itself within a quarter of its course has no one speed. */
  private static final double GAINING = 1.15;

  /** The maps of one run. */
  record Page(
      List<Spatial.Frame> frames,
      double[] population,
      double[] infections,
      double[] arrivals,
      Front front) {}

  private final CheckedModel model;
  private final Space space;
  private final double scale;
  private final Lattice lattice;
  private final double[] population;
  private final double[] infections;
  private final double[] reached;
  private final double[] arrivals;
  private final List<Front> fronts = new ArrayList<>();
  private List<Spatial.Frame> frames = List.of();

  Atlas(CheckedModel model, double[] parameters) {
    this.model = model;
    space = Objects.requireNonNull(model.space());
    scale = space.dispersal(parameters, 0).scale();
    lattice = space.lattice(parameters);
    population = new double[lattice.size()];
    infections = new double[lattice.size()];
    reached = new double[lattice.size()];
    arrivals = new double[lattice.size()];
  }

  Mapper mapper(GridModel grid, double until, boolean films) {
    return new Mapper(model, grid, lattice, until, films);
  }

  /** The maps of a run that has ended. */
  Page page(Mapper run) {
    return new Page(
        List.copyOf(run.frames),
        run.population,
        run.infections,
        run.arrivals,
        Front.of(run, scale, space.boundary() == Space.Boundary.PERIODIC));
  }

  void add(Page run) {
    Front front = run.front;
    frames = fronts.isEmpty() ? run.frames : frames;
    fronts.add(fronts.isEmpty() ? front : new Front(List.of(), front.speed(), front.gain()));
    for (int cell = 0; cell < arrivals.length; cell++) {
      population[cell] += run.population[cell];
      infections[cell] += run.infections[cell];
      reached[cell] += Double.isNaN(run.arrivals[cell]) ? 0 : 1;
      arrivals[cell] += Double.isNaN(run.arrivals[cell]) ? 0 : run.arrivals[cell];
    }
  }

  /** The result. What is doubtful in it is added to a list. */
  Spatial spatial(double level, List<Problem> warnings) {
    Wave wave = Waves.of(model);
    warnings.addAll(wave.warnings());
    double[] speeds = fronts.stream().mapToDouble(Front::speed).filter(Double::isFinite).toArray();
    double[] gains = fronts.stream().mapToDouble(Front::gain).filter(Double::isFinite).toArray();
    double gain = gains.length == 0 ? 1 : new Sample(gains).quantile(0.5);
    if (Math.max(gain, 1 / gain) > GAINING
        && (gains.length == fronts.size() && (fronts.size() > 4 || Double.isNaN(level)))) {
      warnings.add(
          new Problem(
              Code.NO_FRONT,
              "the front is "
                  + (gain > 1 ? "gaining" : "losing")
                  + " speed, by "
                  + Words.percent(Words.rounded(Math.abs(gain - 1), 2))
                  + " within a quarter of its course, so the measured speed is only a mean",
              "see the chart of its distance over time",
              space.place()));
    }
    Sample sample = new Sample(speeds);
    return new Spatial(
        this,
        frames,
        fronts.get(0).course(),
        speeds.length < 2
            ? Estimate.of(speeds.length == 0 ? Double.NaN : speeds[0])
            : sample.around(sample.mean(), level),
        wave);
  }

  @Override
  public int columns() {
    return lattice.columns();
  }

  @Override
  public int size() {
    return lattice.size();
  }

  @Override
  public boolean isPlane() {
    return lattice.isPlane();
  }

  @Override
  public double width() {
    return lattice.cell();
  }

  @Override
  public double x(int cell) {
    return lattice.x(cell % lattice.columns());
  }

  @Override
  public double y(int cell) {
    return lattice.y(cell / lattice.columns());
  }

  @Override
  public double population(int cell) {
    return population[cell] / fronts.size();
  }

  @Override
  public double infections(int cell) {
    return infections[cell] / fronts.size();
  }

  @Override
  public double reached(int cell) {
    return reached[cell] / fronts.size();
  }

  @Override
  public double arrival(int cell) {
    return arrivals[cell] / reached[cell];
  }
}
