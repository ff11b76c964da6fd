package org.mescore.separation.internal;

import java.io.Serializable;

/**
 * One row in the coordinates of a {@link Geometry}.
 *
 * @param x at length 1, and times its sign if it has one
 * @param signed false for a row that every direction must leave unchanged
 * @param violation how badly it contradicted a direction, if it was picked for that
 */
record Row(double[] x, boolean signed, double violation) implements Serializable {}
