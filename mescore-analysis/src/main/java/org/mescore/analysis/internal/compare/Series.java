package org.mescore.analysis.internal.compare;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Calibration;
import org.mescore.analysis.Method;
import org.mescore.api.Fit;

/**
 * One method's trials on samples of one size.
 *
 * @param whole its trial on all the rows, unless there are subsamples
 */
public record Series(Method method, int rows, List<Trial> trials, Optional<Trial> whole) {
    /** One method on one sample. Only an in-sample trial of all the rows keeps its fit. */
    public record Trial(
            double[] scores,
            double[] errors,
            RankError rankError,
            Calibration calibration,
            Tally tally,
            @Nullable Fit fit) {
        Trial crossValidated() {
            return new Trial(scores, errors, rankError.crossValidated(), calibration, tally, fit);
        }
    }

    public Optional<Fit> fit() {
        return whole.map(Trial::fit);
    }

    public Tally tally() {
        return trials.stream().map(Trial::tally).reduce(Tally.NONE, Tally::plus);
    }
}
