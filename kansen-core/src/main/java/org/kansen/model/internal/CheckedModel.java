package org.kansen.model.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.model.Model;
import org.kansen.model.TimeUnit;
import org.kansen.model.Timeline;
import org.kansen.model.internal.check.Checker;
import org.kansen.model.internal.check.Redefinition;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.syntax.Source;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * A model with every name resolved, every {@code let} expanded and every staged stay split into
 * states. It says what moves where at what rate, and nothing of how that is simulated.
 *
 * @param step the length of a step, if time moves in steps
 * @param order the parameters' indices, each after those that its value uses
 * @param definitions the {@code let} statements as written, for display
 * @param strata what its groups made of its statements
 * @param script what changes during a run
 * @param origin how it was read
 * @param region the uncertainty of its unknowns, if their values come from a fit
 */
public record CheckedModel(
    Source source,
    String title,
    TimeUnit unit,
    @Nullable Start start,
    @Nullable Stepping step,
    List<Parameter> parameters,
    List<Integer> order,
    List<Compartment> compartments,
    List<Flow> flows,
    List<Transition> transitions,
    List<Observation> observations,
    List<Output> outputs,
    List<Summary> summaries,
    Environment environment,
    List<String> definitions,
    Strata strata,
    Script script,
    Origin origin,
    @Nullable Region region)
    implements Model {

  /** The one implementation behind a {@link Model}. */
  public static CheckedModel of(Model model) {
    return (CheckedModel) model;
  }

  /** The number of states: one for each compartment, or for each of its stages. */
  public int stateCount() {
    Compartment last = compartments.get(compartments.size() - 1);
    return last.firstState() + last.stages();
  }

  /** The compartment that a state belongs to. */
  public Compartment compartmentOf(int state) {
    int low = 0;
    int high = compartments.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (compartments.get(middle).firstState() <= state) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return compartments.get(low);
  }

  /** A state's name: its compartment's, with its stage if there are several. */
  public String nameOfState(int state) {
    Compartment compartment = compartmentOf(state);
    int stage = state - compartment.firstState() + 1;
    return compartment.name() + (compartment.stages() == 1 ? "" : "[stage " + stage + "]");
  }

  /** Each state's initial value. A staged compartment's occupants begin in its first stage. */
  public List<Expr> initialStates() {
    List<Expr> initial = new ArrayList<>();
    for (Compartment compartment : compartments) {
      initial.add(compartment.initial());
      initial.addAll(Collections.nCopies(compartment.stages() - 1, Algebra.ZERO));
    }
    return initial;
  }

  /** The indices of the unknowns that a fit would estimate. */
  public int[] unknowns() {
    return IntStream.range(0, parameters.size())
        .filter(i -> parameters.get(i).estimated())
        .toArray();
  }

  /** The index of a parameter or an unknown. */
  public int indexOf(String name) {
    return Lookup.parameter(this, name);
  }

  /** The index of a parameter that is to be varied, which must then reach the model. */
  public int indexToVary(String name) {
    return Lookup.toVary(this, name);
  }

  @Override
  public Map<String, String> scenarios() {
    Map<String, String> scenarios = new LinkedHashMap<>();
    script.scenarios().forEach(each -> scenarios.put(each.name(), each.meaning()));
    return Collections.unmodifiableMap(scenarios);
  }

  @Override
  public Optional<String> scenario() {
    return script.chosen().map(Scenario::name);
  }

  @Override
  public CheckedModel under(String name) {
    return with(environment, compartments, outputs, script.choosing(Lookup.scenario(this, name)))
        .scripted();
  }

  /** This model with its script written into its expressions. */
  public CheckedModel scripted() {
    return Nearness.mixed(Variation.of(this));
  }

  /** Its space, if it has one. */
  public @Nullable Space space() {
    return script.habitat().space();
  }

  @Override
  public boolean hasSpace() {
    return space() != null;
  }

  @Override
  public boolean hasNetwork() {
    return script.habitat().network() != null;
  }

  @Override
  public CheckedModel byDiffusion() {
    return Habitat.diffusing(this);
  }

  /** What to say of a result that has neither chance nor a network. */
  public List<Problem> leftOut() {
    return Stream.concat(environment.leftOut().stream(), script.habitat().networkLeftOut().stream())
        .toList();
  }

  CheckedModel with(
      Environment other,
      List<Compartment> newCompartments,
      List<Output> newOutputs,
      Script newScript) {
    return new CheckedModel(
        source,
        title,
        unit,
        start,
        step,
        parameters,
        order,
        newCompartments,
        flows,
        other.calmTransitions(),
        other.calmObservations(),
        newOutputs,
        other.calmSummaries(),
        other,
        definitions,
        strata,
        newScript,
        origin,
        region);
  }

  /** A day in its unit of time, or that unit if it has no length in days. */
  public double day() {
    return Double.isNaN(unit.days()) ? 1 : 1 / unit.days();
  }

  /** Every parameter's value. */
  public double[] values() {
    return new ParameterValues(this).at();
  }

  /** The calendar at the given parameter values. */
  public Timeline timeline(double[] values) {
    if (start == null) {
      return new Timeline(unit, Double.NaN);
    }
    double offset = Tape.valueOf(start.offset(), values);
    return new Timeline(unit, start.anchor().toEpochDay() + offset * unit.days());
  }

  /**
   * How much further on the clock at some values is than another, at one moment; 0 with no dates.
   */
  public double headStart(double[] values, Timeline other) {
    return start == null ? 0 : (other.origin() - timeline(values).origin()) / unit.days();
  }

  @Override
  public Timeline timeline() {
    return timeline(values());
  }

  @Override
  public OptionalDouble level() {
    return region == null ? OptionalDouble.empty() : OptionalDouble.of(region.level());
  }

  @Override
  public boolean isDiscrete() {
    return step != null;
  }

  @Override
  public boolean hasNoise() {
    return !environment.isCalm();
  }

  @Override
  public String text() {
    return source.text();
  }

  @Override
  public List<Setting> settings() {
    return Lookup.settings(this);
  }

  @Override
  public List<String> observedColumns() {
    return observations.stream().map(Observation::column).toList();
  }

  /** Whether it has a parameter, an unknown or an output of this name. */
  public boolean declares(String name) {
    return strata.named().containsKey(name)
        || parameters.stream().anyMatch(parameter -> parameter.name().equals(name))
        || outputs.stream().anyMatch(output -> output.name().equals(name));
  }

  @Override
  public String description(String name) {
    return origin
        .descriptions()
        .getOrDefault(name, origin.descriptions().getOrDefault(Strata.stem(name), ""));
  }

  @Override
  public Map<String, List<String>> groups() {
    Map<String, List<String>> groups = new LinkedHashMap<>();
    strata.groups().forEach(group -> groups.put(group.name(), group.labels()));
    return Collections.unmodifiableMap(groups);
  }

  @Override
  public List<String> notes() {
    return origin.notes();
  }

  @Override
  public List<Problem> warnings() {
    return origin.warnings();
  }

  @Override
  public CheckedModel with(String name, double value) {
    int[] members = membersOf(name);
    return with(members.length > 0 ? members : new int[] {indexOf(name)}, value, false);
  }

  @Override
  public CheckedModel with(String name, String expression) {
    Source text = new Source("--set " + name, expression);
    int[] members = membersOf(name);
    return members.length > 0
        ? Redefinition.ofAll(this, members, text)
        : Redefinition.of(this, indexOf(name), text);
  }

  /** The indices of the members of an indexed parameter. A plain one has none. */
  public int[] membersOf(String name) {
    return IntStream.range(0, parameters.size())
        .filter(i -> parameters.get(i).name().startsWith(name + "["))
        .toArray();
  }

  /** This model with other definitions of its parameters, and the order that they need. */
  public CheckedModel withParameters(List<Parameter> others, List<Integer> newOrder) {
    CheckedModel changed =
        new CheckedModel(
            source,
            title,
            unit,
            start,
            step,
            List.copyOf(others),
            List.copyOf(newOrder),
            compartments,
            flows,
            transitions,
            observations,
            outputs,
            summaries,
            environment,
            definitions,
            strata,
            script,
            origin,
            region);
    boolean relinked =
        IntStream.range(0, parameters.size())
            .anyMatch(
                i ->
                    !others.get(i).equals(parameters.get(i))
                        && !(others.get(i).isPlain() && parameters.get(i).isPlain()));
    return relinked ? changed.scripted() : changed;
  }

  /** This model with a parameter at a value, either held there or still to be estimated. */
  public CheckedModel with(int index, double value, boolean estimated) {
    return with(new int[] {index}, value, estimated);
  }

  /** The same for several. */
  public CheckedModel with(int[] indices, double value, boolean estimated) {
    if (!Double.isFinite(value)) {
      throw new KansenException(
          Code.BAD_VALUE,
          "'" + parameters.get(indices[0]).name() + "' cannot be " + Words.number(value),
          "give it a finite number");
    }
    List<Parameter> changed = new ArrayList<>(parameters);
    for (int index : indices) {
      changed.set(index, parameters.get(index).as(Algebra.number(value), estimated));
    }
    return withParameters(changed, order);
  }

  /** This model with t = 0 on the given date. */
  public CheckedModel startingOn(LocalDate date) {
    return copy(new Start(date, Algebra.ZERO), step, transitions, region);
  }

  /** This model with other transitions and no events, in continuous time. */
  public CheckedModel withTransitions(List<Transition> others) {
    return copy(start, null, List.copyOf(others), region, environment, script.withoutEvents());
  }

  /** The same, but with its events. */
  public CheckedModel withRates(List<Transition> others) {
    return copy(start, null, List.copyOf(others), region);
  }

  /** This model with other transitions, in its own kind of time. */
  public CheckedModel withOwnTransitions(List<Transition> others) {
    return copy(start, step, List.copyOf(others), region, environment, script.withoutEvents());
  }

  /** This model with other transitions for the engines with chance. */
  public CheckedModel withChanceTransitions(List<Transition> others) {
    return copy(
        start,
        null,
        transitions,
        region,
        new Environment(
            environment.noises(), environment.processes(), others, List.of(), List.of()),
        script.withoutEvents());
  }

  /** This model with the uncertainty that a fit left in its unknowns. */
  public CheckedModel within(Region uncertainty) {
    return copy(start, step, transitions, uncertainty);
  }

  private CheckedModel copy(
      @Nullable Start newStart,
      @Nullable Stepping newStep,
      List<Transition> newTransitions,
      @Nullable Region newRegion) {
    return copy(newStart, newStep, newTransitions, newRegion, environment, script);
  }

  private CheckedModel copy(
      @Nullable Start newStart,
      @Nullable Stepping newStep,
      List<Transition> newTransitions,
      @Nullable Region newRegion,
      Environment newEnvironment,
      Script newScript) {
    return new CheckedModel(
        source,
        title,
        unit,
        newStart,
        newStep,
        parameters,
        order,
        compartments,
        flows,
        newTransitions,
        observations,
        outputs,
        summaries,
        newEnvironment,
        definitions,
        strata,
        newScript,
        origin,
        newRegion);
  }

  @Override
  public double evaluate(String expression, String origin) {
    return Checker.evaluate(this, new Source(origin, expression));
  }

  @Override
  public String toString() {
    return title;
  }
}
