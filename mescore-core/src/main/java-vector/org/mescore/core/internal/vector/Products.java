package org.mescore.core.internal.vector;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.mescore.core.internal.linalg.Dense;

/** Products of a block with vectors and with itself. */
final class Products {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private final double[][] weighted;
    private final double[] zeros;
    private final double[] lanes = new double[9 * LANES];
    private final double[] row;

    Products(int maxRows, int columns) {
        weighted = new double[3][maxRows];
        zeros = new double[maxRows];
        row = new double[columns];
    }

    /** Column j, or zeros past the last one, so that every group has four. */
    private double[] column(double[][] x, int j) {
        return j < x.length ? x[j] : zeros;
    }

    void addProduct(double[][] x, int rows, double[] beta, double[] out) {
        int whole = SPECIES.loopBound(rows);
        for (int j = 0; j < x.length; j += 4) {
            addFour(x, j, whole, beta, out);
        }
        for (int i = whole; i < rows; i++) {
            for (int j = 0; j < x.length; j++) {
                out[i] += beta[j] * x[j][i];
            }
        }
    }

    private void addFour(double[][] x, int j, int whole, double[] beta, double[] out) {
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
            fourByOne(x, j, whole, r);
            for (int t = 0; t < 4 && j + t < x.length; t++) {
                out[j + t] += total(t) + Dense.dot(x[j + t], r, whole, rows);
            }
        }
    }

    private void fourByOne(double[][] x, int j, int whole, double[] r) {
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

    private double total(int accumulator) {
        double even = 0;
        double odd = 0;
        for (int lane = 0; lane < LANES; lane += 2) {
            even += lanes[accumulator * LANES + lane];
            odd += lanes[accumulator * LANES + lane + 1];
        }
        return even + odd;
    }

    void addGram(double[][] x, int rows, double[] weights, double[][] out) {
        int whole = SPECIES.loopBound(rows);
        // One column left over is cheaper alone than as a tile of mostly zeros.
        int first = x.length % 3 == 1 ? 1 : 0;
        if (first == 1) {
            weigh(x[0], weights, whole, weighted[0]);
            Arrays.fill(row, 0);
            addCrossProduct(x, whole, weighted[0], row);
            for (int j = 0; j < x.length; j++) {
                out[j][0] += row[j];
            }
        }
        for (int j = first; j < x.length; j += 3) {
            for (int t = 0; t < 3; t++) {
                weigh(column(x, j + t), weights, whole, weighted[t]);
            }
            for (int k = first; k <= j; k += 3) {
                tile(x, k, whole);
                addTile(j, k, x.length, out);
            }
        }
        for (int i = whole; i < rows; i++) {
            for (int j = 0; j < x.length; j++) {
                row[j] = x[j][i];
                Dense.add(out[j], weights[i] * row[j], row, 0, j + 1);
            }
        }
    }

    private void addTile(int j, int k, int columns, double[][] out) {
        for (int t = 0; t < 3 && j + t < columns; t++) {
            for (int u = 0; u < 3 && k + u <= j + t; u++) {
                out[j + t][k + u] += total(3 * t + u);
            }
        }
    }

    private static void weigh(double[] column, double[] weights, int whole, double[] out) {
        for (int i = 0; i < whole; i += LANES) {
            DoubleVector.fromArray(SPECIES, column, i)
                    .mul(DoubleVector.fromArray(SPECIES, weights, i))
                    .intoArray(out, i);
        }
    }

    /** Nine inner products from six loads: the largest square that fits the sixteen registers of AVX2. */
    private void tile(double[][] x, int k, int whole) {
        double[] w0 = weighted[0];
        double[] w1 = weighted[1];
        double[] w2 = weighted[2];
        double[] x0 = column(x, k);
        double[] x1 = column(x, k + 1);
        double[] x2 = column(x, k + 2);
        DoubleVector s00 = DoubleVector.zero(SPECIES);
        DoubleVector s01 = s00;
        DoubleVector s02 = s00;
        DoubleVector s10 = s00;
        DoubleVector s11 = s00;
        DoubleVector s12 = s00;
        DoubleVector s20 = s00;
        DoubleVector s21 = s00;
        DoubleVector s22 = s00;
        for (int i = 0; i < whole; i += LANES) {
            DoubleVector b0 = DoubleVector.fromArray(SPECIES, x0, i);
            DoubleVector b1 = DoubleVector.fromArray(SPECIES, x1, i);
            DoubleVector b2 = DoubleVector.fromArray(SPECIES, x2, i);
            DoubleVector a = DoubleVector.fromArray(SPECIES, w0, i);
            s00 = a.fma(b0, s00);
            s01 = a.fma(b1, s01);
            s02 = a.fma(b2, s02);
            a = DoubleVector.fromArray(SPECIES, w1, i);
            s10 = a.fma(b0, s10);
            s11 = a.fma(b1, s11);
            s12 = a.fma(b2, s12);
            a = DoubleVector.fromArray(SPECIES, w2, i);
            s20 = a.fma(b0, s20);
            s21 = a.fma(b1, s21);
            s22 = a.fma(b2, s22);
        }
        s00.intoArray(lanes, 0);
        s01.intoArray(lanes, LANES);
        s02.intoArray(lanes, 2 * LANES);
        s10.intoArray(lanes, 3 * LANES);
        s11.intoArray(lanes, 4 * LANES);
        s12.intoArray(lanes, 5 * LANES);
        s20.intoArray(lanes, 6 * LANES);
        s21.intoArray(lanes, 7 * LANES);
        s22.intoArray(lanes, 8 * LANES);
    }
}
