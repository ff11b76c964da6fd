/** Sums of a row model over blocks: its value, score and information, its leverages, and its inequalities. */
@NullMarked
package org.mescore.core.internal.rowsum;

import org.jspecify.annotations.NullMarked;
