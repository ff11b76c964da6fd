package org.mescore.api;

/**
 * A joint test that all coefficients of a term, such as a factor, are zero. It is a likelihood-ratio test with profile
 * intervals, and a Wald test with Wald intervals.
 *
 * @param statistic chi-squared; with an estimated dispersion, F times {@code degreesOfFreedom}
 */
public record TermTest(String term, int degreesOfFreedom, double statistic, double log10P) {
    public double pValue() {
        return Math.pow(10, log10P);
    }
}
