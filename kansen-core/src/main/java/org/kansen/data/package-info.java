/** Tables of counts, as read from files. */
@NullMarked
package org.kansen.data;

import org.jspecify.annotations.NullMarked;
