package org.mescore.newton;

/** Logistic regression with a floor, μ = c + (1 − c)σ(η) (Kulikovskikh and Prokhorov 2017). */
public final class FloorSolver extends AsymptoteSolver {
    public FloorSolver() {
        super(1);
    }

    @Override
    public String id() {
        return "floor";
    }

    @Override
    public String summary() {
        return "Logistic regression whose probability never falls below c.";
    }
}
