package org.mescore.api;

/** The derivative of a {@link Score}, or its expectation. */
@FunctionalInterface
public interface Hessian {
    /** Returns ∂Uᵢ/∂θⱼ at {@code [i][j]}. */
    double[][] at(double[] theta);
}
