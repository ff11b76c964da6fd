package org.mescore.api;

/** Information criteria. They count every estimated parameter as one, whatever a penalty does to it. */
public record Criteria(double aic, double aicc, double bic) {
    /** No criteria, for a fit without a likelihood. */
    public static final Criteria NONE = new Criteria(Double.NaN, Double.NaN, Double.NaN);

    /** The criteria for k parameters and n rows. AICc needs n > k + 1. */
    public static Criteria of(double logLikelihood, int k, double n) {
        double aic = 2.0 * k - 2 * logLikelihood;
        return new Criteria(
                aic,
                n > k + 1 ? aic + 2.0 * k * (k + 1) / (n - k - 1) : Double.NaN,
                k * Math.log(n) - 2 * logLikelihood);
    }
}
