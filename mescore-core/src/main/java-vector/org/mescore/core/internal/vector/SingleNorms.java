package org.mescore.core.internal.vector;

import static org.mescore.core.internal.vector.Singles.LANES;
import static org.mescore.core.internal.vector.Singles.SPECIES;
import static org.mescore.core.internal.vector.Singles.STRIP;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;

/** {@link Norms} in single precision, which has twice the lanes. The Vector API cannot share code between the two. */
final class SingleNorms {
    private final int columns;
    private final float[] sums = new float[STRIP];
    /** L in groups of three rows, interleaved. Rows of zeros at the top, where it is narrowest, fill the first group. */
    private final float[] packed;

    SingleNorms(int columns) {
        this.columns = columns;
        packed = new float[(columns + 4) * (columns + 8) / 2];
    }

    void compute(float[] x, int rows, double[][] lower, double[] out) {
        int firstEnd = (columns + 2) % 3 + 1;
        int height = Singles.height(rows);
        pack(lower, firstEnd);
        for (int from = 0; from < rows; from += STRIP) {
            Arrays.fill(sums, 0);
            int at = 0;
            for (int end = firstEnd; end <= columns; end += 3) {
                addGroupLanes(x, from, height, at, end);
                at += 3 * end;
            }
            for (int i = 0; i < Math.min(STRIP, rows - from); i++) {
                out[from + i] = sums[i];
            }
        }
    }

    private void pack(double[][] lower, int firstEnd) {
        int at = 0;
        for (int end = firstEnd; end <= columns; end += 3) {
            for (int j = Math.max(0, end - 3); j < end; j++) {
                for (int k = 0; k <= j; k++) {
                    packed[at + 3 * k + (j - end + 3)] = (float) lower[j][k];
                }
            }
            at += 3 * end;
        }
    }

    /** Adds the squares of three entries of Lx, for every row of the strip. */
    private void addGroupLanes(float[] x, int from, int height, int at, int length) {
        FloatVector z00 = FloatVector.zero(SPECIES);
        FloatVector z01 = z00;
        FloatVector z02 = z00;
        FloatVector z10 = z00;
        FloatVector z11 = z00;
        FloatVector z12 = z00;
        FloatVector z20 = z00;
        FloatVector z21 = z00;
        FloatVector z22 = z00;
        for (int k = 0, v = from; k < length; k++, v += height) {
            FloatVector x0 = FloatVector.fromArray(SPECIES, x, v);
            FloatVector x1 = FloatVector.fromArray(SPECIES, x, v + LANES);
            FloatVector x2 = FloatVector.fromArray(SPECIES, x, v + 2 * LANES);
            FloatVector l = FloatVector.broadcast(SPECIES, packed[at + 3 * k]);
            z00 = l.fma(x0, z00);
            z01 = l.fma(x1, z01);
            z02 = l.fma(x2, z02);
            l = FloatVector.broadcast(SPECIES, packed[at + 3 * k + 1]);
            z10 = l.fma(x0, z10);
            z11 = l.fma(x1, z11);
            z12 = l.fma(x2, z12);
            l = FloatVector.broadcast(SPECIES, packed[at + 3 * k + 2]);
            z20 = l.fma(x0, z20);
            z21 = l.fma(x1, z21);
            z22 = l.fma(x2, z22);
        }
        FloatVector sum = FloatVector.fromArray(SPECIES, sums, 0);
        z00.fma(z00, z10.fma(z10, z20.fma(z20, sum))).intoArray(sums, 0);
        sum = FloatVector.fromArray(SPECIES, sums, LANES);
        z01.fma(z01, z11.fma(z11, z21.fma(z21, sum))).intoArray(sums, LANES);
        sum = FloatVector.fromArray(SPECIES, sums, 2 * LANES);
        z02.fma(z02, z12.fma(z12, z22.fma(z22, sum))).intoArray(sums, 2 * LANES);
    }
}
