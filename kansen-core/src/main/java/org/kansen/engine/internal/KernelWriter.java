package org.kansen.engine.internal;

import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.kansen.model.internal.expr.Algebra;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Op;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes one {@link Kernel} as bytecode: straight-line code with a local variable for each value.
 * Its class is hidden, so it is unloaded with the model that it serves.
 */
final class KernelWriter {
  private static final String KERNEL = Type.getInternalName(Kernel.class);
  private static final String MATH = "java/lang/Math";
  private static final String OP = Type.getInternalName(Op.class);
  private static final int TIME = 1;
  private static final int STATES = 3;
  private static final int SLOTS = 4;
  private static final int RESULTS = 5;

  private final ClassWriter writer = new ClassWriter(0);
  private final MethodVisitor code;
  private final Map<Expr, Integer> slots;
  private final Map<Expr, Integer> locals = new HashMap<>();
  private int nextLocal = RESULTS + 1;

  /** Takes the slot of every value that is fixed, or that more than one kernel needs. */
  KernelWriter(Map<Expr, Integer> slots) {
    this.slots = slots;
    writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, KERNEL + "$Generated", null, KERNEL, null);
    MethodVisitor constructor = writer.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, KERNEL, "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(1, 1);
    code = writer.visitMethod(0, "run", "(D[D[D[D)V", null, null);
    locals.put(Algebra.TIME, TIME);
  }

  /** Computes an operation whose operands have been computed. */
  void compute(Expr.Apply operation) {
    for (Expr operand : operation.args()) {
      load(operand);
    }
    switch (operation.op()) {
      case ADD -> code.visitInsn(Opcodes.DADD);
      case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
      case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
      case DIVIDE -> code.visitInsn(Opcodes.DDIV);
      case NEGATE -> code.visitInsn(Opcodes.DNEG);
      case POWER -> call(MATH, "pow", operation);
      case AT_MOST -> call(OP, "atMost", operation);
      case IF -> call(OP, "choose", operation);
      case LOGISTIC, LESS, EQUAL -> call(OP, nameOf(operation), operation);
      default -> call(MATH, nameOf(operation), operation);
    }
    keep(operation);
    Integer slot = slots.get(operation);
    if (slot != null) {
      store(SLOTS, slot, operation);
    }
  }

  /** Makes a computed value one of the results. */
  void emit(int result, Expr value) {
    store(RESULTS, result, value);
  }

  private static String nameOf(Expr.Apply operation) {
    return operation.op().name().toLowerCase(Locale.ROOT);
  }

  private void call(String owner, String method, Expr.Apply operation) {
    String signature = "(" + "D".repeat(operation.args().size()) + ")D";
    code.visitMethodInsn(Opcodes.INVOKESTATIC, owner, method, signature, false);
  }

  private void store(int array, int index, Expr value) {
    element(array, index);
    load(value);
    code.visitInsn(Opcodes.DASTORE);
  }

  private void load(Expr value) {
    Integer local = locals.get(value);
    if (local != null) {
      code.visitVarInsn(Opcodes.DLOAD, local);
    } else if (value instanceof Expr.Constant constant) {
      code.visitLdcInsn(constant.value());
    } else {
      if (value instanceof Expr.Variable state && state.kind() == Expr.Kind.STATE) {
        element(STATES, state.index());
      } else {
        element(SLOTS, Objects.requireNonNull(slots.get(value)));
      }
      // The JIT cannot know that the arrays differ, and would read again after every store.
      code.visitInsn(Opcodes.DALOAD);
      code.visitInsn(Opcodes.DUP2);
      keep(value);
    }
  }

  private void element(int array, int index) {
    code.visitVarInsn(Opcodes.ALOAD, array);
    if (index <= Short.MAX_VALUE) {
      code.visitIntInsn(Opcodes.SIPUSH, index);
    } else {
      code.visitLdcInsn(index);
    }
  }

  private void keep(Expr value) {
    code.visitVarInsn(Opcodes.DSTORE, nextLocal);
    locals.put(value, nextLocal);
    nextLocal += 2;
  }

  /** The finished class. */
  byte[] bytes() {
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(8, nextLocal);
    return writer.toByteArray();
  }

  static Kernel instantiate(byte[] bytes) {
    try {
      Class<?> generated = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
      return generated.asSubclass(Kernel.class).getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("generated code could not be loaded", e);
    }
  }
}
