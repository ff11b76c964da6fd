package org.mescore.nd4j;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.mescore.api.Kernels;
import org.mescore.api.Registry;

/** Products with one vector read each entry once, so copying the block out to native code would only double them. */
abstract class NativeWorkspace implements Kernels.Workspace {
    private final Kernels.Workspace plain;
    private final double[] roots;
    private final double[] column;

    NativeWorkspace(int maxRows, int columns) {
        plain = Registry.installed().kernels("java").newWorkspace(maxRows, columns);
        roots = new double[maxRows];
        column = new double[maxRows];
    }

    @Override
    public void addProduct(double[][] x, int rows, double[] beta, double[] out) {
        plain.addProduct(x, rows, beta, out);
    }

    @Override
    public void addCrossProduct(double[][] x, int rows, double[] r, double[] out) {
        plain.addCrossProduct(x, rows, r, out);
    }

    /** Writes W^½X, a column after another. */
    final void putWeighted(double[][] x, int rows, double[] weights, DoubleBuffer target) {
        for (int i = 0; i < rows; i++) {
            roots[i] = Math.sqrt(weights[i]);
        }
        for (int j = 0; j < x.length; j++) {
            double[] source = x[j];
            for (int i = 0; i < rows; i++) {
                column[i] = source[i] * roots[i];
            }
            target.put(j * rows, column, 0, rows);
        }
    }

    /** Writes the first {@code length} entries of each array, one after another. */
    static void put(double[][] arrays, int length, DoubleBuffer target) {
        for (int j = 0; j < arrays.length; j++) {
            target.put(j * length, arrays[j], 0, length);
        }
    }

    /** Adds the lower triangle of a row-major matrix. */
    static void addLower(DoubleBuffer matrix, int size, double[][] out) {
        for (int j = 0; j < size; j++) {
            for (int k = 0; k <= j; k++) {
                out[j][k] += matrix.get(j * size + k);
            }
        }
    }

    /** Sets {@code out} to the sums of squares along the rows of a column-major matrix. */
    final void sumSquares(DoubleBuffer matrix, int rows, int columns, double[] out) {
        Arrays.fill(out, 0, rows, 0);
        for (int j = 0; j < columns; j++) {
            matrix.get(j * rows, column, 0, rows);
            for (int i = 0; i < rows; i++) {
                out[i] += column[i] * column[i];
            }
        }
    }
}
