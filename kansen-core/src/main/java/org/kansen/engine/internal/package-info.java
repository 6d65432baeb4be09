/** Turns expressions into bytecode. Not for use outside Kansen. */
@NullMarked
package org.kansen.engine.internal;

import org.jspecify.annotations.NullMarked;
