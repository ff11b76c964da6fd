package org.mescore.analysis;

import org.mescore.core.Prediction;

/**
 * The mean prediction over a model's rows, had they all one value of a variable.
 *
 * @param level of a factor; empty for a number
 * @param value of a number; NaN for a factor
 */
public record CurvePoint(String level, double value, Prediction prediction) {}
