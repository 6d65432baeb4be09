package org.kansen.spark.internal;

import java.io.Serializable;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.kansen.engine.internal.Recipe;

/** A recipe as it is broadcast. An executor keeps one copy, so it compiles the model once. */
final class Parcel<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final byte[] recipe;
  private transient @Nullable IntFunction<T> job;

  Parcel(Recipe<T> recipe) {
    this.recipe = Wire.write(recipe);
  }

  synchronized IntFunction<T> job() {
    if (job == null) {
      job = Wire.<Recipe<T>>read(recipe).prepare();
    }
    return job;
  }
}
