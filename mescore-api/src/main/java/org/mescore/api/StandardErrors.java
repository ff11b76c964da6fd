package org.mescore.api;

/** What a fit's covariance rests on. */
public enum StandardErrors {
    /** The model's own information. */
    MODEL,
    /** The sandwich of the observations' scores. */
    ROBUST,
    /** The sandwich of the clusters' scores. */
    CLUSTERED;

    /** The name in JSON. */
    public String label() {
        return Wording.label(this);
    }
}
