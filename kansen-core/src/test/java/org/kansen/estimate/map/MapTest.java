package org.kansen.estimate.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Tables.assertNear;
import static org.kansen.Tables.assertWarns;
import static org.kansen.Tables.csv;
import static org.kansen.Tables.example;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.Kansen;
import org.kansen.data.DataFile;
import org.kansen.data.DataOptions;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

class MapTest {
  private static final Kansen KANSEN = Kansen.create();

  private static CaseMap map(DataFile cases, String sources, UnaryOperator<MapOptions> more) {
    return KANSEN.map(
        cases, DataOptions.DEFAULT, more.apply(MapOptions.DEFAULT.withSources(csv(sources))));
  }

  private static CaseMap snow(MapOptions options) {
    return KANSEN.map(
        example("snow-cholera/deaths.csv"),
        DataOptions.DEFAULT,
        options.withSources(example("snow-cholera/pumps.csv")));
  }

  private static Coordinate[] ring(List<CaseMap.Point> points) {
    return points.stream()
        .map(point -> new Coordinate(point.x(), point.y()))
        .toArray(Coordinate[]::new);
  }

  private static boolean holds(CaseMap.Cell cell, CaseMap.Point at) {
    return cell.border().stream()
                .filter(
                    points -> PointLocation.isInRing(new Coordinate(at.x(), at.y()), ring(points)))
                .count()
            % 2
        == 1;
  }

  @Test
  void theBroadStreetPumpHasMostDeathsAndItsDrawnCellHoldsThem() {
    CaseMap map = snow(MapOptions.DEFAULT);
    assertThat(map.cells().stream().map(cell -> cell.source() + " " + cell.cases()))
        .hasSize(13)
        .startsWith("Broad St 359.0", "So Soho 64.0")
        .endsWith("Oxford Market 0.0");
    for (CaseMap.Cell cell : map.cells()) {
      assertThat(
              map.spots().stream()
                  .filter(spot -> holds(cell, spot.at()))
                  .mapToDouble(CaseMap.Spot::cases)
                  .sum())
          .isEqualTo(cell.cases());
    }
    assertThat(map.gradient().orElseThrow().rings().get(1).area())
        .isCloseTo(Math.PI * 0.75, within(1e-3));
    assertWarns(map.warnings(), Code.SHOWS_HOMES, "--aggregate 1");
    assertThat(map.geoJson()).doesNotContain("13.588");
  }

  @Test
  void squaresHideHomesAndLoseNoCase() {
    CaseMap map = snow(MapOptions.DEFAULT.withAggregate(0.5));
    assertThat(map.warnings()).isEmpty();
    assertThat(map.spots()).allMatch(spot -> spot.cases() >= 3 && spot.at().x() % 0.5 == 0.25);
    assertThat(map.spots().stream().mapToDouble(CaseMap.Spot::cases).sum() + map.hidden())
        .isEqualTo(578);
  }

  /** Far from 0, as in a national grid; on a lattice, four sources share each corner of a cell. */
  @ParameterizedTest
  @CsvSource({"1,false", "2,false", "3,true", "4,true"})
  void countsAreThoseOfASlowSearchAndCellsFillTheFrame(long seed, boolean lattice) {
    Random random = new Random(seed);
    GeometryFactory factory = new GeometryFactory();
    Supplier<Coordinate> any =
        () -> new Coordinate(5e5 + 1000 * random.nextDouble(), 4e6 + 1000 * random.nextDouble());
    List<Geometry> sources =
        IntStream.range(0, 25)
            .<Geometry>mapToObj(
                k ->
                    !lattice && k % 8 == 0
                        ? factory.createLineString(
                            new Coordinate[] {any.get(), any.get(), any.get()})
                        : factory.createPoint(
                            lattice
                                ? new Coordinate(5e5 + 200 * (k % 5), 4e6 + 200 * (k / 5))
                                : any.get()))
            .toList();
    List<Coordinate> cases = Stream.generate(any).limit(2000).toList();
    CaseMap map =
        map(
            csv("x,y", 2000, i -> cases.get(i).x + "," + cases.get(i).y),
            "name,x,y\n"
                + IntStream.range(0, 25)
                    .boxed()
                    .flatMap(
                        k ->
                            Stream.of(sources.get(k).getCoordinates())
                                .map(at -> "s" + k + "," + at.x + "," + at.y))
                    .collect(Collectors.joining("\n")),
            options -> options);
    Map<String, Long> slow =
        cases.stream()
            .collect(
                Collectors.groupingBy(
                    at ->
                        "s"
                            + IntStream.range(0, 25)
                                .boxed()
                                .min(
                                    Comparator.comparingDouble(
                                        k -> sources.get(k).distance(factory.createPoint(at))))
                                .orElseThrow(),
                    Collectors.counting()));
    long drawn = 0;
    for (CaseMap.Cell cell : map.cells()) {
      assertThat(cell.cases()).isEqualTo((double) slow.getOrDefault(cell.source(), 0L));
      long within = map.spots().stream().filter(spot -> holds(cell, spot.at())).count();
      assertThat((double) within).isCloseTo(cell.cases(), within(lattice ? 0 : 3.0));
      drawn += within;
    }
    assertThat(drawn).isEqualTo(2000);
  }

  @Test
  void coincidentPointsHaveAnAnswerAndAReason() {
    CaseMap map =
        map(
            csv("x,y | 0,0 | 0,0 | 0,0 | 1,5 | 2,1"),
            "name,x,y | well,0,0 | tap,0,0 | pump,2,0",
            options -> options);
    assertThat(map.cells().stream().map(cell -> cell.source() + " " + cell.cases()))
        .containsExactly("well / tap 3.5", "pump 1.5");
    assertThat(map.spots().get(0).cases()).isEqualTo(3);
    assertWarns(map.warnings(), Code.DOUBTFUL_DATA, "at the same place");
    assertWarns(map.warnings(), Code.DOUBTFUL_DATA, "shared equally");
    CaseMap one = map(csv("x,y | 3,3 | 3,3"), "name,x,y | well,3,3", options -> options);
    assertThat(one.cells().get(0).cases()).isEqualTo(2);
    assertThat(Area.ofRing(ring(one.cells().get(0).border().get(0)))).isPositive();
    assertThat(one.gradient().orElseThrow().rings().get(0).density().isKnown()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {139.7, 179.995})
  void longitudeShrinksWithLatitudeEvenAcrossTheDateLine(double longitude) {
    // At 60 degrees, 0.01 of longitude is 556 m, and 0.007 of latitude is 778 m.
    double east = longitude + 0.01 > 180 ? longitude + 0.01 - 360 : longitude + 0.01;
    CaseMap map =
        map(
            csv("緯度,経度 | 60," + longitude),
            "name,lon,lat | north," + longitude + ",60.007 | east," + east + ",60",
            options -> options.withRings(List.of(555.0, 557.0)));
    assertThat(map.cells().get(0).source()).isEqualTo("east");
    assertThat(map.gradient().orElseThrow().rings())
        .extracting(CaseMap.Ring::cases)
        .containsExactly(0.0, 1.0, 0.0);
    assertThat(map.geoJson()).contains("[" + longitude + ",60.007]");
  }

  @Test
  void riskByDistanceFromACreekComesFromGeoJson() {
    int[] counts = {30, 20, 10, 40};
    String cases =
        IntStream.range(0, 4)
            .mapToObj(
                i ->
                    "{'type':'Feature','geometry':{'type':'Point','coordinates':["
                        + i / 1000.0
                        + ","
                        + (i < 2 ? 0.001 : 0.005)
                        + "]},'properties':{'ill':"
                        + (i % 2 == 0)
                        + ",'n':"
                        + counts[i]
                        + "}}")
            .collect(Collectors.joining(",", "{'type':'FeatureCollection','features':[", "]}"));
    CaseMap map =
        map(
            csv(cases.replace('\'', '"')),
            "{'type':'Feature','properties':{'name':'creek'},'geometry':{'type':'LineString','coordinates':[[-0.1,0],[0.1,0]]}}"
                .replace('\'', '"'),
            options -> options.withOutcome("ill").withRings(List.of(300.0)));
    CaseMap.Gradient gradient = map.gradient().orElseThrow();
    assertThat(gradient.rings()).extracting(ring -> ring.risk().value()).containsExactly(0.6, 0.2);
    assertThat(gradient.rings().get(0).riskRatio().value()).isCloseTo(3, within(1e-12));
    // The two distances are 0.004 degrees apart, and the odds ratio between them is 1/6.
    double steps = gradient.step() / 444.78;
    double margin = 1.959964 * Math.sqrt(1 / 30.0 + 1 / 20.0 + 1 / 10.0 + 1 / 40.0);
    assertNear(
        gradient.oddsRatio(),
        Math.pow(6, -steps),
        Math.exp(-steps * (Math.log(6) + margin)),
        Math.exp(-steps * (Math.log(6) - margin)),
        1e-4);
  }

  @Test
  void countsThatHappenToRunAreNoCaseNumbers() {
    String rows = " | 1,1,1 | 5,5,2 | 9,1,3";
    assertThat(map(csv("x,y,frequency" + rows), "name,x,y | well,0,0", options -> options).cases())
        .isEqualTo(6);
    assertThat(map(csv("x,y,患者" + rows), "name,x,y | well,0,0", options -> options).cases())
        .isEqualTo(3);
  }

  @Test
  void aColumnOfCountsIsUsedOrDoubted() {
    String rows = " | A,1,1,10 | B,5,5,2 | C,9,1,0";
    assertThat(map(csv("地区,x,y,患者" + rows), "name,x,y | well,0,0", options -> options).cases())
        .isEqualTo(12);
    assertWarns(
        map(
                csv("地区,x,y,cholera" + rows.replace(",0", ",7")),
                "name,x,y | well,0,0",
                options -> options)
            .warnings(),
        Code.DOUBTFUL_DATA,
        "--count 'cholera'");
  }

  @Test
  void villagesThatDifferWidenTheTrendSoThatItHoldsNoEffect() {
    int plain = 0;
    int widened = 0;
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      CaseMap.Gradient gradient =
          map(
                  csv(
                      "x,y,cases,people",
                      40,
                      i -> i + "," + i % 3 + "," + (10 + random.nextInt(40)) + ",100"),
                  "name,x,y | creek,-1,0",
                  options -> options.withPopulation("people"))
              .gradient()
              .orElseThrow();
      plain += gradient.oddsRatio().holds(1) ? 1 : 0;
      widened += gradient.widened().orElseThrow().holds(1) ? 1 : 0;
    }
    assertThat(plain).isLessThan(70);
    assertThat(widened).isGreaterThanOrEqualTo(89);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "lon,lat | 35.6,139.7; wrong way round",
        "lon,lat | 139.7,35.6 | 139.8,35.6 | 139.7,35.7 | 0,0; test.csv:5",
        "x,y | 139.7,35.6; --coordinates degrees",
        "east,north | 1,2; --x",
        "{\"type\":\"FeatureCollection\",\"features\":[{; cut short"
      })
  void aMistakeIsNamed(String cases, String words) {
    assertThatThrownBy(() -> map(csv(cases), "name,lon,lat | well,139.7,35.6", options -> options))
        .isInstanceOf(KansenException.class)
        .hasMessageContaining(words);
  }
}
