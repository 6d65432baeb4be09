/** The readers of files. Not for use outside Kansen. */
@NullMarked
package org.kansen.data.internal;

import org.jspecify.annotations.NullMarked;
