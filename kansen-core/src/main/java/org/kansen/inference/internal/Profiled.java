package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A quantity with both sides of its profile.
 *
 * @param best its value at the best fit
 */
record Profiled(Quantity quantity, double best, Profile.Side down, Profile.Side up) {
  /** The end of the plain interval (0), or of the widened one (1), on a side. */
  Profile.End end(int side, int cut) {
    List<Profile.End> ends = (side < 0 ? down : up).ends();
    return ends.get(Math.min(cut, ends.size() - 1));
  }

  double lower() {
    return end(-1, 0).value();
  }

  double upper() {
    return end(1, 0).value();
  }

  boolean isOpen() {
    return end(-1, 0).open() || end(1, 0).open();
  }

  /** Its points in ascending order. */
  List<Profile.Node> nodes() {
    List<Profile.Node> all = new ArrayList<>(down.nodes());
    Collections.reverse(all);
    all.addAll(up.nodes().subList(1, up.nodes().size()));
    return all;
  }
}
