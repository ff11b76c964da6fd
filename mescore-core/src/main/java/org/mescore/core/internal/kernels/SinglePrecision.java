package org.mescore.core.internal.kernels;

/** What a workspace may offer besides: the costly operations in single precision, on a copy of a block. */
public interface SinglePrecision {
    /** With fewer columns, making the copy costs more than it saves. */
    int WIDE = 16;

    /** A copy for any workspace of this back end and width. */
    float[] copy(double[][] x, int rows);

    /** The same in this workspace's own buffer, which the next call overwrites. */
    float[] borrow(double[][] x, int rows);

    /** Adds the lower triangle of X'WX to {@code out}. The weights may be negative. */
    void addGram(float[] x, int rows, double[] weights, double[][] out);

    /** Sets {@code out[i]} to ‖Lxᵢ‖² for a lower-triangular L. */
    void squaredNorms(float[] x, int rows, double[][] lower, double[] out);
}
