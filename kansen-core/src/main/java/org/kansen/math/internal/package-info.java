/** Linear algebra, roots, optimisers and distributions. Not for use outside Kansen. */
@NullMarked
package org.kansen.math.internal;

import org.jspecify.annotations.NullMarked;
