package org.mescore.core.model;

import org.mescore.api.Kernels;

/** What passes over a model cost, and where they may run. Implementing it changes only how fast a fit is. */
@SuppressWarnings("deprecation")
public interface Workload extends Likelihood {
    /** This side of any model. */
    static Workload of(Likelihood model) {
        return model instanceof Workload own ? own : new Forwarded(model);
    }

    /** How many threads a solver may spread independent climbs over. */
    @Override
    default int threads() {
        return Likelihood.super.threads();
    }

    /** The kernels for work on this model's inequalities and rows. */
    @Override
    default Kernels kernels() {
        return Likelihood.super.kernels();
    }

    /** About how many operations one expansion takes, by which searches set their budgets. */
    @Override
    default double operations() {
        return Likelihood.super.operations();
    }

    /** About how many units a pass may bring back. */
    @Override
    default long mostListed() {
        return Likelihood.super.mostListed();
    }

    /** Whether the origin is the fit of a model with fewer terms, and so close to this one's. */
    @Override
    default boolean hasFittedOrigin() {
        return Likelihood.super.hasFittedOrigin();
    }
}
