package org.mescore.exact;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.mescore.api.Coefficient;

/** A statistic's distribution P(t) ∝ c(t) exp(βt), and what it says of β. Everything stays on the log scale, so far tails keep their digits. */
final class ConditionalDistribution {
    /** A root is found to this share of its size, or of the inverse of the statistic's range. */
    private static final double ACCURACY = 1e-12;

    private static final double LOG_HALF = Math.log(0.5);

    private final double[] gaps;
    private final double[] logCounts;
    private final int observed;

    /** {@code gaps} are the statistic's possible values less the observed one, ascending. */
    ConditionalDistribution(double[] gaps, double[] logCounts) {
        this.gaps = gaps;
        this.logCounts = logCounts;
        observed = Arrays.binarySearch(gaps, 0);
        if (observed < 0) {
            throw new IllegalStateException("The recursion lost the observed outcome.");
        }
    }

    static double logSum(double a, double b) {
        return a == Double.NEGATIVE_INFINITY ? b : Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
    }

    boolean isDegenerate() {
        return gaps.length == 1;
    }

    boolean isAtEnd() {
        return observed == 0 || observed == gaps.length - 1;
    }

    /** The logarithm of Σ c(t) exp(βt) |t|^power over a range, with t as its gap. */
    private double logMoment(double beta, int from, int to, int power) {
        double top = Double.NEGATIVE_INFINITY;
        for (int k = from; k < to; k++) {
            top = Math.max(top, logCounts[k] + beta * gaps[k]);
        }
        double sum = 0;
        for (int k = from; k < to; k++) {
            sum += Math.exp(logCounts[k] + beta * gaps[k] - top) * Math.pow(Math.abs(gaps[k]), power);
        }
        return top + Math.log(sum);
    }

    /** The logarithm of the tail above the observed value, or below it, which counts that value wholly or by half. */
    double logTail(double beta, boolean upper, boolean mid) {
        double below = logMoment(beta, 0, observed, 0);
        double above = logMoment(beta, observed + 1, gaps.length, 0);
        double own = logCounts[observed];
        return logSum(upper ? above : below, own + (mid ? LOG_HALF : 0)) - logSum(logSum(below, own), above);
    }

    /** The estimate with its limits, and its test against a value. */
    Coefficient row(String term, double level, boolean mid, double nullValue) {
        int end = gaps.length;
        double logEach = Math.log((1 - level) / 2);
        double estimate;
        double error = Double.NaN;
        if (isAtEnd()) {
            estimate = root(beta ->
                    observed == 0 ? LOG_HALF - logTail(beta, false, false) : logTail(beta, true, false) - LOG_HALF);
        } else {
            // The conditional likelihood is highest where the mean of the statistic is its observed value.
            estimate = root(beta -> logMoment(beta, observed + 1, end, 1) - logMoment(beta, 0, observed, 1));
            error = Math.exp((logMoment(estimate, 0, end, 0) - logMoment(estimate, 0, end, 2)) / 2);
        }
        double smaller = Math.min(logTail(nullValue, true, mid), logTail(nullValue, false, mid));
        return Coefficient.of(term, estimate, error)
                .withInference(
                        observed == 0 ? Double.NEGATIVE_INFINITY : root(beta -> logTail(beta, true, mid) - logEach),
                        observed == end - 1
                                ? Double.POSITIVE_INFINITY
                                : root(beta -> logEach - logTail(beta, false, mid)),
                        Math.min(0, (smaller - LOG_HALF) / Math.log(10)));
    }

    /** The root of an increasing function that changes its sign. */
    private double root(DoubleUnaryOperator rising) {
        double unit = 1 / (gaps[gaps.length - 1] - gaps[0]);
        double way = rising.applyAsDouble(0) > 0 ? -1 : 1;
        double near = 0;
        double far = way * unit;
        while (way * rising.applyAsDouble(far) < 0) {
            near = far;
            far *= 4;
        }
        return new BrentSolver(ACCURACY, ACCURACY * unit, 0).findRoot(rising, Math.min(near, far), Math.max(near, far));
    }
}
