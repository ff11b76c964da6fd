package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.LongToIntFunction;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;

/**
 * The independent units of a sandwich.
 *
 * @param code the number, from 0, of the cluster of the data row with a number
 * @param copied whether a row of weight k is k units
 * @param sampling whether the weights are sampling weights
 * @param strata in which the clusters were drawn
 */
record Clusters(LongToIntFunction code, boolean copied, boolean sampling, Optional<Stratification> strata) {
    Clusters(LongToIntFunction code, boolean copied, boolean sampling) {
        this(code, copied, sampling, Optional.empty());
    }

    /**
     * The score of each cluster that has rows.
     *
     * @param places of each cluster's code among these, or −1
     * @param along as {@code [direction][cluster]}, for one copy, and without strata centred: a penalty leaves them a sum that is not zero
     * @param copies how many units each stands for
     */
    record Totals(int[] places, double[][] along, double[] copies) {
        double count() {
            return Dense.sum(copies, copies.length);
        }

        /** Σ sᵍsᵍ'. */
        double[][] products() {
            double[][] sums = new double[along.length][along.length];
            for (int j = 0; j < along.length; j++) {
                double[] weighted = Dense.elementwise(along[j], copies);
                for (int k = 0; k <= j; k++) {
                    sums[j][k] = Dense.dot(weighted, along[k]);
                }
            }
            return Dense.mirror(sums);
        }
    }

    int[] codes(long[] rows) {
        int[] codes = new int[rows.length];
        for (int i = 0; i < codes.length; i++) {
            codes[i] = code.applyAsInt(rows[i]);
        }
        return codes;
    }

    Totals totals(List<Expansion.Scores> batches, int directions) {
        List<int[]> codes = batches.stream().map(batch -> codes(batch.rows())).toList();
        BitSet present = new BitSet();
        codes.forEach(own -> Arrays.stream(own).forEach(present::set));
        int[] places = new int[present.length()];
        int count = 0;
        for (int g = 0; g < places.length; g++) {
            places[g] = present.get(g) ? count++ : -1;
        }
        double[][] sums = new double[directions][count];
        double[] copies = Dense.filled(count, 1);
        for (int b = 0; b < batches.size(); b++) {
            int[] own = codes.get(b);
            Expansion.Scores batch = batches.get(b);
            for (int i = 0; i < own.length && copied; i++) {
                copies[places[own[i]]] = batch.copies()[i];
            }
            for (int j = 0; j < directions; j++) {
                addRuns(batch.along()[j], own, places, sums[j]);
            }
        }
        double units = Dense.sum(copies, count);
        for (double[] sum : sums) {
            double mean = strata.isPresent() ? 0 : Dense.sum(sum, count) / units;
            Arrays.setAll(sum, g -> sum[g] / copies[g] - mean);
        }
        return new Totals(places, sums, copies);
    }

    /** Rows of one cluster often stand together, and their sum then stays in a register. */
    private static void addRuns(double[] values, int[] codes, int[] places, double[] sums) {
        for (int i = 0; i < codes.length; ) {
            int code = codes[i];
            double sum = sums[places[code]];
            for (; i < codes.length && codes[i] == code; i++) {
                sum += values[i];
            }
            sums[places[code]] = sum;
        }
    }
}
