/** Likelihoods and fits. */
@NullMarked
package org.kansen.inference;

import org.jspecify.annotations.NullMarked;
