package org.mescore.api;

import java.util.Arrays;
import java.util.Optional;

/**
 * A back end for the arithmetic that dominates a fit. It sees blocks of rows and never the model. Back ends register
 * in {@code META-INF/services/org.mescore.api.Kernels}; constructing one must be cheap and load no native code.
 */
public interface Kernels {
    /** The name that selects this back end, as in {@code --kernels}. */
    String id();

    /** Why it cannot run here; empty if it can. This may load native code. */
    default Optional<String> unavailability() {
        return Optional.empty();
    }

    /** Roughly how long this back end takes to load and warm up, once in a JVM. */
    default double startUpSeconds() {
        return 0;
    }

    /**
     * Roughly how long one row takes in {@link Workspace#addGram} and {@link Workspace#squaredNorms} together. The
     * automatic choice weighs this against the start-up; the default keeps a back end out of that choice.
     */
    default double secondsPerRow(int columns) {
        return Double.POSITIVE_INFINITY;
    }

    /** Allocates what one thread needs for blocks of up to {@code maxRows} rows and exactly {@code columns} columns. */
    Workspace newWorkspace(int maxRows, int columns);

    /**
     * The operations on one block X, given as {@code x[column][row]}. Only the first {@code rows} entries of a column
     * or a vector count. A workspace serves one thread at a time.
     */
    interface Workspace {
        /** Adds Xβ to {@code out}. */
        void addProduct(double[][] x, int rows, double[] beta, double[] out);

        /** Adds X'r to {@code out}. */
        void addCrossProduct(double[][] x, int rows, double[] r, double[] out);

        /** Adds the lower triangle of X'WX to {@code out}, for weights that are not negative. */
        void addGram(double[][] x, int rows, double[] weights, double[][] out);

        /** Sets {@code out[i]} to ‖Lxᵢ‖² for a lower-triangular L: the leverages, but for their weights. */
        void squaredNorms(double[][] x, int rows, double[][] lower, double[] out);

        /** Sets {@code out[j][i]} to entry j of Lxᵢ for a lower-triangular L. */
        default void multiplyLower(double[][] x, int rows, double[][] lower, double[][] out) {
            for (int j = 0; j < x.length; j++) {
                Arrays.fill(out[j], 0, rows, 0);
                addProduct(x, rows, lower[j], out[j]);
            }
        }

        /** Replaces each value by its exponential. */
        default void exp(double[] values, int rows) {
            for (int i = 0; i < rows; i++) {
                values[i] = Math.exp(values[i]);
            }
        }
    }
}
