package org.kansen.app.render;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.kansen.analysis.internal.Structure;
import org.kansen.model.internal.Strata;

/**
 * Lays out a model's compartments and flows from left to right, after Sugiyama, Tagawa and Toda
 * (1981): each flow that skips a column passes through a gap of its own there, so none crosses a
 * box.
 */
public final class FlowDiagram {
  /** A larger model is clearer as a table. */
  private static final int MOST_BOXES = 30;

  private static final int MOST_ARROWS = 80;
  private static final int BOX_HEIGHT = 38;
  private static final int ROW = 66;
  private static final int GAP = 76;
  private static final int STUB = 40;
  private static final int MARGIN = 8;

  /** A compartment's box, by its top left corner. */
  public record Node(String name, boolean infected, int x, int y, int width, int height) {}

  /** An arrow as an SVG path, with its flows' numbers at a point. */
  public record Link(String path, String numbers, int x, int y, boolean infects) {}

  /** A place in a column: a box, or a gap for an arrow. */
  private static final class Slot {
    final String name;
    final List<Slot> neighbours = new ArrayList<>();
    int column;
    double row;

    Slot(String name, int column) {
      this.name = name;
      this.column = column;
    }
  }

  private final Structure structure;
  private final Map<String, Slot> boxes = new LinkedHashMap<>();
  private final List<List<Slot>> columns = new ArrayList<>();
  private final Map<List<String>, List<Integer>> flows = new LinkedHashMap<>();
  private final Map<List<String>, List<Slot>> routes = new HashMap<>();
  private final int boxWidth;
  private final int rowHeight;
  private final int rows;

  private FlowDiagram(Structure structure) {
    this.structure = structure;
    structure.compartments().forEach(name -> boxes.put(name, new Slot(name, 0)));
    for (int i = 0; i < structure.arrows().size(); i++) {
      Structure.Arrow arrow = structure.arrows().get(i);
      flows.computeIfAbsent(List.of(arrow.from(), arrow.to()), ends -> new ArrayList<>()).add(i);
    }
    boxWidth =
        30
            + 9
                * Math.max(
                    3, structure.compartments().stream().mapToInt(Columns::width).max().orElse(0));
    rowHeight =
        flows.keySet().stream().anyMatch(FlowDiagram::isStub)
            ? BOX_HEIGHT + 2 * STUB + MARGIN
            : ROW;
    placeInColumns();
    flows.keySet().stream().filter(ends -> !isStub(ends)).forEach(this::route);
    rows = columns.stream().mapToInt(List::size).max().orElse(1);
    for (int sweep = 0; sweep < 6; sweep++) {
      for (List<Slot> column : columns) {
        order(column, sweep > 0);
      }
    }
  }

  /** The diagram, with one box for all labels of a compartment, unless the model is too large. */
  public static Optional<FlowDiagram> of(Structure whole) {
    Structure structure =
        new Structure(
            stems(whole.compartments()),
            stems(whole.infected()),
            whole.arrows().stream()
                .map(
                    arrow ->
                        new Structure.Arrow(
                            Strata.stem(arrow.from()),
                            Strata.stem(arrow.to()),
                            arrow.name(),
                            arrow.rate(),
                            arrow.infects()))
                .toList(),
            List.of());
    boolean small =
        structure.compartments().size() <= MOST_BOXES && structure.arrows().size() <= MOST_ARROWS;
    return small ? Optional.of(new FlowDiagram(structure)) : Optional.empty();
  }

  private static List<String> stems(List<String> names) {
    return names.stream().map(Strata::stem).distinct().toList();
  }

  private static boolean isStub(List<String> ends) {
    return ends.contains("") || ends.get(0).equals(ends.get(1));
  }

  private Slot box(String name) {
    return Objects.requireNonNull(boxes.get(name));
  }

  /** Follows flows from the susceptible on. One that leads back, such as waning, moves nothing. */
  private void placeInColumns() {
    Set<String> seen = new HashSet<>();
    List<String> order = new ArrayList<>();
    structure.arrows().stream()
        .filter(arrow -> arrow.infects() && !arrow.from().isEmpty())
        .forEach(arrow -> visit(arrow.from(), seen, order));
    structure.compartments().forEach(name -> visit(name, seen, order));
    for (String name : order) {
      for (String next : targets(name)) {
        if (order.indexOf(next) > order.indexOf(name)) {
          box(next).column = Math.max(box(next).column, box(name).column + 1);
        }
      }
    }
    boxes.values().forEach(this::place);
  }

  private void visit(String name, Set<String> seen, List<String> order) {
    if (seen.add(name)) {
      targets(name).forEach(next -> visit(next, seen, order));
      order.add(0, name);
    }
  }

  private List<String> targets(String name) {
    return flows.keySet().stream()
        .filter(ends -> ends.get(0).equals(name) && !ends.get(1).isEmpty())
        .map(ends -> ends.get(1))
        .toList();
  }

  private void place(Slot slot) {
    while (columns.size() <= slot.column) {
      columns.add(new ArrayList<>());
    }
    columns.get(slot.column).add(slot);
  }

  private void route(List<String> ends) {
    Slot target = box(ends.get(1));
    List<Slot> route = new ArrayList<>(List.of(box(ends.get(0))));
    int direction = Integer.signum(target.column - route.get(0).column);
    for (int column = route.get(0).column + direction;
        column != target.column;
        column += direction) {
      route.add(new Slot("", column));
      place(route.get(route.size() - 1));
    }
    route.add(target);
    for (int i = 1; i < route.size(); i++) {
      route.get(i).neighbours.add(route.get(i - 1));
      route.get(i - 1).neighbours.add(route.get(i));
    }
    routes.put(ends, route);
  }

  /** Sorts a column by where its slots' neighbours lie, which untangles most crossings. */
  private void order(List<Slot> column, boolean byNeighbours) {
    Map<Slot, Double> pull = new HashMap<>();
    column.forEach(
        slot ->
            pull.put(
                slot,
                byNeighbours
                    ? slot.neighbours.stream()
                        .mapToDouble(other -> other.row)
                        .average()
                        .orElse(slot.row)
                    : 0));
    column.sort(Comparator.comparingDouble(slot -> pull.getOrDefault(slot, 0.0)));
    for (int i = 0; i < column.size(); i++) {
      column.get(i).row = i + (rows - column.size()) / 2.0;
    }
  }

  private int x(Slot slot) {
    return MARGIN + slot.column * (boxWidth + GAP) + boxWidth / 2;
  }

  private int y(Slot slot) {
    return (int) ((slot.row + 0.5) * rowHeight);
  }

  /** The drawing's width. */
  public int width() {
    return 2 * MARGIN + columns.size() * (boxWidth + GAP) - GAP;
  }

  /** The drawing's height. */
  public int height() {
    return rows * rowHeight;
  }

  /** The boxes. */
  public List<Node> nodes() {
    return boxes.values().stream()
        .map(
            slot ->
                new Node(
                    slot.name,
                    structure.infected().contains(slot.name),
                    x(slot) - boxWidth / 2,
                    y(slot) - BOX_HEIGHT / 2,
                    boxWidth,
                    BOX_HEIGHT))
        .toList();
  }

  /** The arrows. Flows with the same ends share one. */
  public List<Link> links() {
    List<Link> links = new ArrayList<>();
    flows.forEach(
        (ends, indices) -> {
          String numbers =
              indices.stream().map(i -> String.valueOf(i + 1)).collect(Collectors.joining(","));
          boolean infects = indices.stream().anyMatch(i -> structure.arrows().get(i).infects());
          List<Slot> route = routes.get(ends);
          links.add(route == null ? stub(ends, numbers, infects) : curve(route, numbers, infects));
        });
    return links;
  }

  /**
   * A birth comes down into its box, a death leaves it downwards, and ageing or travel loops back.
   */
  private Link stub(List<String> ends, String numbers, boolean infects) {
    boolean birth = ends.get(0).isEmpty();
    Slot slot = box(ends.get(birth ? 1 : 0));
    if (!ends.contains("")) {
      int x = x(slot) + boxWidth / 2 - 4;
      int y = y(slot) - BOX_HEIGHT / 2;
      return new Link("M" + x + " " + y + "c22 -42 -30 -42 -14 0", numbers, x - 3, y - 31, infects);
    }
    int top = y(slot) + (birth ? -BOX_HEIGHT / 2 - STUB : BOX_HEIGHT / 2);
    return new Link(
        "M" + x(slot) + " " + top + "v" + STUB, numbers, x(slot), top + STUB / 2 - 4, infects);
  }

  private Link curve(List<Slot> route, String numbers, boolean infects) {
    int side = Integer.signum(route.get(1).column - route.get(0).column);
    StringBuilder path = new StringBuilder();
    int[] label = new int[2];
    for (int i = 1; i < route.size(); i++) {
      Slot from = route.get(i - 1);
      Slot to = route.get(i);
      int x0 = x(from) + side * boxWidth / 2;
      int x1 = x(to) - side * boxWidth / 2;
      // A flow and its way back would lie on one line, so each keeps to its own side.
      boolean paired = from.neighbours.indexOf(to) != from.neighbours.lastIndexOf(to);
      int y0 = paired ? y(from) - 10 * side : port(from, to);
      int y1 = paired ? y(to) - 10 * side : port(to, from);
      int middle = (x0 + x1) / 2;
      path.append(i == 1 ? "M" : "L").append(x0).append(' ').append(y0);
      path.append('C')
          .append(middle)
          .append(' ')
          .append(y0)
          .append(' ')
          .append(middle)
          .append(' ')
          .append(y1)
          .append(' ')
          .append(x1)
          .append(' ')
          .append(y1);
      if (i == (route.size() + 1) / 2) {
        label =
            route.size() == 2
                ? new int[] {middle - side * 4, (y0 + y1) / 2}
                : new int[] {x(from), y0};
      }
    }
    return new Link(path.toString(), numbers, label[0], label[1], infects);
  }

  /** Where on a box's side an arrow meets it: towards the arrow's other end. */
  private int port(Slot slot, Slot other) {
    return y(slot)
        + (slot.name.isEmpty()
            ? 0
            : (int) Math.max(-13, Math.min(13, 11 * (other.row - slot.row))));
  }
}
