package org.kansen.engine.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.math.internal.Streams;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.expr.Walk;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * A small model's whole loop of events as one method, with its states in registers and no branch on
 * which event comes. That is three times as fast as an {@link EventProgram}. It only makes ordinary
 * events, and returns at anything else: the end, or a rate that is negative or not a number.
 */
public final class EventLoop {
  /** It computes every rate after every event, which pays only up to so many operations. */
  public static final int MOST_OPERATIONS = 120;

  /** It returns after so many events, so that it can be cancelled. */
  public static final int MOST_EVENTS = 1 << 14;

  private static final String STREAMS = Type.getInternalName(Streams.class);
  private static final int STATES = 3;
  private static final int RANDOM = 5;
  private static final int TIME = 6;
  private static final int STOP = 8;
  private static final int WAIT = 10;
  private static final int SHARE = 12;
  private static final int COUNT = 14;

  /**
   * What the loop does.
   *
   * @param rates the rate of each event
   * @param peaks by the state that holds its highest value, a quantity; the next holds the time
   * @param integrals by the state that holds its integral, a quantity
   * @param pause the state that holds the exponential deviate for the next event
   */
  public record Plan(
      List<Expr> rates,
      List<EventProgram.Event> events,
      Map<Integer, Expr> peaks,
      Map<Integer, Expr> integrals,
      int pause) {
    /** For each event, its rate and those before it. */
    private List<Expr> sums() {
      List<Expr> sums = new ArrayList<>(rates);
      for (int j = 1; j < sums.size(); j++) {
        sums.set(j, Algebra.add(sums.get(j - 1), rates.get(j)));
      }
      return sums;
    }

    private List<Expr> parts() {
      return Walk.postOrder(
          Stream.of(rates, sums(), peaks.values(), integrals.values())
              .flatMap(Collection::stream)
              .toList());
    }

    /** Whether it is small enough for a loop. */
    public boolean isSmall() {
      long operations =
          parts().stream()
              .filter(part -> part instanceof Expr.Apply && !Program.isFixed(part))
              .count();
      return !events.isEmpty()
          && operations + 2L * (events.size() + peaks.size() + integrals.size()) <= MOST_OPERATIONS;
    }
  }

  /** The generated method. */
  abstract static class Code {
    abstract double run(
        double when, double[] states, double[] slots, Streams random, double time, double stop);
  }

  private final Tape fixed;
  private final Code code;

  /** Compiles a loop. */
  public EventLoop(Plan plan) {
    List<Expr> parts = plan.parts();
    Map<Expr, Integer> slots = new LinkedHashMap<>();
    parts.stream().filter(Program::isFixed).forEach(part -> slots.put(part, slots.size()));
    fixed = new Tape(List.copyOf(slots.keySet()));
    KernelWriter writer =
        new KernelWriter(
            slots,
            Code.class,
            "(D[D[DL" + STREAMS + ";DD)D",
            COUNT + 1,
            ClassWriter.COMPUTE_FRAMES);
    new Writer(plan, writer).write(parts);
    code = Generated.instance(writer.finish(), Code.class);
  }

  /** The slots at some parameter values. */
  public double[] bind(double[] parameters) {
    return fixed.evaluate(parameters, parameters);
  }

  /**
   * Makes events from a time on, short of a stop, and returns the time of the last.
   *
   * @param when the time that the expressions see, as none of them drifts
   */
  public double run(
      double when, double[] states, double[] slots, Streams random, double time, double stop) {
    return code.run(when, states, slots, random, time, stop);
  }

  private static final class Writer {
    private final Plan plan;
    private final KernelWriter values;
    private final MethodVisitor code;
    private final List<Expr> sums;
    private final Label again = new Label();
    private final Label exit = new Label();

    Writer(Plan plan, KernelWriter values) {
      this.plan = plan;
      this.values = values;
      code = values.code();
      sums = plan.sums();
    }

    void write(List<Expr> parts) {
      Set<Integer> changed = new TreeSet<>();
      plan.events.forEach(event -> changed.addAll(event.changes().keySet()));
      changed.forEach(state -> values.localOf(Expr.Kind.STATE.at(state)));
      read(plan.pause);
      code.visitVarInsn(Opcodes.DSTORE, WAIT);
      code.visitLdcInsn(MOST_EVENTS);
      code.visitVarInsn(Opcodes.ISTORE, COUNT);

      code.visitLabel(again);
      for (Expr part : parts) {
        if (part instanceof Expr.Apply operation && !Program.isFixed(part)) {
          values.compute(operation);
        }
      }
      // A value that is first read within a branch would be unknown in the other.
      plan.peaks.values().forEach(values::localOf);
      plan.peaks.forEach(this::keepPeak);
      awaitEvent(sums.get(sums.size() - 1));
      int[] sides = IntStream.range(0, sums.size() - 1).map(this::side).toArray();
      changed.forEach(state -> shift(state, sides));
      code.visitJumpInsn(Opcodes.GOTO, again);

      code.visitLabel(exit);
      changed.forEach(state -> write(state, values.localOf(Expr.Kind.STATE.at(state))));
      write(plan.pause, WAIT);
      code.visitVarInsn(Opcodes.DLOAD, TIME);
      code.visitInsn(Opcodes.DRETURN);
    }

    private void keepPeak(int state, Expr quantity) {
      Label lower = new Label();
      values.load(quantity);
      read(state);
      jump(Opcodes.DCMPL, Opcodes.IFLE, lower);
      write(state, values.localOf(quantity));
      write(state + 1, TIME);
      code.visitLabel(lower);
    }

    /** Moves the time to the next event, and draws the share of the total that picks it. */
    private void awaitEvent(Expr total) {
      code.visitIincInsn(COUNT, -1);
      code.visitVarInsn(Opcodes.ILOAD, COUNT);
      code.visitJumpInsn(Opcodes.IFLT, exit);
      for (Expr rate : plan.rates) {
        values.load(rate);
        code.visitInsn(Opcodes.DCONST_0);
        jump(Opcodes.DCMPL, Opcodes.IFLT, exit);
      }
      values.load(total);
      code.visitLdcInsn(Double.POSITIVE_INFINITY);
      jump(Opcodes.DCMPG, Opcodes.IFGE, exit);
      code.visitVarInsn(Opcodes.DLOAD, TIME);
      code.visitVarInsn(Opcodes.DLOAD, WAIT);
      values.load(total);
      code.visitInsn(Opcodes.DDIV);
      code.visitInsn(Opcodes.DADD);
      code.visitInsn(Opcodes.DUP2);
      code.visitVarInsn(Opcodes.DSTORE, SHARE);
      code.visitVarInsn(Opcodes.DLOAD, STOP);
      jump(Opcodes.DCMPG, Opcodes.IFGE, exit);
      plan.integrals.forEach(this::integrate);
      code.visitVarInsn(Opcodes.DLOAD, SHARE);
      code.visitVarInsn(Opcodes.DSTORE, TIME);
      draw("exponential");
      code.visitVarInsn(Opcodes.DSTORE, WAIT);
      draw("nextDouble");
      values.load(total);
      code.visitInsn(Opcodes.DMUL);
      code.visitVarInsn(Opcodes.DSTORE, SHARE);
    }

    /** At this point the share's place holds the next event's time. */
    private void integrate(int state, Expr quantity) {
      values.element(STATES, state);
      read(state);
      code.visitVarInsn(Opcodes.DLOAD, SHARE);
      code.visitVarInsn(Opcodes.DLOAD, TIME);
      code.visitInsn(Opcodes.DSUB);
      values.load(quantity);
      code.visitInsn(Opcodes.DMUL);
      code.visitInsn(Opcodes.DADD);
      code.visitInsn(Opcodes.DASTORE);
    }

    /** Puts 1/2 in a new local if the event comes after the given one, and -1/2 if not. */
    private int side(int event) {
      code.visitLdcInsn(0.5);
      code.visitVarInsn(Opcodes.DLOAD, SHARE);
      values.load(sums.get(event));
      code.visitInsn(Opcodes.DSUB);
      code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", "copySign", "(DD)D", false);
      return values.keep();
    }

    /**
     * Summed by parts, a change is the mean of the first and last, plus each side times its step.
     */
    private void shift(int state, int[] sides) {
      double[] changes =
          plan.events.stream()
              .mapToDouble(event -> event.changes().getOrDefault(state, 0.0))
              .toArray();
      int local = values.localOf(Expr.Kind.STATE.at(state));
      code.visitVarInsn(Opcodes.DLOAD, local);
      code.visitLdcInsn((changes[0] + changes[sides.length]) / 2);
      code.visitInsn(Opcodes.DADD);
      for (int j = 0; j < sides.length; j++) {
        double step = changes[j + 1] - changes[j];
        for (int k = 0; k < Math.abs(step); k++) {
          code.visitVarInsn(Opcodes.DLOAD, sides[j]);
          code.visitInsn(step > 0 ? Opcodes.DADD : Opcodes.DSUB);
        }
      }
      code.visitVarInsn(Opcodes.DSTORE, local);
    }

    private void jump(int comparison, int condition, Label target) {
      code.visitInsn(comparison);
      code.visitJumpInsn(condition, target);
    }

    private void draw(String method) {
      code.visitVarInsn(Opcodes.ALOAD, RANDOM);
      code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, STREAMS, method, "()D", false);
    }

    private void read(int state) {
      values.element(STATES, state);
      code.visitInsn(Opcodes.DALOAD);
    }

    private void write(int state, int local) {
      values.element(STATES, state);
      code.visitVarInsn(Opcodes.DLOAD, local);
      code.visitInsn(Opcodes.DASTORE);
    }
  }
}
