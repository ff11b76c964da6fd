package org.mescore.api;

/** What can be said of a coefficient. Only {@link #FINITE} has an estimate. */
public enum State {
    FINITE("finite"),
    PLUS_INFINITY("+inf"),
    MINUS_INFINITY("-inf"),
    /** The data, or a fit without an answer, leave even its sign open. */
    UNDETERMINED("undetermined"),
    /** Its column is a combination of earlier ones. */
    ALIASED("aliased");

    private final String label;

    State(String label) {
        this.label = label;
    }

    /** The name in JSON. */
    public String label() {
        return label;
    }
}
