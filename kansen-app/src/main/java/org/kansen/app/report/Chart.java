package org.kansen.app.report;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.kansen.estimate.map.CaseMap;
import org.kansen.math.Estimate;

/**
 * A chart.
 *
 * @param topic what kind of thing it shows, by which an example picks its charts
 * @param title its heading
 * @param caption how to read it
 * @param x its horizontal axis
 * @param y its vertical axis
 * @param layers what is drawn, from back to front
 * @param placing where it stands on a page
 */
public record Chart(
    String topic,
    String title,
    String caption,
    Axis x,
    Axis y,
    List<Layer> layers,
    Placing placing) {
  /** The topic of a small chart that stands among many like it, under one caption. */
  public static final String PANEL = "panel";

  /** A line keeps about this many points. More would only make the page heavy. */
  private static final int MOST_POINTS = 1200;

  /** A chart among the results, of the usual width. */
  public Chart(String topic, String title, String caption, Axis x, Axis y, List<Layer> layers) {
    this(topic, title, caption, x, y, layers, Placing.USUAL);
  }

  /** This chart in another place. */
  public Chart placed(Placing other) {
    return new Chart(topic, title, caption, x, y, layers, other);
  }

  /** Where a chart stands on a page. */
  public enum Placing {
    USUAL,
    /** Across the page, so that its dates line up with its neighbour's, or a map has room. */
    WIDE,
    /** Among the checks of the method, apart from the results. */
    DIAGNOSTIC
  }

  /** How an axis is marked. */
  public enum Scale {
    LINEAR,
    /** Linear, and includes zero. */
    FROM_ZERO,
    LOG,
    /** Days since 1970-01-01. */
    DATE
  }

  /** An axis, whose label gives the unit. It ends at its top, unless that is NaN. */
  public record Axis(String label, Scale scale, double top) {
    /** An axis that reaches all that is drawn. */
    public Axis(String label, Scale scale) {
      this(label, scale, Double.NaN);
    }

    /** An axis of labels, or of plain numbers. */
    public static Axis of(String label) {
      return new Axis(label, Scale.LINEAR);
    }
  }

  /** Something drawn. Layers with the same colour number belong together. */
  public sealed interface Layer {}

  /** Upright columns, each over its own stretch of x. */
  public record Columns(String name, int colour, double[] from, double[] to, double[] height)
      implements Layer {}

  /** Columns of several parts, one upon another. */
  public record Stack(List<String> names, double[] from, double[] to, List<double[]> heights)
      implements Layer {}

  /** Bars to the left and to the right, for each label from the bottom up. */
  public record Pyramid(List<String> labels, List<String> sides, double[] left, double[] right)
      implements Layer {}

  /**
   * A ratio for each label, with its interval, about a line at 1. Several such layers stand side by
   * side.
   */
  public record Ratios(String name, List<String> labels, List<Estimate> estimates)
      implements Layer {}

  /** Cases, sources and cells where they lie. */
  public record Plan(CaseMap map) implements Layer {}

  /** A line through points. */
  public record Line(String name, int colour, double[] x, double[] y) implements Layer {}

  /** A thin line, one of many, with no name in the legend. */
  public record Trace(double[] x, double[] y) implements Layer {}

  /** Separate points. */
  public record Points(String name, double[] x, double[] y) implements Layer {}

  /** The area between two lines. */
  public record Band(String name, int colour, double[] x, double[] lower, double[] upper)
      implements Layer {}

  /** A labelled straight line across the chart, at an x if it is upright and else at a y. */
  public record Rule(String label, boolean upright, double at) implements Layer {}

  /** A horizontal bar for each label. */
  public record Bars(List<String> labels, double[] lengths) implements Layer {}

  /** A horizontal bar for each label, with its interval. Several such layers stand side by side. */
  public record Ranges(String name, int colour, List<String> labels, List<Estimate> estimates)
      implements Layer {}

  /** A table of coloured cells, row by row from the top. */
  public record Tiles(List<String> rows, List<String> columns, double[] values) implements Layer {}

  /**
   * A map, which plays if it has several frames. Its values go row by row from the bottom, and are
   * named by the chart's y axis. NaN is no value, and minus infinity a place with nobody in it.
   *
   * @param bottom the least y, or NaN for a line, which is drawn as a curve
   * @param block the width of one value's square
   * @param labels the time of each frame
   */
  public record Film(
      double left,
      double bottom,
      double block,
      int columns,
      List<String> labels,
      List<double[]> frames)
      implements Layer {}

  /** A grid of coloured cells, in which y changes fastest. */
  public record Cells(List<Double> x, List<Double> y, double[] values) implements Layer {}

  /** Evenly spaced indices, at most so many of them. */
  public static int[] thinned(int count, int most) {
    int stride = (count + most - 1) / most;
    return IntStream.range(0, count).filter(i -> i % stride == 0).toArray();
  }

  /**
   * The indices of the points to draw. Each stretch keeps its lowest and highest, so no peak is
   * lost.
   */
  public static int[] outline(double[] values) {
    int stretch = (2 * values.length + MOST_POINTS - 1) / MOST_POINTS;
    BitSet kept = new BitSet();
    kept.set(0);
    kept.set(values.length - 1);
    for (int first = 0; first < values.length; first += stretch) {
      int lowest = first;
      int highest = first;
      for (int i = first; i < Math.min(values.length, first + stretch); i++) {
        lowest = values[i] < values[lowest] ? i : lowest;
        highest = values[i] > values[highest] ? i : highest;
      }
      kept.set(lowest);
      kept.set(highest);
    }
    return kept.stream().toArray();
  }
}
