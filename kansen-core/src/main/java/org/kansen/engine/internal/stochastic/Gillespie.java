package org.kansen.engine.internal.stochastic;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.internal.EventLoop;
import org.kansen.engine.internal.EventProgram;
import org.kansen.engine.internal.Factors;
import org.kansen.engine.internal.FlowFaults;
import org.kansen.engine.internal.Workers;
import org.kansen.engine.internal.ode.SwitchTimes;
import org.kansen.math.internal.Streams;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Sums;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Words;

/**
 * The direct method of Gillespie (1977): one event at a time, with no error from steps.
 *
 * <p>An event computes again only the rates that it reaches (Gibson and Bruck 2000). A rate that
 * drifts with time has the ceiling of an {@link Envelope} in its place. A small model makes its
 * ordinary events in an {@link EventLoop}.
 */
final class Gillespie implements Dynamics {
  /** The most events in a run, which take about a minute. */
  static final double MOST_EVENTS = 4e9;

  private final Ledger ledger;
  private final int flows;
  private final int[] sources;
  private final Envelope.Plan drifting;
  private final boolean followsTime;

  /** The model's own events, and the root that says whether one waits on the state; else -1. */
  private final Happenings happenings;

  private final int alarm;

  /** The columns of the peaks and of the integrals. Their quantities follow the rates as roots. */
  private final int[] peaks;

  private final int[] integrals;
  private final EventProgram program;
  private final @Nullable EventLoop loop;

  /** Compiles a model. Tests forbid the loop, to compare it with the general way. */
  Gillespie(Ledger ledger, boolean mayLoop) {
    this.ledger = ledger;
    List<Transition> transitions = ledger.transitions;
    flows = transitions.size();
    sources = transitions.stream().mapToInt(Transition::from).toArray();
    drifting = new Envelope.Plan(ledger);
    Map<Integer, Expr> heights = byColumn(ledger.peaks());
    Map<Integer, Expr> integrands = byColumn(ledger.integrals());
    integrands.putAll(shortfalls());
    peaks = heights.keySet().stream().mapToInt(column -> column).toArray();
    integrals = integrands.keySet().stream().mapToInt(column -> column).toArray();
    // An event changes one term of a sum, and a sum in pairs takes that in with a few additions.
    heights.replaceAll((column, quantity) -> Sums.unrolled(List.of(quantity)).get(0));
    integrands.replaceAll((column, quantity) -> Sums.unrolled(List.of(quantity)).get(0));
    happenings = new Happenings(ledger);
    List<Expr> alarms = happenings.onStates().stream().toList();
    List<Expr> followed =
        Stream.of(heights.values(), integrands.values(), Sums.unrolled(alarms))
            .flatMap(Collection::stream)
            .toList();
    alarm = alarms.isEmpty() ? -1 : flows + followed.size() - 1;
    followsTime = SwitchTimes.drift(followed).contains(true);
    List<Expr> rates = Sums.unrolled(IntStream.range(0, flows).mapToObj(this::rate).toList());
    List<EventProgram.Event> events = transitions.stream().map(this::event).toList();
    program =
        new EventProgram(
            Stream.concat(rates.stream(), followed.stream()).toList(),
            ledger.width() + drifting.size(),
            Stream.of(events, drifting.events(), List.of(new EventProgram.Event(Map.of())))
                .flatMap(List::stream)
                .toList(),
            followsTime ? followed : List.of());
    EventLoop.Plan plan = new EventLoop.Plan(rates, events, heights, integrands, ledger.wait);
    loop =
        mayLoop && alarm < 0 && drifting.size() == 0 && !followsTime && plan.isSmall()
            ? new EventLoop(plan)
            : null;
  }

  private Map<Integer, Expr> byColumn(int[] summaries) {
    Map<Integer, Expr> quantities = new TreeMap<>();
    IntStream.of(summaries)
        .forEach(i -> quantities.put(ledger.columnOf(i), ledger.summaries.get(i).quantity()));
    return quantities;
  }

  /** A transition's rate or its ceiling, which is zero or 0 / 0 while its source is empty. */
  private Expr rate(int index) {
    Transition transition = ledger.transitions.get(index);
    Optional<Expr> ceiling = drifting.ceilingOf(index);
    Expr rate = ceiling.orElse(Factors.fixedFirst(List.of(transition.rate())).get(0));
    return transition.from() == Flow.OUTSIDE || (ceiling.isEmpty() && transition.stopsByItself())
        ? rate
        : Algebra.choose(Expr.Kind.STATE.at(transition.from()), rate, Algebra.ZERO);
  }

  private EventProgram.Event event(Transition transition) {
    Map<Integer, Double> changes = new TreeMap<>();
    IntStream.of(ledger.gains(transition)).forEach(column -> changes.put(column, 1.0));
    if (transition.from() != Flow.OUTSIDE) {
      changes.put(transition.from(), -1.0);
    }
    return new EventProgram.Event(changes);
  }

  /** By column, the rate at which a flow asks an empty source for moves. */
  private Map<Integer, Expr> shortfalls() {
    Map<Integer, Expr> rates = new TreeMap<>();
    for (Transition transition : ledger.transitions) {
      Integer column = ledger.unmet().get(transition.flow());
      if (column != null) {
        Expr source = Expr.Kind.STATE.at(transition.from());
        rates.merge(
            column, Algebra.choose(source, Algebra.ZERO, transition.demand()), Algebra::add);
      }
    }
    return rates;
  }

  /** A process is held during a step, and a summary that drifts is looked at after each. */
  @Override
  public boolean needsSteps() {
    return followsTime || !ledger.model.environment().processes().isEmpty();
  }

  @Override
  public Stepper stepper(double[] parameters, int lanes, boolean averaged) {
    return new Walker(parameters);
  }

  private final class Walker implements Stepper {
    private final double[] parameters;

    /** One run's columns, then the ceilings, then the program's own values. */
    private final double[] state;

    private final double[] loopSlots;
    private final RateTree rates = new RateTree(flows);
    private final RandomProcesses processes;
    private final Envelope envelope;
    private double events;
    private boolean alarmed;

    Walker(double[] parameters) {
      this.parameters = parameters;
      state = program.bind(parameters);
      loopSlots = loop == null ? state : loop.bind(parameters);
      processes = new RandomProcesses(ledger, parameters);
      envelope = new Envelope(drifting, parameters, state);
    }

    @Override
    public void step(Batch batch, double from, double length) {
      double[][] columns = batch.columns();
      Streams random = batch.random();
      double end = from + length;
      for (int lane = 0; lane < batch.lanes(); lane++) {
        random.follow(lane);
        for (int i = 0; i < ledger.width(); i++) {
          state[i] = columns[i][lane];
        }
        // What is left of a wait is kept, so that a run does not depend on where the rows fall.
        state[ledger.wait] = state[ledger.wait] > 0 ? state[ledger.wait] : random.exponential();
        events = 0;
        for (double time = from; time < end; ) {
          time = window(random, time, drifting.size() == 0 ? end : envelope.open(time, end));
          if (alarmed) {
            happenings.happen(state, parameters, Math.max(time, Clock.after(from)), random);
            alarmed = false;
          }
        }
        for (int i = 0; i < ledger.width(); i++) {
          columns[i][lane] = state[i];
        }
      }
      processes.advance(batch, length);
    }

    /** Makes events up to a stop, or until the envelope fails, and returns the time reached. */
    private double window(Streams random, double from, double stop) {
      double when = Math.min(Clock.after(from), (from + stop) / 2);
      double time = from;
      do {
        if (loop != null) {
          time = loop.run(when, state, loopSlots, random, time, stop);
        }
        take(program.refresh(Math.max(when, time), state), time);
        time = burst(random, time, stop, loop == null ? EventLoop.MOST_EVENTS : 1);
        watch(time, stop);
      } while (time < stop && envelope.holds() && !alarmed);
      return time;
    }

    /** Makes at most so many events, and returns the time reached. */
    private double burst(Streams random, double from, double stop, int most) {
      double time = from;
      for (int count = 0; count < most && envelope.holds() && !alarmed; count++) {
        double total = rates.total();
        double next = time + state[ledger.wait] / total;
        if (!(next < stop)) {
          integrate(time, stop);
          state[ledger.wait] -= total * (stop - time);
          return stop;
        }
        integrate(time, next);
        time = next;
        state[ledger.wait] = random.exponential();
        int event = rates.choose(random.nextDouble() * total);
        if (event >= 0 && envelope.accepts(event, time, random)) {
          take(program.apply(event, time, state), time);
          envelope.follow(
              event, ceiling -> take(program.apply(flows + ceiling, next, state), next));
        }
      }
      return time;
    }

    /** Takes up the new values of some roots. */
    private void take(int[] roots, double time) {
      for (int root : roots) {
        double value = program.root(root, state);
        if (root < flows) {
          rates.set(
              root,
              value >= 0 && value < Double.POSITIVE_INFINITY ? value : none(root, value, time));
        } else if (root == alarm) {
          alarmed = value > 0;
        } else if (root - flows < peaks.length && value > state[peaks[root - flows]]) {
          state[peaks[root - flows]] = value;
          state[peaks[root - flows] + 1] = time;
        }
      }
    }

    private double none(int flow, double rate, double time) {
      if (FlowFaults.isRate(rate) || (sources[flow] != Flow.OUTSIDE && state[sources[flow]] == 0)) {
        return 0;
      }
      throw new FlowFaults(ledger.model, parameters)
          .rate(ledger.transitions.get(flow), rate, time, state);
    }

    private void integrate(double from, double to) {
      if (followsTime) {
        // The last event changes nothing but the time. The middle makes the rule of second order.
        program.apply(flows + drifting.size(), (from + to) / 2, state);
      }
      for (int k = 0; k < integrals.length; k++) {
        state[integrals[k]] += (to - from) * program.root(flows + peaks.length + k, state);
      }
    }

    /** Stops a run that is too busy: it has made too many events, or soon would at its rate. */
    private void watch(double time, double stop) {
      Workers.stopIfInterrupted();
      events += time < stop && envelope.holds() && !alarmed ? EventLoop.MOST_EVENTS : 0;
      if (events > MOST_EVENTS
          || (events > MOST_EVENTS / 100 && rates.total() * (stop - time) > 100 * MOST_EVENTS)) {
        throw tooMany(
            ledger.model,
            "by "
                + ledger.model.timeline(parameters).describe(time)
                + " there are "
                + Words.number(Words.rounded(rates.total(), 3))
                + " events a "
                + Words.spelling(ledger.model.unit()));
      }
    }
  }

  static KansenException tooMany(CheckedModel model, String events) {
    return new KansenException(
        Code.LIMIT_EXCEEDED,
        events + ", too many to make one at a time",
        "use --engine binomial, end the run sooner, or look for a flow that grows without limit",
        Place.of(model.source().file(), 0));
  }
}
