package org.kansen.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kansen.app.command.Cli;

/** The manual's commands are run, its Java is compiled and run, and its links lead somewhere. */
@Execution(ExecutionMode.CONCURRENT)
class ManualTest {
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");

  @TempDir Path folder;

  static Stream<String> pages() {
    return Manual.pages();
  }

  /** Long work is cut short. ExampleIT and SamplingTest do such work whole. */
  private static String shortened(String line) {
    if (line.startsWith("./kansen forecast examples/ebola-control/")) {
      return line + " --method mle --starts 1";
    } else if (line.startsWith("./kansen fit examples/two-clusters/")) {
      return line + " --starts 1";
    } else if (line.matches("\\./kansen run examples/(networks|two-clusters)/.*")) {
      return line.replaceFirst(" --runs \\d+", "") + " --runs 3";
    }
    return line.contains("--method pmcmc") ? line + " --iterations 50 --warmup 50" : line;
  }

  /** The command runs in this process, so what it names is given its place in the test's folder. */
  private List<String> placed(List<String> words) {
    List<String> all = new ArrayList<>(words);
    if (words.get(0).equals("example")) {
      all.addAll(List.of("--out", words.get(1)));
    }
    return IntStream.range(0, all.size())
        .mapToObj(
            i ->
                all.get(i).startsWith("examples/")
                    ? "../" + all.get(i)
                    : i > 0
                            && (all.get(i - 1).matches("--out|--using")
                                || all.get(i).matches(".*\\.(epi|csv|xlsx)"))
                        ? folder.resolve(all.get(i)).toString()
                        : all.get(i))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void itsCommandsRunAndItsLinksHold(String page) throws IOException {
    List<String> lines =
        Manual.blocks(page, "sh").stream()
            .flatMap(block -> block.replace("\\\n", " ").lines())
            .filter(line -> line.startsWith("./kansen "))
            // ServerTest and ClusterIT run these.
            .filter(line -> !line.startsWith("./kansen serve") && !line.contains("--cluster"))
            .map(ManualTest::shortened)
            .toList();
    for (String line : lines) {
      List<String> words =
          WORD.matcher(line.replaceFirst(" +#.*", ""))
              .results()
              .skip(1)
              .map(word -> word.group(word.group(1) == null ? 2 : 1))
              .toList();
      // A model that a page names, and that is not there yet, is the page's first block.
      for (String model :
          words.stream()
              .filter(word -> word.matches("[a-z]+\\.epi") && !Files.exists(folder.resolve(word)))
              .toList()) {
        Files.writeString(folder.resolve(model), Manual.blocks(page, "").get(0));
      }
      StringWriter err = new StringWriter();
      assertThat(
              new Cli(
                      InputStream.nullInputStream(),
                      new PrintWriter(new StringWriter()),
                      new PrintWriter(err),
                      false)
                  .execute(placed(words)))
          .as(line + "\n" + err)
          .isZero();
    }
    Pattern.compile("\\]\\(([^)#]*)(?:#([^)]*))?\\)")
        .matcher(Manual.text(page))
        .results()
        .forEach(
            link -> {
              Path target =
                  link.group(1).isEmpty()
                      ? Path.of(page)
                      : Path.of(page).resolveSibling(link.group(1));
              assertThat(Path.of("..").resolve(target)).exists();
              if (link.group(2) != null) {
                assertThat(
                        Manual.text(target.toString())
                            .lines()
                            .filter(line -> line.startsWith("#"))
                            .map(
                                line ->
                                    line.replaceAll("[^\\w -]", "")
                                        .strip()
                                        .toLowerCase(Locale.ROOT)
                                        .replace(' ', '-')))
                    .as(link.group())
                    .contains(link.group(2));
              }
            });
  }

  @Test
  void theLibrarysPageCompilesAndPrintsWhatItSays() throws Exception {
    List<String> blocks = Manual.blocks("docs/library.md", "java");
    Files.writeString(
        folder.resolve("Page.java"),
        blocks.get(0)
            + "public class Page { public static double[] run() {\n"
            + String.join("", blocks.subList(1, blocks.size()))
                .replace("\"examples/", "\"../examples/")
            + "return new double[] {r0.value(), latest.r().value()}; } }");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    folder.resolve("Page.java").toString()))
        .isZero();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      double[] found = (double[]) loader.loadClass("Page").getMethod("run").invoke(null);
      assertThat(Manual.text("docs/library.md"))
          .contains(
              String.format(Locale.ROOT, "// %.2f", found[0]),
              String.format(Locale.ROOT, "// %.2f", found[1]));
    }
  }
}
