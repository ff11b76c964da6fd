/** Models that are a sum over rows of a function of each row's linear predictor, and read-only passes over those rows.
 * A pass adds small results in a fixed order, so its digits do not depend on the threads that ran it. Arrays are shared
 * and not copied: only a {@link org.mescore.core.rows.Scratch} may be written to. */
@NullMarked
package org.mescore.core.rows;

import org.jspecify.annotations.NullMarked;
