package org.mescore.core.internal.scan;

import java.util.Arrays;

/**
 * A column by the rows in which it is not at its usual value.
 *
 * @param present those of them that have a value
 * @param missing those that are NaN
 */
public record SparseColumn(double[] values, double usual, int[] present, int[] missing) {
    public static SparseColumn of(double[] values, double usual) {
        int[] at = new int[Math.min(values.length, 64)];
        int count = 0;
        int lacking = 0;
        for (int i = 0; i < values.length; i++) {
            if (values[i] != usual) {
                at = count < at.length ? at : Arrays.copyOf(at, Math.min(values.length, 8 * count));
                at[count++] = i;
                lacking += Double.isNaN(values[i]) ? 1 : 0;
            }
        }
        int[] present = new int[count - lacking];
        int[] missing = new int[lacking];
        for (int k = 0, a = 0, b = 0; k < count; k++) {
            if (Double.isNaN(values[at[k]])) {
                missing[b++] = at[k];
            } else {
                present[a++] = at[k];
            }
        }
        return new SparseColumn(values, usual, present, missing);
    }

    /** The departure in a row. */
    public double at(int row) {
        return values[row] - usual;
    }

    /** The number of rows that have a value. */
    public int called() {
        return values.length - missing.length;
    }
}
