/** The form of a model that engines work from. Not part of the library's interface. */
@NullMarked
package org.kansen.model.internal;

import org.jspecify.annotations.NullMarked;
