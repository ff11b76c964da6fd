package org.mescore.api;

/** How confidence intervals and p-values are found. */
public enum Intervals {
    /** Profile-likelihood limits and likelihood-ratio tests. */
    PROFILE,
    /** Limits and tests from the standard errors. */
    WALD,
    /** Neither limits nor tests. */
    NONE,
    /** Limits and tests from a statistic's exact conditional distribution. */
    EXACT;

    /** The name in flags and in JSON. */
    public String label() {
        return Wording.label(this);
    }

    /** The name in JSON of the test that goes with this kind of interval. */
    public String testName() {
        return this == PROFILE ? "likelihood-ratio" : label();
    }
}
