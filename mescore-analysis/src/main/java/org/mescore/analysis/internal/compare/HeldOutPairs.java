package org.mescore.analysis.internal.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/**
 * The pairs to leave out for an AUC or a concordance (Geroldinger et al. 2023). Predictions from different fits cannot be ranked
 * together: leaving out an event lowers every prediction, so pooled leave-one-out ranks are biased downwards.
 *
 * @param isSample whether the pairs were drawn at random, in proportion to their weights
 */
record HeldOutPairs(List<Pair> pairs, boolean isSample) {
    /** An event and a row that it should outrank, as their places among the guesses. */
    record Pair(int event, int other, double weight) {}

    /** All pairs of the rows that were guessed at, or a sample if there are more than so many. */
    static HeldOutPairs of(List<Scorer.Guess> rows, Scorer judge, int most, Random random) {
        double[] totals = new double[2];
        visit(rows, judge, pair -> {
            totals[0]++;
            totals[1] += pair.weight;
        });
        List<Pair> pairs = new ArrayList<>();
        if (totals[0] <= most) {
            visit(rows, judge, pairs::add);
            return new HeldOutPairs(pairs, false);
        }
        double[] draws = random.doubles(most, 0, totals[1]).sorted().toArray();
        double[] passed = new double[1];
        visit(rows, judge, pair -> {
            passed[0] += pair.weight;
            while (pairs.size() < most && draws[pairs.size()] < passed[0]) {
                pairs.add(new Pair(pair.event, pair.other, 1));
            }
        });
        return new HeldOutPairs(pairs, true);
    }

    private static void visit(List<Scorer.Guess> rows, Scorer judge, Consumer<Pair> visitor) {
        for (int a = 0; a < rows.size(); a++) {
            for (int b = 0; b < rows.size(); b++) {
                double weight = judge.pairs(rows.get(a).row(), rows.get(b).row());
                if (weight > 0) {
                    visitor.accept(new Pair(
                            a, b, weight * rows.get(a).copies() * rows.get(b).copies()));
                }
            }
        }
    }

    /**
     * The share of pairs that are ranked rightly. A sample only corrects the pooled share, from which few pairs differ, and so adds
     * little noise.
     *
     * @param outcomes of each pair when it is left out, as {@link Scorer#outranks}; NaN where that failed
     * @param singles the guesses from the folds
     */
    double share(double[] outcomes, List<Scorer.Guess> singles, Scorer judge) {
        double sum = 0;
        double weight = 0;
        for (int k = 0; k < outcomes.length; k++) {
            Pair pair = pairs.get(k);
            double own =
                    outcomes[k] - (isSample ? judge.outranks(singles.get(pair.event), singles.get(pair.other)) : 0);
            if (!Double.isNaN(own)) {
                sum += pair.weight * own;
                weight += pair.weight;
            }
        }
        double[] pooled = isSample ? judge.pairs(singles) : new double[] {0, 1};
        return Math.min(1, Math.max(0, pooled[0] / pooled[1] + sum / weight));
    }
}
