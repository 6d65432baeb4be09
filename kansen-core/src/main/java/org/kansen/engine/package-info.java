/** The engines with chance, and where and how visibly work runs. */
@NullMarked
package org.kansen.engine;

import org.jspecify.annotations.NullMarked;
