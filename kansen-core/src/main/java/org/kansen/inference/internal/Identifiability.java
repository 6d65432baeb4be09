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

  /** A profile that is level over this much of its interval lies along a ridge. */
  private static final double FLOOR = 0.35;

  /** An interval that spans this ratio tells as little as an open one. */
  private static final double WIDEST_RATIO = 1000;

  /**
   * A derived quantity that has run this many times past its value at the first guess has no end.
   */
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
    if (loose.isEmpty()) {
      IntStream.range(0, unknowns.size())
          .filter(i -> isFlat(i) && profiles.get(i).isVague())
          .forEach(loose::set);
    }
    for (int j = 0; j < profiles.size(); j++) {
      int other = j;
      carried.set(
          j, !loose.get(j) && loose.stream().anyMatch(i -> isFlat(other) || carries(i, other)));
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
    return profiles.get(other).share(profiles.get(unknown).nodes(), 1.05 * cut) > TRADE_OFF;
  }

  /**
   * Whether a profile has a level floor. A parabola stays this low over a tenth of its interval.
   */
  private boolean isFlat(int index) {
    Profiled profile = profiles.get(index);
    return !profile.isOpen() && profile.share(profile.nodes(), 0.01 * cut) > FLOOR;
  }

  private boolean hasRidge() {
    return !loose.isEmpty();
  }

  /** The side on which an unknown's estimate can go no further, or 0. */
  private int wallOf(int index) {
    for (int side = -1; side <= 1 && index < unknowns.size(); side += 2) {
      Profiled profile = profiles.get(index);
      Profile.End end = profile.end(side, 0);
      List<Profile.Node> nodes = (side < 0 ? profile.down() : profile.up()).nodes();
      if (end.open()
          && isNear(index, end.value(), profile.best())
          && nodes.get(nodes.size() - 1).drop() < LEVEL) {
        return side;
      }
    }
    return 0;
  }

  private boolean isNear(int index, double a, double b) {
    return Math.abs(a - b) <= 0.02 * (profiles.get(index).upper() - profiles.get(index).lower());
  }

  private double bound(int index, int side) {
    return side < 0 ? unknowns.get(index).lower() : unknowns.get(index).upper();
  }

  private Inferred.Status status(int index) {
    Profiled profile = profiles.get(index);
    boolean vague = profile.isVague();
    boolean endless =
        index >= unknowns.size()
            && (Double.isNaN(end(index, -1, 0, false)) || Double.isNaN(end(index, 1, 0, false)));
    if (loose.get(index) || endless || (carried.get(index) && vague)) {
      return Inferred.Status.UNDETERMINED;
    }
    return carried.get(index)
        ? Inferred.Status.ON_RIDGE
        : wallOf(index) != 0 ? Inferred.Status.AT_BOUND : Inferred.Status.DETERMINED;
  }

  private double end(int index, int side, int which, boolean undetermined) {
    Profile.End end = profiles.get(index).end(side, which);
    if (index >= unknowns.size()) {
      return derivedEnd(profiles.get(index), side, which);
    } else if (!end.open()) {
      return end.value();
    }
    double bound = bound(index, side);
    // The data may become impossible short of the bound, as when the start passes the first row.
    boolean reached = isNear(index, bound, end.value());
    return (Double.isInfinite(bound) && loose.get(index)) || (undetermined && reached)
        ? Double.NaN
        : reached ? bound : end.value();
  }

  /**
   * Beside a bound, R0 = beta / gamma runs off to infinity or to 0, until rounding ends its
   * profile.
   */
  private static double derivedEnd(Profiled profile, int side, int which) {
    double end = profile.end(side, which).value();
    double other = Math.abs(profile.end(-side, which).value());
    double usual = profile.quantity().usual();
    if (Math.abs(end) > WIDEST_RATIO * other && Math.abs(end) > RUNAWAY * usual) {
      return Double.NaN;
    }
    return Math.abs(end) * WIDEST_RATIO < other && Math.abs(end) * RUNAWAY < usual ? 0 : end;
  }

  /** What the data say of the quantity at an index. */
  Inferred inferred(int index) {
    Profiled profile = profiles.get(index);
    Inferred.Status status = status(index);
    boolean none = status == Inferred.Status.UNDETERMINED;
    double value =
        none
            ? Double.NaN
            : status == Inferred.Status.AT_BOUND
                ? end(index, wallOf(index), 0, false)
                : profile.best();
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
      boundWarning(i, labels.get(i)).ifPresent(warnings::add);
    }
    return warnings;
  }

  private Optional<Problem> boundWarning(int index, String name) {
    Profiled profile = profiles.get(index);
    boolean undetermined = status(index) == Inferred.Status.UNDETERMINED;
    for (int side = -1; side <= 1; side += 2) {
      double bound = bound(index, side);
      double end = profile.end(side, 1).value();
      String where = "its " + (side < 0 ? "lower" : "upper") + " bound, " + Words.number(bound);
      String message = "";
      String remedy =
          "widen the bound if values past it make sense; if none do, the model may be missing"
              + " something";
      if (wallOf(index) == side
          && !profile.end(-side, 0).open()
          && profile.share(profile.nodes(), LEVEL) < FLOOR + (undetermined ? 0 : 1)) {
        message = "the fit is best with " + name + " on " + where;
        if (!isNear(index, bound, end)) {
          message =
              "the fit is best with "
                  + name
                  + " at "
                  + Words.number(end)
                  + ", past which the model cannot give these data at all";
          remedy = "see why with 'likelihood --set " + name + "=VALUE'";
        }
      } else if (!undetermined
          && profile.end(side, 1).open()
          && isNear(index, bound, end)
          && bound != 0
          && bound != 1) {
        // 0 and 1 are the limits of any rate or share, and no choice of the user's.
        message =
            "the interval of "
                + name
                + " is cut off by "
                + where
                + ", which may narrow other intervals too";
        remedy = "widen the bound if values past it make sense";
      }
      if (!message.isEmpty()) {
        return Optional.of(
            new Problem(Code.AT_BOUND, message, remedy, unknowns.get(index).place()));
      }
    }
    return Optional.empty();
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
