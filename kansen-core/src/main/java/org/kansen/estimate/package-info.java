/** Methods that need no model file. */
@NullMarked
package org.kansen.estimate;

import org.jspecify.annotations.NullMarked;
