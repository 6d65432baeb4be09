/** What follows from a model at given values: R0, thresholds, runs and sweeps. */
@NullMarked
package org.kansen.analysis;

import org.jspecify.annotations.NullMarked;
