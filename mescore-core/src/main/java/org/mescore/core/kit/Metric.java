package org.mescore.core.kit;

import org.mescore.core.internal.wiring.Wiring;

/** A positive definite matrix M, known by what its inverse does. */
@FunctionalInterface
public interface Metric {
    /** Returns M⁻¹v. */
    double[] solve(double[] v);

    /** This metric with steps that leave some linear functions, one in each row, as they are. */
    default Metric along(double[][] fixed) {
        return fixed.length == 0 ? this : Wiring.along(this, fixed);
    }
}
