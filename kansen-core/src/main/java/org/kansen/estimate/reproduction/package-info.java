/** Reproduction numbers from case counts and a generation time. */
@NullMarked
package org.kansen.estimate.reproduction;

import org.jspecify.annotations.NullMarked;
