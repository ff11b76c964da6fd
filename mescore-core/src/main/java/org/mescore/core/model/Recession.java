package org.mescore.core.model;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.mescore.api.Separation;
import org.mescore.api.State;

/** A model's own diagnosis, where its inequalities are too long to list. Functions and directions are in working coordinates.
 *
 * @param rows the numbers of the separated ones
 * @param direction the witness, which has been checked against every row
 * @param state of a linear function's maximum-likelihood estimate
 * @param estimable whether a linear function is zero on every direction of recession
 * @param limit the limiting model, in the same coordinates; where nothing is separated, the model with a better start
 * @param summary sentences that sum up the cause
 */
public record Recession(
        Separation.Kind kind,
        long[] rows,
        double[] direction,
        Function<double[], State> state,
        Predicate<double[]> estimable,
        Likelihood limit,
        List<String> summary) {
    /** The same diagnosis for a model that is built on this one. */
    public Recession withLimit(Likelihood other) {
        return new Recession(kind, rows, direction, state, estimable, other, summary);
    }
}
