package org.mescore.core;

import java.util.List;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.TermTest;
import org.mescore.core.internal.wald.Tails;
import org.mescore.core.internal.wald.WaldTable;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;

/** Limits and tests from estimates and their covariance. */
public final class Wald {
    private Wald() {}

    /** Starts a converged result with normal-theory intervals, or with none if the request says so.
     *
     * @throws InputException if the request asks for profile intervals
     */
    public static Fit.Builder fit(List<String> terms, double[] estimates, double[][] covariance, Request request) {
        Intervals intervals = request.intervals(Intervals.WALD);
        return WaldTable.of(terms, estimates, covariance, Double.POSITIVE_INFINITY, intervals, request.level())
                .contrasts(WaldTable.contrasts(
                        terms, estimates, covariance, Double.POSITIVE_INFINITY, intervals, request));
    }

    /** An estimate with limits and a test by the normal distribution, or by t with finite degrees of freedom. */
    public static Coefficient coefficient(
            String term, double estimate, double stdError, double level, double degreesOfFreedom) {
        return WaldTable.row(term, estimate, stdError, Tails.critical(level, degreesOfFreedom), degreesOfFreedom);
    }

    /** The test that some estimates are all zero. Its statistic is NaN if their covariance is singular. */
    public static TermTest test(String term, double[] estimates, double[][] covariance, double degreesOfFreedom) {
        if (!Dense.isFinite(estimates)) {
            return new TermTest(term, estimates.length, Double.NaN, Double.NaN);
        }
        Cholesky variance = Cholesky.of(covariance);
        double[] z = variance.whiten(estimates);
        double statistic = variance.isRegular() ? Dense.dot(z, z) : Double.NaN;
        return new TermTest(
                term, estimates.length, statistic, Tails.log10P(statistic, estimates.length, degreesOfFreedom));
    }

    /** The test of a statistic that is chi-squared under the null hypothesis. */
    public static TermTest chiSquared(String term, double statistic, int degreesOfFreedom) {
        return new TermTest(
                term, degreesOfFreedom, statistic, Tails.log10P(statistic, degreesOfFreedom, Double.POSITIVE_INFINITY));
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
