package org.mescore.core;

import java.util.List;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.core.internal.inference.Report;

/** Limits and tests from estimates and their covariance. */
public final class Wald {
    private Wald() {}

    /** Starts a converged result with normal-theory intervals, or with none if the request says so. */
    public static Fit.Builder fit(List<String> terms, double[] estimates, double[][] covariance, Request request) {
        return Report.wald(
                terms,
                estimates,
                covariance,
                Double.POSITIVE_INFINITY,
                request.intervals(Intervals.WALD),
                request.level());
    }
}
