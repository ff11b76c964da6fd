package org.mescore.core.model;

/**
 * Residuals against something that they should not change with. A report draws them with their running mean. The arrays are not copied.
 *
 * @param level about which they scatter if the model is right
 */
@SuppressWarnings("ArrayRecordComponent")
public record ResidualPlot(String title, String xLabel, String yLabel, double[] x, double[] y, double level) {}
