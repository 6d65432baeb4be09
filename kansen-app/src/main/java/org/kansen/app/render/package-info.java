/** Renders a report for the terminal, and as JSON, CSV and HTML. */
@NullMarked
package org.kansen.app.render;

import org.jspecify.annotations.NullMarked;
