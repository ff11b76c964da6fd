package org.mescore.api;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Whether the maximum-likelihood estimate exists, and which rows and coefficients stand in its way. Immutable. */
public final class Separation {
    /** How much of the data is separated. */
    public enum Kind {
        NONE,
        QUASI_COMPLETE,
        COMPLETE,
        /** Neither separation nor overlap could be proved in floating point. */
        UNDECIDED;

        /** The name in JSON. */
        public String label() {
            return Wording.label(this);
        }
    }

    private final Kind kind;
    private final long rowCount;
    private final long[] rows;
    private final Map<String, State> states;

    /** Takes the separated rows' count and numbers, and the state of each term's maximum-likelihood estimate. */
    public Separation(Kind kind, long rowCount, long[] rows, Map<String, State> states) {
        this.kind = kind;
        this.rowCount = rowCount;
        this.rows = rows.clone();
        Arrays.sort(this.rows);
        this.states = Collections.unmodifiableMap(new LinkedHashMap<>(states));
    }

    public Kind kind() {
        return kind;
    }

    /** Whether separation was proved. */
    public boolean isSeparated() {
        return kind == Kind.COMPLETE || kind == Kind.QUASI_COMPLETE;
    }

    /** The number of separated rows. */
    public long rowCount() {
        return rowCount;
    }

    /**
     * The separated rows, ascending. Data rows count from 1, dropped ones included. For data on a cluster this is only
     * the first of them, if {@link #rowCount()} is more than the driver should hold.
     */
    public long[] rows() {
        return rows.clone();
    }

    /** The state of each term's maximum-likelihood estimate, in the model's order. */
    public Map<String, State> states() {
        return states;
    }

    /** The terms in one state. */
    public List<String> terms(State state) {
        return states.keySet().stream()
                .filter(term -> states.get(term) == state)
                .toList();
    }

    @Override
    public String toString() {
        return kind.label() + " (" + Wording.count(rowCount, "row") + "): " + states;
    }
}
