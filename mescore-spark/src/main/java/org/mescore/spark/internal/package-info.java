/** What Spark provides to the other modules through {@code ServiceLoader}. */
@NullMarked
package org.mescore.spark.internal;

import org.jspecify.annotations.NullMarked;
