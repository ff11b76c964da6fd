package org.mescore.api;

import org.mescore.api.internal.Names;

/** How confidence intervals and p-values are found. */
public enum Intervals {
    /** Profile-likelihood limits and likelihood-ratio tests. */
    PROFILE,
    /** Limits and tests from the standard errors. */
    WALD,
    /** Neither limits nor tests. */
    NONE;

    /** The name in flags and in JSON. */
    public String label() {
        return Names.label(this);
    }
}
