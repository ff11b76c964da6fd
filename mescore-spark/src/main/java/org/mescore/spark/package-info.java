/**
 * mescore on Spark: a {@code spark.ml} estimator whose passes are tree aggregations, a distributed scan, and one fit
 * for each group. The solvers are the same code that runs locally.
 */
@NullMarked
package org.mescore.spark;

import org.jspecify.annotations.NullMarked;
