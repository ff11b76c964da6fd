package org.mescore.api;

/**
 * One row of a fit's table. A number that does not exist is NaN; a limit that is unbounded is infinite.
 *
 * @param log10P the p-value's logarithm, which stays accurate where the p-value underflows
 * @param degreesOfFreedom of the t distribution behind its limits and test, if it has its own; NaN where the fit's hold
 */
public record Coefficient(
        String term,
        State state,
        double estimate,
        double stdError,
        double lower,
        double upper,
        double log10P,
        double degreesOfFreedom) {
    /**
     * Checks the state.
     *
     * @throws IllegalArgumentException unless the estimate is finite exactly where the state says so
     */
    public Coefficient {
        if ((state == State.FINITE) != Double.isFinite(estimate)) {
            throw new IllegalArgumentException(term + " is " + state.label() + " but has the estimate " + estimate);
        }
    }

    /** A row without degrees of freedom of its own. */
    public Coefficient(
            String term, State state, double estimate, double stdError, double lower, double upper, double log10P) {
        this(term, state, estimate, stdError, lower, upper, log10P, Double.NaN);
    }

    /** A finite estimate without limits or a test. */
    public static Coefficient of(String term, double estimate, double stdError) {
        return new Coefficient(term, State.FINITE, estimate, stdError, Double.NaN, Double.NaN, Double.NaN);
    }

    /** A coefficient that has no estimate. */
    public static Coefficient without(String term, State state) {
        return new Coefficient(term, state, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }

    public Coefficient withInference(double newLower, double newUpper, double newLog10P) {
        return new Coefficient(term, state, estimate, stdError, newLower, newUpper, newLog10P);
    }

    /** The two-sided p-value for a true value of zero. */
    public double pValue() {
        return Math.pow(10, log10P);
    }
}
