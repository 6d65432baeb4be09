/** Expressions: their simplification, derivatives and evaluation. */
@NullMarked
package org.kansen.model.internal.expr;

import org.jspecify.annotations.NullMarked;
