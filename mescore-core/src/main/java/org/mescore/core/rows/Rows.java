package org.mescore.core.rows;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mescore.api.Kernels;
import org.mescore.core.internal.wiring.Wiring;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;

/** A design's blocks, wherever they live. Solvers reach the data only through these passes, which may run on other threads or machines: what a step captures and returns must be serializable. */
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

    /** Blocks of this width in the heap, whose passes run on the calling thread. */
    static Rows of(List<Block> blocks, int columns, Kernels kernels) {
        return Wiring.rows(blocks, columns, kernels);
    }

    /** Unweighted rows, given as {@code x[row][column]}, that share one response and one offset. */
    static Rows of(double[][] x, int columns, double y, double offset, Kernels kernels) {
        return Wiring.rows(x, columns, y, offset, kernels);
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

    /** These rows with equal ones as one, which has their summed weight and the earliest one's number; empty if that saves little. */
    default Optional<Rows> distinct() {
        return Optional.empty();
    }

    /** A model's log-likelihood on these rows near a point, from one pass. */
    default Expansion expand(RowModel model, double[] point) {
        return Wiring.expansion(this, model, point);
    }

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
