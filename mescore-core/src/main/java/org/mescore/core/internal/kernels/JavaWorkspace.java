package org.mescore.core.internal.kernels;

import java.util.Arrays;
import org.mescore.api.Kernels;
import org.mescore.core.kit.Dense;

/** The plain Java operations on one block. */
final class JavaWorkspace implements Kernels.Workspace {
    private final double[][] buffers;

    JavaWorkspace(int maxRows) {
        buffers = new double[3][maxRows];
    }

    @Override
    public void addProduct(double[][] x, int rows, double[] beta, double[] out) {
        addColumns(x, x.length, rows, beta, out);
    }

    private static void addColumns(double[][] x, int columns, int rows, double[] beta, double[] out) {
        int j = 0;
        for (; j + 3 < columns; j += 4) {
            addFour(x[j], x[j + 1], x[j + 2], x[j + 3], beta, j, rows, out);
        }
        for (; j < columns; j++) {
            Dense.add(out, beta[j], x[j], 0, rows);
        }
    }

    private static void addFour(
            double[] a, double[] b, double[] c, double[] d, double[] beta, int j, int rows, double[] out) {
        double ta = beta[j];
        double tb = beta[j + 1];
        double tc = beta[j + 2];
        double td = beta[j + 3];
        for (int i = 0; i < rows; i++) {
            out[i] += (ta * a[i] + tb * b[i]) + (tc * c[i] + td * d[i]);
        }
    }

    @Override
    public void addCrossProduct(double[][] x, int rows, double[] r, double[] out) {
        for (int j = 0; j < x.length; j++) {
            out[j] += Dense.dot(x[j], r, 0, rows);
        }
    }

    @Override
    public void addGram(double[][] x, int rows, double[] weights, double[][] out) {
        // The columns that do not fill a tile go first, where the triangle is narrowest.
        int odd = x.length % 3;
        for (int j = 0; j < odd; j++) {
            weigh(x[j], weights, rows, buffers[0]);
            for (int k = j; k < x.length; k++) {
                out[k][j] += Dense.dot(buffers[0], x[k], 0, rows);
            }
        }
        for (int j = odd; j < x.length; j += 3) {
            for (int t = 0; t < 3; t++) {
                weigh(x[j + t], weights, rows, buffers[t]);
            }
            for (int k = odd; k <= j; k += 3) {
                addTile(x, rows, j, k, out);
            }
        }
    }

    private static void weigh(double[] column, double[] weights, int rows, double[] out) {
        for (int i = 0; i < rows; i++) {
            out[i] = column[i] * weights[i];
        }
    }

    /** Nine inner products from six loads a row. */
    private void addTile(double[][] x, int rows, int j, int k, double[][] out) {
        double[] a0 = buffers[0];
        double[] a1 = buffers[1];
        double[] a2 = buffers[2];
        double[] b0 = x[k];
        double[] b1 = x[k + 1];
        double[] b2 = x[k + 2];
        double s00 = 0;
        double s01 = 0;
        double s02 = 0;
        double s10 = 0;
        double s11 = 0;
        double s12 = 0;
        double s20 = 0;
        double s21 = 0;
        double s22 = 0;
        for (int i = 0; i < rows; i++) {
            s00 += a0[i] * b0[i];
            s01 += a0[i] * b1[i];
            s02 += a0[i] * b2[i];
            s10 += a1[i] * b0[i];
            s11 += a1[i] * b1[i];
            s12 += a1[i] * b2[i];
            s20 += a2[i] * b0[i];
            s21 += a2[i] * b1[i];
            s22 += a2[i] * b2[i];
        }
        out[j][k] += s00;
        out[j + 1][k] += s10;
        out[j + 1][k + 1] += s11;
        out[j + 2][k] += s20;
        out[j + 2][k + 1] += s21;
        out[j + 2][k + 2] += s22;
        if (k < j) {
            out[j][k + 1] += s01;
            out[j][k + 2] += s02;
            out[j + 1][k + 2] += s12;
        }
    }

    @Override
    public void squaredNorms(double[][] x, int rows, double[][] lower, double[] out) {
        double[] z = buffers[0];
        Arrays.fill(out, 0, rows, 0);
        for (int j = 0; j < x.length; j++) {
            Arrays.fill(z, 0, rows, 0);
            addColumns(x, j + 1, rows, lower[j], z);
            addSquares(z, rows, out);
        }
    }

    @Override
    public void multiplyLower(double[][] x, int rows, double[][] lower, double[][] out) {
        for (int j = 0; j < x.length; j++) {
            Arrays.fill(out[j], 0, rows, 0);
            addColumns(x, j + 1, rows, lower[j], out[j]);
        }
    }

    private static void addSquares(double[] z, int rows, double[] out) {
        for (int i = 0; i < rows; i++) {
            out[i] += z[i] * z[i];
        }
    }
}
