package org.kansen.inference.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kansen.inference.Inferred;
import org.kansen.math.Estimate;
import org.kansen.model.internal.Parameter;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * Reads from the profiles which quantities the data determine (Raue and others 2009), and which
 * trade off against those that they do not.
 */
final class Identifiability {
  /**
   * A quantity trades off with an unknown whose profile takes it through this much of its range.
   */
  private static final double TRADE_OFF = 0.7;

  /** An interval that spans this ratio tells as little as an open one. */
  private static final double WIDEST_RATIO = 1000;

  /** A derived quantity that has run this many times past its estimate has no end. */
  private static final double RUNAWAY = 1e4;

  /** Log-likelihoods closer than this are level. */
  private static final double LEVEL = 1e-3;

  private final List<Parameter> unknowns;
  private final List<Profiled> profiles;
  private final double cut;
  private final boolean widened;
  private final BitSet loose = new BitSet();
  private final BitSet carried = new BitSet();

  /**
   * Judges the profiles, of which the unknowns' come first.
   *
   * @param cut the drop at which the plain intervals end
   */
  Identifiability(List<Parameter> unknowns, List<Profiled> profiles, double cut, boolean widened) {
    this.unknowns = unknowns;
    this.profiles = profiles;
    this.cut = cut;
    this.widened = widened;
    for (int i = 0; i < unknowns.size(); i++) {
      loose.set(i, isLoose(i));
    }
    BitSet plainlyLoose = (BitSet) loose.clone();
    for (int i = 0; i < unknowns.size(); i++) {
      for (int j = plainlyLoose.nextClearBit(0);
          j < unknowns.size();
          j = plainlyLoose.nextClearBit(j + 1)) {
        // Each end of such a ridge is closed only by the other unknown's bound.
        if (i != j && profiles.get(i).isOpen() && profiles.get(j).isOpen() && carries(i, j)) {
          loose.set(i);
        }
      }
    }
    for (int j = 0; j < profiles.size(); j++) {
      int other = j;
      carried.set(j, !loose.get(j) && loose.stream().anyMatch(i -> carries(i, other)));
    }
  }

  private boolean isLoose(int index) {
    Profiled profile = profiles.get(index);
    Parameter unknown = unknowns.get(index);
    boolean down = profile.end(-1, 0).open();
    boolean up = profile.end(1, 0).open();
    if (profile.end(-1, 1).open() && profile.end(1, 1).open()) {
      return true;
    } else if ((down && Double.isInfinite(unknown.lower()))
        || (up && Double.isInfinite(unknown.upper()))) {
      return true;
    } else if (down || up) {
      return profile.upper() - profile.lower() > (unknown.upper() - unknown.lower()) / 2;
    }
    return profile.lower() > 0 && profile.upper() > WIDEST_RATIO * profile.lower();
  }

  /**
   * Whether following one unknown's profile takes another quantity through most of its interval.
   */
  private boolean carries(int unknown, int other) {
    Profiled carriedOne = profiles.get(other);
    double least = carriedOne.best();
    double most = least;
    for (Profile.Node node : profiles.get(unknown).nodes()) {
      double value =
          node.drop() <= 1.05 * cut ? carriedOne.quantity().valueAt(node.position()) : Double.NaN;
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    return most - least > TRADE_OFF * (carriedOne.upper() - carriedOne.lower())
        || (carriedOne.lower() > 0
            && Math.log(most / least)
                > TRADE_OFF * Math.log(carriedOne.upper() / carriedOne.lower()));
  }

  /** Whether some unknown is undetermined. */
  boolean hasRidge() {
    return !loose.isEmpty();
  }

  /** The side of the bound that an unknown's estimate lies on, or 0. */
  private int boundOf(int index) {
    for (int side = -1; side <= 1 && index < unknowns.size(); side += 2) {
      Profiled profile = profiles.get(index);
      List<Profile.Node> nodes = (side < 0 ? profile.down() : profile.up()).nodes();
      if (profile.end(side, 0).open()
          && Double.isFinite(bound(index, side))
          && nodes.get(nodes.size() - 1).drop() < LEVEL) {
        return side;
      }
    }
    return 0;
  }

  private double bound(int index, int side) {
    return side < 0 ? unknowns.get(index).lower() : unknowns.get(index).upper();
  }

  private Inferred.Status status(int index) {
    Profiled profile = profiles.get(index);
    boolean vague = new Estimate(profile.best(), profile.lower(), profile.upper()).isVague();
    boolean endless =
        index >= unknowns.size()
            && (Double.isNaN(end(index, -1, 0, false)) || Double.isNaN(end(index, 1, 0, false)));
    if (loose.get(index) || endless || (carried.get(index) && vague)) {
      return Inferred.Status.UNDETERMINED;
    }
    return carried.get(index)
        ? Inferred.Status.ON_RIDGE
        : boundOf(index) != 0 ? Inferred.Status.AT_BOUND : Inferred.Status.DETERMINED;
  }

  private double end(int index, int side, int which, boolean undetermined) {
    Profile.End end = profiles.get(index).end(side, which);
    if (!end.open()) {
      return end.value();
    } else if (index >= unknowns.size()) {
      boolean ranAway =
          Math.abs(end.value()) > RUNAWAY * Math.max(1e-3, Math.abs(profiles.get(index).best()));
      return ranAway ? Double.NaN : end.value();
    }
    double bound = bound(index, side);
    // The data may become impossible short of the bound, as when the start passes the first row.
    boolean reached =
        Math.abs(bound - end.value())
            <= 0.02 * (profiles.get(index).upper() - profiles.get(index).lower());
    return Double.isInfinite(bound) || (undetermined && reached)
        ? Double.NaN
        : reached ? bound : end.value();
  }

  /** What the data say of the quantity at an index. */
  Inferred inferred(int index) {
    Profiled profile = profiles.get(index);
    Inferred.Status status = status(index);
    boolean none = status == Inferred.Status.UNDETERMINED;
    double value =
        none
            ? Double.NaN
            : status == Inferred.Status.AT_BOUND ? bound(index, boundOf(index)) : profile.best();
    IntFunction<Estimate> interval =
        which -> new Estimate(value, end(index, -1, which, none), end(index, 1, which, none));
    return new Inferred(
        profile.quantity().name(),
        status,
        interval.apply(0),
        widened ? Optional.of(interval.apply(1)) : Optional.empty(),
        profile.best(),
        profile.nodes().stream()
            .map(
                node ->
                    new Inferred.Point(
                        profile.quantity().valueAt(node.position()), Math.max(0, node.drop())))
            .toList());
  }

  /**
   * The verdict on identifiability and bounds.
   *
   * @param labels what to call each quantity in a sentence
   */
  List<Problem> warnings(List<String> labels) {
    List<Problem> warnings = new ArrayList<>();
    IntFunction<String> span =
        i ->
            labels.get(i)
                + " from "
                + Words.number(profiles.get(i).lower(), 3)
                + " to "
                + Words.number(profiles.get(i).upper(), 3);
    List<Integer> others =
        IntStream.range(0, profiles.size())
            .filter(
                i ->
                    carried.get(i)
                        || (!loose.get(i)
                            && status(i) == Inferred.Status.UNDETERMINED
                            && Double.isFinite(profiles.get(i).best())))
            .boxed()
            .toList();
    if (hasRidge()) {
      List<String> names = loose.stream().mapToObj(labels::get).toList();
      List<String> ranges =
          loose.stream()
              .mapToObj(i -> (names.size() > 1 ? labels.get(i) + " " : "") + range(i))
              .toList();
      String trade =
          others.isEmpty()
              ? ""
              : "; along that ridge, other values make up for it: "
                  + Words.list(others.stream().map(span::apply).toList());
      boolean mutual =
          loose.stream().anyMatch(i -> loose.stream().anyMatch(j -> i != j && carries(i, j)));
      warnings.add(
          new Problem(
              Code.NOT_IDENTIFIABLE,
              "these data do not determine "
                  + Words.list(names)
                  + (mutual ? ", which trade off against each other" : "")
                  + ": the fit is about as good with "
                  + (names.size() > 1 ? "" : "it ")
                  + Words.list(ranges)
                  + trade,
              "take "
                  + (names.size() > 1 ? "one of them" : "it")
                  + " from another source and hold it, as with --set "
                  + names.get(0)
                  + "=VALUE, or add data that bear on it"));
    } else if (!others.isEmpty()) {
      warnings.add(
          new Problem(
              Code.NOT_IDENTIFIABLE,
              "these data set no limit on " + Words.list(others.stream().map(labels::get).toList()),
              "do not quote a value; more data may settle it"));
    }
    for (int i = 0; i < unknowns.size(); i++) {
      int side = boundOf(i);
      if (side != 0 && !profiles.get(i).end(-side, 0).open()) {
        warnings.add(
            new Problem(
                Code.AT_BOUND,
                "the fit is best with "
                    + labels.get(i)
                    + " on its "
                    + (side < 0 ? "lower" : "upper")
                    + " bound, "
                    + Words.number(bound(i, side)),
                "widen the bound if values past it make sense; if none do, the model may be missing"
                    + " something",
                unknowns.get(i).place()));
      }
    }
    return warnings;
  }

  private String range(int index) {
    IntFunction<String> end =
        side -> {
          Profile.End found = profiles.get(index).end(side, 0);
          boolean atBound = found.open() && Double.isNaN(end(index, side, 0, true));
          return Words.number(atBound ? bound(index, side) : found.value(), 3);
        };
    return "anywhere from " + end.apply(-1) + " to " + end.apply(1);
  }
}
