package org.kansen.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kansen.Models.KANSEN;
import static org.kansen.engine.NetworkModels.FEW;
import static org.kansen.engine.NetworkModels.LINKED;
import static org.kansen.engine.NetworkModels.runs;

import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kansen.Models;
import org.kansen.problem.Problem;

/** Networks whose links are read from a file. */
class EdgeListTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,2 / 2,3 / 3,4",
        "source,target / 0,1 / 1,2 / 2,3",
        "# a path / 1 2 / 2 3 / 3 4",
        "ann,bo / bo,cy / cy,di",
        "感染元,感染先 / 甲,乙 / 乙,丙 / 丙,丁",
        "Contacts /  / a,b / P1,P2 / P2,P3 / P3,P4",
        "weight,to,from / 1,20,10 / 1,30,20 / 2,40,30",
        ",from,to / 1,1,2 / 2,2.0,3 / 3,3,4"
      })
  void anEdgeListIsReadInAnyUsualForm(String links) {
    assertThat(KANSEN.connectivity(Models.model(FEW + LINKED, "e.csv", links), 1).degrees())
        .isEqualTo(Map.of(1, 0.5, 2, 0.5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "from,to / 1,2 / 2,9||no person 9|3",
        "A,B / ann,bo / bo,cy||link or the headings|1",
        "from,to / 1,2 / 2,||not known|3",
        "from,to / 1,2 / NA,3||not known|3",
        "from,to / a,b / c,d / d,e||more people|4",
        "from,to / a,b / b,z|population \"p.csv\"|not among|3"
      })
  void anUnknownEndIsShown(String links, String clause, String words, int line) {
    Problem problem =
        Models.problem(
            () ->
                KANSEN.run(
                    Models.model(
                        FEW + " " + Objects.toString(clause, "") + LINKED,
                        "e.csv",
                        links,
                        "p.csv",
                        "name / a / b / c / d"),
                    1,
                    1,
                    runs(1)));
    assertThat(problem.message()).contains(words);
    assertThat(problem.place().line()).isEqualTo(line);
  }

  @Test
  void namesThatDifferOnlyByCaseOrSpacesAreDoubted() {
    assertThat(
            KANSEN
                .connectivity(
                    Models.model(FEW + LINKED, "e.csv", "from,to / 山田 太郎,鈴木 / 佐藤,山田太郎"), 1)
                .warnings()
                .get(0)
                .message())
        .contains("two people");
  }
}
