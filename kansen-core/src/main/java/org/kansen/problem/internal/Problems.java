package org.kansen.problem.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

/** Keeps the warnings about many groups short. */
public final class Problems {
  private static final int MOST_OF_A_KIND = 4;

  private Problems() {}

  /**
   * The first few distinct warnings of each code. The last of them tells how many more there are.
   */
  public static List<Problem> condensed(List<Problem> warnings) {
    Map<Code, List<Problem>> byCode =
        warnings.stream()
            .distinct()
            .collect(Collectors.groupingBy(Problem::code, LinkedHashMap::new, Collectors.toList()));
    List<Problem> kept = new ArrayList<>();
    for (List<Problem> alike : byCode.values()) {
      if (alike.size() <= MOST_OF_A_KIND) {
        kept.addAll(alike);
      } else {
        Problem second = alike.get(1);
        kept.add(alike.get(0));
        kept.add(
            new Problem(
                second.code(),
                second.message()
                    + " (and "
                    + Words.number(alike.size() - 2)
                    + " more of this kind)",
                second.remedy(),
                second.place()));
      }
    }
    return List.copyOf(kept);
  }
}
