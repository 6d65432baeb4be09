/** Errors and warnings. Each has a code, a cause, a remedy and, where there is one, a place. */
@NullMarked
package org.kansen.problem;

import org.jspecify.annotations.NullMarked;
