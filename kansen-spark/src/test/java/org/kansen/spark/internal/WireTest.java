package org.kansen.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kansen.Kansen;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;

class WireTest {
  static List<Path> models() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("../examples"))) {
      return files.filter(file -> file.toString().endsWith(".epi")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void everyExamplesModelArrivesWhole(Path file) {
    CheckedModel sent = CheckedModel.of(Kansen.create().model(file));
    CheckedModel received = Wire.read(Wire.write(sent));
    assertThat(received.transitions()).isEqualTo(sent.transitions());
    assertThat(received.observations()).isEqualTo(sent.observations());
    assertThat(received.settings()).isEqualTo(sent.settings());
    assertThat(received.groups()).isEqualTo(sent.groups());
    assertThat(received.text()).isEqualTo(sent.text());
  }

  @Test
  void aSumTooDeepForRecursionIsStillOneSharedObject() {
    Expr sum = Algebra.sum(IntStream.range(0, 50_000).mapToObj(Expr.Kind.STATE::at).toList());
    List<Expr> received = Wire.read(Wire.write(List.of(Algebra.negate(sum), sum)));
    assertThat(received.get(0) == Algebra.negate(sum) && received.get(1) == sum).isTrue();
  }

  @Test
  void aMapKeepsTheOrderThatItsHistoryGaveIt() {
    Map<Integer, Integer> roomy = new HashMap<>(1024);
    IntStream.of(700, 33, 16, 1).forEach(key -> roomy.put(key, key));
    assertThat(Wire.<Map<Integer, Integer>>read(Wire.write(roomy)).keySet())
        .containsExactly(1, 16, 33, 700);
  }
}
