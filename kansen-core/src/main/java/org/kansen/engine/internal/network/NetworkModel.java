package org.kansen.engine.internal.network;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kansen.data.internal.Links;
import org.kansen.engine.internal.Logbook;
import org.kansen.engine.internal.Program;
import org.kansen.engine.internal.ode.SwitchTimes;
import org.kansen.engine.internal.stochastic.Ledger;
import org.kansen.math.internal.Streams;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Compartment;
import org.kansen.model.internal.Event;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.InitialState;
import org.kansen.model.internal.Nearness;
import org.kansen.model.internal.Network;
import org.kansen.model.internal.Summary;
import org.kansen.model.internal.Transition;
import org.kansen.model.internal.expr.Derivatives;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Words;

/** A model on a network, compiled. It may be shared between threads. */
public final class NetworkModel {
  private static final double MOST_PEOPLE = 2e8;

  /** One run, with the doses that it used. */
  public record Result(Logbook log, Cases cases, int doses) {}

  final CheckedModel model;
  final Ledger ledger;
  final List<Channel> channels;
  final List<Event> events;

  /** Each channel's rate, each summary's quantity, and whether each event is due. */
  final Program program;

  /** By channel, its rate if that drifts with time; otherwise null. */
  final @Nullable Tape[] drifting;

  final boolean drifts;
  final BitSet infected;
  final BitSet infectious = new BitSet();

  /**
   * For each mixed channel that infects: its rate with nobody infected, and then its slope by each
   * of its states.
   */
  final Map<Integer, Blame> blames = new HashMap<>();

  /** What shares out a mixed channel's infections among the infectious, and the outside. */
  @SuppressWarnings("ArrayRecordComponent") // They are only read.
  record Blame(int[] states, List<Expr> parts, Program program) {}

  final SwitchTimes switches;
  private final Network network;
  private final BitSet drawnFrom = new BitSet();
  private final BitSet reached = new BitSet();

  /** Compiles a model. */
  public NetworkModel(CheckedModel model) {
    this.model = model;
    CheckedModel kept = Nearness.kept(model);
    network = checked(kept);
    List<Expr> quantities = model.summaries().stream().map(Summary::quantity).toList();
    ledger = new Ledger(model, List.of(), quantities);
    channels =
        Channels.of(kept).stream()
            .map(
                each ->
                    new Channel(
                        each.transition(),
                        each.via(),
                        each.shared(),
                        ledger.place(List.of(each.rate())).get(0)))
            .toList();
    events =
        model.script().events().stream()
            .map(event -> event.rewritten(each -> ledger.place(List.of(each)).get(0)))
            .toList();
    List<Expr> roots =
        Stream.of(
                channels.stream().map(Channel::rate).toList(),
                ledger.place(quantities),
                events.stream().map(Event::due).toList())
            .flatMap(List::stream)
            .toList();
    program = new Program(roots);
    List<Boolean> drift = SwitchTimes.drift(roots);
    drifts = drift.contains(true);
    drifting = new Tape[channels.size()];
    switches = new SwitchTimes(model, List.of(), roots);
    infected = Infected.states(model);
    for (int c = 0; c < channels.size(); c++) {
      Channel channel = channels.get(c);
      drifting[c] = drift.get(c) ? new Tape(List.of(channel.rate())) : null;
      if (transition(c).infects(model) && channel.via() == Channel.MIXED) {
        blames.put(c, blame(channel.rate()));
      } else if (transition(c).infects(model)) {
        infectious.set(channel.via());
      }
      drawnFrom.set(channel.via() == Channel.MIXED ? transition(c).from() : channel.via());
      if (channel.via() != Channel.MIXED) {
        reached.set(transition(c).from());
      }
    }
    drawnFrom.or(infectious);
    events.forEach(event -> event.moves().forEach(move -> move.from().forEach(drawnFrom::set)));
  }

  private Blame blame(Expr rate) {
    Map<Integer, Expr> slopes =
        new TreeMap<>(
            Derivatives.byState(
                    List.of(rate),
                    infected::get,
                    part -> Infected.without(infected, List.of(part)).get(0))
                .get(0));
    slopes.keySet().forEach(infectious::set);
    List<Expr> parts =
        Stream.concat(Infected.without(infected, List.of(rate)).stream(), slopes.values().stream())
            .toList();
    return new Blame(
        slopes.keySet().stream().mapToInt(state -> state).toArray(), parts, new Program(parts));
  }

  private static Network checked(CheckedModel kept) {
    Network network = kept.script().habitat().network();
    Place file = Place.of(kept.source().file(), 0);
    if (network == null) {
      throw new KansenException(
          Code.INCOMPLETE_MODEL,
          "the network engine needs a network",
          kept.hasSpace()
              ? "a model in space runs with the deterministic or the binomial engine"
              : "give --network \"random(degree=10)\" or --network links.csv, or add a line such"
                  + " as: network random(degree=10)",
          file);
    } else if (kept.step() != null) {
      throw new KansenException(
          Code.BAD_OPTION,
          "this model moves in steps, but the network engine needs continuous time",
          "remove 'step', and give each flow a rate",
          kept.step().place());
    } else if (!Nearness.occursIn(Transition.rates(kept.transitions()))) {
      throw new KansenException(
          Code.INCOMPLETE_MODEL,
          "no rate uses near(…), so the network would change nothing",
          "write, for example: infect S -> I at beta * S * near(I) / N",
          file);
    } else if (Nearness.occursIn(
        Stream.concat(
                kept.summaries().stream().map(Summary::quantity),
                Event.expressions(kept.script().events()).stream())
            .toList())) {
      throw new KansenException(
          Code.NOT_ALLOWED_HERE,
          "on a network, near(…) is each person's own, so an output or an event cannot use it, nor"
              + " the rate(…) of a flow that does",
          "use compartments, or total(…)",
          file);
    } else if (network.arguments().stream()
        .anyMatch(each -> each.uses(Expr.Kind.TIME) || each.uses(Expr.Kind.TOTAL))) {
      throw new KansenException(
          Code.NOT_ALLOWED_HERE,
          "a network stays as it is during a run, so its parameters cannot change",
          "change the rate of transmission instead",
          network.place());
    }
    return network;
  }

  Transition transition(int channel) {
    return model.transitions().get(channels.get(channel).transition());
  }

  /** The ways in which its transitions happen. Their rates read the ledger's columns. */
  public List<Channel> channels() {
    return channels;
  }

  /** Which column holds what. */
  public Ledger ledger() {
    return ledger;
  }

  /** By state, what one member adds to the rate of a mixed channel that infects. */
  public Map<Integer, Expr> slopes(int channel) {
    Blame blame = Objects.requireNonNull(blames.get(channel));
    return IntStream.range(0, blame.states.length)
        .boxed()
        .collect(Collectors.toMap(k -> blame.states[k], k -> blame.parts.get(k + 1)));
  }

  /** The number of people. */
  public int people(double[] parameters) {
    double people = Arrays.stream(InitialState.of(model, parameters)).sum();
    if (people < 1.5 || people > MOST_PEOPLE) {
      throw new KansenException(
          people < 1.5 ? Code.BAD_VALUE : Code.LIMIT_EXCEEDED,
          "the compartments begin with "
              + Words.number(people)
              + " in all, and a network needs from 2 to "
              + Words.number(MOST_PEOPLE)
              + " people",
          "give the initial values as numbers of people",
          network.place());
    }
    return (int) Math.rint(people);
  }

  /** How many runs can be under way at once. */
  public int room(double[] parameters) {
    int people = people(parameters);
    double ends = new Graphs(network, parameters, people).ends();
    double bytes = 12.5 * ends + 60.0 * people;
    double room = 0.8 * Runtime.getRuntime().maxMemory() / bytes;
    if (room < 1 || ends > 1e9) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          Words.number(people)
              + " people with "
              + Words.count(Math.rint(ends / 2), "link")
              + " need about "
              + Words.number(Words.rounded(bytes / 1e6, 2))
              + " MB, which is more than "
              + (room < 1 ? "Java may use" : "a network can hold"),
          "use fewer people or links, or allow more, as with KANSEN_OPTS=-Xmx8g",
          network.place());
    }
    return (int) Math.min(1024, room);
  }

  /** By run, its graph. Each has its own, unless the links are given. */
  public IntFunction<Graph> graphs(double[] parameters, long seed) {
    room(parameters);
    Graphs graphs = new Graphs(network, parameters, people(parameters));
    if (network.links() == null) {
      return run -> graphs.draw(new Streams(seed, -(4L << 40) - run, 1));
    }
    Graph given = graphs.draw(new Streams(seed, 0, 1));
    return run -> given;
  }

  /** Makes one run, with the states' totals at some times, of which the last is the end. */
  public Result run(
      double[] parameters,
      Graph graph,
      double[] times,
      Campaign campaign,
      long seed,
      int run,
      boolean lists) {
    Streams random = new Streams(seed, run, 1);
    Cases cases = new Cases(graph.size(), lists);
    Roster roster =
        new Roster(
            graph,
            initial(parameters, graph.size(), random),
            model.stateCount(),
            drawnFrom,
            reached,
            cases,
            random);
    People people =
        new People(
            this,
            parameters,
            graph,
            roster,
            cases,
            new Vaccinator(campaign, graph, new Streams(seed, -(5L << 40) - run, 1)),
            random);
    return new Contagion(this, parameters, people, random, times).run();
  }

  /** Puts people in their first states: those that a table names, and the rest at random. */
  private short[] initial(double[] parameters, int people, Streams random) {
    double[] amounts = InitialState.of(model, parameters);
    double scale = people / Arrays.stream(amounts).sum();
    int[] counts = new int[amounts.length];
    // One offset rounds all the counts, so that each keeps its mean and they add up to everyone.
    double sum = 1e-6 + (1 - 2e-6) * random.nextDouble();
    for (int state = 0; state < counts.length; state++) {
      counts[state] = (int) (sum + scale * amounts[state]) - (int) sum;
      sum += scale * amounts[state];
    }
    short[] states = new short[people];
    Arrays.fill(states, (short) -1);
    Links links = network.links();
    (links == null ? Map.<Integer, String>of() : links.compartments())
        .forEach(
            (person, name) -> {
              int state =
                  model.compartments().stream()
                      .filter(each -> each.name().equals(name))
                      .mapToInt(Compartment::firstState)
                      .findFirst()
                      .orElse(-1);
              if (state < 0 || --counts[state] < 0) {
                throw new KansenException(
                    Code.MISMATCHED_GROUPS,
                    state < 0
                        ? "the table of people has someone begin in "
                            + Words.quote(name)
                            + ", which is no compartment"
                        : "the table of people has more begin in "
                            + Words.quote(name)
                            + " than the model does",
                    "make the table and the model's initial values agree",
                    network.place());
              }
              states[person] = (short) state;
            });
    // The largest state takes whoever is left, so that few draws land on someone already placed.
    int largest =
        IntStream.range(0, counts.length)
            .boxed()
            .max(Comparator.comparingInt(state -> counts[state]))
            .orElseThrow();
    for (int state = 0; state < counts.length; state++) {
      while (state != largest && counts[state] > 0) {
        int person = random.nextInt(people);
        if (states[person] < 0) {
          states[person] = (short) state;
          counts[state]--;
        }
      }
    }
    for (int person = 0; person < people; person++) {
      states[person] = states[person] < 0 ? (short) largest : states[person];
    }
    return states;
  }
}
