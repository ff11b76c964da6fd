package org.mescore.analysis.internal.compare;

import java.util.stream.IntStream;
import org.mescore.analysis.Calibration;
import org.mescore.analysis.Measure;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.core.kit.Dense;

/**
 * Efron's (1983) bootstrap correction. A method is fitted to a resample, and its optimism is its score there less its score on the original
 * rows. That is taken off the original fit's own score. The corrected calibration is that of the resample's fit on the original rows.
 */
final class Optimism {
    static final int RESAMPLES = 200;

    /** Each observation takes a random number, in every resample. */
    private static final double MOST = 1e7;

    private Optimism() {}

    static void check(Folds folds) {
        Studies.require(
                folds.plan().sizes().isEmpty(),
                "The bootstrap corrects the scores of all the rows, and takes no subsamples.");
        Studies.require(
                !folds.keepsSets(),
                "A bootstrap of rows would break up the " + folds.setName() + "s; cross-validate instead.");
        Studies.require(
                IntStream.range(0, folds.frame().rows())
                                .mapToDouble(folds.frame()::units)
                                .sum()
                        <= MOST,
                "The bootstrap draws up to 10 million observations; cross-validate instead.");
    }

    /** One resample's corrected trial, from its fit's scores on itself and its trial on the original rows. */
    static Series.Trial corrected(Series.Trial apparent, double[] own, Series.Trial original) {
        double[] scores = Dense.plus(apparent.scores(), -1, Dense.plus(own, -1, original.scores()));
        scores[Measure.MEAN_INTERVAL_LENGTH.ordinal()] = Double.NaN;
        Calibration line = original.calibration();
        return new Series.Trial(
                scores,
                apparent.errors(),
                apparent.rankError(),
                new Calibration(
                        line.slope(),
                        line.intercept(),
                        line.inTheLarge(),
                        apparent.calibration().groups()),
                original.tally(),
                null);
    }
}
