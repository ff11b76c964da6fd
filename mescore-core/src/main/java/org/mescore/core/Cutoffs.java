package org.mescore.core;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The search behind {@link Predictor#bestCutoff}. */
final class Cutoffs {
    /** Accuracies that differ by less than this are equal. */
    private static final double EQUAL = 1e-12;

    private Cutoffs() {}

    static double best(double[] p, double[] y, double[] weight) {
        int[] order = IntStream.range(0, p.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> p[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        double total = Arrays.stream(weight).sum();
        double right = Arrays.stream(order).mapToDouble(i -> weight[i] * y[i]).sum();
        double best = 0.5;
        double highest = Arrays.stream(order)
                        .mapToDouble(i -> weight[i] * (p[i] >= 0.5 - Predictor.TIE ? y[i] : 1 - y[i]))
                        .sum()
                / total;
        for (int k = 0; k <= order.length; k++) {
            double below = k == 0 ? 0 : p[order[k - 1]];
            double above = k == order.length ? 1 : p[order[k]];
            double cutoff = (below + above) / 2;
            double gain = right / total - highest;
            boolean gap = above - below > Predictor.TIE || k == 0 || k == order.length;
            if (gap && (gain > EQUAL || (gain > -EQUAL && Math.abs(cutoff - 0.5) < Math.abs(best - 0.5)))) {
                best = cutoff;
                highest = right / total;
            }
            right += k < order.length ? weight[order[k]] * (1 - 2 * y[order[k]]) : 0;
        }
        return best;
    }
}
