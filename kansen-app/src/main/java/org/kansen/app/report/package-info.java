/** The one form in which every result is described, whatever it is then rendered as. */
@NullMarked
package org.kansen.app.report;

import org.jspecify.annotations.NullMarked;
