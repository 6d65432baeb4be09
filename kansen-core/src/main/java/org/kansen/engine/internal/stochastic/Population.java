package org.kansen.engine.internal.stochastic;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.kansen.engine.ChanceOptions;
import org.kansen.engine.Engine;
import org.kansen.engine.internal.Workers;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.internal.Words;

/**
 * Many runs that stand at the same time. They are cut into batches by their number and size alone,
 * so that nothing depends on the threads. Memory is their present states, and no history.
 */
public final class Population {
  /** With more lanes than this, a small model's columns would leave the fastest cache. */
  private static final int MOST_LANES = 128;

  /** With fewer lanes than this, loops are too short to be vectorised. */
  private static final int FEWEST_LANES = 32;

  /** Between those limits there are so many batches, for threads to share. */
  public static final int BATCHES = 32;

  /** The numbers that a thread may have in use, whatever the model's size. */
  private static final int WORKING_SET = 1 << 18;

  /** Work as brief as this would be over before another thread had started. */
  private static final long BRIEF_NANOSECONDS = 500_000;

  private boolean brief;
  private final Course course;
  private final Workers workers;
  private final int lanes;
  private final List<Batch> batches;
  private final Queue<Course.Mover> idle = new ConcurrentLinkedQueue<>();

  /**
   * Makes room for the runs, which have yet to be begun.
   *
   * @param width the columns of each, which may be more than the ledger's
   * @param extra how many more numbers the caller will hold for each, to check that memory will do
   */
  public Population(Simulation simulation, Course course, int width, int extra, Workers workers) {
    this(simulation, course, simulation.options(), BATCHES, width, extra, workers);
  }

  /**
   * Makes room for other runs than the simulation's own, in at least so many batches if they can
   * fill them.
   */
  public Population(
      Simulation simulation,
      Course course,
      ChanceOptions options,
      int shares,
      int width,
      int extra,
      Workers workers) {
    this.course = course;
    this.workers = workers;
    int runs = options.runs();
    lanes = lanes(simulation, runs, shares, width);
    double bytes = 8.0 * runs * (width * (1 + 3.0 / lanes) + extra + 2);
    if (bytes > 0.85 * Runtime.getRuntime().maxMemory()) {
      throw new KansenException(
          Code.LIMIT_EXCEEDED,
          Words.number(runs)
              + " runs of this model need about "
              + Words.number(Math.ceil(bytes / 1e6))
              + " MB, which is more than Java may use",
          "ask for fewer, or allow more, as with KANSEN_OPTS=-Xmx8g");
    }
    batches =
        IntStream.range(0, (runs + lanes - 1) / lanes)
            .mapToObj(
                i -> Batch.of(options.seed(), i * lanes, Math.min(lanes, runs - i * lanes), width))
            .toList();
  }

  /** The lanes of a batch, for so many runs in at least so many batches if they can fill them. */
  public static int lanes(Simulation simulation, int runs, int shares, int width) {
    int size = width + 4 * simulation.ledger().transitions.size();
    // The exact engine moves one run at a time, so it gains nothing from a wide batch.
    int fewest = simulation.options().engine() == Engine.EXACT ? 1 : Math.min(runs, FEWEST_LANES);
    int wanted = Math.min(MOST_LANES, Math.max(fewest, (runs + shares - 1) / shares));
    return Math.max(1, Math.min(wanted, WORKING_SET / size));
  }

  /** The lanes of every batch but the last. */
  public int lanes() {
    return lanes;
  }

  /** The batches, in the order of their runs. */
  public List<Batch> batches() {
    return batches;
  }

  /** What to do with each batch. */
  public interface Work {
    /** Works on a batch, which it may move. */
    void on(Batch batch, Course.Mover mover);
  }

  /** Works on every batch. */
  public void forEach(String task, Work work) {
    forEach(task, () -> work);
  }

  /**
   * The same for work that has scratch space, and so serves one thread. A task with no name stays
   * on the caller's.
   */
  public void forEach(String task, Supplier<Work> supplier) {
    int jobs = task.isEmpty() ? 1 : Math.min(batches.size(), 32 * workers.threads());
    Workers team = brief ? workers.withThreads(1) : workers;
    long began = System.nanoTime();
    team.map(
        task,
        jobs,
        job -> {
          Course.Mover spare = idle.poll();
          Course.Mover mover = spare == null ? course.mover(lanes) : spare;
          Work work = supplier.get();
          int last = (int) ((job + 1L) * batches.size() / jobs);
          for (int i = (int) ((long) job * batches.size() / jobs); i < last; i++) {
            work.on(batches.get(i), mover);
          }
          idle.add(mover);
          return job;
        });
    brief = System.nanoTime() - began < BRIEF_NANOSECONDS;
  }
}
