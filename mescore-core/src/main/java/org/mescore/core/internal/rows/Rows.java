package org.mescore.core.internal.rows;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.mescore.api.Kernels;
import org.mescore.core.internal.linalg.Dense;

/** A design's blocks, wherever they live. Solvers reach the data only through these passes. */
public interface Rows {
    /** Makes an empty result. */
    interface Zero<T> extends Serializable {
        T get();
    }

    /** Adds one block to a result. */
    interface Step<T> extends Serializable {
        void add(Block block, Scratch scratch, T result);
    }

    /** Joins the results of two runs of blocks, and may reuse the earlier one. */
    interface Merge<T> extends Serializable {
        T join(T earlier, T later);
    }

    /** Makes a new block from an old one. */
    interface Change extends Serializable {
        Block apply(Block block, Scratch scratch);
    }

    int columns();

    /** The kernels that the passes run on. */
    Kernels kernels();

    /** How many threads the caller may spread independent fits of these rows over. */
    int threads();

    /** About how many rows' numbers a pass may bring back. */
    default long mostListed() {
        return Long.MAX_VALUE;
    }

    /** One pass over all blocks. */
    <T> T fold(Zero<T> zero, Step<T> step, Merge<T> merge);

    /** The changed blocks, which have {@code columns} columns. */
    Rows map(int columns, Change change);

    /** A pass that adds into a matrix of zeros. */
    default double[][] sum(int height, int width, Step<double[][]> step) {
        return fold(() -> new double[height][width], step, Dense::add);
    }

    /** A pass that gathers items; local rows give them in row order. */
    default <T> List<T> collect(Step<List<T>> step) {
        return fold(ArrayList::new, step, (earlier, later) -> {
            earlier.addAll(later);
            return earlier;
        });
    }
}
