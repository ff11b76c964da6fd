package org.mescore.api;

/** How a fit ended. Only {@link #CONVERGED} is an answer. */
public enum Status {
    CONVERGED,
    /** The method's optimum lies at infinity. */
    NO_FINITE_ESTIMATE,
    /** No point meets the equations, supports and constraints together. */
    INFEASIBLE,
    /** The iteration stopped short of its tolerances. */
    NOT_CONVERGED;

    /** The name in JSON, such as {@code no-finite-estimate}. */
    public String label() {
        return Wording.label(this);
    }
}
