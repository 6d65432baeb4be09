/** How work is shared among threads. */
@NullMarked
package org.kansen.engine;

import org.jspecify.annotations.NullMarked;
