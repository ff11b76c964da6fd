package org.mescore.core.internal.linalg;

/** A positive definite matrix M, known by what its inverse does. */
@FunctionalInterface
public interface Metric {
    /** Returns M⁻¹v. */
    double[] solve(double[] v);
}
