/** The program's entry point. */
@NullMarked
package org.kansen.app;

import org.jspecify.annotations.NullMarked;
