/** The deterministic engine. Not for use outside Kansen. */
@NullMarked
package org.kansen.engine.internal.ode;

import org.jspecify.annotations.NullMarked;
