package org.mescore.core.model;

import java.util.Optional;
import org.mescore.core.rows.LinearRows;

/** A likelihood whose rows each have a linear predictor, which may hold absorbed factors. */
@SuppressWarnings("deprecation")
public interface LinearStructure extends Likelihood {
    /** This side of any model. */
    static LinearStructure of(Likelihood model) {
        return model instanceof LinearStructure own ? own : new Forwarded(model);
    }

    /** The rows as a sum over linear predictors, if they are one. */
    @Override
    default Optional<LinearRows> linearRows() {
        return Likelihood.super.linearRows();
    }

    /** Whether some coordinates are levels of factors, so that nothing of the order of their square may be formed. */
    @Override
    default boolean absorbsFactors() {
        return Likelihood.super.absorbsFactors();
    }

    /** The number of working coordinates that are not redundant. */
    @Override
    default int rank() {
        return Likelihood.super.rank();
    }

    /** The model's own diagnosis, which then takes the place of {@link #inequalities()}. */
    @Override
    default Optional<Recession> recession() {
        return Likelihood.super.recession();
    }

    /** The deviance at an expansion's value, or minus twice that value for a model without a saturated form. */
    @Override
    default double deviance(double value) {
        return Likelihood.super.deviance(value);
    }
}
