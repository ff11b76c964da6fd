package org.mescore.core.internal.inference;

import org.mescore.core.internal.solve.Restricted;

/**
 * An objective's maximum where some users' coefficients are fixed.
 *
 * @param fixed their values
 * @param point the working coefficients
 */
record Slice(double[] fixed, double[] point, Restricted.Point local, boolean converged, boolean curved) {
    double value() {
        return local.value();
    }
}
