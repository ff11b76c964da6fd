package org.mescore.core.model;

import java.util.List;
import java.util.function.Supplier;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Solver;

/** A likelihood that estimates a nuisance parameter inside {@link #at}, and so is a profile likelihood of its coordinates. */
@SuppressWarnings("deprecation")
public interface Nuisance extends Likelihood {
    /** This side of any model. */
    static Nuisance of(Likelihood model) {
        return model instanceof Nuisance own ? own : new Forwarded(model);
    }

    /**
     * The model that an adjusted score is taken in. A model that estimates a nuisance parameter inside {@link #at} holds it
     * fixed under Jeffreys' penalty, and reduces its bias too under the mean adjustment.
     */
    @Override
    default Likelihood under(Solver.Adjustment adjustment) {
        return Likelihood.super.under(adjustment);
    }

    /** Adds the nuisance parameters at a point to a result's details, unless they are there. */
    @Override
    default void addNuisance(Fit.Builder fit, Supplier<double[]> point) {
        Likelihood.super.addNuisance(fit, point);
    }

    /** The nuisance parameters of a converged fit on their own scales, with errors and limits at the fit's level. */
    default List<Coefficient> nuisance(Fit fit) {
        return List.of();
    }
}
