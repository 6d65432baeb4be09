/** Runs the library's batches on Apache Spark. Programs reach it through {@code Cluster}. */
@NullMarked
package org.kansen.spark.internal;

import org.jspecify.annotations.NullMarked;
