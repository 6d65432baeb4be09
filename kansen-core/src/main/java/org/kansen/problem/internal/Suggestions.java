package org.kansen.problem.internal;

import java.util.Collection;
import java.util.Locale;

/** Finds the name that a misspelt one was meant to be. */
public final class Suggestions {
  private static final int LONGEST_NAME = 100;

  private Suggestions() {}

  /** {@code did you mean 'x'?} if a candidate is close to the name, and otherwise the fallback. */
  public static String remedy(String name, Collection<String> candidates, String fallback) {
    if (name.length() > LONGEST_NAME) {
      return fallback;
    }
    String best = null;
    int bestDistance = name.length() / 3 + 1;
    for (String candidate : candidates) {
      if (Math.abs(candidate.length() - name.length()) < bestDistance) {
        int distance = distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
        if (distance < bestDistance) {
          best = candidate;
          bestDistance = distance;
        }
      }
    }
    if (best == null && name.length() > 1) {
      best =
          candidates.stream()
              .filter(candidate -> candidate.startsWith(name))
              .findFirst()
              .orElse(null);
    }
    return best == null ? fallback : "did you mean '" + best + "'?";
  }

  /** Edit distance, with a swap of two neighbours counting as one edit (Damerau 1964). */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        boolean swapped =
            i > 1
                && j > 1
                && a.charAt(i - 1) == b.charAt(j - 2)
                && a.charAt(i - 2) == b.charAt(j - 1);
        if (swapped) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
