/** The first phases of reading a model: text to tokens, and tokens to statements. */
@NullMarked
package org.kansen.model.internal.syntax;

import org.jspecify.annotations.NullMarked;
