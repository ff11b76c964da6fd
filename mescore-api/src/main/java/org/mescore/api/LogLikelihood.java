package org.mescore.api;

/** The function whose gradient is a problem's {@link Score}. */
@FunctionalInterface
public interface LogLikelihood {
    /** Returns the log-likelihood, or a value that is not finite outside the domain. */
    double at(double[] theta);
}
