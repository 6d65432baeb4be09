/** The commands and their options. */
@NullMarked
package org.kansen.app.command;

import org.jspecify.annotations.NullMarked;
