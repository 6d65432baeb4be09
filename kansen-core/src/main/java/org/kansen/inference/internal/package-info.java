/** The computations behind a fit. Not for use outside Kansen. */
@NullMarked
package org.kansen.inference.internal;

import org.jspecify.annotations.NullMarked;
