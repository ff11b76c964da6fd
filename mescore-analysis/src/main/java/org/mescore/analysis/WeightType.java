package org.mescore.analysis;

/** What a column of weights means. */
public enum WeightType {
    /** A row of weight k counts as k copies. */
    FREQUENCY,
    /** A row is one observation, drawn with a chance of one over its weight. The errors are then robust. */
    SAMPLING,
    /** A row is one observation, whose variance is the dispersion over its weight, as in R's {@code glm}. */
    PRECISION
}
