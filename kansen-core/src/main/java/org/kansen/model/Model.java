package org.kansen.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.kansen.problem.KansenException;
import org.kansen.problem.Problem;

/**
 * A checked model. It is immutable, and may be shared between threads. Only Kansen implements this
 * interface.
 */
public interface Model {
  /** Its title, or its file's name if it has none. */
  String title();

  /** The text that it was read from. */
  String text();

  /** Its unit of time and, at the present values, its start date. */
  Timeline timeline();

  /** Whether its time moves in steps. */
  boolean isDiscrete();

  /** Whether it has a {@code noise} term or a random {@code process}. */
  boolean hasNoise();

  /**
   * Whether it has a {@code space}. Its compartments are then those of each cell, and results are
   * totals over all.
   */
  boolean hasSpace();

  /** Whether it has a network. */
  boolean hasNetwork();

  /**
   * This model with its kernel replaced by diffusion: near(I) becomes I + D ∇²I, with D half the
   * kernel's variance.
   *
   * @throws KansenException if it has no space
   */
  Model byDiffusion();

  /** Its parameters and unknowns, with their present values, in the order of the file. */
  List<Setting> settings();

  /** The confidence level of its results' intervals, if it carries the uncertainty of a fit. */
  OptionalDouble level();

  /** Its groups, each with its labels. A member of an indexed name is called {@code S[child]}. */
  Map<String, List<String>> groups();

  /** Its scenarios, each with its description or else its changes. */
  Map<String, String> scenarios();

  /** The scenario that is in force, if any. */
  Optional<String> scenario();

  /**
   * This model under one of its scenarios, in place of any other. {@code baseline} is none.
   *
   * @throws KansenException if there is no such scenario
   */
  Model under(String scenario);

  /** How the files that it names were understood. */
  List<String> notes();

  /** What is doubtful in those files, or in its matrices. It bears on every result. */
  List<Problem> warnings();

  /** The data columns that it observes. */
  List<String> observedColumns();

  /** The description given with a parameter, unknown, compartment or output, or else "". */
  String description(String name);

  /**
   * This model with a parameter or an unknown set to a value. A fit holds an unknown that was set.
   * An indexed name sets all of its members.
   *
   * @throws KansenException if there is no such name
   */
  Model with(String name, double value);

  /**
   * This model with a parameter or an unknown defined by an expression, as if the file said so. A
   * date then stays that date if the start moves. The name itself stands for its value until now.
   *
   * @throws KansenException if there is no such name, or the text is no such expression
   */
  Model with(String name, String expression);

  /**
   * The value of an expression of numbers, parameters and dates, such as {@code 1 / 7} or {@code
   * 2020-03-01}.
   *
   * @param origin where the text came from, for messages
   * @throws KansenException if the text is no such expression
   */
  double evaluate(String expression, String origin);

  /**
   * A parameter or an unknown.
   *
   * @param name its name
   * @param value its value, which for an unknown is where a fit begins
   * @param estimated whether a fit estimates it
   * @param lower its lower bound, which may be infinite
   * @param upper its upper bound, which may be infinite
   * @param isDate whether the file gives it as a date
   * @param varies whether it changes with time, so that its value is that at t = 0
   */
  record Setting(
      String name,
      double value,
      boolean estimated,
      double lower,
      double upper,
      boolean isDate,
      boolean varies) {}
}
