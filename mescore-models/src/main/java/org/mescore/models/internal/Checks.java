package org.mescore.models.internal;

import java.util.Arrays;
import java.util.List;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.model.ModelData;

/** What several models ask of their data. */
public final class Checks {
    private Checks() {}

    /** The predictors' names, for a model whose intercept is absorbed and so cannot be taken out. */
    public static List<String> slopes(ModelData data, String model) {
        if (!data.hasIntercept()) {
            throw new InputException(
                    "The " + model + " has no intercept to remove; leave the 0 or the - 1 out of the formula.");
        }
        return data.columns().stream().map(ModelData.Column::name).toList();
    }

    /** Columns without the intercept's. */
    public static List<String> withoutIntercept(List<String> columns) {
        return columns.subList(Math.min(1, columns.size()), columns.size());
    }

    /** The estimates, with 0 for the aliased ones; in a fit without an answer, its last iterate. */
    public static double[] coefficients(Fit fit) {
        double[] beta = fit.lastIterate()
                .filter(last -> fit.status() != Status.CONVERGED)
                .orElseGet(fit::estimates);
        Arrays.setAll(beta, j -> fit.coefficients().get(j).state() == State.ALIASED ? 0 : beta[j]);
        return beta;
    }
}
