package org.mescore.core.kit;

import java.util.Arrays;

/** Small vector and matrix operations. Results are new arrays unless a name says "add". */
public final class Dense {
    private Dense() {}

    public static double dot(double[] a, double[] b) {
        return dot(a, b, 0, a.length);
    }

    /** The inner product over a range; four sums keep the adder busy. */
    public static double dot(double[] a, double[] b, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = from;
        for (int whole = to - 3; i < whole; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < to; i++) {
            s0 += a[i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** The sum of the first {@code count} values. */
    public static double sum(double[] a, int count) {
        double even = count % 2 == 1 ? a[count - 1] : 0;
        double odd = 0;
        for (int i = 0; i < count - 1; i += 2) {
            even += a[i];
            odd += a[i + 1];
        }
        return even + odd;
    }

    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    public static double maxAbs(double[] a) {
        // Without their signs, doubles are ordered as their bits are, with NaN on top; and whole numbers compare
        // sooner.
        long max = 0;
        for (double value : a) {
            max = Math.max(max, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(max);
    }

    public static boolean isFinite(double[] a) {
        return Double.isFinite(maxAbs(a));
    }

    /** Returns a + t·b. */
    public static double[] plus(double[] a, double t, double[] b) {
        double[] sum = a.clone();
        add(sum, t, b, 0, a.length);
        return sum;
    }

    /** Adds t·b to a over a range. */
    public static void add(double[] a, double t, double[] b, int from, int to) {
        for (int i = from; i < to; i++) {
            a[i] += t * b[i];
        }
    }

    /** Adds b to a, and returns a. */
    public static double[][] add(double[][] a, double[][] b) {
        for (int i = 0; i < a.length; i++) {
            add(a[i], 1, b[i], 0, a[i].length);
        }
        return a;
    }

    public static double[] scaled(double[] a, double factor) {
        return plus(new double[a.length], factor, a);
    }

    public static double[][] scaled(double[][] a, double factor) {
        double[][] result = new double[a.length][];
        Arrays.setAll(result, i -> scaled(a[i], factor));
        return result;
    }

    public static double[] elementwise(double[] a, double[] b) {
        double[] product = new double[a.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = a[i] * b[i];
        }
        return product;
    }

    /** The vector at length 1, or zero if it is zero. */
    public static double[] unit(double[] a) {
        double norm = norm(a);
        return scaled(a, norm > 0 ? 1 / norm : 0);
    }

    /** Returns Av. */
    public static double[] times(double[][] a, double[] v) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            product[i] = dot(a[i], v);
        }
        return product;
    }

    /** Returns A'v for a matrix of {@code width} columns: the combination v of its rows. */
    public static double[] combine(double[][] a, double[] v, int width) {
        double[] sum = new double[width];
        for (int i = 0; i < a.length; i++) {
            if (v[i] != 0) {
                add(sum, v[i], a[i], 0, width);
            }
        }
        return sum;
    }

    /** Returns AB, skipping the zeros of A. */
    public static double[][] times(double[][] a, double[][] b) {
        double[][] product = new double[a.length][];
        Arrays.setAll(product, i -> combine(b, a[i], width(b)));
        return product;
    }

    /** Returns ASA' for a symmetric S. */
    public static double[][] sandwich(double[][] a, double[][] s) {
        return s.length == 0 ? new double[a.length][a.length] : mirror(times(a, transpose(times(a, s))));
    }

    public static double[][] transpose(double[][] a) {
        double[][] result = new double[width(a)][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < result.length; j++) {
                result[j][i] = a[i][j];
            }
        }
        return result;
    }

    /** Copies the lower triangle over the upper one, in place. */
    public static double[][] mirror(double[][] a) {
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < i; j++) {
                a[j][i] = a[i][j];
            }
        }
        return a;
    }

    /** The full matrix of a lower triangle, whose rows may end at the diagonal. */
    public static double[][] symmetric(double[][] lower) {
        double[][] full = new double[lower.length][];
        Arrays.setAll(full, j -> Arrays.copyOf(lower[j], lower.length));
        return mirror(full);
    }

    public static double[] filled(int size, double value) {
        double[] result = new double[size];
        Arrays.fill(result, value);
        return result;
    }

    /** The values of a, then those of b. */
    public static double[] join(double[] a, double... b) {
        double[] result = Arrays.copyOf(a, a.length + b.length);
        System.arraycopy(b, 0, result, a.length, b.length);
        return result;
    }

    public static double[][] identity(int size) {
        double[][] result = new double[size][size];
        for (int i = 0; i < size; i++) {
            result[i][i] = 1;
        }
        return result;
    }

    public static double[] select(double[] a, int[] indices) {
        double[] result = new double[indices.length];
        for (int i = 0; i < indices.length; i++) {
            result[i] = a[indices[i]];
        }
        return result;
    }

    /** The chosen rows, shared with the matrix. */
    public static double[][] select(double[][] a, int[] indices) {
        double[][] result = new double[indices.length][];
        Arrays.setAll(result, i -> a[indices[i]]);
        return result;
    }

    /** The chosen rows and the same columns. */
    public static double[][] submatrix(double[][] a, int[] indices) {
        double[][] result = new double[indices.length][];
        Arrays.setAll(result, i -> select(a[indices[i]], indices));
        return result;
    }

    private static int width(double[][] a) {
        return a.length == 0 ? 0 : a[0].length;
    }
}
