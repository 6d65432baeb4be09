package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kansen.model.Model;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Compartment;
import org.kansen.model.internal.Environment;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.Infected;
import org.kansen.model.internal.Strata;
import org.kansen.model.internal.syntax.Index;

/** Describes a model's structure. */
public final class Structures {
  /** With more flows than this, nobody would read the equations, and they are left out. */
  private static final int MOST_TERMS = 10_000;

  /** A word that is neither called nor subscripted, with its group if it opens an index. */
  private static final Pattern WORD =
      Pattern.compile("([\\p{L}\\p{N}_]++)(?![\\[(])(?: in [\\p{L}\\p{N}_]++)?");

  private Structures() {}

  /** The model's compartments, flows and equations. */
  public static Structure of(Model given) {
    CheckedModel model = CheckedModel.of(given);
    List<String> names = model.compartments().stream().map(Compartment::name).toList();
    List<StringBuilder> sides = new ArrayList<>();
    names.forEach(name -> sides.add(new StringBuilder()));
    Map<Flow.Written, Structure.Arrow> arrows = new LinkedHashMap<>();
    boolean spelled = model.flows().size() <= MOST_TERMS;
    for (Flow flow : model.flows()) {
      if (flow.to() != Flow.OUTSIDE && spelled) {
        StringBuilder side = sides.get(flow.to());
        side.append(side.isEmpty() ? "" : " + ").append(term(flow));
      }
      arrows.computeIfAbsent(
          flow.written(),
          written ->
              new Structure.Arrow(
                  written.from(),
                  written.to(),
                  Strata.stem(flow.name()),
                  written.rate(),
                  flow.infects()));
    }
    for (Flow flow : model.flows()) {
      if (flow.from() != Flow.OUTSIDE && spelled) {
        StringBuilder side = sides.get(flow.from());
        side.append(side.isEmpty() ? "-" : " - ").append(term(flow));
      }
    }
    List<String> equations = new ArrayList<>(model.definitions());
    for (int i = 0; i < names.size() && spelled; i++) {
      equations.add(equation(model, i, sides.get(i).toString()));
    }
    model
        .environment()
        .processes()
        .forEach(process -> equations.add(process.name() + " ~ " + process.written()));
    List<String> infected =
        Infected.states(model).stream()
            .mapToObj(state -> model.compartmentOf(state).name())
            .distinct()
            .toList();
    return new Structure(names, infected, List.copyOf(arrows.values()), List.copyOf(equations));
  }

  /** A flow's term, with labels in the place of its indices. */
  private static String term(Flow flow) {
    return WORD.matcher(flow.written().term())
        .replaceAll(
            word -> {
              Index index = flow.instance().get(word.group(1));
              return Matcher.quoteReplacement(index == null ? word.group() : index.label());
            });
  }

  private static String equation(CheckedModel model, int compartment, String net) {
    String name = model.compartments().get(compartment).name();
    if (model.isDiscrete()) {
      String change =
          net.isEmpty() ? "" : net.startsWith("-") ? " - " + net.substring(1) : " + " + net;
      return "next " + name + " = " + name + change;
    }
    List<Environment.Noise> noises = model.environment().noises();
    String terms =
        IntStream.range(0, noises.size())
            .filter(k -> noises.get(k).compartment() == compartment)
            .mapToObj(k -> " + (" + noises.get(k).written() + ") dW" + (k + 1))
            .collect(Collectors.joining());
    String drift = net.isEmpty() ? "0" : net;
    return terms.isEmpty()
        ? "d" + name + "/dt = " + drift
        : "d" + name + " = (" + drift + ") dt" + terms;
  }
}
