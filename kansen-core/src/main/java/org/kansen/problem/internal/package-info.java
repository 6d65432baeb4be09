/** Wording shared by messages. Not part of the library's interface. */
@NullMarked
package org.kansen.problem.internal;

import org.jspecify.annotations.NullMarked;
