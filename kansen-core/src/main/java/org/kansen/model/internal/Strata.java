package org.kansen.model.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a model's groups made of its statements. Everything else in a checked model knows only
 * members, such as {@code S[child]}, each like a name of its own.
 *
 * @param groups the groups, in the order of the file
 * @param named by its name, each member that is a compartment, a parameter or an output
 * @param observed by its column, each member that is an observation
 */
public record Strata(List<Group> groups, Map<String, Member> named, Map<String, Member> observed) {
  /**
   * A name with subscripts.
   *
   * @param groups the group of each subscript
   */
  public record Indexed(String name, List<Group> groups) {
    /** As it is declared, such as {@code S[region,age]}. */
    public String heading() {
      return nameOf(name, groups.stream().map(Group::name).toList());
    }

    /** The name of the sum of the members that have one label, such as {@code S[Tokyo,*]}. */
    public String margin(int subscript, String label) {
      return nameOf(
          name,
          IntStream.range(0, groups.size()).mapToObj(k -> k == subscript ? label : "*").toList());
    }
  }

  /**
   * An indexed name with a label for each subscript.
   *
   * @param file the file that its value came from, or ""
   */
  public record Member(Indexed of, List<String> labels, String file) {}

  /** A member's name. */
  public static String nameOf(String name, List<String> labels) {
    return name + "[" + String.join(",", labels) + "]";
  }

  /** The indexed name that a member belongs to. Any other name is its own. */
  public static String stem(String name) {
    int bracket = name.indexOf('[');
    return bracket < 0 ? name : name.substring(0, bracket);
  }

  /** A name as an expression must spell it, whatever its labels hold. */
  public String quoted(String name) {
    Member member = named.get(name);
    return member == null
        ? name
        : nameOf(
            member.of.name,
            member.labels.stream()
                .map(label -> '"' + label.replace("\\", "\\\\").replace("\"", "\\\"") + '"')
                .toList());
  }

  /** The member that a user means, who may write spaces, quotes or another spelling of a band. */
  public String meant(String text) {
    if (named.containsKey(text) || !text.endsWith("]") || text.indexOf('[') < 0) {
      return text;
    }
    String stem = stem(text);
    List<String> written =
        Stream.of(
                text.substring(stem.length() + 1, text.length() - 1)
                    .split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)", -1))
            .map(label -> label.strip().replaceAll("^\"|\"$", ""))
            .toList();
    return named.values().stream()
        .map(Member::of)
        .filter(of -> of.name.equals(stem) && of.groups.size() == written.size())
        .findFirst()
        .map(
            of ->
                nameOf(
                    stem,
                    IntStream.range(0, written.size())
                        .mapToObj(
                            k -> {
                              int position = of.groups.get(k).find(written.get(k));
                              return position < 0
                                  ? written.get(k)
                                  : of.groups.get(k).labels().get(position);
                            })
                        .toList()))
        .orElse(text);
  }
}
