/** The estimators of reproduction numbers. Nothing here is promised to stay. */
@NullMarked
package org.kansen.estimate.reproduction.internal;

import org.jspecify.annotations.NullMarked;
