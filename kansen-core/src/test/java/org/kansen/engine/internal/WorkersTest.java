package org.kansen.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
  private static final Workers FOUR = Workers.ALONE.withThreads(4);

  @Test
  void resultsComeBackInOrderAndProgressReachesTheEnd() {
    AtomicInteger most = new AtomicInteger();
    Workers workers =
        FOUR.withProgress((task, done, total) -> most.accumulateAndGet(done, Math::max));
    assertThat(workers.map("squares", 200, i -> i * i))
        .isEqualTo(IntStream.range(0, 200).mapToObj(i -> i * i).toList());
    assertThat(most).hasValue(200);
  }

  @Test
  void theFailureWithTheLowestIndexIsReported() {
    assertThatThrownBy(
            () ->
                FOUR.map(
                    "failing",
                    100,
                    i -> {
                      if (i >= 7) {
                        throw new IllegalStateException("job " + i);
                      }
                      return i;
                    }))
        .hasMessage("job 7");
  }

  @Test
  void anInterruptCancelsTheBatch() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> FOUR.map("cancelled", 100, i -> i))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }
}
