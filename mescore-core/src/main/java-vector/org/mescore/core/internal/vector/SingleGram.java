package org.mescore.core.internal.vector;

import static org.mescore.core.internal.vector.Singles.LANES;
import static org.mescore.core.internal.vector.Singles.SPECIES;

import jdk.incubator.vector.FloatVector;

/** X'WX as {@link Gram} has it, for {@link Singles}. The Vector API cannot share code between precisions. */
final class SingleGram {
    /** This many columns stay in the second-level cache while all the others pass by. */
    private static final int RESIDENT = 120;

    private final int columns;
    private final float[] factors;

    /** A vector of rows from each of three weighted columns in turn, then the next rows. */
    private final float[] panel;

    private final float[] lanes = new float[9 * LANES];

    /** Not a constant, as in {@link Gram}. */
    private final int stride;

    SingleGram(int maxRows, int columns) {
        stride = 3 * LANES;
        this.columns = columns;

        factors = new float[Singles.height(maxRows)];
        panel = new float[3 * factors.length];
    }

    void add(float[] x, int rows, double[] weights, double[][] out) {
        int height = Singles.height(rows);
        int length = SPECIES.loopBound(rows + LANES - 1);
        Singles.fill(weights, rows, factors, 0);
        for (int first = 0; first < columns; first += RESIDENT) {
            for (int j = first; j < columns; j += 3) {
                weighLanes(x, j * height, height, length);
                for (int k = first; k <= j && k < first + RESIDENT; k += 3) {
                    tileLanes(x, k * height, height, length);
                    addTile(j, k, out);
                }
            }
        }
    }

    private void addTile(int j, int k, double[][] out) {
        for (int t = 0; t < 3 && j + t < columns; t++) {
            for (int u = 0; u < 3 && k + u <= j + t; u++) {
                out[j + t][k + u] += total(3 * t + u);
            }
        }
    }

    private double total(int accumulator) {
        float sum = 0;
        for (int lane = 0; lane < LANES; lane += 4) {
            int at = accumulator * LANES + lane;
            sum += (lanes[at] + lanes[at + 1]) + (lanes[at + 2] + lanes[at + 3]);
        }
        return sum;
    }

    private void weighLanes(float[] x, int at, int height, int length) {
        float[] to = panel;
        float[] by = factors;
        for (int i = 0, u = 0; i < length; i += LANES, u += 3 * LANES) {
            FloatVector w = FloatVector.fromArray(SPECIES, by, i);
            FloatVector.fromArray(SPECIES, x, at + i).mul(w).intoArray(to, u);
            FloatVector.fromArray(SPECIES, x, at + height + i).mul(w).intoArray(to, u + LANES);
            FloatVector.fromArray(SPECIES, x, at + 2 * height + i).mul(w).intoArray(to, u + 2 * LANES);
        }
    }

    private void tileLanes(float[] x, int at, int height, int length) {
        float[] left = panel;

        FloatVector s00 = FloatVector.zero(SPECIES);
        FloatVector s01 = s00;
        FloatVector s02 = s00;
        FloatVector s10 = s00;
        FloatVector s11 = s00;
        FloatVector s12 = s00;
        FloatVector s20 = s00;
        FloatVector s21 = s00;
        FloatVector s22 = s00;
        for (int v = at, u = 0, step = stride; v < at + length; v += LANES, u += step) {
            FloatVector b0 = FloatVector.fromArray(SPECIES, x, v);
            FloatVector b1 = FloatVector.fromArray(SPECIES, x, v + height);
            FloatVector b2 = FloatVector.fromArray(SPECIES, x, v + 2 * height);
            FloatVector a = FloatVector.fromArray(SPECIES, left, u);
            s00 = a.fma(b0, s00);
            s01 = a.fma(b1, s01);
            s02 = a.fma(b2, s02);
            a = FloatVector.fromArray(SPECIES, left, u + LANES);
            s10 = a.fma(b0, s10);
            s11 = a.fma(b1, s11);
            s12 = a.fma(b2, s12);
            a = FloatVector.fromArray(SPECIES, left, u + 2 * LANES);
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
