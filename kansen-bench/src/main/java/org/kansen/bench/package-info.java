/** Benchmarks beside the peers. They are run from the project's root. */
@NullMarked
package org.kansen.bench;

import org.jspecify.annotations.NullMarked;
