package org.mescore.core;

/**
 * One column of a design. The mean and the standard deviation count a row as often as its weight says.
 *
 * @param twoValued whether it takes exactly two values
 */
public record ColumnSummary(double mean, double sd, double range, boolean twoValued) {}
