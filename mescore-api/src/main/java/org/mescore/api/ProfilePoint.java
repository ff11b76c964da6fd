package org.mescore.api;

/**
 * One point of a coefficient's profile.
 *
 * @param statistic twice the fall of the objective, over the dispersion, when the coefficient is held at {@code value}
 */
public record ProfilePoint(double value, double statistic) {}
