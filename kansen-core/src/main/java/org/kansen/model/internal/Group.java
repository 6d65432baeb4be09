package org.kansen.model.internal;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kansen.data.internal.AgeBand;

/** A {@code group} statement: a name for some labels, in order. */
public final class Group {
  private final String name;
  private final List<String> labels;
  private final List<AgeBand> bands;
  private final boolean numbered;
  private final Map<String, Integer> positions = new HashMap<>();

  /** Takes labels that differ from each other. */
  public Group(String name, List<String> labels) {
    this.name = name;
    this.labels = List.copyOf(labels);
    numbered = labels.stream().allMatch(label -> label.matches("[0-9]+(\\.[0-9]+)?"));
    bands = AgeBand.all(labels);
    labels.forEach(label -> positions.put(label, positions.size()));
  }

  /** Its name. */
  public String name() {
    return name;
  }

  /** Its labels. */
  public List<String> labels() {
    return labels;
  }

  /** The number of its labels. */
  public int size() {
    return labels.size();
  }

  /** The position of a label, in which an age band may be spelled another way; or else -1. */
  public int find(String label) {
    Integer position = positions.get(label);
    return position != null
        ? position
        : bands.isEmpty() ? -1 : AgeBand.of(label).map(bands::indexOf).orElse(-1);
  }

  /** Whether a word would be one of its labels but for its case. */
  public boolean hasInAnotherCase(String word) {
    return labels.stream().anyMatch(word::equalsIgnoreCase);
  }

  /** Whether its labels ascend, if they are age bands. */
  public boolean isInOrder() {
    return IntStream.range(1, bands.size())
        .allMatch(i -> bands.get(i - 1).from() < bands.get(i).from());
  }

  /** Whether its labels are age bands, and some begin more than a year apart. */
  public boolean hasWideBands() {
    return IntStream.range(1, bands.size())
        .anyMatch(i -> bands.get(i).from() - bands.get(i - 1).from() > 1);
  }

  /** The label whose band holds ages on both sides of a birthday, if any does. */
  public Optional<String> across(double age) {
    return IntStream.range(0, bands.size())
        .filter(i -> bands.get(i).from() < age && age < bands.get(i).to())
        .mapToObj(labels::get)
        .findFirst();
  }

  /** Whether its labels are plain numbers. */
  public boolean isNumbered() {
    return numbered;
  }

  /** A label as a number: itself, or the age at which its band begins; or else NaN. */
  public double numberAt(int position) {
    return numbered
        ? Double.parseDouble(labels.get(position))
        : bands.isEmpty() ? Double.NaN : bands.get(position).from();
  }

  /** Whether an index over another group may stand here. Numbers may agree by accident. */
  public boolean admits(Group other) {
    return equals(other) || (!other.numbered && positions.keySet().containsAll(other.labels));
  }

  /** The labels of each of some groups. */
  public static List<List<String>> labelsOf(Collection<Group> groups) {
    return groups.stream().map(Group::labels).toList();
  }
}
