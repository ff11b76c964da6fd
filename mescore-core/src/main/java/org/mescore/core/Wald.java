package org.mescore.core;

import java.util.List;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.core.internal.inference.Tails;
import org.mescore.core.internal.inference.WaldTable;

/** Limits and tests from estimates and their covariance. */
public final class Wald {
    private Wald() {}

    /** Starts a converged result with normal-theory intervals, or with none if the request says so.
     *
     * @throws InputException if the request asks for profile intervals
     */
    public static Fit.Builder fit(List<String> terms, double[] estimates, double[][] covariance, Request request) {
        return WaldTable.of(
                terms,
                estimates,
                covariance,
                Double.POSITIVE_INFINITY,
                request.intervals(Intervals.WALD),
                request.level());
    }

    /** The two-sided critical value of the normal distribution, or of t with finite degrees of freedom. */
    public static double critical(double level, double degreesOfFreedom) {
        return Tails.critical(level, degreesOfFreedom);
    }

    /** The z whose two-sided normal tail has this base-10 logarithm. */
    public static double deviate(double log10P) {
        return Tails.normalDeviate(log10P);
    }
}
