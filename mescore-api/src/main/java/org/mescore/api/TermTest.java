package org.mescore.api;

/**
 * A joint test that all coefficients of a term, such as a factor, are zero. It is a likelihood-ratio test with profile
 * intervals, and a Wald test with Wald intervals.
 *
 * @param statistic chi-squared; with an estimated dispersion, F times {@code degreesOfFreedom}
 * @param denominatorDegrees of the F distribution behind the test, if it has its own; NaN where the fit's hold
 */
public record TermTest(String term, int degreesOfFreedom, double statistic, double log10P, double denominatorDegrees) {
    /** A test without a denominator of its own. */
    public TermTest(String term, int degreesOfFreedom, double statistic, double log10P) {
        this(term, degreesOfFreedom, statistic, log10P, Double.NaN);
    }

    public double pValue() {
        return Math.pow(10, log10P);
    }
}
