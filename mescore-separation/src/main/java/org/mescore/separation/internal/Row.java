package org.mescore.separation.internal;

/**
 * One inequality in the coordinates of a {@link Geometry}.
 *
 * @param x at length 1
 * @param signed false for an equality, which every direction must leave unchanged
 */
record Row(double[] x, boolean signed) {}
