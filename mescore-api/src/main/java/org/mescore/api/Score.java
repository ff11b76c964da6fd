package org.mescore.api;

/** Estimating equations U(θ) = 0. With a likelihood, U is its gradient. */
@FunctionalInterface
public interface Score {
    /** Returns one value for each equation. A value that is not finite marks θ as outside the domain. */
    double[] at(double[] theta);
}
