package org.mescore.core.internal.inference;

/**
 * An objective's maximum where some users' coefficients are fixed.
 *
 * @param fixed their values
 * @param point the working coefficients
 * @param value the maximum, which includes the gain of a last step that was not taken
 */
record Slice(double[] fixed, double[] point, Restricted.Point local, double value, boolean converged, boolean curved) {}
