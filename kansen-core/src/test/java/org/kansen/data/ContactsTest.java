package org.kansen.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kansen.Models.KANSEN;
import static org.kansen.Models.codes;
import static org.kansen.Models.model;
import static org.kansen.Models.problem;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Counts;
import org.kansen.data.internal.AgeBand;
import org.kansen.data.internal.Census;
import org.kansen.model.Model;
import org.kansen.problem.Code;
import org.kansen.problem.Problem;

class ContactsTest {
  private static final String TWO =
      """
      group age = young, old
      parameter N[age] = [200000, 800000]
      parameter C[age, age] from "c.csv" CLAUSES
      parameter q = 2 / (6.5 + sqrt(3.25))
      compartment S[a in age] = N[a], I[age], R[age]
      infect S[a] -> I[a] at q * S[a] * sum(b in age: C[a, b] * I[b] / N[b])
      flow I[a] -> R[a] at I[a]
      """;

  private static double[] attackRates(Model model) {
    return KANSEN.explain(model, List.of()).attackRates().stream()
        .skip(1)
        .mapToDouble(each -> each.rate().value())
        .toArray();
  }

  private static double[] values(Model model) {
    return model.settings().stream().mapToDouble(Model.Setting::value).toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ,young,old / young,8,2 / old,0.5,5 | ''
          age,old,young / old,5,0.5 / young,2,8 | ''
          ,young,old / young,8,0.5 / old,2,5 | transposed
          participant,contact,mean / young,young,8 / young,old,2 / old,young,0.5 / old,old,5 | ''
          """)
  void rowsMakeTheContactsAndGiveTheReferenceAttackRates(String file, String clauses) {
    Model model = model(TWO.replace("CLAUSES", clauses), "c.csv", file);
    assertThat(KANSEN.explain(model, List.of()).r0().value()).isCloseTo(2, within(1e-9));
    assertThat(attackRates(model)).containsExactly(new double[] {0.8475, 0.5135}, within(6e-5));
    assertThat(model.warnings()).isEmpty();
    assertThat(model.notes().get(0)).contains("first subscript in");
  }

  @Test
  void aMatrixThatIsReadOrUsedTheWrongWayRoundHasTheSameR0AndIsWarnedOf() {
    String right = ",young,old / young,8,2 / old,0.5,5";
    for (Model model :
        List.of(
            model(TWO.replace("CLAUSES", "transposed"), "c.csv", right),
            model(TWO.replace("CLAUSES", "").replace("C[a, b]", "C[b, a]"), "c.csv", right))) {
      assertThat(KANSEN.explain(model, List.of()).r0().value()).isCloseTo(2, within(1e-9));
      assertThat(Math.abs(attackRates(model)[1] - 0.5135)).isGreaterThan(0.05);
      assertThat(codes(model.warnings())).containsExactly(Code.CONTACT_MATRIX);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0-4,0,5",
    "70+,70,Infinity",
    "10代,10,20",
    "10歳未満,0,10",
    "70歳以上,70,Infinity",
    "５～９歳,5,10",
    "<1,0,1",
    "65 and over,65,Infinity",
    "90代以上,90,Infinity",
    "'[5,10)',5,10"
  })
  void bandsAreUnderstoodAsTheyAreUsuallyWritten(String label, double from, double to) {
    assertThat(AgeBand.of(label)).contains(new AgeBand(from, to));
  }

  private static final String FINE =
      ",0-4,5-9,10-19,20+ / 0-4,4,2,1,3 / 5-9,1,8,2,3 / 10-19,0,1,9,5 / 20+,1,1,1,7";
  private static final String PEOPLE =
      "年齢,人口 / 0～4歳,100 / 5～9歳,300 / 10代,400 / 20～59歳,800 / 60歳以上,400 / 総数,2000";
  private static final String COARSE =
      "group age = 10歳未満, 10歳以上; compartment X; parameter C[age, age] from \"c.csv\" population"
          + " \"n.csv\"";

  @Test
  void regroupingAddsThoseMetAndAveragesThoseWhoMeetByPopulation() {
    assertThat(values(model(COARSE, "c.csv", FINE, "n.csv", PEOPLE)))
        .containsExactly(
            new double[] {
              (100 * 6 + 300 * 9) / 400.0,
              (100 * 4 + 300 * 5) / 400.0,
              (400 * 1 + 1200 * 2) / 1600.0,
              (400 * 14 + 1200 * 8) / 1600.0
            },
            within(1e-12));
  }

  @Test
  void aReciprocalMatrixHasAsManyMeetingsEachWayAndKeepsTheirTotal() {
    double[] contacts = values(model(COARSE + " reciprocal", "c.csv", FINE, "n.csv", PEOPLE));
    assertThat(400 * contacts[1])
        .isCloseTo(1600 * contacts[2], within(1e-9))
        .isCloseTo((1900 + 2800) / 2.0, within(1e-9));
  }

  @Test
  void bandsThatMustBeCutAreWarnedOf() {
    Model model =
        model(COARSE.replace("10歳未満, 10歳以上", "0-59, 60+"), "c.csv", FINE, "n.csv", PEOPLE);
    assertThat(codes(model.warnings())).contains(Code.MISMATCHED_GROUPS);
  }

  @Test
  void labelsThatDifferBetweenFilesAreListedOnBothSides() {
    Problem problem =
        problem(
            () ->
                model(
                    "group town = Oslo, Bergen, Bodø; compartment X[town] from \"n.csv\"",
                    "n.csv",
                    "town,people / Oslo,7 / Bergn,3 / Bodø,1 / Molde,1"));
    assertThat(problem.code()).isEqualTo(Code.MISMATCHED_GROUPS);
    assertThat(problem.message()).contains("lacks 'Bergen'", "only it has 'Bergn' and 'Molde'");
    assertThat(problem.place().file()).isEqualTo("n.csv");
  }

  @ParameterizedTest
  @CsvSource({
    "population, 2",
    "population (thousands), 2e3",
    "人口(万人), 2e4",
    "population (10000), 2e4",
    "人口(百万人), 2e6",
    "population (millions), 2e6"
  })
  void aHeadingGivesAPopulationItsUnit(String heading, double people) {
    assertThat(
            Census.byAge(Counts.file("p.csv", "age," + heading + " / 0-19,2 / 20+,8"), Map.of())
                .sizes())
        .containsExactly(people, 4 * people);
  }
}
