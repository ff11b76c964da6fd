package org.mescore.contract.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Dense algebra and differences in plain loops, which share no code with the library. Matrices are {@code [row][column]}. */
public final class Textbook {
    /** Central differences of a smooth function of a size near 1 are good to this. */
    public static final double DIFFERENCED = 1e-7;

    /** Two direct computations on a well-conditioned matrix agree to this. */
    public static final double ROUNDING = 1e-10;

    private Textbook() {}

    public static double[] vector(int length, IntToDoubleFunction entry) {
        return IntStream.range(0, length).mapToDouble(entry).toArray();
    }

    public static double[] noise(long seed, int length, double spread) {
        Random random = new Random(seed);
        return vector(length, i -> spread * random.nextGaussian());
    }

    public static double[] axis(int length, int k) {
        return vector(length, i -> i == k ? 1 : 0);
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Returns Xv. */
    public static double[] times(double[][] x, double[] v) {
        return vector(x.length, i -> dot(x[i], v));
    }

    /** Returns X'v. */
    public static double[] cross(double[][] x, double[] v) {
        return times(transpose(x), v);
    }

    public static double[][] transpose(double[][] x) {
        return IntStream.range(0, x[0].length)
                .mapToObj(j -> vector(x.length, i -> x[i][j]))
                .toArray(double[][]::new);
    }

    /** Returns X'WX. */
    public static double[][] gram(double[][] x, double[] w) {
        double[][] sums = new double[x[0].length][x[0].length];
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < sums.length; j++) {
                addTo(sums[j], w[i] * x[i][j], x[i]);
            }
        }
        return sums;
    }

    private static void addTo(double[] sum, double factor, double[] v) {
        if (factor != 0) {
            for (int k = 0; k < sum.length; k++) {
                sum[k] += factor * v[k];
            }
        }
    }

    /** A generalised inverse, which is zero in the rows and columns that were not swept, and what the pivots showed. */
    public record Swept(double[][] inverse, double logDeterminant, int rank) {
        /** Returns v'A⁻¹v. */
        public double form(double[] v) {
            return IntStream.range(0, v.length)
                    .filter(k -> v[k] != 0)
                    .mapToDouble(k -> v[k] * dot(inverse[k], v))
                    .sum();
        }
    }

    public static Swept sweep(double[][] matrix) {
        return sweep(matrix, k -> true);
    }

    /** Gauss–Jordan elimination of a positive semidefinite matrix on the chosen pivots that have not vanished. */
    public static Swept sweep(double[][] matrix, IntPredicate chosen) {
        int p = matrix.length;
        double[][] a = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
        double logDeterminant = 0;
        int rank = 0;
        for (int k = 0; k < p; k++) {
            double pivot = a[k][k];
            boolean taken = chosen.test(k) && pivot > 1e-9 * matrix[k][k];
            logDeterminant += taken ? Math.log(pivot) : 0;
            rank += taken ? 1 : 0;
            a[k][k] = 1;
            double[] row = a[k];
            Arrays.setAll(row, j -> taken ? row[j] / pivot : 0);
            for (int i = 0; i < p; i++) {
                if (i != k) {
                    double factor = a[i][k];
                    a[i][k] = 0;
                    addTo(a[i], -factor, row);
                }
            }
        }
        return new Swept(a, logDeterminant, rank);
    }

    /** The gradient by central differences. */
    public static double[] slope(ToDoubleFunction<double[]> f, double[] at) {
        double h = 1e-5;
        return vector(
                at.length,
                k -> (f.applyAsDouble(vector(at.length, j -> at[j] + (j == k ? h : 0)))
                                - f.applyAsDouble(vector(at.length, j -> at[j] - (j == k ? h : 0))))
                        / (2 * h));
    }

    /** The tolerance is relative to the largest expected entry. */
    public static void assertClose(double[] actual, double[] expected, double tolerance) {
        double scale = Arrays.stream(expected).map(Math::abs).max().orElse(0);
        assertThat(scale).isFinite();
        assertThat(actual).containsExactly(expected, within(tolerance * scale));
    }

    public static void assertClose(double actual, double expected, double tolerance) {
        assertClose(new double[] {actual}, new double[] {expected}, tolerance);
    }

    /** Only the lower triangles are compared. */
    public static void assertClose(double[][] actual, double[][] expected, double tolerance) {
        assertClose(lower(actual), lower(expected), tolerance);
    }

    private static double[] lower(double[][] matrix) {
        return IntStream.range(0, matrix.length)
                .boxed()
                .flatMapToDouble(j -> Arrays.stream(matrix[j], 0, j + 1))
                .toArray();
    }
}
