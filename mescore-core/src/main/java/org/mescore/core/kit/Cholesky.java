package org.mescore.core.kit;

import org.jspecify.annotations.Nullable;

/** The factor L of M = LL'. A pivot lost to rounding is raised to a floor, and {@link #isRegular()} says so. */
public final class Cholesky implements Information {
    /** A squared pivot below this share of its diagonal entry holds no correct digit. */
    private static final double PIVOT_FLOOR = 1e-15;

    private final double[][] lower;
    private final double[] diagonal;
    private final boolean regular;
    private double @Nullable [][] inverse;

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
        for (int i = 0; i < size; i++) {
            double[] row = new double[i + 1];
            lower[i] = row;
            for (int j = 0; j < i; j++) {
                row[j] = (matrix[i][j] - Dense.dot(row, lower[j], 0, j)) * reciprocal[j];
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
                for (int k = 0; k < i; k++) {
                    Dense.add(rows[i], -lower[i][k] * rows[i][i], rows[k], 0, k + 1);
                }
            }
            inverse = rows;
        }
        return inverse;
    }

    /** Returns M⁻¹. */
    public double[][] inverse() {
        double[][] rows = lowerInverse();
        double[][] result = new double[rows.length][rows.length];
        for (int k = 0; k < rows.length; k++) {
            for (int i = 0; i <= k; i++) {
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
    public double[] variances() {
        double[] variances = new double[lower.length];
        for (double[] row : lowerInverse()) {
            for (int j = 0; j < row.length; j++) {
                variances[j] += row[j] * row[j];
            }
        }
        return variances;
    }
}
