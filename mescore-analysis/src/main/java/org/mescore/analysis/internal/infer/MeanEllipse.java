package org.mescore.analysis.internal.infer;

import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.mescore.api.Coefficient;
import org.mescore.api.Interval;
import org.mescore.api.State;
import org.mescore.core.Link;

/**
 * The confidence ellipse of two means on the logit or log scale. The error of a rare risk shrinks with its estimate, so Wald's
 * test of a difference rejects too often; on this scale it does not.
 *
 * @param reference that mean, on the scale
 * @param gap the other mean less that, with its limits and test
 */
record MeanEllipse(
        Link scale, double reference, Coefficient gap, double ownError, double referenceError, double gapError) {
    /** A mean with a larger error than this rests on fewer than about 16 events. */
    private static final double RARE = 0.25;

    /** So many points of the ellipse find its extremes to six digits. */
    private static final int ANGLES = 4000;

    boolean isNeeded() {
        return !Double.isNaN(gap.log10P()) && (ownError > RARE || referenceError > RARE || gapError > 2 * RARE);
    }

    /** A difference of the means, with the ellipse's limits and test. Those agree, since only a gap of 0 gives a difference of 0. */
    Coefficient difference(Coefficient plain) {
        Interval limits = extremes((own, other) -> own - other);
        return new Coefficient(
                plain.term(),
                State.FINITE,
                plain.estimate(),
                plain.stdError(),
                limits.lower(),
                limits.upper(),
                gap.log10P(),
                gap.degreesOfFreedom());
    }

    /** The range of a function of the other mean and the reference. A reference without an error is held at its estimate. */
    Interval extremes(DoubleBinaryOperator function) {
        double reach = gap.upper() - gap.estimate();
        double correlation = (ownError * ownError - referenceError * referenceError - gapError * gapError)
                / (2 * referenceError * gapError);
        double phase = Math.acos(Math.max(-1, Math.min(1, correlation)));
        DoubleSummaryStatistics range = IntStream.range(0, ANGLES)
                .mapToDouble(k -> {
                    double angle = 2 * Math.PI * k / ANGLES;
                    double base = reference
                            + (Double.isNaN(phase) ? 0 : referenceError * reach / gapError * Math.cos(angle + phase));
                    return function.applyAsDouble(
                            scale.mean(base + gap.estimate() + reach * Math.cos(angle)), scale.mean(base));
                })
                .summaryStatistics();
        return new Interval(range.getMin(), range.getMax());
    }
}
