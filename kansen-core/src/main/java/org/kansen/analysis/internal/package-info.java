/** The computations behind the analyses. Not for use outside Kansen. */
@NullMarked
package org.kansen.analysis.internal;

import org.jspecify.annotations.NullMarked;
