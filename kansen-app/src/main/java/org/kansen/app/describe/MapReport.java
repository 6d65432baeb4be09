package org.kansen.app.describe;

import java.util.List;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Report;
import org.kansen.app.report.Value;
import org.kansen.estimate.map.CaseMap;
import org.kansen.estimate.map.MapOptions;
import org.kansen.math.Estimate;
import org.kansen.problem.internal.Words;

/** Describes cases by place. */
public final class MapReport {
  private MapReport() {}

  /** The report of {@code map}. */
  public static Report of(CaseMap map, String file, MapOptions options) {
    Draft draft =
        new Draft("Where the cases in " + Curves.fileName(file) + " are", options.level());
    boolean atRisk = !Double.isNaN(map.people());
    String unit = map.metres() ? " m" : "";
    draft.values.add(new Value("cases", "with a place", Estimate.of(map.cases())));
    if (map.cells().size() > 1) {
      addCells(draft, map, atRisk);
    } else {
      draft.answer.add(
          "The map has "
              + Words.count(map.cases(), "case")
              + (atRisk ? " among " + Words.number(map.people()) + " people." : "."));
    }
    boolean dots = Double.isNaN(map.square());
    draft.charts.add(
        new Chart(
                "plan",
                map.cells().isEmpty() ? "Cases" : "Cases and sources",
                (dots
                        ? "Each dot is a place with cases, and its area is their number."
                            + (atRisk ? " A hollow one has only well people." : "")
                        : "Cases are counted in squares of "
                            + Words.number(map.square())
                            + unit
                            + "."
                            + (map.hidden() > 0
                                ? " Those with fewer than "
                                    + Words.number(options.hideBelow())
                                    + " are blank, which hides "
                                    + Words.count(map.hidden(), "case")
                                    + "."
                                : ""))
                    + (map.cells().size() > 1
                        ? " Within a source's cell, no other source is nearer in a straight line."
                            + " Its number is its cases."
                        : ""),
                Chart.Axis.of(""),
                Chart.Axis.of(""),
                List.of(new Chart.Plan(map)))
            .placed(Chart.Placing.WIDE));
    if (!map.cells().isEmpty()) {
      draft.addMainIfProminent(
          new Sheet<>(map.cells())
              .text("source", CaseMap.Cell::source)
              .number("cases", CaseMap.Cell::cases)
              .estimate("share", CaseMap.Cell::share)
              .when(
                  atRisk,
                  sheet ->
                      sheet
                          .number("people", CaseMap.Cell::people)
                          .estimate("risk", CaseMap.Cell::risk))
              .ranked("cells", "Cases by their nearest source", map.cells().size() > 1));
      draft.context.add(
          (atRisk
                  ? ""
                  : "These are counts, not risks: a cell or a ring may hold many cases because many"
                      + " live there. --outcome or --population gives the people at risk. ")
              + (map.cells().size() > 1 && options.source().isEmpty()
                  ? "The source was picked by these same cases, which makes it look more striking"
                      + " than one named beforehand."
                  : "Nearness to a source is no proof that it was used."));
    }
    map.gradient().ifPresent(gradient -> addGradient(draft, gradient, atRisk, map.metres()));
    if (!map.cells().isEmpty() || !dots) {
      draft.files.put("map.geojson", map::geoJson);
    }
    draft.method.addAll(map.notes());
    draft.method.add(
        "Each case goes to the source that is nearest in a straight line, and the Voronoi cells are"
            + " drawn with JTS. Shares and risks have exact intervals (Clopper and Pearson 1934),"
            + " which take people to be independent.");
    return draft.finish("map", map.warnings());
  }

  private static void addCells(Draft draft, CaseMap map, boolean atRisk) {
    CaseMap.Cell top = map.cells().get(0);
    CaseMap.Cell next = map.cells().get(1);
    Value share =
        new Value("share", "of cases who are nearest to " + top.source(), top.share())
            .as(Value.Style.SHARE)
            .with("source", top.source());
    draft.values.add(share);
    if (atRisk) {
      Value risk =
          new Value("risk", "among those who are nearest to it", top.risk()).as(Value.Style.SHARE);
      draft.values.add(risk);
      draft.answer.add(
          "Of those nearest to "
              + Words.quote(top.source())
              + ", "
              + draft.phrase(risk)
              + " were ill"
              + (map.people() > top.people()
                  ? ", against "
                      + Words.percent((map.cases() - top.cases()) / (map.people() - top.people()))
                      + " of all others."
                  : "."));
    } else {
      draft.answer.add(
          Words.number(top.cases())
              + " of "
              + Words.count(map.cases(), "case")
              + " are nearest to "
              + Words.quote(top.source())
              + ", which is "
              + draft.phrase(share)
              + ". Next is "
              + Words.quote(next.source())
              + ", with "
              + Words.number(next.cases())
              + ".");
    }
  }

  private static void addGradient(
      Draft draft, CaseMap.Gradient gradient, boolean atRisk, boolean metres) {
    String unit = metres ? " m" : "";
    String from =
        gradient.source().equals("the nearest source")
            ? gradient.source()
            : Words.quote(gradient.source());
    List<CaseMap.Ring> rings = gradient.rings();
    if (atRisk) {
      Value odds =
          new Value(
                  "odds_ratio",
                  "for each "
                      + Words.number(gradient.step())
                      + unit
                      + " further from "
                      + gradient.source(),
                  gradient.oddsRatio())
              .widenedTo(gradient.widened())
              .with("distance", gradient.step());
      draft.values.add(odds);
      if (odds.estimate().isKnown()) {
        draft.answer.add(
            (odds.cautious().holds(1)
                    ? "Risk does not clearly change"
                    : odds.estimate().value() < 1 ? "Risk falls" : "Risk rises")
                + " with distance from "
                + from
                + ": each "
                + Words.number(gradient.step())
                + unit
                + " multiplies the odds by "
                + draft.phrase(odds)
                + ".");
      }
      draft.method.add(
          "The odds ratio is from a logistic regression on distance. Risk ratios compare each ring"
              + " with the farthest.");
    } else {
      double all = rings.stream().mapToDouble(CaseMap.Ring::cases).sum();
      double within = 0;
      for (CaseMap.Ring ring : rings) {
        within += ring.cases();
        if (2 * within >= all && Double.isFinite(ring.to())) {
          draft.answer.add(
              "Within "
                  + Words.number(ring.to())
                  + unit
                  + " of "
                  + from
                  + " lie "
                  + Words.percent(within / all)
                  + " of cases.");
          break;
        }
      }
      draft.method.add(
          "A ring's area is its part of the smallest convex shape about the cases, and its density"
              + " has a Poisson count's interval.");
    }
    addRings(draft, rings, from, atRisk, metres);
  }

  private static void addRings(
      Draft draft, List<CaseMap.Ring> rings, String from, boolean atRisk, boolean metres) {
    String unit = metres ? " m" : "";
    double perArea = metres ? 1e6 : 1;
    draft.addMain(
        new Sheet<>(rings)
            .number("from", CaseMap.Ring::from)
            .number("to", CaseMap.Ring::to)
            .number("cases", CaseMap.Ring::cases)
            .when(
                atRisk,
                sheet ->
                    sheet
                        .number("people", CaseMap.Ring::people)
                        .main("risk", CaseMap.Ring::risk)
                        .estimate("risk_ratio", CaseMap.Ring::riskRatio))
            .when(
                !atRisk,
                sheet ->
                    sheet
                        .number("area", ring -> ring.area() / perArea)
                        .main("density", ring -> ring.density().times(perArea)))
            .table(
                "distance",
                "By distance from "
                    + from
                    + (metres ? ", in metres" + (atRisk ? "" : "; areas are in km²") : ""),
                true));
    List<Estimate> heights =
        rings.stream()
            .map(ring -> atRisk ? ring.risk().times(100) : ring.density().times(perArea))
            .toList();
    if (heights.stream().anyMatch(Estimate::isKnown)) {
      draft.charts.add(
          new Chart(
              "distance",
              (atRisk ? "Risk" : "Density of cases") + " by distance from " + from,
              "Lines are exact intervals.",
              new Chart.Axis(
                  atRisk ? "Ill (%)" : metres ? "Cases per km²" : "Cases per unit of area",
                  Chart.Scale.FROM_ZERO),
              Chart.Axis.of(""),
              List.of(
                  new Chart.Ranges(
                      "cases",
                      0,
                      rings.stream()
                          .map(
                              ring ->
                                  Words.number(ring.from())
                                      + (Double.isFinite(ring.to())
                                          ? " to " + Words.number(ring.to()) + unit
                                          : unit + " or more"))
                          .toList(),
                      heights))));
    }
  }
}
