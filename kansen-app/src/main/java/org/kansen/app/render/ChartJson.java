package org.kansen.app.render;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.app.report.Chart;
import org.kansen.data.internal.Json;

/** Describes a chart to the page's script. */
public final class ChartJson {
  private static final int MOST_CELLS = 60;

  private ChartJson() {}

  /** The chart's axes and layers. */
  public static String of(Chart chart) {
    StringWriter text = new StringWriter();
    Json.write(
        JsonReport.object(
            "x",
            axis(chart.x()),
            "y",
            axis(chart.y()),
            "layers",
            chart.layers().stream().map(layer -> layer(layer, chart.y().top())).toList()),
        text,
        false);
    return text.toString();
  }

  private static Object axis(Chart.Axis axis) {
    return JsonReport.object(
        "label", axis.label(), "scale", axis.scale().name(), "top", axis.top());
  }

  private static Object layer(Chart.Layer layer, double top) {
    if (layer instanceof Chart.Line line) {
      return coloured("line", line.name(), line.colour(), line.x(), line.y());
    } else if (layer instanceof Chart.Trace trace) {
      return JsonReport.object("kind", "trace", "rows", rows(trace.x(), trace.y()));
    } else if (layer instanceof Chart.Points points) {
      return JsonReport.object(
          "kind", "points", "name", points.name(), "rows", rows(points.x(), points.y()));
    } else if (layer instanceof Chart.Band band) {
      return coloured("band", band.name(), band.colour(), band.x(), band.lower(), band.upper());
    } else if (layer instanceof Chart.Columns columns) {
      return coloured(
          "columns",
          columns.name(),
          columns.colour(),
          columns.from(),
          columns.to(),
          columns.height());
    } else if (layer instanceof Chart.Rule rule) {
      return JsonReport.object(
          "kind", "rule", "name", rule.label(), "upright", rule.upright(), "at", rule.at());
    } else if (layer instanceof Chart.Bars bars) {
      return JsonReport.object(
          "kind", "bars", "labels", bars.labels(), "values", boxed(bars.lengths()));
    } else if (layer instanceof Chart.Ranges ranges) {
      return JsonReport.object(
          "kind",
          "ranges",
          "name",
          ranges.name(),
          "colour",
          ranges.colour(),
          "labels",
          ranges.labels(),
          "rows",
          ranges.estimates().stream()
              .map(each -> List.of(each.value(), each.lower(), each.upper()))
              .toList());
    } else if (layer instanceof Chart.Tiles tiles) {
      int width = tiles.columns().size();
      return JsonReport.object(
          "kind",
          "tiles",
          "x",
          tiles.columns(),
          "y",
          tiles.rows(),
          "rows",
          IntStream.range(0, tiles.values().length)
              .mapToObj(i -> List.of(i % width, i / width, tiles.values()[i]))
              .toList());
    }
    return layerOfPeopleOrPlaces(layer, top);
  }

  private static Object layerOfPeopleOrPlaces(Chart.Layer layer, double top) {
    if (layer instanceof Chart.Stack stack) {
      return JsonReport.object(
          "kind",
          "stack",
          "names",
          stack.names(),
          "from",
          boxed(stack.from()),
          "to",
          boxed(stack.to()),
          "heights",
          stack.heights().stream().map(ChartJson::boxed).toList());
    } else if (layer instanceof Chart.Pyramid pyramid) {
      return JsonReport.object(
          "kind",
          "pyramid",
          "ages",
          pyramid.labels(),
          "names",
          pyramid.sides(),
          "sides",
          List.of(boxed(pyramid.left()), boxed(pyramid.right())));
    } else if (layer instanceof Chart.Ratios ratios) {
      // JSON has no infinity, so -1 stands for it.
      return JsonReport.object(
          "kind",
          "ratios",
          "name",
          ratios.name(),
          "labels",
          ratios.labels(),
          "rows",
          ratios.estimates().stream()
              .map(
                  each ->
                      Stream.of(each.value(), each.lower(), each.upper())
                          .map(number -> number.isInfinite() ? -1 : number)
                          .toList())
              .toList());
    } else if (layer instanceof Chart.Plan plan) {
      return new PlanJson(plan.map()).layer();
    }
    return layer instanceof Chart.Film film ? film(film, top) : cells((Chart.Cells) layer);
  }

  /**
   * A value is a byte, as a screen shows no more shades, 254 is an empty place, and 255 is none.
   */
  private static Object film(Chart.Film film, double top) {
    double most =
        top > 0
            ? top
            : Math.max(
                Double.MIN_NORMAL,
                film.frames().stream()
                    .flatMapToDouble(Arrays::stream)
                    .filter(Double::isFinite)
                    .max()
                    .orElse(0));
    List<String> frames = new ArrayList<>();
    for (double[] frame : film.frames()) {
      byte[] shades = new byte[frame.length];
      for (int i = 0; i < shades.length; i++) {
        shades[i] =
            (byte)
                (Double.isNaN(frame[i])
                    ? 255
                    : frame[i] == Double.NEGATIVE_INFINITY
                        ? 254
                        : Math.max(0, Math.min(253, Math.round(253 * frame[i] / most))));
      }
      frames.add(Base64.getEncoder().encodeToString(shades));
    }
    return JsonReport.object(
        "kind",
        "film",
        "left",
        film.left(),
        "bottom",
        film.bottom(),
        "block",
        film.block(),
        "columns",
        film.columns(),
        "most",
        most,
        "times",
        film.labels(),
        "frames",
        frames);
  }

  private static List<Double> boxed(double[] numbers) {
    return Arrays.stream(numbers).boxed().toList();
  }

  private static Object coloured(String kind, String name, int colour, double[]... columns) {
    return JsonReport.object("kind", kind, "name", name, "colour", colour, "rows", rows(columns));
  }

  private static List<List<Double>> rows(double[]... columns) {
    List<List<Double>> rows = new ArrayList<>();
    for (int index : Chart.outline(columns[columns.length - 1])) {
      List<Double> row = new ArrayList<>();
      for (double[] column : columns) {
        row.add(column[index]);
      }
      rows.add(row);
    }
    return rows;
  }

  /** A fine grid is thinned to about as many cells as a chart has room for. */
  private static Object cells(Chart.Cells cells) {
    int[] across = Chart.thinned(cells.x().size(), MOST_CELLS);
    int[] up = Chart.thinned(cells.y().size(), MOST_CELLS);
    List<List<Object>> rows = new ArrayList<>();
    for (int i = 0; i < across.length; i++) {
      for (int j = 0; j < up.length; j++) {
        rows.add(List.of(i, j, cells.values()[across[i] * cells.y().size() + up[j]]));
      }
    }
    return JsonReport.object(
        "kind",
        "cells",
        "x",
        IntStream.of(across).mapToObj(cells.x()::get).toList(),
        "y",
        IntStream.of(up).mapToObj(cells.y()::get).toList(),
        "rows",
        rows);
  }
}
