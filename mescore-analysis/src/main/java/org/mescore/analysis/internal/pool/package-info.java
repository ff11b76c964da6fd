/** Fits the completed data sets of a multiple imputation one by one, and pools their results. */
@NullMarked
package org.mescore.analysis.internal.pool;

import org.jspecify.annotations.NullMarked;
