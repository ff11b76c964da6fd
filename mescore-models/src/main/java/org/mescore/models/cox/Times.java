package org.mescore.models.cox;

import java.util.Arrays;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.models.internal.sets.RadixSort;

/**
 * The rows' times as ranks. Times that differ only by the rounding of arithmetic are one.
 *
 * @param entry −1 for a row that is at risk from the beginning
 * @param values the time of each rank
 */
record Times(int[] entry, int[] exit, double[] values) {
    private static final double SAME = 1e-13;

    static Times of(ModelData data) {
        int n = data.rows();
        boolean late = data.response().size() == 3;
        double[] stop = data.require(
                late ? "The stop time" : "The time",
                data.response().get(late ? 1 : 0),
                late ? "must be finite" : "must not be negative",
                time -> late || time >= 0);
        double[] all = late
                ? Dense.join(
                        stop, data.require("The start time", data.response().get(0), "must be finite", time -> true))
                : stop;
        int[] ranks = new int[all.length];
        double[] values = new double[all.length];
        int rank = -1;
        for (int index : RadixSort.of(all)) {
            if (rank < 0 || all[index] - values[rank] > SAME * Math.abs(all[index])) {
                values[++rank] = all[index];
            }
            ranks[index] = rank;
        }
        int[] entry = new int[n];
        for (int i = 0; i < n; i++) {
            entry[i] = late ? ranks[n + i] : -1;
            if (entry[i] >= ranks[i]) {
                throw new InputException("The stop time must come after the start, but row " + data.rowNumber(i)
                        + " starts at " + Wording.exact(all[n + i]) + " and stops at " + Wording.exact(stop[i]) + ".");
            }
        }
        return new Times(entry, Arrays.copyOf(ranks, n), Arrays.copyOf(values, rank + 1));
    }
}
