/** The last phase of reading a model: statements to a checked model. */
@NullMarked
package org.kansen.model.internal.check;

import org.jspecify.annotations.NullMarked;
