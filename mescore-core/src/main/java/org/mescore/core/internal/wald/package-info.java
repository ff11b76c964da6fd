/** Tail probabilities, and Wald's limits and tests. */
@NullMarked
package org.mescore.core.internal.wald;

import org.jspecify.annotations.NullMarked;
