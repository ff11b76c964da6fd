package org.mescore.core;

import java.util.function.DoubleUnaryOperator;
import org.mescore.core.internal.wald.Tails;

/** A predicted mean with its confidence limits, which are NaN where the fit gives none. */
public record Prediction(double mean, double lower, double upper) {
    /** No prediction. */
    public static final Prediction NONE = new Prediction(Double.NaN, Double.NaN, Double.NaN);

    /** A probability with Wilson's interval for a single trial. */
    public static Prediction wilson(double probability, double level) {
        double z = Tails.critical(level, Double.POSITIVE_INFINITY);
        double centre = probability + z * z / 2;
        double half = z * Math.sqrt(probability * (1 - probability) + z * z / 4);
        return new Prediction(
                probability, Math.max(0, (centre - half) / (1 + z * z)), Math.min(1, (centre + half) / (1 + z * z)));
    }

    /** This prediction under a monotone function. */
    public Prediction map(DoubleUnaryOperator function) {
        double a = function.applyAsDouble(lower);
        double b = function.applyAsDouble(upper);
        return new Prediction(function.applyAsDouble(mean), Math.min(a, b), Math.max(a, b));
    }
}
