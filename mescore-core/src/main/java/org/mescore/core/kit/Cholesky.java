package org.mescore.core.kit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The factor L of M = LL'. A pivot lost to rounding is raised to a floor, and {@link #isRegular()} says so. */
public final class Cholesky implements Information {
    /** A squared pivot below this share of its diagonal entry holds no correct digit. */
    private static final double PIVOT_FLOOR = 1e-15;

    private final double[][] lower;
    private final double[] diagonal;
    private final boolean regular;
    private double @Nullable [][] inverse;
    private double @Nullable [] variances;

    private Cholesky(double[][] lower, double[] diagonal, boolean regular) {
        this.lower = lower;
        this.diagonal = diagonal;
        this.regular = regular;
    }

    /** Factors a matrix, of which only the lower triangle is read. */
    public static Cholesky of(double[][] matrix) {
        int size = matrix.length;
        double[][] lower = new double[size][];
        double[] diagonal = new double[size];
        double[] reciprocal = new double[size];
        boolean regular = true;
        Arrays.setAll(lower, i -> Arrays.copyOf(matrix[i], i + 1));
        int whole = size - size % 4;
        for (int i = 0; i < size; i++) {
            double[] row = lower[i];
            if (i < whole && i % 4 == 0) {
                eliminateFour(lower, i, reciprocal);
            }
            for (int j = i < whole ? i - i % 4 : 0; j < i; j++) {
                row[j] = (row[j] - Dense.dot(row, lower[j], 0, j)) * reciprocal[j];
            }
            diagonal[i] = matrix[i][i];
            double pivot = diagonal[i] - Dense.dot(row, row, 0, i);
            if (pivot > PIVOT_FLOOR * diagonal[i] && pivot < Double.POSITIVE_INFINITY) {
                row[i] = Math.sqrt(pivot);
                reciprocal[i] = 1 / row[i];
            } else {
                // Later rows ignore this column, so that its noise does not spread.
                regular = false;
                row[i] = Math.sqrt(Math.max(
                        -pivot,
                        (diagonal[i] > Double.MIN_NORMAL / PIVOT_FLOOR ? diagonal[i] : 1) * PIVOT_FLOOR * size));
            }
        }
        return new Cholesky(lower, diagonal, regular);
    }

    /** Solves four rows, from row i on, against all the rows above them, each of which is then read once. */
    private static void eliminateFour(double[][] lower, int i, double[] reciprocal) {
        double[] a = lower[i];
        double[] b = lower[i + 1];
        double[] c = lower[i + 2];
        double[] d = lower[i + 3];
        for (int j = 0; j < i; j++) {
            double[] above = lower[j];
            double sa = 0;
            double sb = 0;
            double sc = 0;
            double sd = 0;
            for (int k = 0; k < j; k++) {
                sa += a[k] * above[k];
                sb += b[k] * above[k];
                sc += c[k] * above[k];
                sd += d[k] * above[k];
            }
            a[j] = (a[j] - sa) * reciprocal[j];
            b[j] = (b[j] - sb) * reciprocal[j];
            c[j] = (c[j] - sc) * reciprocal[j];
            d[j] = (d[j] - sd) * reciprocal[j];
        }
    }

    @Override
    public boolean isRegular() {
        return regular;
    }

    @Override
    public double[] solve(double[] v) {
        double[] x = whiten(v);
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] /= lower[i][i];
            Dense.add(x, -x[i], lower[i], 0, i);
        }
        return x;
    }

    @Override
    public double[] whiten(double[] v) {
        double[] x = new double[lower.length];
        for (int i = 0; i < x.length; i++) {
            x[i] = (v[i] - Dense.dot(lower[i], x, 0, i)) / lower[i][i];
        }
        return x;
    }

    @Override
    public double[] stretch(double[] v) {
        double[] x = new double[v.length];
        for (int i = 0; i < v.length; i++) {
            Dense.add(x, v[i], lower[i], 0, i + 1);
        }
        return x;
    }

    /** Lⱼⱼ: for a Gram matrix, the length of column j once the earlier ones are projected out. */
    public double pivot(int j) {
        return lower[j][j];
    }

    @Override
    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < lower.length; i++) {
            sum += 2 * Math.log(lower[i][i]);
        }
        return regular ? sum : Double.NEGATIVE_INFINITY;
    }

    @Override
    public synchronized double[][] lowerInverse() {
        if (inverse == null) {
            double[][] rows = new double[lower.length][lower.length];
            for (int i = 0; i < lower.length; i++) {
                rows[i][i] = 1 / lower[i][i];
                double scale = -rows[i][i];
                int k = 0;
                for (; k + 3 < i; k += 4) {
                    addFour(
                            rows[i],
                            rows,
                            k,
                            k + 4,
                            scale * lower[i][k],
                            scale * lower[i][k + 1],
                            scale * lower[i][k + 2],
                            scale * lower[i][k + 3]);
                }
                for (; k < i; k++) {
                    Dense.add(rows[i], scale * lower[i][k], rows[k], 0, k + 1);
                }
            }
            inverse = rows;
        }
        return inverse;
    }

    /** Adds multiples of the leading entries of four rows, from row k on. Short loops cost mostly their start. */
    private static void addFour(
            double[] sum, double[][] rows, int k, int length, double ta, double tb, double tc, double td) {
        double[] a = rows[k];
        double[] b = rows[k + 1];
        double[] c = rows[k + 2];
        double[] d = rows[k + 3];
        for (int j = 0; j < length; j++) {
            sum[j] += (ta * a[j] + tb * b[j]) + (tc * c[j] + td * d[j]);
        }
    }

    /** Returns M⁻¹. */
    public double[][] inverse() {
        double[][] rows = lowerInverse();
        double[][] result = new double[rows.length][rows.length];
        for (int i = 0; i < rows.length; i++) {
            int k = i;
            for (; k + 3 < rows.length; k += 4) {
                addFour(result[i], rows, k, i + 1, rows[k][i], rows[k + 1][i], rows[k + 2][i], rows[k + 3][i]);
            }
            for (; k < rows.length; k++) {
                Dense.add(result[i], rows[k][i], rows[k], 0, i + 1);
            }
        }
        return Dense.mirror(result);
    }

    @Override
    public double inflation() {
        return regular ? Dense.maxAbs(Dense.elementwise(variances(), diagonal)) : Double.POSITIVE_INFINITY;
    }

    /** The matrix, with as little added to its diagonal as makes it positive definite. */
    public static double[][] definite(double[][] matrix) {
        double[][] shifted = matrix;
        for (double shift = 1e-10; shift < 1e12 && !of(shifted).isRegular(); shift *= 10) {
            shifted = Dense.scaled(matrix, 1);
            for (int j = 0; j < matrix.length; j++) {
                shifted[j][j] += shift * (matrix[j][j] != 0 ? Math.abs(matrix[j][j]) : 1 + Dense.maxAbs(matrix[j]));
            }
        }
        return shifted;
    }

    @Override
    public int size() {
        return lower.length;
    }

    @Override
    public double[] shrink(double[] z) {
        return Dense.combine(lowerInverse(), z, lower.length);
    }

    @Override
    public double[][] covariance(double[][] functions) {
        return Dense.sandwich(functions, inverse());
    }

    @Override
    public synchronized double[] variances() {
        if (variances == null) {
            double[] sums = new double[lower.length];
            for (double[] row : lowerInverse()) {
                for (int j = 0; j < row.length; j++) {
                    sums[j] += row[j] * row[j];
                }
            }
            variances = sums;
        }
        return variances.clone();
    }
}
