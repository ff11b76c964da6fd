package org.mescore.analysis;

import java.util.List;
import java.util.Optional;
import org.mescore.api.TermTest;
import org.mescore.core.Prediction;

/**
 * Kaplan and Meier's survival in each level of a term, or under competing risks Aalen and Johansen's cumulative incidence. No other term is
 * adjusted for.
 *
 * @param term empty for the one curve of all rows
 * @param logRank the test of equal hazards of the event within any strata; empty for one curve, and with clusters or a survey's design
 * @param leastExpected the fewest events that this test expects in a level. Below about 5 its p-value is only rough
 */
public record ObservedCurves(String term, List<Curve> curves, Optional<TermTest> logRank, double leastExpected) {
    /**
     * One level's curve.
     *
     * @param steps one for each time at which a row enters or leaves, in order
     * @param median the time at which the curve reaches one half, with limits for survival; NaN where that is not reached
     */
    public record Curve(String level, double observations, double events, List<Step> steps, Prediction median) {
        /** How many observations are at risk at a time. At the start of follow-up those that enter then count. */
        public double atRisk(double time) {
            return steps.stream()
                    .skip(1)
                    .filter(step -> step.time >= time && time >= steps.get(0).time)
                    .findFirst()
                    .map(Step::atRisk)
                    .orElse(0.0);
        }
    }

    /**
     * A curve from one time on.
     *
     * @param atRisk the observations that were at risk just before
     * @param value for survival, with Greenwood's limits on the log–log scale unless there are clusters or a survey's design
     */
    public record Step(double time, double atRisk, Prediction value) {}
}
