package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mescore.core.kit.Dense;

/**
 * A survey's strata, within each of which units were drawn with replacement.
 *
 * @param strata of each cluster, by its code
 * @param units how many each stratum has, with or without rows in the fit
 */
record Stratification(int[] strata, int[] units) {
    /** The units that have rows, less their strata. */
    double degrees(Clusters.Totals totals) {
        return totals.count()
                - present(totals).map(cluster -> strata[cluster]).distinct().count();
    }

    private static IntStream present(Clusters.Totals totals) {
        return IntStream.range(0, totals.places().length).filter(cluster -> totals.places()[cluster] >= 0);
    }

    /** Σ n/(n − 1) Σ (s − s̄)(s − s̄)' over the strata, with n units of mean score s̄ in each. */
    double[][] products(Clusters.Totals totals) {
        int width = totals.along().length;
        int[] own = present(totals).map(cluster -> strata[cluster]).toArray();
        double[] sizes = Arrays.stream(units).asDoubleStream().toArray();
        double[] absent = sizes.clone();
        for (int g = 0; g < own.length; g++) {
            sizes[own[g]] += totals.copies()[g] - 1;
            absent[own[g]]--;
        }
        // The units without rows have equal scores, and stand as one more for each stratum.
        double[][] centred = new double[width][own.length + units.length];
        double[] weights = Dense.join(totals.copies(), absent);
        for (int j = 0; j < width; j++) {
            for (int g = 0; g < own.length; g++) {
                centred[j][own.length + own[g]] -= totals.copies()[g] * totals.along()[j][g] / sizes[own[g]];
            }
            for (int g = 0; g < own.length; g++) {
                centred[j][g] = totals.along()[j][g] + centred[j][own.length + own[g]];
            }
        }
        for (int g = 0; g < weights.length; g++) {
            double size = sizes[g < own.length ? own[g] : g - own.length];
            weights[g] *= size > 1 ? size / (size - 1) : 0;
        }
        return new Clusters.Totals(totals.places(), centred, weights).products();
    }
}
