package org.kansen.engine.internal.network;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.kansen.engine.internal.FlowFaults;
import org.kansen.engine.internal.Logbook;
import org.kansen.engine.internal.Workers;
import org.kansen.math.internal.Streams;
import org.kansen.model.internal.Event;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Range;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;

/**
 * Takes one run on a network through time, by the direct method of Gillespie (1977). A rate that
 * drifts is thinned under a ceiling that interval arithmetic proves.
 */
final class Contagion {
  private static final long MOST_EVENTS = 2_000_000_000L;

  /** The days for which one ceiling of a drifting rate serves. */
  private static final double WINDOW = 0.125;

  private final NetworkModel plan;
  private final double[] parameters;
  private final People people;
  private final Streams random;
  private final double[] times;
  private final double[] vector;
  private final double[] slots;
  private final double[] values;
  private final int channels;

  /**
   * By channel, the sum of the rates at which it and those before it are tried; and its column of
   * unmet moves, or -1.
   */
  private final double[] cumulative;

  private final int[] unmet;
  private final double[] rows;
  private final double[] highest;
  private final double[] when;
  private final double[] integrals;
  private double time;
  private int row;
  private long events;

  Contagion(NetworkModel plan, double[] parameters, People people, Streams random, double[] times) {
    this.plan = plan;
    this.parameters = parameters;
    this.people = people;
    this.random = random;
    this.times = times;
    vector = people.vector;
    slots = plan.program.bind(parameters, parameters);
    values = new double[plan.program.size()];
    channels = plan.channels.size();
    cumulative = new double[channels];
    unmet =
        IntStream.range(0, channels)
            .map(
                c ->
                    plan.transition(c).stopsByItself()
                        ? -1
                        : plan.ledger.unmet().getOrDefault(plan.transition(c).flow(), -1))
            .toArray();
    rows = new double[times.length * plan.model.stateCount()];
    highest = new double[plan.model.summaries().size()];
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    when = new double[highest.length];
    integrals = new double[highest.length];
  }

  private static double margin(double time) {
    return 2e-11 * Math.max(1, time);
  }

  NetworkModel.Result run() {
    double until = times[times.length - 1];
    double window = plan.drifts ? WINDOW * plan.model.day() : Double.POSITIVE_INFINITY;
    for (double stop :
        DoubleStream.concat(
                Arrays.stream(plan.switches.upTo(until, parameters)), DoubleStream.of(until))
            .toArray()) {
      while (time < stop) {
        proceed(Math.min(stop, time + window));
        Workers.stopIfInterrupted();
      }
    }
    look();
    record(Double.POSITIVE_INFINITY);
    people.finish();
    double[] summaries =
        IntStream.range(0, highest.length)
            .mapToDouble(
                k ->
                    switch (plan.model.summaries().get(k).kind()) {
                      case FINAL -> values[channels + k];
                      case PEAK -> highest[k];
                      case TIME_OF_PEAK -> when[k];
                      case INTEGRAL -> integrals[k];
                    })
            .toArray();
    Map<Integer, Double> refused = new TreeMap<>();
    plan.ledger.unmet().forEach((key, column) -> refused.put(key, vector[column]));
    return new NetworkModel.Result(
        new Logbook(rows, summaries, new BitSet(), vector[plan.ledger.infections()], refused),
        people.cases,
        people.vaccinator.given());
  }

  /** Goes on to a time before which nothing switches. */
  private void proceed(double end) {
    while (time < end) {
      look();
      double total = rates(end);
      boolean moved = false;
      while (!moved && time < end) {
        double next = total > 0 ? time + random.exponential() / total : end;
        double ring = people.vaccinator.due();
        advance(Math.min(end, Math.min(next, ring)));
        if (ring <= time) {
          people.vaccinator.ring();
        } else if (next < end) {
          moved = attempt(random.nextDouble() * total);
        }
      }
    }
  }

  /** Works out the rates, makes the events that are due, and takes note of peaks. */
  private void look() {
    double now = time + margin(time);
    plan.program.evaluate(now, vector, slots, values);
    for (int round = 0; !plan.events.isEmpty(); round++) {
      List<Event> due =
          IntStream.range(0, plan.events.size())
              .filter(k -> Math.abs(values[channels + highest.length + k]) > 0)
              .mapToObj(plan.events::get)
              .toList();
      if (due.isEmpty()) {
        break;
      } else if (round >= Event.MOST_ROUNDS) {
        throw due.get(0).endless(plan.model.timeline(parameters).describe(time));
      }
      notePeaks();
      due.forEach(event -> people.make(event, now));
      plan.program.evaluate(now, vector, slots, values);
    }
    notePeaks();
  }

  private void notePeaks() {
    for (int k = 0; k < highest.length; k++) {
      if (values[channels + k] > highest[k]) {
        highest[k] = values[channels + k];
        when[k] = time;
      }
    }
  }

  private double rates(double end) {
    double total = 0;
    for (int c = 0; c < channels; c++) {
      double multiple = people.multiple(c);
      if (multiple > 0) {
        Tape drifting = plan.drifting[c];
        double rate = checked(c, values[c]);
        total += multiple * (drifting == null ? rate : ceiling(c, drifting, end));
      }
      cumulative[c] = total;
    }
    return total;
  }

  private double checked(int channel, double rate) {
    if (!FlowFaults.isRate(rate)) {
      throw new FlowFaults(plan.model, parameters)
          .rate(plan.transition(channel), rate, time, vector);
    }
    return Math.max(0, rate);
  }

  private double ceiling(int channel, Tape rate, double end) {
    double middle = (time + end) / 2;
    Range window =
        new Range(Math.min(middle, time + margin(time)), Math.max(middle, end - margin(end)));
    return checked(
        channel,
        Math.max(
            0,
            rate.enclose(
                    v ->
                        v.kind() == Expr.Kind.TIME
                            ? window
                            : Range.point(
                                (v.kind() == Expr.Kind.STATE ? vector : parameters)[v.index()]))
                .high()));
  }

  private boolean attempt(double mark) {
    if (++events % 65_536 == 0) {
      Workers.stopIfInterrupted();
      if (events > MOST_EVENTS) {
        throw new KansenException(
            Code.LIMIT_EXCEEDED,
            "a run has more than 2,000,000,000 contacts and moves",
            "end it sooner, or look for a rate that lacks its division by the population",
            Place.of(plan.model.source().file(), 0));
      }
    }
    int channel = 0;
    while (mark >= cumulative[channel]) {
      channel++;
    }
    Tape drifting = plan.drifting[channel];
    if (drifting == null) {
      return people.attempt(channel, time, values[channel]);
    }
    double rate = checked(channel, drifting.evaluate(time, vector, parameters, parameters)[0]);
    return mark - (channel == 0 ? 0 : cumulative[channel - 1]) < rate * people.multiple(channel)
        && people.attempt(channel, time, rate);
  }

  private void advance(double later) {
    record(later - margin(later));
    for (int k = 0; k < integrals.length; k++) {
      integrals[k] += (later - time) * values[channels + k];
    }
    for (int c = 0; c < channels; c++) {
      if (unmet[c] >= 0 && people.multiple(c) == 0) {
        vector[unmet[c]] += (later - time) * values[c];
      }
    }
    time = later;
  }

  private void record(double before) {
    for (; row < times.length && times[row] < before; row++) {
      System.arraycopy(vector, 0, rows, row * plan.model.stateCount(), plan.model.stateCount());
    }
  }
}
