package org.mescore.mixed;

import org.jspecify.annotations.Nullable;

/** The likelihood, integrated over the random effects in some way. */
interface Integral {
    /**
     * The log-likelihood near one point.
     *
     * @param value not finite if it could not be computed
     * @param information minus the Hessian, if that is known without differences
     * @param modes of the effects, from which a nearby point starts; empty if those need no start
     */
    record Evaluation(double value, double[] gradient, double @Nullable [][] information, double[] modes) {
        static Evaluation outside(int size) {
            return new Evaluation(Double.NEGATIVE_INFINITY, new double[size], new double[size][size], new double[0]);
        }
    }

    /** Evaluates at a point, from some modes or from none. */
    Evaluation at(double[] point, double[] modes);
}
