package org.kansen.analysis.internal;

import java.util.ArrayList;
import java.util.List;
import org.kansen.analysis.Structure;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Compartment;
import org.kansen.model.internal.Flow;
import org.kansen.model.internal.Infected;

/** Describes a model's structure. */
public final class Structures {
  private Structures() {}

  /** The model's compartments, flows and equations. */
  public static Structure of(CheckedModel model) {
    List<String> names = model.compartments().stream().map(Compartment::name).toList();
    List<StringBuilder> sides = new ArrayList<>();
    names.forEach(name -> sides.add(new StringBuilder()));
    List<Structure.Arrow> arrows = new ArrayList<>();
    for (Flow flow : model.flows()) {
      if (flow.to() != Flow.OUTSIDE) {
        StringBuilder side = sides.get(flow.to());
        side.append(side.isEmpty() ? "" : " + ").append(flow.term());
      }
      String from = flow.from() == Flow.OUTSIDE ? "" : names.get(flow.from());
      String to = flow.to() == Flow.OUTSIDE ? "" : names.get(flow.to());
      arrows.add(new Structure.Arrow(from, to, flow.name(), flow.written(), flow.infects()));
    }
    for (Flow flow : model.flows()) {
      if (flow.from() != Flow.OUTSIDE) {
        StringBuilder side = sides.get(flow.from());
        side.append(side.isEmpty() ? "-" : " - ").append(flow.term());
      }
    }
    List<String> equations = new ArrayList<>(model.definitions());
    for (int i = 0; i < names.size(); i++) {
      equations.add("d" + names.get(i) + "/dt = " + (sides.get(i).isEmpty() ? "0" : sides.get(i)));
    }
    List<String> infected =
        Infected.states(model).stream()
            .mapToObj(state -> model.compartmentOf(state).name())
            .distinct()
            .toList();
    return new Structure(names, infected, List.copyOf(arrows), List.copyOf(equations));
  }
}
