package org.mescore.core.kit;

/** An objective near one point. Parts that cost a pass are computed when they are asked for, once. */
public interface Approximation {
    /** The value; not finite outside the domain, where nothing else is asked for. */
    double value();

    double[] gradient();

    /** A cheap, positive definite stand-in for minus the Hessian. */
    Metric metric();

    /** Whether the metric is minus the Hessian, so that no better curvature exists. */
    default boolean isExact() {
        return false;
    }

    /** Whether the metric is so crude that secants improve it even far from the top. */
    default boolean isRough() {
        return false;
    }

    /** The dispersion: the change in value that counts as one unit of log-likelihood. */
    default double unit() {
        return 1;
    }
}
