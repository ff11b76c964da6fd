package org.mescore.core.internal.family;

import java.io.Serializable;
import org.mescore.core.internal.rows.Block;
import org.mescore.core.internal.rows.Scratch;

/** A log-likelihood that is a sum over rows, each depending on its linear predictor alone. */
@FunctionalInterface
public interface RowModel extends Serializable {
    /** Reads {@code eta}, fills {@code score} and {@code weight}, and returns the block's log-likelihood. */
    double evaluate(Block block, Scratch scratch);
}
