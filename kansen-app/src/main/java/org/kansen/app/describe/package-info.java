/** Describes each of the library's results as a report. */
@NullMarked
package org.kansen.app.describe;

import org.jspecify.annotations.NullMarked;
