package org.mescore.core.internal.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.mescore.core.kit.Dense;

/** Products of a block with vectors. */
final class Products {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private final double[] zeros;
    private final double[] lanes = new double[4 * LANES];

    Products(int maxRows) {
        zeros = new double[maxRows];
    }

    /** Column j, or zeros past the last one, so that every group has four. */
    private double[] column(double[][] x, int j) {
        return j < x.length ? x[j] : zeros;
    }

    void addProduct(double[][] x, int rows, double[] beta, double[] out) {
        int whole = SPECIES.loopBound(rows);
        for (int j = 0; j < x.length; j += 4) {
            addFourLanes(x, j, whole, beta, out);
        }
        for (int i = whole; i < rows; i++) {
            for (int j = 0; j < x.length; j++) {
                out[i] += beta[j] * x[j][i];
            }
        }
    }

    private void addFourLanes(double[][] x, int j, int whole, double[] beta, double[] out) {
        double[] x0 = column(x, j);
        double[] x1 = column(x, j + 1);
        double[] x2 = column(x, j + 2);
        double[] x3 = column(x, j + 3);
        DoubleVector b0 = DoubleVector.broadcast(SPECIES, j < x.length ? beta[j] : 0);
        DoubleVector b1 = DoubleVector.broadcast(SPECIES, j + 1 < x.length ? beta[j + 1] : 0);
        DoubleVector b2 = DoubleVector.broadcast(SPECIES, j + 2 < x.length ? beta[j + 2] : 0);
        DoubleVector b3 = DoubleVector.broadcast(SPECIES, j + 3 < x.length ? beta[j + 3] : 0);
        for (int i = 0; i < whole; i += LANES) {
            DoubleVector sum = DoubleVector.fromArray(SPECIES, out, i);
            sum = DoubleVector.fromArray(SPECIES, x0, i).fma(b0, sum);
            sum = DoubleVector.fromArray(SPECIES, x1, i).fma(b1, sum);
            sum = DoubleVector.fromArray(SPECIES, x2, i).fma(b2, sum);
            sum = DoubleVector.fromArray(SPECIES, x3, i).fma(b3, sum);
            sum.intoArray(out, i);
        }
    }

    void addCrossProduct(double[][] x, int rows, double[] r, double[] out) {
        int whole = SPECIES.loopBound(rows);
        for (int j = 0; j < x.length; j += 4) {
            crossFourLanes(x, j, whole, r);
            for (int t = 0; t < 4 && j + t < x.length; t++) {
                out[j + t] += total(lanes, t) + Dense.dot(x[j + t], r, whole, rows);
            }
        }
    }

    private void crossFourLanes(double[][] x, int j, int whole, double[] r) {
        double[] x0 = column(x, j);
        double[] x1 = column(x, j + 1);
        double[] x2 = column(x, j + 2);
        double[] x3 = column(x, j + 3);
        DoubleVector s0 = DoubleVector.zero(SPECIES);
        DoubleVector s1 = DoubleVector.zero(SPECIES);
        DoubleVector s2 = DoubleVector.zero(SPECIES);
        DoubleVector s3 = DoubleVector.zero(SPECIES);
        for (int i = 0; i < whole; i += LANES) {
            DoubleVector v = DoubleVector.fromArray(SPECIES, r, i);
            s0 = DoubleVector.fromArray(SPECIES, x0, i).fma(v, s0);
            s1 = DoubleVector.fromArray(SPECIES, x1, i).fma(v, s1);
            s2 = DoubleVector.fromArray(SPECIES, x2, i).fma(v, s2);
            s3 = DoubleVector.fromArray(SPECIES, x3, i).fma(v, s3);
        }
        s0.intoArray(lanes, 0);
        s1.intoArray(lanes, LANES);
        s2.intoArray(lanes, 2 * LANES);
        s3.intoArray(lanes, 3 * LANES);
    }

    /** The sum of the lanes of one of the vectors that were stored side by side. */
    static double total(double[] lanes, int accumulator) {
        double even = 0;
        double odd = 0;
        for (int lane = 0; lane < LANES; lane += 2) {
            even += lanes[accumulator * LANES + lane];
            odd += lanes[accumulator * LANES + lane + 1];
        }
        return even + odd;
    }
}
