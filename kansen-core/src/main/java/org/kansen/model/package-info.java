/** A checked, immutable model, read from the text of an {@code .epi} file. */
@NullMarked
package org.kansen.model;

import org.jspecify.annotations.NullMarked;
