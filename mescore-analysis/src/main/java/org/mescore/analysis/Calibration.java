package org.mescore.analysis;

import java.util.List;
import org.mescore.core.Prediction;

/**
 * How predictions agree with outcomes, by regressing the outcomes on them (Cox 1958). Probabilities enter a logistic model as logits, means enter
 * by least squares, and the linear predictor of survival or of matched sets enters that model itself. A figure that does not exist is NaN.
 *
 * @param slope 1 if predictions are right, and below that if they are too extreme
 * @param intercept beside that slope
 * @param inTheLarge the intercept with the slope held at 1; above 0 if predictions are too low
 * @param groups of rows with like predicted probabilities, from the lowest; empty for other predictions
 */
public record Calibration(double slope, double intercept, double inTheLarge, List<Group> groups) {
    /** That of predictions which have none. */
    public static final Calibration NONE = new Calibration(Double.NaN, Double.NaN, Double.NaN, List.of());

    /**
     * About a tenth of the observations.
     *
     * @param observed their share of events, with Wilson's limits
     */
    public record Group(double observations, double predicted, Prediction observed) {}
}
