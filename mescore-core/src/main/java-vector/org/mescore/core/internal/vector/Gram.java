package org.mescore.core.internal.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Computes X'WX as the inner products of the columns of √W X, which are copied into panels of three. */
final class Gram {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** This many panels stay in the second-level cache while all the others pass by. */
    private static final int RESIDENT = 16;

    /** {@link #LANES}, but not a constant: the JIT compiler would unroll the tile and spill its sums, at half speed. */
    private final int stride;

    private final int panels;

    /** Panel after panel. Each holds a vector of rows from its three columns in turn, then the next rows. */
    private final double[] packed;

    private final double[] roots;
    private final double[] zeros;
    private final double[] lanes = new double[9 * LANES];

    Gram(int maxRows, int columns) {
        stride = LANES;
        panels = (columns + 2) / 3;
        packed = new double[3 * panels * padded(maxRows)];
        roots = new double[maxRows];
        zeros = new double[maxRows];
    }

    private static int padded(int rows) {
        return SPECIES.loopBound(rows + LANES - 1);
    }

    void add(double[][] x, int rows, double[] weights, double[][] out) {
        for (int i = 0; i < rows; i++) {
            roots[i] = Math.sqrt(weights[i]);
        }
        int whole = SPECIES.loopBound(rows);
        int length = padded(rows);
        for (int j = 0; j < 3 * panels; j += 3) {
            packLanes(x[j], column(x, j + 1), column(x, j + 2), whole, j * length);
            for (int t = 0; t < 3; t++) {
                for (int i = whole; i < length; i++) {
                    packed[j * length + t * LANES + 2 * whole + i] = i < rows ? column(x, j + t)[i] * roots[i] : 0;
                }
            }
        }
        for (int first = 0; first < panels; first += RESIDENT) {
            for (int j = first; j < panels; j++) {
                for (int k = first; k <= Math.min(j, first + RESIDENT - 1); k++) {
                    tileLanes(3 * j * length, 3 * k * length, length);
                    addTile(3 * j, 3 * k, x.length, out);
                }
            }
        }
    }

    private double[] column(double[][] x, int j) {
        return j < x.length ? x[j] : zeros;
    }

    private void packLanes(double[] x0, double[] x1, double[] x2, int whole, int at) {
        double[] to = packed;
        double[] by = roots;
        for (int i = 0, u = at; i < whole; i += LANES, u += 3 * LANES) {
            DoubleVector root = DoubleVector.fromArray(SPECIES, by, i);
            DoubleVector.fromArray(SPECIES, x0, i).mul(root).intoArray(to, u);
            DoubleVector.fromArray(SPECIES, x1, i).mul(root).intoArray(to, u + LANES);
            DoubleVector.fromArray(SPECIES, x2, i).mul(root).intoArray(to, u + 2 * LANES);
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
    private void tileLanes(int left, int right, int length) {
        double[] x = packed;
        int step = stride;
        DoubleVector s00 = DoubleVector.zero(SPECIES);
        DoubleVector s01 = s00;
        DoubleVector s02 = s00;
        DoubleVector s10 = s00;
        DoubleVector s11 = s00;
        DoubleVector s12 = s00;
        DoubleVector s20 = s00;
        DoubleVector s21 = s00;
        DoubleVector s22 = s00;
        for (int i = 0, u = left, v = right; i < length; i += step, u += 3 * LANES, v += 3 * LANES) {
            DoubleVector b0 = DoubleVector.fromArray(SPECIES, x, v);
            DoubleVector b1 = DoubleVector.fromArray(SPECIES, x, v + LANES);
            DoubleVector b2 = DoubleVector.fromArray(SPECIES, x, v + 2 * LANES);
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
