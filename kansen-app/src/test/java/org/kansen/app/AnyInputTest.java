package org.kansen.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Sound models, tables and options are spoilt at random. Every command on them must end in a result
 * or in a coded error. {@code -Dkansen.tries=N} makes a longer search, with wilder numbers.
 */
class AnyInputTest {
  private static final Optional<Integer> TRIES =
      Optional.ofNullable(Integer.getInteger("kansen.tries"));
  private static final Pattern FILE = Pattern.compile("\\w+\\.(epi|csv)");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "explain @plain.epi --threshold gamma",
        "run @plain.epi --until 30",
        "run @plain.epi --until 20 --engine binomial --runs 5 --dt 0.25",
        "run @plain.epi --until 20 --engine sde --runs 5 --dt 0.25",
        "scenarios @plain.epi --until 20",
        "likelihood @plain.epi @counts.csv",
        "read @counts.csv --count cases",
        "rt @counts.csv --count cases --generation gamma(mean=3,sd=1)",
        "r0 @counts.csv --count cases --generation gamma(mean=3,sd=1)",
        "severity @counts.csv --delay gamma(mean=5,sd=2)",
        "detection @counts.csv --ifr 0.01 --population 1e6",
        "sero @ages.csv --sensitivity 45/50",
        "sero @people.csv --cutoff 40",
        "curve @people.csv --by sex --every week --delay-from onset --delay-to report",
        "curve @counts.csv --count cases --log",
        "risk @people.csv --outcome ill --strata sex --adjust age",
        "map @people.csv --sources @wells.csv --outcome ill",
        "map @people.csv --sources @wells.csv",
        "severity @people.csv",
        "offspring @people.csv --line-list"
      })
  void aQuickCommandEndsInAResultOrACodedError(String command) {
    check(command, TRIES.orElse(40), Slips.ANY_NUMBERS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run @plain.epi --until {20} --engine exact --runs 3",
        "sweep @plain.epi --vary gamma={0.2}:{0.6}:0.2 --until 20",
        "sweep @plain.epi --vary beta={0.5},1 --until 10 --runs 3",
        "likelihood @plain.epi @counts.csv --engine binomial --particles 30 --dt {0.5}",
        "likelihood @plain.epi @counts.csv --engine exact --particles 10",
        "fit @plain.epi @counts.csv --starts 1",
        "fit @plain.epi @counts.csv --method mcmc --chains 1 --warmup 20 --iterations 20",
        "forecast @plain.epi @counts.csv --method mle --starts 1 --horizon {3}",
        "explain @groups.epi --threshold gamma",
        "run @groups.epi --until 20",
        "run @groups.epi --until 10 --engine exact --runs 2",
        "likelihood @groups.epi @reports.csv",
        "explain @steps.epi --threshold gamma",
        "run @steps.epi --until {20}",
        "run @steps.epi --until 20 --runs 5",
        "likelihood @steps.epi @counts.csv --particles 30",
        "explain @space.epi",
        "run @space.epi --until 10",
        "run @space.epi --until 10 --approximate diffusion",
        "run @space.epi --until 10 --engine binomial --runs 2",
        "likelihood @space.epi @places.csv --catchments",
        "explain @network.epi",
        "run @network.epi --until {20} --runs 2",
        "run @network.epi --until 20 --runs 2 --vaccinate {0.2} --efficacy {0.9} --ring-delay {1}",
        "sentinel @reports.csv --contacts @contacts.csv --population @population.csv"
            + " --infectious-period {3}",
        "arrival @plain.epi --travel {1e-3} --until {40} --stopped {0.5}",
        "arrival --r0 {2.5} --infectious-period {5} --initial {1} --travel {1e-4}"
            + " --transmission-cut {0.3}",
        "arrival --observed @flights.csv --source-population {1e6} --start 2020-03-01 --to"
            + " 2020-04-01",
        "trace --r0 {2} --tracing {0.5} --response-day {4} --days {12} --dispersion {0.5}",
        "trace --history @stages.csv --r0 2 --tracing 0.3 --days 10",
        "vaccine --r0 {4} --efficacy {0.7} --coverage {0.5} --immune {0.1}",
        "vaccine --r0 {3} --vaccinated {8}/{900} --control {60}/{900} --leaky"
      })
  void aCostlierCommandDoesToo(String command) {
    check(command, TRIES.orElse(7), TRIES.isPresent() ? Slips.ANY_NUMBERS : Slips.MILD_NUMBERS);
  }

  private void check(String command, int tries, List<String> numbers) {
    Shell shell = new Shell(folder);
    int results = 0;
    for (int seed = 0; seed < tries; seed++) {
      Slips slips = new Slips(new Random(seed * 7919L + command.hashCode()), 2, numbers);
      String line = slips.command(command);
      String inputs = line + write(line, shell, slips);
      Shell.Result result = shell.run(line + " --threads 1");
      assertThat(result.err()).as("seed %d: %s", seed, inputs).doesNotContain("internal-error");
      assertThat(result.status() == 0 ? result.out() : result.err())
          .as("seed %d: %s", seed, inputs)
          .containsPattern(result.status() == 0 ? "\\S" : "^error\\[[a-z0-9-]+\\]");
      results += result.status() == 0 ? 1 : 0;
    }
    assertThat(results).as("inputs that gave a result").isGreaterThan(tries / 8);
  }

  /**
   * Writes the files that a command names, and those that they name. Returns all that they hold.
   */
  static String write(String command, Shell shell, Slips slips) {
    StringBuilder texts = new StringBuilder();
    List<String> names = new ArrayList<>(filesIn(command));
    for (int k = 0; k < names.size(); k++) {
      String text = AnyFile.named(names.get(k), k == 0 ? slips : slips.seldom());
      shell.write(names.get(k), text);
      names.addAll(filesIn(text).stream().filter(name -> !names.contains(name)).toList());
      texts.append("\n").append(names.get(k)).append(":\n").append(text);
    }
    return texts.toString();
  }

  private static List<String> filesIn(String text) {
    return FILE.matcher(text).results().map(MatchResult::group).distinct().toList();
  }
}
