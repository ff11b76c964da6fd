package org.mescore.core.internal.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Computes X'WX in tiles of three columns by three. One side is weighted beforehand, and the other is read where it lies. */
final class Gram {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** This many columns stay in the second-level cache while all the others pass by. */
    private static final int RESIDENT = 60;

    /** A vector of rows from each of three weighted columns in turn, then the next rows. */
    private final double[] panel;

    private final double[] zeros;
    private final double[] lanes = new double[9 * LANES];

    /** Three vectors, but not a constant: JDK 25 would unroll the tile and spill its sums, at half speed. */
    private final int stride;

    Gram(int maxRows) {
        stride = 3 * LANES;
        panel = new double[3 * maxRows];
        zeros = new double[maxRows];
    }

    void add(double[][] x, int rows, double[] weights, double[][] out) {
        int whole = SPECIES.loopBound(rows);
        for (int first = 0; first < x.length; first += RESIDENT) {
            for (int j = first; j < x.length; j += 3) {
                weighLanes(x[j], column(x, j + 1), column(x, j + 2), weights, whole);
                for (int k = first; k <= j && k < first + RESIDENT; k += 3) {
                    tileLanes(x[k], column(x, k + 1), column(x, k + 2), whole);
                    addTile(j, k, x.length, out);
                }
            }
        }
        for (int i = whole; i < rows; i++) {
            for (int j = 0; j < x.length; j++) {
                double weighted = weights[i] * x[j][i];
                for (int k = 0; k <= j; k++) {
                    out[j][k] += weighted * x[k][i];
                }
            }
        }
    }

    private double[] column(double[][] x, int j) {
        return j < x.length ? x[j] : zeros;
    }

    private void weighLanes(double[] x0, double[] x1, double[] x2, double[] by, int whole) {
        double[] to = panel;
        for (int i = 0, u = 0; i < whole; i += LANES, u += 3 * LANES) {
            DoubleVector w = DoubleVector.fromArray(SPECIES, by, i);
            DoubleVector.fromArray(SPECIES, x0, i).mul(w).intoArray(to, u);
            DoubleVector.fromArray(SPECIES, x1, i).mul(w).intoArray(to, u + LANES);
            DoubleVector.fromArray(SPECIES, x2, i).mul(w).intoArray(to, u + 2 * LANES);
        }
    }

    private void addTile(int j, int k, int columns, double[][] out) {
        for (int t = 0; t < 3 && j + t < columns; t++) {
            for (int u = 0; u < 3 && k + u <= j + t; u++) {
                out[j + t][k + u] += Products.total(lanes, 3 * t + u);
            }
        }
    }

    /** Nine inner products from six loads: the largest square that fits the sixteen registers of AVX2. */
    private void tileLanes(double[] x0, double[] x1, double[] x2, int length) {
        double[] x = panel;
        DoubleVector s00 = DoubleVector.zero(SPECIES);
        DoubleVector s01 = s00;
        DoubleVector s02 = s00;
        DoubleVector s10 = s00;
        DoubleVector s11 = s00;
        DoubleVector s12 = s00;
        DoubleVector s20 = s00;
        DoubleVector s21 = s00;
        DoubleVector s22 = s00;
        for (int i = 0, u = 0, step = stride; i < length; i += LANES, u += step) {
            DoubleVector b0 = DoubleVector.fromArray(SPECIES, x0, i);
            DoubleVector b1 = DoubleVector.fromArray(SPECIES, x1, i);
            DoubleVector b2 = DoubleVector.fromArray(SPECIES, x2, i);
            DoubleVector a = DoubleVector.fromArray(SPECIES, x, u);
            s00 = a.fma(b0, s00);
            s01 = a.fma(b1, s01);
            s02 = a.fma(b2, s02);
            a = DoubleVector.fromArray(SPECIES, x, u + LANES);
            s10 = a.fma(b0, s10);
            s11 = a.fma(b1, s11);
            s12 = a.fma(b2, s12);
            a = DoubleVector.fromArray(SPECIES, x, u + 2 * LANES);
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
