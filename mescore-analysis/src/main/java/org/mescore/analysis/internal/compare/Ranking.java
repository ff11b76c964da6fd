package org.mescore.analysis.internal.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.fit.Counter;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;

/** The held-out AUC or concordance. Only rows that one fit has predicted are ranked against each other. */
final class Ranking {
    /** Up to so many pairs are left out over all repeats, or as many in each as it has rows. */
    private static final int PAIRS = 2000;

    /** Folds that hold fewer pairs than this, over all repeats, rank mostly by chance. */
    private static final int FEW_PAIRS = 50;

    /** Fits each method without a pair of rows, and gives its guesses at the two. */
    interface PairFits {
        List<List<Scorer.Guess>> without(int event, int other);
    }

    private final Scorer scorer;
    private final Folds folds;
    private final int repeats;
    private final int threads;
    private final LongAdder unranked = new LongAdder();
    private volatile boolean foldsLackedPairs;

    Ranking(Scorer scorer, Folds folds, int repeats, int threads) {
        this.scorer = scorer;
        this.folds = folds;
        this.repeats = repeats;
        this.threads = threads;
    }

    boolean alwaysLeavesOutPairs() {
        return folds.plan().folds() == Plan.LEAVE_ONE_OUT && scorer.ranks() && !folds.keepsSets();
    }

    /** Each method's share of pairs ranked rightly, from its guesses in each fold of a sample of so many rows. */
    double[] shares(List<List<List<Scorer.Guess>>> guesses, int rows, Random random, PairFits fits, Counter counter) {
        if (!alwaysLeavesOutPairs()) {
            List<double[]> within = guesses.stream()
                    .map(own -> own.stream().map(scorer::pairs).reduce(new double[2], (a, b) -> Dense.plus(a, 1, b)))
                    .toList();
            if (folds.keepsSets() || within.stream().anyMatch(pairs -> pairs[1] * repeats >= FEW_PAIRS)) {
                return within.stream().mapToDouble(pairs -> pairs[0] / pairs[1]).toArray();
            }
            foldsLackedPairs = true;
        }
        List<List<Scorer.Guess>> singles = guesses.stream()
                .map(own -> own.stream().flatMap(List::stream).toList())
                .toList();
        List<Scorer.Guess> units = singles.get(0);
        HeldOutPairs pairs = HeldOutPairs.of(units, scorer, Math.max(rows, PAIRS / repeats), random);
        int count = pairs.pairs().size();
        long work = alwaysLeavesOutPairs() ? rows : 0;
        counter.add(count == 0 ? work : 0);
        List<double[]> outcomes = Execution.map(count, threads, k -> {
            counter.add((k + 1) * work / count - k * work / count);
            int event = units.get(pairs.pairs().get(k).event()).row();
            int other = units.get(pairs.pairs().get(k).other()).row();
            return event == other
                    ? Dense.filled(guesses.size(), 0.5)
                    : fits.without(event, other).stream()
                            .mapToDouble(both -> scorer.outranks(both.get(0), both.get(1)))
                            .toArray();
        });
        unranked.add(outcomes.stream()
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isNaN)
                .count());
        return IntStream.range(0, guesses.size())
                .mapToDouble(m ->
                        pairs.share(outcomes.stream().mapToDouble(own -> own[m]).toArray(), singles.get(m), scorer))
                .toArray();
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (foldsLackedPairs) {
            warnings.add(
                    "The folds hold too few pairs of an event and a row to rank it against, so the AUC is from leaving out pairs.");
        }
        if (unranked.sum() > 0) {
            warnings.add(Wording.count(unranked.sum(), "held-out pair") + " had no prediction, and went unranked.");
        }
        return warnings;
    }
}
