package org.mescore.newton;

/** Logistic regression with a ceiling, μ = (1 − c)σ(η) (Kulikovskikh and Prokhorov 2017). */
public final class CeilingSolver extends AsymptoteSolver {
    public CeilingSolver() {
        super(-1);
    }

    @Override
    public String id() {
        return "ceiling";
    }

    @Override
    public String summary() {
        return "Logistic regression whose probability never rises above 1 - c.";
    }
}
