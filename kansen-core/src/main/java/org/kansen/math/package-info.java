/** Estimates with their intervals. */
@NullMarked
package org.kansen.math;

import org.jspecify.annotations.NullMarked;
