/** The entry point of the library. */
@NullMarked
package org.kansen;

import org.jspecify.annotations.NullMarked;
