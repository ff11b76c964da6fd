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

    /**
     * The state of a random term's variance under maximum likelihood. It is undetermined where it could not be bounded.
     *
     * @param reason why it is not finite, as a clause; else empty
     */
    public record Variance(String group, String term, State state, String reason) {}

    private final Kind kind;
    private final long rowCount;
    private final long[] rows;
    private final Map<String, State> states;
    private final List<Variance> variances;

    /** Takes the separated rows' count and numbers, and the state of each term's maximum-likelihood estimate. */
    public Separation(Kind kind, long rowCount, long[] rows, Map<String, State> states) {
        this(kind, rowCount, rows, states, List.of());
    }

    private Separation(Kind kind, long rowCount, long[] rows, Map<String, State> states, List<Variance> variances) {
        this.variances = List.copyOf(variances);
        this.kind = kind;
        this.rowCount = rowCount;
        this.rows = rows.clone();
        Arrays.sort(this.rows);
        this.states = Collections.unmodifiableMap(new LinkedHashMap<>(states));
    }

    /** The same diagnosis of a model with random effects. */
    public Separation withVariances(List<Variance> all) {
        return new Separation(kind, rowCount, rows, states, all);
    }

    /** One for each random term. A variance can be infinite although the data are not separated. */
    public List<Variance> variances() {
        return variances;
    }

    /** Whether every variance has a finite estimate, as it has in a model without any. */
    public boolean hasFiniteVariances() {
        return variances.stream().allMatch(variance -> variance.state() == State.FINITE);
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
