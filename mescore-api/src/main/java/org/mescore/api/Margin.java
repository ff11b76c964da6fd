package org.mescore.api;

/**
 * How the mean prediction over the fitted rows changes with one variable. A number that does not exist is NaN.
 *
 * @param difference between a level and the reference, or the mean derivative; named as the level's coefficient would be
 * @param ratio of the mean prediction at a level to that at the reference, with limits formed on the log scale
 */
public record Margin(Coefficient difference, double ratio, double ratioLower, double ratioUpper) {}
